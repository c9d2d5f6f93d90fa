import asyncio
from datetime import UTC, datetime

from homeassistant.components.recorder import statistics
import pytest

from simulators.rtu import InputType
from tests.common import (
    act,
    options_flow,
    set_options,
    state,
    statistic,
    statistic_metadata,
)

from .conftest import (
    HOUR,
    IMEI,
    NOON,
    STATISTIC,
    add_logger,
    describe,
    entity,
    log_counts,
)

pytestmark = pytest.mark.usefixtures("recorder")


@pytest.fixture
async def entry(hass, recorder, port):
    return await add_logger(hass, port)


async def sums(hass, statistic_id=STATISTIC, column="sum"):
    return list((await statistic(hass, statistic_id, column)).values())


@pytest.mark.parametrize("transport", ["tcp", "udp"])
async def test_a_reading_closes_the_hour_before_it(
    hass, entry, logger, dial_in, transport
):
    log_counts(logger, [100, 103, 110])
    call = await dial_in(transport)
    assert (call.ended_by, logger.pending) == ("server", [])
    assert call.duration < 15
    assert await statistic(hass, STATISTIC) == {
        NOON - 3 * HOUR: 0,
        NOON - 2 * HOUR: 3,
        NOON - HOUR: 10,
    }
    assert await sums(hass, column="state") == [100, 103, 110]
    assert state(hass, entity("sensor", "pulses_1")) == "110"


@pytest.mark.parametrize(
    ("step", "counts", "expected"),
    [
        (4 * HOUR, [0, 8], [0, 2, 4, 6, 8]),
        (60, list(range(121)), [0, 60, 120]),
        (5400, [0, 3, 9], [0, 2, 5, 9]),
        (86400 * 30, [0, 720], list(range(721))),
    ],
)
async def test_any_interval_is_spread_evenly(
    hass, entry, logger, dial_in, step, counts, expected
):
    log_counts(logger, counts, step=step)
    await dial_in()
    assert await sums(hass) == pytest.approx(expected)


async def test_late_and_repeated_uploads_give_the_same_sums(
    hass, entry, logger, dial_in
):
    logger.fill_history(
        NOON - 9 * HOUR,
        NOON - 2 * HOUR,
        HOUR,
        lambda at: [(at - NOON) // HOUR + 50, 0, 0, 0],
        pending=False,
    )
    log_counts(logger, [48, 49, 50])
    logger.faults.ignore_acks = 1
    await dial_in()
    assert await sums(hass) == [0, 1, 2]
    await act(hass, "rtu_request_archive", entry, start="2026-11-01 00:00")
    call = await dial_in()
    assert (call.ended_by, len(call.acknowledged_packets) > 0) == ("server", True)
    assert await sums(hass) == list(range(10))


@pytest.mark.parametrize("wrong_by", [None, 400 * 86400], ids=["unset", "future"])
async def test_a_wrong_clock_is_related_to_ours(hass, entry, logger, dial_in, wrong_by):
    logger.set_clock(
        946684800 + 5 * HOUR + 30 if wrong_by is None else NOON + 30 + wrong_by
    )
    log_counts(logger, [10, 12, 17], end=logger.now - 30)
    logger.faults.ignore_acks = 9
    await dial_in()
    logger.faults.ignore_acks = 0
    await dial_in()
    assert abs(logger.clock_offset) < 2
    rows = await statistic(hass, STATISTIC)
    assert (min(rows), max(rows)) == (NOON - 3 * HOUR, NOON)
    assert list(rows.values()) == pytest.approx([0, 2, 7, 7], abs=0.01)


async def test_counts_that_cannot_be_dated_keep_their_pulses(
    hass, entry, logger, dial_in
):
    log_counts(logger, [10, 12], end=946684800 + HOUR)
    log_counts(logger, [16, 17])
    await dial_in()
    rows = await statistic(hass, STATISTIC)
    assert min(rows) > NOON - 86400
    assert rows[NOON - HOUR] == 7


async def test_a_reset_across_uploads_makes_no_spike(hass, entry, logger, dial_in):
    for hours_ago, counts in ((3, [9000, 9010]), (2, [0]), (0, [4, 9])):
        log_counts(logger, counts, end=NOON - hours_ago * HOUR)
        await dial_in()
    assert await sums(hass) == [0, 10, 10, 14, 19]


@pytest.mark.parametrize("outcome", ["done", "answer lost", "refused"])
@pytest.mark.parametrize("preset", [0, 5000])
async def test_setting_the_counter_books_nothing(
    hass, entry, logger, dial_in, outcome, preset
):
    log_counts(logger, [900, 902])
    logger.set_counter(1, 906)
    await act(
        hass,
        "rtu_write_parameter",
        entry,
        parameter="counter_1",
        value=preset,
        confirm=True,
    )
    logger.faults.lose_replies = 9 * (outcome == "answer lost")
    logger.faults.results = {18: 3} if outcome == "refused" else {}
    await dial_in()
    await asyncio.sleep(HOUR)
    log_counts(logger, [logger.counters[0] + 3], end=NOON + HOUR)
    await dial_in()
    assert await sums(hass) == [0, 2, 9]


@pytest.mark.parametrize("error", [3 * HOUR, -400 * 86400], ids=["fast", "fallen back"])
async def test_a_clock_that_goes_wrong_between_calls(
    hass, entry, logger, dial_in, error
):
    logger.require_password("sesame")
    await set_options(hass, entry, "rtu_behaviour", {"settings_password": "sesame"})
    log_counts(logger, [1000, 1010])
    await dial_in()
    await asyncio.sleep(5 * HOUR)
    logger.clock_offset = error
    log_counts(logger, [1020, 1030, 1040, 1050, 1060], end=NOON + 5 * HOUR + error)
    assert (await dial_in()).ended_by == "server"
    assert abs(logger.clock_offset) < 2
    assert await sums(hass) == pytest.approx([0, 10, 20, 30, 40, 50, 60, 60], abs=0.01)


async def test_late_undated_counts_make_no_spike(hass, entry, logger, dial_in):
    log_counts(logger, [9000, 9010], end=NOON - 2 * HOUR)
    await dial_in()
    log_counts(logger, [0, 2], end=946684800 + HOUR)
    log_counts(logger, [4, 6])
    await dial_in()
    assert await sums(hass) == [0, 10, 10, 12]


async def test_values_from_before_an_input_became_a_counter_are_no_pulses(
    hass, entry, logger, dial_in
):
    logger.set_input_type(1, InputType.CURRENT_LOOP)
    await dial_in()
    for hours, counts in ((3, [4000, 12000, 19000]), (5, [7, 9])):
        await asyncio.sleep(len(counts) * HOUR)
        log_counts(logger, counts, end=NOON + hours * HOUR)
        logger.set_input_type(1, InputType.COUNTER)
        await dial_in()
    assert await sums(hass) == [0, 2]


async def test_describing_and_correcting_a_meter_rewrites_every_row(
    hass, entry, logger, dial_in
):
    log_counts(logger, list(range(1000, 2201)))
    await dial_in()
    await describe(hass, entry, litres_per_pulse="10")
    assert (await sums(hass))[::600] == [0, 6, 12]
    metadata = await statistic_metadata(hass, STATISTIC)
    assert (metadata["unit_of_measurement"], metadata["unit_class"]) == ("m³", "volume")
    assert metadata["name"] == f"Water 1 (RTU {IMEI})"
    await describe(hass, entry, "electricity", pulses_per_kwh="1 600", name="Flat")
    assert (await sums(hass))[::600] == [0, 0.375, 0.75]
    metadata = await statistic_metadata(hass, STATISTIC)
    assert (metadata["unit_of_measurement"], metadata["name"]) == ("kWh", "Flat")
    sensor = hass.states.get(entity("sensor", "pulses_1"))
    assert (sensor.state, sensor.attributes.get("state_class")) == ("1.375", None)


async def test_aligning_to_the_dial_books_no_consumption(hass, entry, logger, dial_in):
    log_counts(logger, [100, 110])
    await dial_in()
    await describe(hass, entry, litres_per_pulse="10", dial="123,45")
    assert state(hass, entity("sensor", "pulses_1")) == "123.45"
    assert await sums(hass) == [0, 0.1]
    assert await sums(hass, column="state") == [123.35, 123.45]
    await asyncio.sleep(2 * HOUR)
    log_counts(logger, [110, 130], end=NOON + 2 * HOUR)
    logger.set_counter(1, 135)
    await dial_in()
    assert await sums(hass) == [0, 0.1, 0.1, 0.3]
    assert state(hass, entity("sensor", "pulses_1")) == "123.7"


async def test_prices_hold_from_their_dates(hass, entry, logger, dial_in):
    await hass.config.async_set_time_zone("Europe/Moscow")
    midnight = int(datetime(2026, 11, 26, 21, tzinfo=UTC).timestamp())
    log_counts(logger, [0, 1, 2, 3, 4], end=midnight + 4 * 86400, step=86400)
    await dial_in()
    await describe(
        hass, entry, litres_per_pulse=1000, price="50", price_from="2026-11-28"
    )
    await describe(hass, entry, price="60,5", price_from="2026-11-30")
    assert (await sums(hass, f"{STATISTIC}_cost"))[::24] == [0, 0, 50, 100, 160.5]
    await describe(hass, entry, kept_prices=["2026-11-30"])
    assert (await sums(hass, f"{STATISTIC}_cost"))[::24] == [0, 0, 0, 0, 60.5]
    assert (await statistic_metadata(hass, f"{STATISTIC}_cost"))["name"].endswith(
        ": cost"
    )


@pytest.mark.parametrize(
    ("kind", "fields", "error"),
    [
        ("water", {"litres_per_pulse": "0"}, "invalid_weight"),
        ("electricity", {"pulses_per_kwh": "3,200"}, "ambiguous_number"),
        ("gas", {"dial": "a lot"}, "invalid_number"),
        ("pulses", {"price": "-1"}, "negative_price"),
        ("water", {"price": "1", "price_from": "0026-01-01"}, "invalid_date"),
    ],
)
async def test_a_bad_description_is_explained(hass, entry, kind, fields, error):
    result = await options_flow(hass, entry, "rtu_input", {"kind": kind}, fields)
    assert (*result["errors"].values(), entry.options) == (error, {})


async def test_gauges_get_mean_minimum_and_maximum(hass, entry, logger, dial_in):
    logger.set_input_type(1, InputType.TEMPERATURE)
    logger.set_input_type(2, InputType.CURRENT_LOOP)
    logger.set_number(0, 1800)
    for at, degrees, microamperes in (
        (NOON - 5400, (-1, -2, -5, 0), 4000),
        (NOON - 3600, (5, 4, 0, 6), 12000),
        (NOON, (97, 97, 97, 97), 20000),
    ):
        logger.log_reading(
            at,
            [
                int.from_bytes(bytes(d % 256 for d in degrees), "little"),
                microamperes,
                0,
                0,
            ],
        )
    await dial_in()
    assert [await statistic(hass, STATISTIC, c) for c in ("mean", "min", "max")] == [
        {NOON - 2 * HOUR: n} for n in (1, -5, 6)
    ]
    assert await sums(hass, f"fieldlink:rtu_{IMEI}_2", "mean") == [8, 20]
    assert state(hass, entity("sensor", "temperature_1")) == "unknown"


async def test_an_input_that_changes_type_keeps_both_histories(
    hass, entry, logger, dial_in
):
    await describe(hass, entry, price="50", price_from="2020-01-01")
    log_counts(logger, [1, 4], end=NOON - HOUR)
    await dial_in()
    logger.set_input_type(1, InputType.TEMPERATURE)
    await asyncio.sleep(HOUR)
    log_counts(logger, [0x14141414], end=NOON + HOUR)
    await dial_in()
    shown = hass.states.get(entity("sensor", "temperature_1"))
    assert shown.attributes["statistic_id"] == f"{STATISTIC}_temperature"
    assert await statistic(hass, f"{STATISTIC}_temperature", "mean") == {NOON: 20}
    for _ in range(2):
        assert await sums(hass) == [0, 0.03]
        assert await sums(hass, f"{STATISTIC}_cost") == [0, 1.5]
        logger.set_input_type(1, InputType.COUNTER)
        await dial_in()


async def test_a_recorder_that_was_reset_is_filled_again(
    hass, recorder, entry, logger, dial_in
):
    log_counts(logger, [1, 4, 6])
    await dial_in()
    recorder.async_clear_statistics([STATISTIC])
    assert await sums(hass) == []
    await hass.config_entries.async_reload(entry.entry_id)
    assert await sums(hass) == [0, 3, 5]


async def test_a_batch_that_the_recorder_drops_is_sent_again(
    hass, entry, logger, dial_in, monkeypatch
):
    log_counts(logger, [1, 4, 6])
    with monkeypatch.context() as patch:
        patch.setattr(statistics, "import_statistics", lambda *_: True)
        await dial_in()
        assert (logger.pending, await sums(hass)) == ([], [])
    await asyncio.sleep(150)
    assert await sums(hass) == [0, 3, 5]


async def test_a_new_hour_imports_only_its_own_rows(
    hass, entry, logger, dial_in, monkeypatch
):
    log_counts(logger, list(range(2000)), end=NOON - HOUR)
    await dial_in()
    assert len(await sums(hass)) == 2000
    sizes, add = [], statistics.async_add_external_statistics
    monkeypatch.setattr(
        statistics,
        "async_add_external_statistics",
        lambda h, m, rows: (sizes.append(len(rows)), add(h, m, rows)),
    )
    log_counts(logger, [2005])
    await dial_in()
    assert (await sums(hass))[-1] == 2005
    assert sizes == [1] * 4


async def test_sums_go_on_after_the_journal_was_damaged(
    hass, entry, logger, dial_in, tmp_path, issue_registry
):
    log_counts(logger, [100, 130], end=NOON - 2 * HOUR)
    await dial_in()
    await sums(hass)
    await hass.config_entries.async_unload(entry.entry_id)
    journal = tmp_path / "fieldlink_journal.db"
    damaged = journal.read_bytes()[:4096] + b"\xa5" * 20000
    journal.write_bytes(damaged)
    await hass.config_entries.async_setup(entry.entry_id)
    log_counts(logger, [130, 134])
    await dial_in()
    assert await sums(hass) == [0, 30, 30, 34]
    assert [path.read_bytes() for path in tmp_path.glob("*.damaged-*[0-9]")] == [
        damaged
    ]
    assert [
        i.translation_key
        for i in issue_registry.issues.values()
        if i.domain == "fieldlink"
    ] == ["journal_damaged"]
