"""What each release stored still opens. FIELDLINK_RELEASE=<version> adds this one's."""

import asyncio
import json
import os
from pathlib import Path
import shutil

from homeassistant.components.recorder import statistics
from homeassistant.components.recorder.db_schema import Statistics
from homeassistant.config_entries import ConfigEntryState
import pytest
from pytest_homeassistant_custom_component.common import MockConfigEntry

from custom_components.fieldlink.access.service import AccessService
from custom_components.fieldlink.const import DOMAIN
from tests.access.conftest import Site
from tests.common import add_entry, call, repairs, state, statistic
from tests.families.rtu.conftest import STATISTIC
from tests.meters.conftest import moment

RELEASES = Path(__file__).with_name("releases")
STATISTICS = (
    STATISTIC,
    f"{STATISTIC}_cost",
    "fieldlink:pulsar_5001_1",
    "fieldlink:pulsar_5002_1",
)
ENTRY_KEYS = (
    "entry_id",
    "unique_id",
    "title",
    "version",
    "minor_version",
    "data",
    "options",
    "subentries",
)


WIRED = "fieldlink:pulsar_meter_00000777_1"


async def lasting_facts(hass, entity_registry, names=(*STATISTICS, WIRED)):
    return {
        "unique_ids": sorted(
            f"{e.domain}.{e.unique_id}"
            for e in entity_registry.entities.values()
            if e.platform == DOMAIN
        ),
        "statistics": {
            name: {
                str(hour): total
                for hour, total in (await statistic(hass, name)).items()
            }
            for name in names
        },
    }


def write_json(path, content):
    path.write_text(json.dumps(content, indent=1) + "\n")


async def restore(hass, wired, release):
    shutil.copytree(release / "config", hass.config.config_dir, dirs_exist_ok=True)
    entries = []
    for stored in json.loads((release / "entries.json").read_text()):
        data = stored["data"]
        if "port" in data:
            data["port"] = wired.port
        elif "device" in data:
            data["device"] = wired.devices[data["family"]]
        stored["subentries_data"] = stored.pop("subentries", ())
        entries.append(entry := MockConfigEntry(domain=DOMAIN, **stored))
        entry.add_to_hass(hass)
    return entries


async def test_this_release_can_be_saved_and_opens_again(
    hass, building, entity_registry, tmp_path_factory
):
    await building.upload_three_hours()
    doors = Site(hass, building.readers[0], building.line)
    doors.entry = building.entries["access"] = await add_entry(hass, "access")
    reader = "umka200_00000001"
    await doors.add(
        "door",
        name="Front",
        readers=[f"event.{reader}_card"],
        output=f"switch.{reader}_output",
    )
    await doors.add("person", name="Alice", cards=["087,31775"], doors=["lock.front"])
    await call(hass, "turn_on", "switch.alice_suspended")
    facts, entries = (
        await lasting_facts(hass, entity_registry),
        list(building.entries.values()),
    )
    for entry in entries:
        await hass.config_entries.async_unload(entry.entry_id)
    version = os.environ.get("FIELDLINK_RELEASE")
    release = RELEASES / version if version else tmp_path_factory.mktemp("release")
    config = Path(hass.config.config_dir)
    (release / "config/.storage").mkdir(parents=True)
    for file in (*config.glob("fieldlink_*.db"), *config.glob(".storage/fieldlink.*")):
        shutil.copy(file, release / "config" / file.relative_to(config))
    stored = [{key: entry.as_dict()[key] for key in ENTRY_KEYS} for entry in entries]
    for each in stored:
        each["data"] |= (
            {"device": "socket://127.0.0.1:1"} if "device" in each["data"] else {}
        )
    write_json(release / "entries.json", stored)
    write_json(release / "facts.json", facts)
    for entry in entries:
        assert await hass.config_entries.async_setup(entry.entry_id)
    assert await lasting_facts(hass, entity_registry) == facts
    assert all(facts["statistics"].values())


@pytest.mark.parametrize(
    "release", sorted(RELEASES.glob("*")), ids=lambda path: path.name
)
async def test_a_released_folder_opens_whole(hass, wired, entity_registry, release):
    wired.receiver.powered = wired.meter.powered = False
    entries = await restore(hass, wired, release)
    await hass.config_entries.async_setup(entries[0].entry_id)
    await asyncio.sleep(20)
    released = json.loads((release / "facts.json").read_text())
    facts = await lasting_facts(hass, entity_registry, released["statistics"])
    assert {entry.state for entry in entries} == {ConfigEntryState.LOADED}
    # An RTU102 has no outputs, so its switches never worked.
    dropped = {f"switch.rtu_863703030668235_output_{n}" for n in range(1, 5)}
    assert set(facts["unique_ids"]) >= set(released["unique_ids"]) - dropped
    assert facts["statistics"] == released["statistics"]
    assert state(hass, "sensor.rtu_863703030668235_water_1") == "5.0"
    if any(entry.subentries for entry in entries):
        assert state(hass, "switch.alice_suspended") == "on"
        (alice,) = AccessService.of(hass).people.values()
        assert ([card.text for card in alice.cards], len(alice.doors)) == (
            ["087,31775"],
            1,
        )


async def test_the_prices_of_an_entry_of_the_first_format_move_to_the_meters(
    hass, wired
):
    wired.receiver.powered = False
    entries = await restore(hass, wired, RELEASES / "0.1.0")
    (receiver,) = (entry for entry in entries if entry.data["family"] == "pulsar")
    field = receiver.options["fields"]["1"] | {"prices": {"2020-01-01": 10}}
    options = receiver.options | {"fields": {"1": field}}
    hass.config_entries.async_update_entry(receiver, options=options)
    await hass.config_entries.async_setup(entries[0].entry_id)
    await asyncio.sleep(20)
    for name in STATISTICS[2:]:
        use, cost = [
            max((await statistic(hass, n)).values()) for n in (name, f"{name}_cost")
        ]
        assert cost == pytest.approx(10 * use) != 0
    assert {entry.minor_version for entry in entries} == {2}
    assert "prices" not in receiver.options["fields"]["1"]
    assert not any("inputs" in entry.options for entry in entries)
    assert "journal_lost" not in repairs(hass)


async def test_the_upgrade_of_the_first_journal_leaves_every_row(
    hass, wired, recorder, monkeypatch
):
    """The user had adjusted one hour, which that release did not know."""
    wired.receiver.powered = False
    release = RELEASES / "0.1.0"
    sums = json.loads((release / "facts.json").read_text())["statistics"][STATISTIC]
    rows = [
        {"start": moment(int(hour)), "sum": total, "state": round(4.82 + total, 9)}
        for hour, total in sums.items()
    ]
    rows[-1]["sum"] = 0.1
    metadata = {
        "statistic_id": STATISTIC,
        "source": DOMAIN,
        "name": "",
        "has_sum": True,
    }
    metadata |= {"mean_type": 0, "unit_class": "volume", "unit_of_measurement": "m³"}
    recorder.async_import_statistics(metadata, rows, Statistics)
    written, add = [], statistics.async_add_external_statistics

    def note(hass, metadata, rows):
        written.extend(metadata["statistic_id"] for _ in rows)
        add(hass, metadata, rows)

    monkeypatch.setattr(statistics, "async_add_external_statistics", note)
    entries = await restore(hass, wired, release)
    await hass.config_entries.async_setup(entries[0].entry_id)
    assert list((await statistic(hass, STATISTIC)).values()) == [0, 0.09, 0.1]
    assert set(written) == set(STATISTICS[1:]) | {
        f"{STATISTIC[:-1]}{number}" for number in (2, 3, 4)
    }


@pytest.mark.parametrize("family", ["umka200", "terminal", "iridium", "pulsar"])
async def test_a_newer_state_file_is_left_untouched(hass, building, family):
    entry = building.entries[family]
    await hass.config_entries.async_unload(entry.entry_id)
    file = Path(hass.config.path(".storage", f"fieldlink.{entry.entry_id}"))
    file.write_text(newer := '{"version": 2, "data": []}')
    await hass.config_entries.async_setup(entry.entry_id)
    assert (entry.error_reason_translation_key, file.read_text()) == (
        "newer_format",
        newer,
    )


@pytest.mark.parametrize(
    ("version", "outcome"),
    [(1, ConfigEntryState.SETUP_ERROR), (2, ConfigEntryState.MIGRATION_ERROR)],
)
async def test_a_newer_entry_is_left_untouched(hass, version, outcome):
    entry = MockConfigEntry(domain=DOMAIN, version=version, data={"family": "sixth"})
    entry.add_to_hass(hass)
    await hass.config_entries.async_setup(entry.entry_id)
    assert (entry.state, entry.version, entry.data) == (
        outcome,
        version,
        {"family": "sixth"},
    )
