"""Exceptions in loops, listeners and Home Assistant's calls."""

import asyncio
from contextlib import ExitStack
from functools import partial
import subprocess
import sys
from unittest.mock import patch

from homeassistant.components import tag
from homeassistant.components.recorder import db_schema, statistics
from homeassistant.config_entries import ConfigEntryState
from homeassistant.core import StateMachine
from homeassistant.helpers import (
    device_registry as dr,
    entity_registry as er,
    issue_registry as ir,
)
import pytest
from pytest_homeassistant_custom_component.common import async_capture_events

from custom_components.fieldlink.base.entities.clock import DeviceClock
from custom_components.fieldlink.base.runtime.state_file import StateFile
from custom_components.fieldlink.families.iridium.bus.directory import Directory
from custom_components.fieldlink.families.iridium.bus.poller import Poller
from custom_components.fieldlink.families.rtu.coordinator import RtuCoordinator
from custom_components.fieldlink.families.terminal.modem import Modem
from custom_components.fieldlink.families.umka200.radio_tags import RadioTags
from custom_components.fieldlink.links.errors import FieldlinkError
from custom_components.fieldlink.links.receiver import Receiver
from custom_components.fieldlink.meters import statistics as statistics_package
from custom_components.fieldlink.protocols.iridium.carrier import Carrier
from custom_components.fieldlink.protocols.pulsar.client import PulsarClient
from custom_components.fieldlink.protocols.rtu import framing, records
from custom_components.fieldlink.protocols.terminal.client import TerminalClient
from custom_components.fieldlink.protocols.umka200.client import Umka200Client
from tests.access.conftest import Site
from tests.common import (
    add_entry,
    call,
    record_events,
    repairs,
    set_options,
    shown_repairs,
    state,
    statistic,
    tracebacks,
    until,
)
from tests.families.rtu.conftest import STATISTIC

READER = "switch.umka200_00000001_output"
CARD = "event.umka200_00000001_card"
RELAY = "switch.terminal_08090a_relay_1"
MODULE = "switch.relay_module_10_relay_1"
WATER = "sensor.transmitter_5001_water"
LOGGER = "sensor.rtu_863703030668235_pending_commands"
ALL = (READER, RELAY, MODULE, WATER, LOGGER)
UID = bytes.fromhex("565A577C1F")
# A line's receiver serves two readers, the controller and both Pulsar devices.
SHARED_BY = {Umka200Client: 2, Receiver: 5}


def unavailable(hass):
    return {entity for entity in ALL if state(hass, entity) == "unavailable"}


def failing(owner, name, error=RuntimeError):
    def fail(*_, **__):
        raise error("planted")

    return patch.object(owner, name, fail)


def faults(hass):
    return [key for key in repairs(hass) if key == "keeps_failing"]


@pytest.mark.parametrize(
    ("owner", "name", "entities", "error"),
    [
        (Umka200Client, "take_card", {READER}, KeyError),
        (Umka200Client, "take_card", {READER}, asyncio.CancelledError),
        (TerminalClient, "get_status", {RELAY}, ValueError),
        (Modem, "_publish", set(), ValueError),
        (PulsarClient, "list_transmitters", {WATER}, OSError),
        (Poller, "_job", set(), TypeError),
        (Directory, "apply_search", set(), TypeError),
        (Carrier, "feed", {MODULE}, IndexError),
        (Receiver, "feed", {READER, RELAY, WATER}, IndexError),
        (RtuCoordinator, "_is_overdue", set(), TypeError),
    ],
    ids=lambda value: getattr(value, "__name__", None),
)
async def test_a_failing_loop_shows_and_comes_back(
    hass, building, caplog, owner, name, entities, error
):
    gone = set()
    with failing(owner, name, error):
        building.modules[0].announce(event=1)
        for _ in range(350):
            await asyncio.sleep(0.2)
            gone |= unavailable(hass)
        assert (gone, bool(faults(hass))) == (entities, True)
    # Each device that meets the error logs it once.
    devices = [record.args[0] for record in tracebacks(caplog)]
    assert 1 <= len(devices) == len(set(devices)) <= SHARED_BY.get(owner, 1)
    assert "planted" in caplog.text
    await until(lambda: not unavailable(hass), 45, 0.5)
    await until(lambda: not faults(hass), 100, 0.5)


@pytest.mark.parametrize(
    ("owner", "name", "job"),
    [
        (DeviceClock, "async_check", "checking the clock"),
        (Modem, "_publish", "reading the modem"),
        (RadioTags, "async_sweep", "reading radio tags"),
    ],
)
async def test_a_failing_side_job_shuts_no_door(hass, building, owner, name, job):
    await building.keep_only("umka200", "terminal")
    site = Site(hass, building.readers[0], building.line)
    site.entry = await add_entry(hass, "access")
    await site.add("door", name="Front", readers=[CARD], output=RELAY)
    await site.add("person", name="Alice", cards=[UID.hex()], doors=["lock.front"])
    with failing(owner, name):
        await set_options(hass, building.entries["umka200"], {"radio_tags": ["00" * 8]})
        await hass.config_entries.async_reload(building.entries["terminal"].entry_id)
        await until(lambda: faults(hass), 120, 0.5)
        for _ in range(5):
            assert state(hass, "lock.front") == "locked"
            assert (await site.show(UID, 5))[1:] == ("card",)
        assert any(job in title for title, _ in shown_repairs(hass))


async def test_only_statistics_stop_when_the_recorder_does_not_import(
    hass, wired, monkeypatch
):
    package = statistics_package.__name__
    for name in [name for name in sys.modules if name.startswith(f"{package}.")]:
        monkeypatch.delitem(sys.modules, name)
        monkeypatch.delattr(statistics_package, name.rpartition(".")[2])
    monkeypatch.delattr(db_schema, "Statistics")
    await wired.add_entries()
    await wired.upload_three_hours()
    monkeypatch.undo()
    assert (unavailable(hass), repairs(hass)) == (set(), ["statistics_unavailable"])
    assert state(hass, "sensor.rtu_863703030668235_water_1") == "5.0"
    assert await statistic(hass, STATISTIC) == {}
    await wired.keep_only()
    await hass.config_entries.async_setup(wired.entries["rtu"].entry_id)
    assert max((await statistic(hass, STATISTIC)).values()) == 0.18
    assert repairs(hass) == []


def test_the_integration_imports_without_the_recorder():
    code = (
        "import sys; sys.modules['homeassistant.components.recorder.db_schema'] = None;"
        "import custom_components.fieldlink.config_flow"
    )
    subprocess.run([sys.executable, "-c", code], check=True)


@pytest.mark.parametrize(
    ("owner", "name", "error"),
    [
        (TerminalClient, "get_status", partial(FieldlinkError, "no_reply")),
        (StateFile, "_read", OSError),
    ],
)
async def test_a_set_up_that_fails_after_the_greeting_backs_off(
    hass, building, owner, name, error
):
    await building.keep_only("terminal")
    entry, tries = building.entries["terminal"], []
    entry.async_on_state_change(lambda: tries.append(entry.state))
    with patch.object(owner, name, side_effect=error()):
        await hass.config_entries.async_reload(entry.entry_id)
        await asyncio.sleep(600)
    assert 5 < tries.count(ConfigEntryState.SETUP_RETRY) < 20
    await until(lambda: state(hass, RELAY) == "off", 65, 0.5)


async def test_a_set_up_that_owes_an_off_does_not_back_off(hass, building, caplog):
    await building.keep_only("terminal")
    entry = building.entries["terminal"]
    pulse = {"entity_id": RELAY, "duration": 5}
    await hass.services.async_call("fieldlink", "pulse", pulse, blocking=True)
    silence = FieldlinkError("no_reply")
    with patch.object(TerminalClient, "get_status", side_effect=silence):
        await hass.config_entries.async_reload(entry.entry_id)
        await asyncio.sleep(200)
    await until(lambda: state(hass, RELAY) == "off", 3, 0.1)
    assert [each for each in tracebacks(caplog) if each.levelname == "ERROR"] == []


async def test_a_call_that_keeps_failing_loses_no_reading(hass, building, caplog):
    await building.keep_only("rtu")
    with failing(records, "parse"):
        for _ in range(3):
            await building.upload_three_hours()
    assert (faults(hass), len(tracebacks(caplog))) == (["keeps_failing"], 1)
    await asyncio.sleep(200)
    await building.call_in()
    assert max((await statistic(hass, STATISTIC)).values()) == 0.18
    assert (faults(hass), state(hass, LOGGER)) == ([], "0")


@pytest.mark.parametrize("transport", ["tcp", "udp"])
async def test_the_port_outlasts_a_failing_reader(hass, building, caplog, transport):
    await building.keep_only("rtu")
    with failing(framing, "unpack"):
        for _ in range(2):
            await building.call_in(transport)
    await building.upload_three_hours()
    assert max((await statistic(hass, STATISTIC)).values()) == 0.18
    assert len(tracebacks(caplog)) == 1


async def test_the_importer_outlasts_the_recorders_errors(hass, building, caplog):
    await building.keep_only("rtu")
    with failing(statistics, "async_add_external_statistics"):
        await building.upload_three_hours()
        await until(lambda: faults(hass), 60, 0.5)
    await until(lambda: not faults(hass), 150, 0.5)
    assert max((await statistic(hass, STATISTIC)).values()) == 0.18
    assert len(tracebacks(caplog)) == 1


async def test_a_card_whose_tag_entity_was_deleted_still_fires(hass, building, caplog):
    events, registry = record_events(hass, CARD), er.async_get(hass)
    reader, tag_id = building.readers[0], UID.hex("-").upper()
    await hass.data[tag.TAG_DATA].async_create_item({"tag_id": tag_id, "name": "Key"})
    registry.async_remove(registry.async_get_entity_id("tag", "tag", tag_id))
    caplog.clear()
    for _ in range(3):
        await asyncio.sleep(4)
        reader.present("rfid_125", UID)
    await asyncio.sleep(1)
    assert [event["tag_id"] for event in events] == [tag_id] * 3
    (logged,) = tracebacks(caplog)
    assert (unavailable(hass), "56" in str(logged.exc_info[1])) == (set(), False)


async def test_home_assistants_errors_stay_with_their_calls(hass, building):
    events = record_events(hass, CARD)
    with ExitStack() as stack:
        for owner, name in (
            (tag, "async_scan_tag"),
            (dr.DeviceRegistry, "async_get_or_create"),
            (er, "async_entries_for_device"),
            (ir, "async_create_issue"),
            (ir, "async_delete_issue"),
        ):
            stack.enter_context(failing(owner, name))
        for bus in building.buses:
            bus.drop_connections()
        await asyncio.sleep(20)
        building.readers[0].present("rfid_125", UID)
        await building.upload_three_hours()
        assert (unavailable(hass), len(events)) == (set(), 1)
    assert max((await statistic(hass, STATISTIC)).values()) == 0.18


@pytest.mark.parametrize("entity", [READER, RELAY, MODULE])
async def test_a_state_that_could_not_be_written_is_written_later(
    hass, building, caplog, entity
):
    changes = async_capture_events(hass, "state_changed")
    with failing(StateMachine, "async_set_internal"):
        await call(hass, "turn_on", entity)
        await asyncio.sleep(5)
    await asyncio.sleep(3)
    assert (state(hass, entity), len(tracebacks(caplog))) == ("on", 1)
    assert [e for e in changes if e.data["new_state"].state == "unavailable"] == []


async def test_a_set_up_that_raised_is_tried_again(hass, building):
    with failing(dr.DeviceRegistry, "async_get_or_create"):
        for entry in building.entries.values():
            await hass.config_entries.async_reload(entry.entry_id)
            assert entry.state is ConfigEntryState.SETUP_RETRY
    await until(lambda: not unavailable(hass), 60)
