"""The first call, a replaced logger, and a restored backup."""

import asyncio
from pathlib import Path
import shutil

from homeassistant.helpers import issue_registry as ir
import pytest

from simulators.rtu import Logger
from tests.common import (
    act,
    call,
    device_id,
    reconfigure,
    repairs,
    shown_repairs,
    start_flow,
    state,
    submit,
)

from .conftest import IMEI, KEY, add_logger, entity, on, outcomes, replay

OTHER, OTHER_KEY = "863703030668243", "0123456789abcdef"
MISTYPED = "863703030668236"


@pytest.mark.parametrize(("again", "added"), [({}, MISTYPED), ({"imei": IMEI}, IMEI)])
async def test_a_wrong_check_digit_is_pointed_out(hass, port, again, added):
    result = await start_flow(
        hass,
        "rtu",
        imei="863703030668335",
        key=KEY,
        port=port,
        listen_address="localhost",
    )
    result = await submit(hass, result, {"imei": "86"})
    assert result["errors"] == {"imei": "rtu_bad_imei"}
    result = await submit(hass, result, {"imei": MISTYPED})
    assert result["step_id"] == "rtu_check_digit"
    assert (await submit(hass, result, again))["result"].unique_id == f"rtu_{added}"


async def test_the_owner_is_told_what_arrives_until_the_first_call(
    hass, entry, port, dial_in
):
    sensor = entity("sensor", "first_call")
    assert (state(hass, sensor), repairs(hass)) == ("nothing", [])
    await asyncio.sleep(305)
    assert repairs(hass) == ["rtu_first_call_nothing"]
    for data, finding in (
        (b"GET / HTTP/1.1", "unreadable"),
        (Logger(OTHER).telemetry_frame(), "other_imei"),
        (Logger(IMEI, OTHER_KEY.encode()).telemetry_frame(), "wrong_key"),
    ):
        await replay(port, data)
        assert state(hass, sensor) == finding
        (issue,) = (
            i for i in ir.async_get(hass).issues.values() if i.domain == "fieldlink"
        )
        assert issue.translation_key == f"rtu_first_call_{finding}"
        assert (issue.translation_placeholders.get("others") == OTHER) == (
            finding == "other_imei"
        )
    await dial_in()
    assert (state(hass, sensor), repairs(hass)) == (None, [])


async def test_unknown_loggers_are_listed_once_until_they_are_added(hass, port):
    waiting, unknown = (
        (IMEI, "863703030668250", "863703030668268"),
        (OTHER, "863703030668276"),
    )
    for imei in waiting:
        await add_logger(hass, port, imei)
    for imei in unknown:
        await replay(port, Logger(imei).telemetry_frame())
    ((_, description),) = shown_repairs(hass)
    assert [description.count(imei) for imei in (*waiting, *unknown)] == [1] * 5
    await add_logger(hass, port, unknown[0])
    await asyncio.sleep(3)
    ((_, description),) = shown_repairs(hass)
    assert f"no entry: {unknown[1]}." in description
    await add_logger(hass, port, unknown[1])
    await asyncio.sleep(3)
    assert (repairs(hass), state(hass, entity("sensor", "first_call"))) == (
        [],
        "nothing",
    )


@on("rtu602")
async def test_a_replacement_takes_over_the_entities_and_no_command(
    hass, clock, entry, logger, port, dial_in, results
):
    logger.set_output(1, True)
    await dial_in()
    device = device_id(hass, entry)
    clock.jump_wall_clock(3 * 86400)
    await call(hass, "turn_on", entity("switch", "output_2"))
    new = Logger(OTHER, OTHER_KEY.encode(), "rtu602", revision="1.12")
    await new.call("127.0.0.1", port)
    (flow,) = hass.config_entries.flow.async_progress()
    assert flow["step_id"] == "rtu_newcomer"
    result = await reconfigure(
        hass, entry, imei=OTHER, key=OTHER_KEY, port=port, listen_address="127.0.0.1"
    )
    await submit(hass, result, {})
    await asyncio.sleep(2)
    assert outcomes(results) == ["cancelled"]
    assert state(hass, entity("switch", "output_1")) == "unknown"
    assert state(hass, entity("sensor", "last_contact")) == "unknown"
    assert (await new.call("127.0.0.1", port)).ended_by == "server"
    await hass.config_entries.async_reload(entry.entry_id)
    assert (new.output_history, device_id(hass, entry)) == ([], device)
    assert state(hass, entity("switch", "output_1")) == "off"
    assert state(hass, entity("sensor", "first_call")) is None


@pytest.mark.parametrize("whole", [True, False], ids=["all files", "the journal"])
async def test_a_restored_queue_is_not_sent_again(
    hass, entry, logger, dial_in, results, tmp_path_factory, whole
):
    config, copy = Path(hass.config.config_dir), tmp_path_factory.mktemp("copy")
    await act(hass, "rtu_write_parameter", entry, parameter=18, value=5, confirm=True)
    await call(hass, "press", entity("button", "restart"))
    await act(hass, "rtu_read_parameter", entry, parameter=0)
    await hass.config_entries.async_unload(entry.entry_id)
    shutil.copytree(config, copy, dirs_exist_ok=True)
    await hass.config_entries.async_setup(entry.entry_id)
    await dial_in()
    assert outcomes(results) == ["done"] * 3
    await hass.config_entries.async_unload(entry.entry_id)
    if whole:
        shutil.copytree(copy, config, dirs_exist_ok=True)
    else:
        shutil.copy2(copy / "fieldlink_journal.db", config)
    await hass.config_entries.async_setup(entry.entry_id)
    assert [number for number, _ in (await dial_in()).writes] == [1, 55]
    assert outcomes(results)[3:] == ["unconfirmed", "unconfirmed", "done"]
    assert list(config.glob(".storage/fieldlink_queues/*")) == []
