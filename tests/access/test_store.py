"""The access store through full disks, damage, backups and the upgrade."""

from asyncio import sleep
from contextlib import ExitStack, closing
import json
from pathlib import Path
import shutil
import sqlite3
import subprocess
import sys

from homeassistant.config_entries import ConfigSubentry
from homeassistant.helpers.device_registry import DeviceEntryDisabler
import pytest

from custom_components.fieldlink.access.store.records import read_records
from custom_components.fieldlink.backup import async_post_backup, async_pre_backup
from tests.common import (
    add_entry,
    call,
    fails_with,
    full_disk,
    repairs,
    shown_repairs,
    state,
)

from .conftest import (
    ALICE_ID,
    BOB,
    BOB_ID,
    BUTTON,
    FRONT,
    LOCK,
    MODE,
    OUTPUT,
    SUSPENDED,
)

READ_ON_A_FULL_DISK = """
import resource, sys
from pathlib import Path
from custom_components.fieldlink.access.store.records import ACCESS_FILE, read_records
from custom_components.fieldlink.storage.database import Database
resource.setrlimit(resource.RLIMIT_FSIZE, (0, 0))
roster = Database(Path(sys.argv[1]), ACCESS_FILE, print).run(read_records).roster
print(*(person.name for person in roster.people.values()))
"""


@pytest.fixture
def file(hass):
    return Path(hass.config.path("fieldlink_access.db"))


def run_sql(file, statement):
    with closing(sqlite3.connect(file)) as db, db:
        return db.execute(statement).fetchall()


async def exit_button_opens(hass, site):
    for level in ("on", "off"):
        hass.states.async_set(BUTTON, level)
        await sleep(0.5)
    return site.reader.output_on


@pytest.mark.parametrize("reloads_while_full", [False, True])
async def test_what_a_full_disk_could_not_take_holds_and_is_stored_later(
    hass, site, reloads_while_full
):
    await site.act("person_set", name="Bob", cards=BOB_ID, doors=LOCK)
    with full_disk():
        await call(hass, "turn_on", SUSPENDED)
        await site.act("person_remove", name="Bob")
        await site.set_mode("locked_down")
        if reloads_while_full:
            await hass.config_entries.async_reload(site.entry.entry_id)
            await sleep(1)
        assert repairs(hass) == ["access_store_unwritable"]
        with fails_with("storage_failed"):
            await site.set_mode("normal")
        with fails_with("storage_failed"):
            await site.act("person_set", name="Carol")
    await site.restart()
    assert (state(hass, SUSPENDED), state(hass, MODE), repairs(hass)) == (
        "on",
        "locked_down",
        [],
    )
    assert await site.show(BOB) == (False, "withdrawn_card")
    assert await site.log(
        "reason", reasons=["person_suspended", "mode_locked_down"]
    ) == [
        "person_suspended",
        "mode_locked_down",
    ]


async def test_the_file_can_be_read_on_a_disk_that_takes_no_byte(hass, site, file):
    def read():
        command = [sys.executable, "-B", "-c", READ_ON_A_FULL_DISK, file]
        return subprocess.run(
            command, capture_output=True, text=True, check=True
        ).stdout

    async with site.stopped():
        assert await hass.async_add_executor_job(read) == "Alice\n"


@pytest.mark.parametrize("is_locked_down", [False, True])
async def test_a_file_that_cannot_be_read_locks_the_doors_down_until_it_can(
    hass, site, file, is_locked_down
):
    async with site.stopped():
        file.rename(away := file.with_name("away"))
        file.mkdir()
    assert (await site.show(), repairs(hass)) == (
        (False, "unknown_card"),
        ["access_store_unreadable"],
    )
    with fails_with("door_locked_down"):
        await call(hass, "unlock", LOCK)
    with fails_with("storage_failed"):
        await site.act("person_remove", name="Alice")
    assert await exit_button_opens(hass, site)
    if is_locked_down:
        await site.set_mode("locked_down")
    file.rmdir()
    away.rename(file)
    await sleep(15)
    assert state(hass, MODE) == ("locked_down" if is_locked_down else "normal")
    await site.set_mode("normal")
    assert (await site.show(), repairs(hass)) == ((True, "card"), [])


@pytest.mark.parametrize(
    ("spoil", "repair"),
    [
        (Path.unlink, "access_store_lost"),
        (lambda file: file.write_bytes(b""), "access_store_lost"),
        (lambda file: file.write_bytes(b"x" * 9000), "access_store_damaged"),
        (
            lambda file: file.write_bytes(file.read_bytes()[:6000]),
            "access_store_damaged",
        ),
    ],
)
async def test_without_its_file_no_card_opens_and_the_exit_button_does(
    hass, site, file, spoil, repair
):
    await call(hass, "turn_on", SUSPENDED)
    async with site.stopped():
        backup = file.read_bytes()
        spoil(file)
    await site.restart()
    assert (await site.show(), repairs(hass)) == (
        (False, "unknown_card"),
        [repair, "people_missing"],
    )
    assert await exit_button_opens(hass, site)
    async with site.stopped():
        file.write_bytes(backup)
    assert (await site.show(), repairs(hass)) == ((False, "suspended"), [])


@pytest.mark.parametrize(
    "damage", ["replace(content, ':true', ':false')", "x'ff00'", "'{}'"]
)
async def test_a_damaged_person_costs_only_that_person(hass, site, file, damage):
    await call(hass, "turn_on", SUSPENDED)
    await site.act("person_set", name="Bob", cards=BOB_ID, doors=LOCK)
    async with site.stopped():
        alice = "kind = 'person' AND content LIKE '%Alice%'"
        run_sql(file, f"UPDATE records SET content = {damage} WHERE {alice}")
    await site.restart()
    assert (await site.show(), await site.show(BOB)) == (
        (False, "unknown_card"),
        (True, "card"),
    )
    assert repairs(hass) == ["access_person_damaged", "people_missing"]
    assert run_sql(file, "SELECT kind FROM damaged") == [("person",)]
    await site.change("person", "Alice", cards=[ALICE_ID], doors=[LOCK])
    assert (await site.show(), state(hass, SUSPENDED)) == ((True, "card"), "off")
    assert repairs(hass) == ["access_person_damaged"]


async def test_a_damaged_mode_is_a_lockdown_and_a_damaged_group_is_gone(
    hass, site, file
):
    await site.act("group_set", name="Staff", doors=LOCK)
    await site.set_mode("kept_unlocked")
    await site.show()
    async with site.stopped():
        run_sql(file, "UPDATE records SET checksum = 1 WHERE kind != 'person'")
    assert (state(hass, MODE), site.reader.output_on) == ("locked_down", False)
    assert repairs(hass) == ["access_door_damaged", "access_group_damaged"]


@pytest.mark.parametrize("table", ["log", "sqlite_autoindex_names_1"])
async def test_a_damaged_log_costs_only_the_log(hass, site, file, table):
    await site.act("group_set", name="Staff")
    async with site.stopped():
        run_sql(file, "UPDATE records SET checksum = 1 WHERE kind = 'group'")
        ((page,),) = run_sql(
            file, f"SELECT rootpage FROM sqlite_schema WHERE name = '{table}'"
        )
        with file.open("r+b") as opened:
            opened.seek((page - 1) * 4096)
            opened.write(b"x" * 4096)
    assert await site.show() == (True, "card")
    await site.restart()
    assert (await site.show(), repairs(hass)) == (
        (True, "card"),
        ["access_group_damaged", "access_log_damaged"],
    )
    assert await site.log("reason") == ["card", "card"]


async def test_a_newer_file_is_left_untouched(site, file):
    async with site.stopped():
        run_sql(file, "PRAGMA user_version = 2")
        before = file.read_bytes()
    assert (site.entry.error_reason_translation_key, file.read_bytes()) == (
        "newer_format",
        before,
    )


async def test_a_backup_copies_a_file_that_stands_still(
    hass, site, file, tmp_path_factory
):
    await async_pre_backup(hass)
    before = file.read_bytes()
    await site.act("person_set", name="Bob", note="x" * 900)
    await site.restart()
    assert (await site.show(), file.read_bytes()) == ((True, "card"), before)
    copy = tmp_path_factory.mktemp("backup")
    for part in (file, Path(f"{file}-wal")):
        shutil.copy(part, copy)
    await async_post_backup(hass)
    with closing(sqlite3.connect(copy / file.name)) as db:
        assert len(read_records(db).roster.people) == 2


async def test_an_entry_that_is_added_again_has_the_log_and_nobody(
    hass, site, entity_registry
):
    await site.act("person_set", name="Bob", cards=BOB_ID)
    await site.show()
    await hass.config_entries.async_remove(site.entry.entry_id)
    assert not entity_registry.async_get(OUTPUT).hidden
    site.entry = await add_entry(hass, "access")
    await site.add("door", **FRONT)
    assert (await site.show(BOB), repairs(hass)) == ((False, "unknown_card"), [])
    assert await site.log("person", reasons="card") == ["Alice"]


class Old:
    """What release 0.2.0 has stored for the site's door and two more people."""

    def __init__(self, hass, site, file):
        self.hass, self.site, self.file = hass, site, file
        self.door = site.subentry("Front").subentry_id
        self.state_file = Path(
            hass.config.path(".storage", f"fieldlink.{site.entry.entry_id}")
        )

    def store(self, state, **alice):
        self.file.unlink()
        people = {
            "Alice": {"cards": ["0005733407", ALICE_ID], "doors": [self.door]} | alice,
            "Bob": {
                "cards": [BOB_ID],
                "doors": [self.door],
                "valid_until": "2030-01-01",
            },
        }
        for name, data in people.items():
            subentry = ConfigSubentry(
                data=data,
                subentry_id=name,
                subentry_type="person",
                title=name,
                unique_id=None,
            )
            self.hass.config_entries.async_add_subentry(self.site.entry, subentry)
        is_text = isinstance(state, str)
        self.state_file.write_text(
            state if is_text else json.dumps({"version": 1, "data": state})
        )


@pytest.fixture
async def old(hass, empty, file):
    hass.states.async_set(BUTTON, "off")
    await empty.add("door", **FRONT, exit_button=BUTTON)
    return Old(hass, empty, file)


@pytest.mark.parametrize("disk", ["has room", "is full"])
async def test_the_upgrade_keeps_people_suspensions_and_ids(
    hass, empty, old, entity_registry, disk
):
    last = {"at": 1_790_000_000, "door": "Front"}
    with ExitStack() as full:
        async with empty.stopped():
            old.store({"Alice.suspended": True, "Bob.last_access": last})
            if disk == "is full":
                full.enter_context(full_disk())
        assert state(hass, "sensor.bob_last_access").startswith("2026-09-21")
        assert (await empty.show(), await empty.show(BOB)) == (
            (False, "suspended"),
            (True, "card"),
        )
        assert ("cards" in empty.subentry("Alice").data) == (disk == "is full")
    await sleep(12)
    await empty.restart()
    assert (await empty.show(), empty.cards("Alice")) == (
        (False, "suspended"),
        [ALICE_ID],
    )
    assert (empty.subentry("Alice").data, repairs(hass)) == ({"person_id": "Alice"}, [])
    assert entity_registry.async_get(SUSPENDED).unique_id == "Alice_suspended"
    assert "Alice" not in old.state_file.read_text()
    assert await empty.log("person", card="087,31775", reasons="card_given") == [
        "Alice"
    ]


@pytest.mark.parametrize(
    ("stored", "mode"),
    [("kept_unlocked",) * 2, ("locked_down",) * 2, (7, "locked_down")],
)
async def test_the_upgrade_keeps_a_mode(hass, empty, old, stored, mode):
    async with empty.stopped():
        old.store({f"{old.door}.mode": stored})
        empty.reader.output_on = True
        await sleep(2)
    await empty.restart()
    assert (state(hass, MODE), empty.reader.output_on) == (
        mode,
        mode == "kept_unlocked",
    )


async def test_the_upgrade_locks_an_output_that_was_still_to_be_locked(
    hass, empty, old
):
    output = empty.subentry("Front").data["output"]
    hass.config_entries.async_remove_subentry(empty.entry, old.door)
    await sleep(1)
    await call(hass, "turn_on", OUTPUT)
    async with empty.stopped():
        old.store({"off_due": [output]})
    assert not empty.reader.output_on


async def test_damaged_suspensions_suspend_everybody_at_the_upgrade(hass, empty, old):
    async with empty.stopped():
        old.store('{"version": 1, "data": {"Alice.susp')
    assert (await empty.show(), repairs(hass)) == (
        (False, "suspended"),
        ["suspensions_lost"],
    )
    await call(hass, "turn_off", "switch.bob_suspended")
    await empty.restart()
    assert await empty.show(BOB) == (True, "card")


@pytest.mark.parametrize(
    "damage", [{"cards": ["?"]}, {"cards": 5}, {"valid_until": "soon"}, {"doors": [[]]}]
)
async def test_one_bad_person_of_the_old_format_stops_no_door(hass, empty, old, damage):
    async with empty.stopped():
        old.store({}, **damage)
    assert (await empty.show(), await empty.show(BOB)) == (
        (False, "unknown_card"),
        (True, "card"),
    )
    ((_, description),) = shown_repairs(hass)
    assert "Alice" in description
    await empty.change("person", "Alice", cards=[ALICE_ID], doors=[LOCK])
    assert (await empty.show(), repairs(hass)) == ((True, "card"), [])


@pytest.mark.parametrize(
    "data",
    [
        {},
        {"readers": [1], "output": "x"},
        {"readers": [], "output": "x", "open_time": 1e9},
    ],
)
async def test_one_bad_door_stops_no_other(hass, site, data):
    async with site.stopped():
        bad = ConfigSubentry(
            data=data, subentry_type="door", title="Bad", unique_id=None
        )
        hass.config_entries.async_add_subentry(site.entry, bad)
    assert (await site.show(), repairs(hass)) == ((True, "card"), ["door_damaged"])
    assert (await site.open_form("door", "Bad"))["type"] == "form"


async def test_the_upgrade_takes_no_card_from_its_holder(hass, empty, old):
    """Alice's number opened nothing then, and can now be read as Bob's card."""
    async with empty.stopped():
        old.store({}, cards=["13314135"])
    assert (await empty.show(BOB), empty.events[0]["person"]) == ((True, "card"), "Bob")


async def test_what_home_assistant_has_failed_to_save_is_put_right(hass, site):
    entries, entry = hass.config_entries, site.entry
    front, options = site.subentry("Front"), entry.options
    await site.act("person_set", name="Alison", person_id=site.person("Alice").id)
    await site.add("person", name="Bob", cards=[BOB_ID], doors=[LOCK])
    site.update_device("Alison", disabled_by=DeviceEntryDisabler.USER)
    entries.async_remove_subentry(entry, front.subentry_id)
    await entries.async_unload(entry.entry_id)
    entries.async_add_subentry(entry, front)
    entries.async_update_entry(entry, options=options)
    site.update_device("Alison", disabled_by=None)
    entries.async_update_subentry(entry, site.subentry("Alison"), title="Alice")
    entries.async_remove_subentry(entry, site.subentry("Bob").subentry_id)
    await site.restart()
    assert {each.title for each in entry.subentries.values()} == {
        "Front",
        "Alison",
        "Bob",
    }
    assert await site.show(BOB) == (False, "locked_down")
    await site.set_mode("normal")
    assert (await site.show(), await site.show(BOB)) == (
        (False, "suspended"),
        (True, "card"),
    )
