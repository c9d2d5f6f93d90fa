"""What users do to the recorder and to the journal."""

import asyncio
from pathlib import Path
import shutil
import time

from homeassistant.components.recorder import statistics
import pytest
from sqlalchemy.exc import SQLAlchemyError

from simulators.rtu import InputType, Logger
from tests.common import (
    reconfigure,
    repairs,
    state,
    statistic,
    statistic_metadata,
    submit,
)
from tests.families.rtu.conftest import HOUR, KEY, NOON, STATISTIC, add_logger, describe

from .conftest import WATER, dials, hours, moment, on_meter, put_rows, report

JOURNAL = "fieldlink_journal.db"


async def restart(hass, entry, meanwhile=lambda: None):
    await hass.config_entries.async_unload(entry.entry_id)
    meanwhile()
    await hass.config_entries.async_setup(entry.entry_id)


async def back_up(hass):
    sums, states = [await statistic(hass, STATISTIC, c) for c in ("sum", "state")]
    return {hour: {"sum": sums[hour], "state": states[hour]} for hour in sums}


async def restore(hass, recorder, rows):
    metadata = await statistic_metadata(hass, STATISTIC)
    recorder.async_clear_statistics([STATISTIC])
    rows = [{"start": moment(hour), **row} for hour, row in rows.items()]
    statistics.async_add_external_statistics(hass, metadata, rows)


async def test_a_cleared_statistic_is_back_after_the_next_call(
    hass, recorder, entry, upload
):
    await upload(100, 110, 130, 160)
    assert await hours(hass) == [0.1, 0.2, 0.3]
    recorder.async_clear_statistics([STATISTIC])
    await upload(180)
    assert await hours(hass) == [0.1, 0.2, 0.3, 0.2]


async def test_an_adjusted_sum_stays_for_good(hass, recorder, entry, upload):
    await describe(hass, entry, price="10", price_from="2020-01-01")
    await upload(100, 110, 620, 630)
    before = await back_up(hass)
    recorder.async_adjust_statistics(STATISTIC, moment(NOON + 2 * HOUR), -5, "m³")
    await upload(640)
    wanted = [0.1, 0.1, 0.1, 0.1]
    assert await hours(hass) == wanted
    assert await hours(hass, f"{STATISTIC}_cost") == [1, 1, 1, 1]
    assert state(hass, f"{WATER}_this_month") == "0.4"
    await restore(hass, recorder, before)
    await restart(hass, entry)
    assert await hours(hass) == wanted
    recorder.async_clear_statistics([STATISTIC])
    await describe(hass, entry, litres_per_pulse="1")
    assert await hours(hass) == [0.01] * 4


async def test_an_edit_after_an_adjustment_does_not_swell_the_journal(
    hass, recorder, entry, upload
):
    await describe(hass, entry)
    await upload(100, 110, 620)
    await hours(hass)
    recorder.async_adjust_statistics(STATISTIC, moment(NOON + 2 * HOUR), -5, "m³")
    await upload(630)
    assert await hours(hass) == [0.1] * 3
    await describe(hass, entry, litres_per_pulse="1")
    await hass.config_entries.async_unload(entry.entry_id)
    assert Path(hass.config.path(JOURNAL)).stat().st_size < 1_000_000


async def test_an_adjustment_can_be_taken_back(hass, recorder, entry, upload):
    await upload(100, 610, 620)
    for change, count in ((-5, 630), (5, 640)):
        await hours(hass)
        recorder.async_adjust_statistics(STATISTIC, moment(NOON + HOUR), change, "m³")
        await upload(count)
    assert await hours(hass) == [5.1, 0.1, 0.1, 0.1]


@pytest.mark.parametrize("keeps_later_rows", [False, True])
async def test_a_recorder_from_before_a_new_weight_is_put_right(
    hass, recorder, entry, upload, keeps_later_rows
):
    await describe(hass, entry, litres_per_pulse="100")
    await upload(100, 150, 211)
    before = await back_up(hass)
    await describe(hass, entry, litres_per_pulse="10")
    await upload(220)
    assert await hours(hass) == [0.5, 0.61, 0.09]
    await (
        put_rows(hass, before) if keeps_later_rows else restore(hass, recorder, before)
    )
    await upload(264)
    assert await hours(hass) == [0.5, 0.61, 0.09, 0.44]


@pytest.mark.parametrize("last", [NOON - HOUR, NOON, NOON + HOUR])
async def test_older_history_leads_into_ours(hass, entry, upload, last):
    await upload(100, 110, 130)
    await hours(hass)
    older = range(last - 2 * HOUR, last + HOUR, HOUR)
    await put_rows(hass, {h: {"sum": 3000.0, "state": 1.1} for h in older})
    await upload(160)
    assert [use for use in await hours(hass) if use] == [0.1, 0.2, 0.3]
    assert max((await statistic(hass, STATISTIC)).values()) == 3000.6


async def test_hours_that_the_user_imported_stay(hass, entry, upload):
    await upload(100, 110, 120, 130)
    await hours(hass)
    await put_rows(
        hass, {NOON + n * HOUR: {"sum": total} for n, total in enumerate((0, 2, 3))}
    )
    await restart(hass, entry)
    assert await hours(hass) == [2, 1, 0.1]


async def test_a_restored_journal_keeps_the_recorded_hours(
    hass, entry, upload, tmp_path
):
    await upload(100, 110)
    await hours(hass)
    await restart(hass, entry, lambda: shutil.copy(tmp_path / JOURNAL, tmp_path / "b"))
    await upload(111, 161, 163)
    await hours(hass)
    await restart(hass, entry, lambda: shutil.copy(tmp_path / "b", tmp_path / JOURNAL))
    await upload(183, step=2 * HOUR)
    assert await hours(hass) == [0.1, 0.01, 0.5, 0.02, 0.1, 0.1]


async def test_a_restored_journal_adds_nothing_to_corrected_hours(
    hass, clock, entry, upload, tmp_path, logger
):
    await upload(100, 110)
    clock.jump_wall_clock(3 * HOUR)
    period = {"start": moment(NOON + 2 * HOUR), "end": moment(NOON + 5 * HOUR)}
    await on_meter(hass, "meter_correct", amount=0.6, **period)
    await hours(hass)
    await restart(hass, entry, lambda: shutil.copy(tmp_path / JOURNAL, tmp_path / "b"))
    logger.log_reading(NOON + 5 * HOUR, [140, 0, 0, 0])
    await upload(150, 180)
    before = await hours(hass)
    await restart(hass, entry, lambda: shutil.copy(tmp_path / "b", tmp_path / JOURNAL))
    await hours(hass)
    await upload(190)
    assert await hours(hass) == [*before, 0.1]


async def test_a_meter_is_remembered_when_its_entry_returns(hass, entry, upload, port):
    await upload(100, 110)
    await describe(hass, entry, name="Kitchen", dial="250")
    await hass.config_entries.async_remove(entry.entry_id)
    await add_logger(hass, port)
    await upload(130)
    metadata = await statistic_metadata(hass, STATISTIC)
    assert (metadata["name"], metadata["unit_of_measurement"]) == ("Kitchen", "m³")
    assert await hours(hass) == [0.1, 0.2]
    assert float(state(hass, WATER)) == pytest.approx(250.2, abs=0.005)


async def test_a_lost_journal_loses_no_description(hass, entry, upload, tmp_path):
    await upload(100, 110)
    await hours(hass)
    await restart(hass, entry, (tmp_path / JOURNAL).unlink)
    await upload(110, 130)
    assert await hours(hass) == [0.1, 0, 0.2]


@pytest.mark.parametrize("is_replaced", [False, True])
@pytest.mark.parametrize("pause", [0, HOUR])
async def test_a_lost_journal_gives_no_wrong_figure(
    hass, entry, upload, tmp_path, clock, is_replaced, pause
):
    await upload(100)
    await asyncio.sleep(60)
    began = int(time.time())
    if is_replaced:
        await on_meter(hass, "meter_replace", at=moment(began), first_reading=50)
    else:
        await describe(hass, entry, dial="50")
    await upload(100, 110, 150, 200)
    await hours(hass)
    assert state(hass, WATER) == "51.0"
    await restart(hass, entry, (tmp_path / JOURNAL).unlink)
    await upload(200, step=pause)
    await upload(220)
    assert sum(await hours(hass)) == pytest.approx(1.2)
    await asyncio.sleep(3)
    assert (state(hass, WATER), (await dials(hass))[-1]) == ("51.2", 51.2)
    assert state(hass, f"{WATER}_this_month") == "unknown"
    line = await report(hass, began, time.time())
    assert (line["start_reading"], line["end_reading"]) == (None, 51.2)
    assert (line["use"], line["estimated"]) == (None, True)
    assert repairs(hass) == ["journal_lost"]


async def test_a_forgotten_meter_is_not_rewritten_as_pulses(
    hass, entry, upload, port, tmp_path
):
    await upload(100, 110)
    await hours(hass)
    await hass.config_entries.async_remove(entry.entry_id)
    (tmp_path / JOURNAL).unlink()
    entry = await add_logger(hass, port)
    await upload(110, 130)
    assert (await hours(hass), repairs(hass)) == ([0.1], ["meter_undescribed"])
    await describe(hass, entry)
    assert (await hours(hass), repairs(hass)) == ([0.1, 0, 0.2], [])


async def test_a_gauge_never_takes_the_id_of_a_forgotten_meter(
    hass, entry, logger, upload, tmp_path
):
    await upload(100, 110)
    await hours(hass)
    await restart(hass, entry, (tmp_path / JOURNAL).unlink)
    logger.set_input_type(1, InputType.CURRENT_LOOP)
    await upload(4000)
    assert await hours(hass) == [0.1]
    assert await statistic(hass, f"{STATISTIC}_current", "mean") == {NOON + 2 * HOUR: 4}


@pytest.mark.parametrize("first", [0, 125, 900_000])
async def test_the_sums_carry_on_with_another_logger(
    hass, clock, entry, upload, port, first
):
    await upload(100, 110)
    new = Logger("863703030668243", KEY.encode())
    asked = await reconfigure(
        hass,
        entry,
        imei="863703030668243",
        key=KEY,
        port=port,
        listen_address="127.0.0.1",
    )
    await submit(hass, asked, {})
    clock.jump_wall_clock(3 * HOUR)
    # Its archive reaches back to when the old one still counted.
    for at, count in ((1.5, 0), (3, first), (4, first + 5), (5, first + 12)):
        new.log_reading(int(NOON + at * HOUR), [count, 0, 0, 0])
    await asyncio.sleep(1)
    await new.call("127.0.0.1", port)
    assert await hours(hass) == [0.1, 0, 0.05, 0.07]
    assert state(hass, WATER) == "1.22"


async def test_a_false_count_is_never_shown(hass, entry, upload):
    await describe(hass, entry, litres_per_pulse="100")
    await upload(100, 210, 320 + 65536)
    assert (await hours(hass), state(hass, WATER)) == ([11, 0], "21.0")
    await upload(430)
    assert (await hours(hass), state(hass, WATER)) == ([11, 11, 11], "43.0")


async def test_a_burst_pipe_is_booked_in_its_own_hour(hass, entry, upload):
    await upload(100, 110, 9110)
    await upload(9110)
    assert await hours(hass) == [0.1, 90, 0]


async def test_a_correction_outlives_a_recorder_from_before_it(
    hass, recorder, entry, upload
):
    await upload(100, 610, 620)
    before = await back_up(hass)
    period = {"start": moment(NOON + HOUR), "end": moment(NOON + 2 * HOUR)}
    await on_meter(hass, "meter_correct", amount=0.2, **period)
    await hours(hass)
    await restore(hass, recorder, before)
    await restart(hass, entry)
    assert await hours(hass) == [0.2, 0.1]


async def test_a_counter_that_the_installer_set_books_nothing(hass, entry, upload):
    await describe(hass, entry, litres_per_pulse="1")
    await upload(0, 198_937, step=4 * HOUR)
    assert sum(await hours(hass)) == 0
    await upload(198_940)
    assert (sum(await hours(hass)), state(hass, WATER)) == (0.003, "198.94")


async def test_a_recorder_that_cannot_be_read_is_tried_again(
    hass, entry, upload, monkeypatch
):
    def fail(*_, **__):
        raise SQLAlchemyError

    with monkeypatch.context() as patch:
        patch.setattr(statistics, "get_metadata_with_session", fail)
        await upload(100, 110)
    assert await hours(hass) == []
    await asyncio.sleep(40)
    assert await hours(hass) == [0.1]
