"""The meters that are set up, as an export has them and as a cell may name them."""

import asyncio
from collections.abc import Container
from typing import NamedTuple

from homeassistant.core import HomeAssistant
from homeassistant.util import dt as dt_util

from ..base.runtime.parsing import natural
from ..base.runtime.text import translations
from ..const import CONF_FAMILY, DOMAIN
from ..links.errors import InputError
from ..meters.model.configured import ConfiguredMeter, not_continued
from ..meters.model.meter import KINDS, Meter
from ..meters.service import MeterService
from ..sheets.files import Cell
from .devices import listings_of
from .meter_rows import meter_cells

_METERS_AT_ONCE = 50


class _Known(NamedTuple):
    configured: ConfiguredMeter
    cells: dict[str, Cell]
    """Those that tell which meter it is."""


class MeterNames:
    """Finds a meter's sensor by its entity id, its name or its serial number."""

    def __init__(self) -> None:
        self._names: dict[str, tuple[str, ...]] = {}
        self._sensors: tuple[dict[str, set[str]], ...] = ({}, {}, {})

    def put(self, sensor_id: str, entity_id: str, name: str, serial: str) -> None:
        """Give a meter its names, in place of any that it had."""
        names = tuple(map(_folded, (entity_id, name, serial)))
        for index, old in zip(
            self._sensors, self._names.get(sensor_id, ()), strict=False
        ):
            index[old].discard(sensor_id)
        for index, new in zip(self._sensors, names, strict=True):
            index.setdefault(new, set()).add(sensor_id)
        self._names[sensor_id] = names

    def matching(self, name: str) -> set[str]:
        found = (index.get(_folded(name)) for index in self._sensors if name)
        return next(filter(None, found), set())

    def find(self, name: str, preferred: Container[str]) -> str:
        """The id of the one sensor that goes by a name, or an error."""
        found = self.matching(name)
        if len(found := {each for each in found if each in preferred} or found) != 1:
            key = "sheet_parent_ambiguous" if found else "sheet_parent_unknown"
            raise InputError(key)
        return min(found)


class KnownMeters:
    """All meters that are set up. A radio meter is known only while its entry runs."""

    def __init__(self, hass: HomeAssistant, service: MeterService) -> None:
        self.names = MeterNames()
        self._hass = hass
        self._service = service
        self._known: list[_Known] = []
        self._kind_names = translations(hass, "common.kind_name_")
        self._today = dt_util.now().date()

    async def async_load(self) -> None:
        roster, listings = self._service.roster, listings_of(self._hass)
        others = set()
        await self._service.store.async_load(None)
        for entry in self._hass.config_entries.async_entries(
            DOMAIN, include_ignore=False
        ):
            if (listing := listings.get(entry.data[CONF_FAMILY])) is None:
                others.add(entry)
                continue
            await self._service.store.async_load(entry)
            for name, meter in listing.inputs(entry).items():
                label = int(name) if name.isdecimal() else name
                self._add(meter, {**listing.cells(entry), "input": label})
            await asyncio.sleep(0)
        running = (
            r.configured for r in roster.running.values() if r.display.entry in others
        )
        for each in not_continued(list(running)):
            if sensor := roster.sensor(each.meter.sensor_id):
                self._add(each.meter, {"entity": sensor.entity_id})

    def cells(self, configured: ConfiguredMeter) -> dict[str, Cell]:
        """What an export says of a meter, beside its device."""
        roster, parent = self._service.roster, ""
        own = roster.sensor(configured.meter.sensor_id)
        if above := roster.sensor(parent_id := configured.era.detail("parent") or ""):
            running = roster.running.get(parent_id)
            name = roster.heading(above, running.configured if running else None).name
            is_clear = self.names.matching(name) == {parent_id}
            parent = name if is_clear else above.entity_id
        area = roster.heading(own, configured).area if own else None
        cells = meter_cells(configured, self._kind_names, self._today)
        return cells | {"area": area or "", "parent": parent}

    def name(
        self, configured: ConfiguredMeter, name: str | None, serial: str | None
    ) -> None:
        """Have a meter go by these, where they are given, and else by what it has."""
        roster, sensor_id = self._service.roster, configured.meter.sensor_id
        sensor = roster.sensor(sensor_id)
        shown = roster.heading(sensor, configured).name if sensor else configured.name
        self.names.put(
            sensor_id,
            sensor.entity_id if sensor else "",
            name or shown,
            serial or configured.serial_of(*configured.era.present) or "",
        )

    async def async_rows(self) -> list[dict[str, Cell]]:
        """The rows of an export, by area and name."""
        rows = []
        for number, (configured, cells) in enumerate(self._known):
            rows.append(cells | self.cells(configured))
            if not number % _METERS_AT_ONCE:
                await asyncio.sleep(0)
        return sorted(
            rows, key=lambda row: [natural(str(row[k])) for k in ("area", "name")]
        )

    def _add(self, meter: Meter, cells: dict[str, Cell]) -> None:
        is_set_up = self._service.store[meter.journal_id].revision
        is_plain = meter.kind in KINDS and not meter.may_be_unused
        if meter.counter and (is_set_up or is_plain):
            configured = self._service.configured(meter)
            self._known.append(_Known(configured, cells))
            self.name(configured, None, None)


def _folded(name: str) -> str:
    return " ".join(name.split()).casefold().replace("ё", "е")
