"""The loggers and wired meters that a sheet of meters names."""

import asyncio
from collections.abc import Mapping
from contextlib import AsyncExitStack
from dataclasses import dataclass, field, replace
from typing import Any

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant

from ..base.entry.settings import EntryValues, NewEntry, data_for_new_entry, entry_of
from ..families import LISTINGS, SHARING_LINES
from ..links.errors import InputError
from ..meters.listing import Listing
from ..sheets.cells import shows
from ..sheets.table import Record, Table
from ..sheets.values import is_blank, parse_code

_ROWS_AT_ONCE = 100


@dataclass(eq=False, repr=False)
class ListedDevice:
    """A device, and all that its rows say of it."""

    listing: Listing
    identity: str
    entry: ConfigEntry | None
    first: Record
    typed: dict[str, Any] = field(default_factory=dict)
    told_in: dict[str, Record] = field(default_factory=dict)
    """The row that has first given each value."""
    has_errors: bool = False
    data: Mapping[str, Any] | None = None
    """That of its entry after the import. None if it has an error."""

    @property
    def values(self) -> EntryValues | None:
        """Its entry or the one that it will get. None if its meters are unknown."""
        if self.entry or (self.data is None and self.listing.asks_device):
            return self.entry
        return self._new_entry

    @property
    def is_changed(self) -> bool:
        return self.entry is None or self.data != self.entry.data

    async def async_store(self, options: Mapping[str, Any]) -> None:
        """Add its entry with these options, or change and restart the one it has."""
        assert self.data is not None
        hass = self.listing.hass
        if self.entry is None:
            await replace(self._new_entry, options=options).async_add(hass)
        elif hass.config_entries.async_update_entry(self.entry, data=self.data):
            await hass.config_entries.async_reload(self.entry.entry_id)

    @property
    def _new_entry(self) -> NewEntry:
        unique_id = f"{self.listing.family}_{self.identity}"
        return NewEntry(unique_id, self.listing.title(self.identity), self.data or {})


def listings_of(hass: HomeAssistant) -> dict[str, Listing]:
    """A listing for each family that has one, by its key."""
    return {each.family: each(hass, SHARING_LINES) for each in LISTINGS}


async def async_devices(
    hass: HomeAssistant, table: Table, held: AsyncExitStack
) -> dict[Record, ListedDevice]:
    """Each row's device, checked. A row whose device is not known has an error."""
    listings, found = listings_of(hass).values(), dict[Record, ListedDevice]()
    devices: dict[str, ListedDevice] = {}
    for number, record in enumerate(table.records):
        if not number % _ROWS_AT_ONCE:
            await asyncio.sleep(0)
        cells = record.cells
        named = (x for x in listings if not is_blank(cells.get(x.identity, "")))
        if listing := next(named, None):
            if device := _read_device(table, record, listing, devices):
                found[record] = device
        elif not cells.get("entity"):
            column = "address" if cells.get("device") else "imei"
            table.fail(record, column, InputError("sheet_device_missing"))
    for device in devices.values():
        await asyncio.sleep(0)
        if not device.has_errors:
            with table.reading(device.first, device.listing.identity):
                await _async_check(table, device, held)
    return found


def _read_device(
    table: Table, record: Record, listing: Listing, devices: dict[str, ListedDevice]
) -> ListedDevice | None:
    entry: ConfigEntry | None = None

    def read(key: str) -> Any:
        if entry and shows(record.cells[key], str(listing.cells(entry).get(key))):
            return entry.data[key]
        parse = listing.parsers[key]
        return table.read(record, key, lambda cell: parse(parse_code(cell)))

    if identity := read(listing.identity):
        entry = entry_of(listing.hass, f"{listing.family}_{identity}")
    device = ListedDevice(
        listing, identity, entry, record, {listing.identity: identity}
    )
    if identity:
        device = devices.setdefault(f"{listing.family}_{identity}", device)
    for key in listing.parsers:
        if key == listing.identity or is_blank(record.cells.get(key, "")):
            continue
        first = device.told_in.setdefault(key, record)
        if (value := read(key)) is None:
            device.has_errors = True
        elif device.typed.setdefault(key, value) != value:
            device.has_errors = True
            table.fail(record, key, InputError("sheet_differs", row=first.number))
    return device if identity else None


async def _async_check(
    table: Table, device: ListedDevice, held: AsyncExitStack
) -> None:
    listing, entry = device.listing, device.entry
    # Its meters go on under the device that has taken its place.
    if not entry and data_for_new_entry(
        listing.hass, f"{listing.family}_{device.identity}"
    ):
        raise InputError("sheet_device_replaced")
    device.data = await listing.async_data(device.typed, entry, held)
    if not entry and (doubt := listing.doubt(device.data)):
        table.note(device.first, listing.identity, doubt)
