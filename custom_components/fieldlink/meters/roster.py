"""Which meters there are: those that run, and those that only the registry knows."""

from collections.abc import Callable, Container, Iterable, Iterator
from typing import NamedTuple, Protocol

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import ATTR_AREA_ID, ATTR_ENTITY_ID, Platform
from homeassistant.core import HomeAssistant
from homeassistant.helpers import (
    area_registry as ar,
    device_registry as dr,
    entity_registry as er,
    target,
)
from homeassistant.util import dt as dt_util

from ..base.entities.names import area_name, with_area
from ..base.runtime.text import translated
from ..const import DOMAIN
from ..links.errors import InputError
from .entities import entity_ids_of, is_meter_sensor
from .figures.summary import Summary
from .model.configured import ConfiguredMeter
from .model.meter import Meter
from .model.settings import MeterSettings
from .model.statement import Heading
from .store import SettingsStore


class MeterDisplay(Protocol):
    """What shows a device's meters while its entry runs."""

    entry: ConfigEntry
    check_source: Callable[[str], str] | None
    """Turns a typed source into its stored form, or raises."""

    def all_configured(self, key: str) -> list[ConfiguredMeter]:
        """A meter in each of its eras, as it is shown."""

    def latest_count(self, key: str) -> tuple[int, float] | None:
        """The count that the device gave last, with its time."""

    def summary(self, key: str) -> Summary | None:
        """The figures that are shown. Each refresh makes new ones."""

    def follow_settings(self) -> None:
        """Follow the stored settings, and work out the figures again in a moment."""

    async def async_refresh(self) -> None:
        """Work out the figures now."""

    def written(self) -> None:
        """Work out the figures again in a moment."""


class Running(NamedTuple):
    """A meter whose entry runs."""

    display: MeterDisplay
    meter: Meter

    @property
    def configured(self) -> ConfiguredMeter:
        return self.display.all_configured(self.meter.key)[-1]

    @property
    def summary(self) -> Summary | None:
        return self.display.summary(self.meter.key)


class Selection(NamedTuple):
    """The meters of a target, by the entity id of their sensor."""

    running: dict[str, Running]
    stopped: dict[str, str]
    """The unique ids of those whose entry is not running."""
    missing: list[str]
    """Those that were named, and do not exist."""

    def all_running(self) -> list[Running]:
        """The meters, for a change that has to reach all or none."""
        if absent := [*self.stopped, *self.missing]:
            raise InputError("meter_not_a_meter", name=min(absent))
        return list(self.running.values())

    def only(self) -> Running:
        """The one meter that can be changed."""
        if len(self.running) + len(self.stopped) + len(self.missing) > 1:
            raise InputError("meter_one_only")
        return self.all_running()[0]


class Roster:
    """Knows each meter's settings, sensor, name and area."""

    def __init__(self, hass: HomeAssistant, store: SettingsStore) -> None:
        self.running: dict[str, Running] = {}
        """By the unique id of their sensor."""
        self.displays: dict[str, set[MeterDisplay]] = {}
        """By the id of their entry."""
        self._hass = hass
        self._store = store
        self.entities = er.async_get(hass)
        self._indexed_version = -1
        self._by_sensor: dict[str, MeterSettings] = {}
        self._children: dict[str, list[str]] = {}

    def configured(self, meter: Meter) -> ConfiguredMeter:
        """A meter with its present settings."""
        return self.all_configured(meter)[-1]

    def all_configured(self, meter: Meter) -> list[ConfiguredMeter]:
        """A meter in each of its eras. The present one is last."""
        settings, found = self._store[meter.journal_id], []
        prices = self._store.shared_prices(meter)
        zone, device = dt_util.get_default_time_zone(), f" ({meter.device_name})"
        for era in settings.eras:
            key = f"entity.sensor.input_{meter.kind or era.kind}.name"
            typed = era.detail("name") or ""
            label = (
                typed.removesuffix(device)
                or meter.label
                or translated(self._hass, key, number=meter.input_name)
            )
            name = typed or label + device
            found.append(
                ConfiguredMeter(meter, settings, era, label, name, zone, prices)
            )
        return found

    def sensor(self, sensor_id: str) -> er.RegistryEntry | None:
        """The registry's entry for a meter's sensor."""
        entity_id = self.entities.async_get_entity_id(
            Platform.SENSOR, DOMAIN, sensor_id
        )
        return self.entities.async_get(entity_id) if entity_id else None

    def settings_by_sensor(self) -> dict[str, MeterSettings]:
        self._index()
        return self._by_sensor

    def children(self, sensor_id: str) -> list[str]:
        """The sensors of the meters behind a common meter, running or not."""
        self._index()
        return [each for each in self._children.get(sensor_id, ()) if self.sensor(each)]

    def common_meters(self) -> list[str]:
        """The sensors of the meters that have others behind them."""
        self._index()
        return list(self._children)

    def parent(self, sensor_id: str) -> str | None:
        settings = self.settings_by_sensor().get(sensor_id)
        return (settings.eras[-1].detail("parent") or None) if settings else None

    def set_area(self, meter: Meter, area_id: str | None) -> None:
        """Put all of a meter's entities in an area, or with None in their device's."""
        for entity_id in entity_ids_of(self.entities, meter.sensor_id):
            self.entities.async_update_entity(entity_id, area_id=area_id)

    def share_area(self, meter: Meter) -> None:
        """Put a meter's new entities in the area of its sensor."""
        sensor = self.sensor(meter.sensor_id)
        for entity_id in entity_ids_of(self.entities, meter.sensor_id):
            if (
                sensor
                and sensor.area_id
                and not self.entities.entities[entity_id].area_id
            ):
                self.entities.async_update_entity(entity_id, area_id=sensor.area_id)

    def heading(
        self, sensor: er.RegistryEntry, configured: ConfiguredMeter | None
    ) -> Heading:
        """A meter as the user knows it. One that is stopped is not `configured`."""
        device = dr.async_get(self._hass).async_get(sensor.device_id or "")
        label: str | None
        device_name: str | None
        kind: str | None
        if configured:
            era, label = configured.era, configured.label
            kind, unit = configured.kind, configured.quantity.unit
            device_name = configured.meter.device_name
        else:
            settings = self.settings_by_sensor().get(sensor.unique_id, MeterSettings())
            era, label = settings.eras[-1], sensor.original_name
            kind = era.kind if era.unit else None
            unit = era.unit or sensor.unit_of_measurement
            device_name = device.name if device else None
        device_name = (device and device.name_by_user) or device_name
        name = sensor.name or era.detail("name") or f"{label} ({device_name})"
        account = era.detail("account") or None
        area = area_name(self._hass, sensor)
        serial = era.detail_of("serial", *era.present)
        above = self.sensor(parent_id) if (parent_id := era.detail("parent")) else None
        parent = above.entity_id if above else None
        return Heading(
            sensor.entity_id, name, area, account, serial, kind, unit, parent
        )

    def full_name(self, sensor: er.RegistryEntry) -> str:
        """A meter's name with its area."""
        running = self.running.get(sensor.unique_id)
        heading = self.heading(sensor, running.configured if running else None)
        return with_area(heading.name, heading.area)

    def sensor_ids(self) -> list[str]:
        """The unique ids of the sensors of all meters in use, running or not."""
        found = self._sorted(self._sensors(), ())
        running = (each.meter.sensor_id for each in found.running.values())
        return [*running, *found.stopped.values()]

    def with_ids(self, sensor_ids: Iterable[str]) -> Selection:
        """The meters whose sensors have these unique ids."""
        sensors = [self.sensor(each) for each in sensor_ids]
        if not (sensors and all(sensors)):
            raise InputError("meter_deleted")
        names = [each.entity_id for each in sensors if each]
        return self.select(target.TargetSelection({ATTR_ENTITY_ID: names}))

    def in_area(self, name: str) -> Selection:
        """The meters of the area with that name, or without a name all."""
        if not name:
            return self.select(None)
        if (area := ar.async_get(self._hass).async_get_area_by_name(name)) is None:
            raise InputError("meter_none_found")
        return self.select(target.TargetSelection({ATTR_AREA_ID: area.id}))

    def select(self, aimed: target.TargetSelection | None) -> Selection:
        """The meters of a target, or with None all. What is named has to be a meter."""
        named = set[str]()
        if aimed is None:
            sensors = list(self._sensors())
        else:
            reached = target.async_extract_referenced_entity_ids(self._hass, aimed)
            named = reached.referenced
            known = map(self.entities.async_get, named | reached.indirectly_referenced)
            sensors = [each for each in known if each and _is_our_sensor(each)]
            sensors += self._passed_over(aimed, reached)
        found = self._sorted(sensors, named)
        for entity_id in sorted(named.difference(*found)):
            if self.entities.async_get(entity_id) or self._hass.states.get(entity_id):
                raise InputError("meter_not_a_meter", name=entity_id)
            found.missing.append(entity_id)
        if not any(found):
            raise InputError("meter_none_found")
        return found

    def _sorted(
        self, sensors: Iterable[er.RegistryEntry], named: Container[str]
    ) -> Selection:
        """The meters among some sensors. One that is `named` need not be in use."""
        found = Selection({}, {}, [])
        for sensor in {each.entity_id: each for each in sensors}.values():
            if (running := self.running.get(sensor.unique_id)) is None:
                if is_meter_sensor(self.entities, sensor):
                    found.stopped[sensor.entity_id] = sensor.unique_id
            elif _is_in_use(running) or (
                sensor.entity_id in named and running.meter.counter
            ):
                found.running[sensor.entity_id] = running
        return found

    def _sensors(self) -> Iterator[er.RegistryEntry]:
        return filter(_is_our_sensor, self.entities.entities.values())

    def _passed_over(
        self, aimed: target.TargetSelection, reached: target.SelectedEntities
    ) -> Iterator[er.RegistryEntry]:
        """A target's hidden and disabled sensors, which Home Assistant leaves out."""
        if not (aimed.device_ids or aimed.label_ids or reached.referenced_areas):
            return
        devices = dr.async_get(self._hass)
        for sensor in self._sensors():
            if not (sensor.hidden or sensor.disabled):
                continue
            device = devices.async_get(sensor.device_id or "")
            if (
                (sensor.area_id or (device and device.area_id))
                in reached.referenced_areas
                or sensor.device_id in aimed.device_ids
                or aimed.label_ids
                & (sensor.labels | (device.labels if device else set()))
            ):
                yield sensor

    def _index(self) -> None:
        if self._indexed_version == self._store.version:
            return
        self._indexed_version, self._children = self._store.version, {}
        self._by_sensor = {s.sensor: s for s in self._store.all_settings() if s.sensor}
        for sensor_id, settings in self._by_sensor.items():
            era = settings.eras[-1]
            if parent := era.detail("parent"):
                self._children.setdefault(parent, []).append(sensor_id)


def _is_our_sensor(entity: er.RegistryEntry) -> bool:
    return entity.platform == DOMAIN and entity.domain == Platform.SENSOR


def _is_in_use(running: Running) -> bool:
    """A device or an area stands for its meters, and not for its spare inputs."""
    configured = running.configured
    if configured.is_spare:
        count = running.display.latest_count(running.meter.key)
        return bool(count and count[1])
    return configured.is_utility
