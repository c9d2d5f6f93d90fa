import asyncio
from contextlib import closing
import shutil
import sqlite3

from homeassistant.config_entries import ConfigEntryState
from homeassistant.core import CoreState

from custom_components.fieldlink.backup import async_post_backup, async_pre_backup
from tests.common import state

from .conftest import HOUR, NOON, entity, log_counts


def stored(folder):
    with closing(sqlite3.connect(folder / "fieldlink_journal.db")) as db:
        return db.execute("SELECT count(*) FROM readings").fetchone()[0] // 4


async def limit_disk(entry, pages):
    """SQLite's own way to be out of space."""
    await entry.runtime_data.store.journal.async_run(
        lambda db: db.execute(f"PRAGMA max_page_count = {pages}").fetchall()
    )


async def test_a_full_disk_acknowledges_only_what_it_holds(
    hass, entry, logger, dial_in, tmp_path, issue_registry
):
    log_counts(logger, list(range(400)))
    await limit_disk(entry, 1)
    await dial_in()
    assert len(logger.pending) > 300
    assert stored(tmp_path) == len(logger.acknowledged)
    assert issue_registry.async_get_issue("fieldlink", "journal_unwritable")
    await limit_disk(entry, 10**6)
    await dial_in()
    assert (logger.pending, stored(tmp_path)) == ([], 400)
    assert not issue_registry.async_get_issue("fieldlink", "journal_unwritable")


async def test_nothing_is_acknowledged_while_stopping(hass, entry, logger, dial_in):
    logger.backlog_pause, logger.events_per_packet = 1, 1
    log_counts(logger, [1, 2, 3])
    call = asyncio.create_task(dial_in())
    await asyncio.sleep(1.5)
    hass.set_state(CoreState.stopping)
    assert len((await call).acknowledged_packets) == 1
    assert not (await dial_in()).telemetry_acknowledged
    hass.set_state(CoreState.running)


async def test_a_backup_is_whole_while_uploads_go_on(
    hass, entry, logger, dial_in, tmp_path
):
    log_counts(logger, [1, 2], end=NOON - 2000 * HOUR)
    await dial_in()
    await async_pre_backup(hass)
    main_file = (tmp_path / "fieldlink_journal.db").read_bytes()
    logger.events_per_packet = 2
    log_counts(logger, list(range(2, 1002)))
    await dial_in()
    assert logger.pending == []
    assert (tmp_path / "fieldlink_journal.db").read_bytes() == main_file
    (backup := tmp_path / "backup").mkdir()
    shutil.copy(tmp_path / "fieldlink_journal.db", backup)
    assert stored(backup) == 2
    await async_post_backup(hass)
    assert stored(tmp_path) == 1002


async def test_a_newer_journal_is_left_untouched(hass, entry, tmp_path):
    await hass.config_entries.async_unload(entry.entry_id)
    path = tmp_path / "fieldlink_journal.db"
    with closing(sqlite3.connect(path)) as db:
        db.execute("PRAGMA user_version = 4")
    before = path.read_bytes()
    await hass.config_entries.async_setup(entry.entry_id)
    assert (entry.state, entry.error_reason_translation_key) == (
        ConfigEntryState.SETUP_ERROR,
        "newer_format",
    )
    assert path.read_bytes() == before


async def test_values_survive_a_restart_and_a_long_sleep(hass, entry, logger, dial_in):
    log_counts(logger, [41, 42])
    await dial_in()
    before = {s.entity_id: s.state for s in hass.states.async_all()}
    await hass.config_entries.async_reload(entry.entry_id)
    await asyncio.sleep(20 * HOUR)
    assert {s.entity_id: s.state for s in hass.states.async_all()} == before
    assert state(hass, entity("sensor", "pulses_1")) == "42"


async def test_an_alarm_during_start_up_is_kept_for_the_automations(
    hass, entry, logger, dial_in, alarms
):
    hass.set_state(CoreState.not_running)
    logger.log_leak()
    await dial_in()
    assert (logger.pending, alarms) == ([], [])
    await hass.config_entries.async_reload(entry.entry_id)
    await hass.async_start()
    await hass.async_block_till_done()
    await hass.config_entries.async_reload(entry.entry_id)
    await asyncio.sleep(1)
    assert [alarm["alarm"] for alarm in alarms] == ["leak"]
