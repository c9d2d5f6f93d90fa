"""Follows what the user does to the device of a door or a person."""

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import Event, HomeAssistant, callback
from homeassistant.helpers import device_registry as dr

from ..base.runtime.caller import browser_caller
from ..base.runtime.supervisor import part
from .doors.door_list import DoorList
from .log import AccessLog
from .model.log import Happening, LogEntry
from .model.roster import Kind
from .store.store import AccessStore

_BY_USER = dr.DeviceEntryDisabler.USER


@part
class DeviceEdits:
    """Makes a device's new name that of its subentry, and stores that it is disabled.

    Home Assistant saves its devices late, and not again after a failure.
    """

    _hass: HomeAssistant
    _entry: ConfigEntry
    _store: AccessStore
    _log: AccessLog
    _doors: DoorList

    def catch_up(self) -> None:
        """Take what was done while the entry stood, and redo what a crash has lost."""
        registry = dr.async_get(self._hass)
        for known in dr.async_entries_for_config_entry(registry, self._entry.entry_id):
            key = _identifier(known)
            if known.disabled_by is _BY_USER and key not in self._store.roster.disabled:
                self._store.put_soon({(Kind.DISABLED, key): True})
            elif key in self._store.roster.disabled and not known.disabled:
                registry.async_update_device(known.id, disabled_by=_BY_USER)
            self._take_name(known)

    @callback
    def on_update(self, event: Event[dr.EventDeviceRegistryUpdatedData]) -> None:
        data = event.data
        known = dr.async_get(self._hass).async_get(
            data["device_id"], include_child_devices=False
        )
        if data["action"] != "update" or known is None:
            return
        if known.config_entry_id == self._entry.entry_id:
            if "disabled_by" in data["changes"] and not self._entry.disabled_by:
                self._store_disabling(known)
            self._take_name(known)

    def _store_disabling(self, known: dr.DeviceEntry) -> None:
        key = _identifier(known)
        reason = Happening.DISABLED if known.disabled else Happening.ENABLED
        entry = LogEntry(reason=reason, person_id=key, person=known.name)
        if door := self._doors.get(key):
            entry = LogEntry(reason=reason, door_id=key, door=known.name)
            door.follow()
        records = {(Kind.DISABLED, key): known.disabled or None}
        self._log.write(entry, browser_caller(), records)

    def _take_name(self, known: dr.DeviceEntry) -> None:
        subentry = self._entry.subentries.get(known.config_subentry_id or "")
        if subentry and (name := known.name_by_user) is not None:
            entries = self._hass.config_entries
            entries.async_update_subentry(self._entry, subentry, title=name)
            dr.async_get(self._hass).async_update_device(known.id, name_by_user=None)


def _identifier(known: dr.DeviceEntry) -> str:
    ((_, identifier),) = known.identifiers
    return identifier
