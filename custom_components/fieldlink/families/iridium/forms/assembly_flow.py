"""The options' steps that assemble a cover, a thermostat or a light from points."""

from collections.abc import Mapping
from functools import partialmethod
from itertools import chain, count
from typing import Any, cast

from homeassistant.config_entries import ConfigEntryState
from homeassistant.const import CONF_NAME, UnitOfTime
from homeassistant.helpers import device_registry as dr, selector
from homeassistant.util.ulid import ulid_now
from probatio import Optional, Required

from ....base.forms.fields import choice, number_box, pick, with_defaults
from ....base.forms.flow import OptionSteps, Result, UserInput, show_form
from ....base.runtime.errors import Attempt
from ....base.runtime.text import translated
from ..entities.colors import USUAL_KELVIN
from ..module.controls import Controls
from ..points.inventory import Inventory
from ..points.roles import (
    KINDS,
    candidates,
    likely_points,
    used_points,
    validate_assembly,
)
from ..settings import CONF_ASSEMBLED, AssemblySettings, IridiumSettings

_LONGEST_NAME = 100
_TRAVEL_TIME = number_box(1, 600, 0.1, UnitOfTime.SECONDS)
_SETTINGS: dict[str, dict[str, Any]] = {
    "cover": {"inverted": selector.BooleanSelector()},
    "relay_cover": {"travel_time": _TRAVEL_TIME},
    "white_light": dict.fromkeys(USUAL_KELVIN, number_box(1000, 12000)),
}
_WITHOUT_DEFAULT = {"relay_cover": {"close_time": _TRAVEL_TIME}}
_USUAL = {"inverted": False, "travel_time": 30, **USUAL_KELVIN}


class AssemblySteps(OptionSteps[IridiumSettings]):
    """Adds, changes and removes assembled entities."""

    settings_type = IridiumSettings
    _device: str
    _key: str

    @property
    def _controls(self) -> dict[str, Controls]:
        if self.config_entry.state is not ConfigEntryState.LOADED:
            return {}
        nodes = self.config_entry.runtime_data.nodes
        return {name: node.controls for name, node in nodes.items() if node.inventory}

    @property
    def _inventories(self) -> dict[str, Inventory]:
        return {name: controls.inventory for name, controls in self._controls.items()}

    def _names(self) -> dict[str, str]:
        """The modules' names as the user knows them, by hardware id."""
        registry = dr.async_get(self.hass)
        return {
            hardware_id: known.name_by_user or known.name or hardware_id
            for hardware_id, controls in self._controls.items()
            if (known := registry.async_get(controls.device.registry_id))
        }

    def _device_field(self) -> dict[Any, Any]:
        labels = {n: f"{name} ({n[-6:]})" for n, name in self._names().items()}
        by_name = dict(sorted(labels.items(), key=lambda item: item[1].casefold()))
        return {Required("device"): pick(by_name)}

    async def async_step_iridium_assemble(self, user_input: UserInput = None) -> Result:
        if user_input is None:
            kinds = {Required("kind"): choice(KINDS, "iridium_kind")}
            return show_form(self, "iridium_assemble", self._device_field() | kinds)
        self._device, kind = user_input["device"], user_input["kind"]
        self._key = f"{kind}_{ulid_now().lower()}"
        return await self._async_step_points(kind)

    async def async_step_iridium_assembled(
        self, user_input: UserInput = None
    ) -> Result:
        assembled = self.settings.assembled
        owners = {key: device for device, own in assembled.items() for key in own}
        if user_input is None or user_input["entity"] not in owners:
            names = self._names()
            labels = {
                key: f"{names.get(device, device)}: {assembled[device][key]['name']}"
                for key, device in owners.items()
            }
            fields = {
                Required("entity"): pick(labels),
                Optional("remove", default=False): selector.BooleanSelector(),
            }
            return show_form(self, "iridium_assembled", fields)
        self._key = user_input["entity"]
        self._device = owners[self._key]
        if user_input["remove"]:
            return self._save_own(None)
        return await self._async_step_points(assembled[self._device][self._key]["kind"])

    async def _async_step_points(
        self, kind: str, user_input: UserInput = None
    ) -> Result:
        if (controls := self._controls.get(self._device)) is None:
            return self.async_abort(reason="not_loaded")
        others = dict(self.settings.assembled.get(self._device, {}))
        stored: dict[str, Any] = dict(others.pop(self._key, None) or {})
        usual_name = _unused(translated(self.hass, f"common.iridium_{kind}"), others)
        inventory, bindings = controls.inventory, controls.bindings
        of_doors = {
            (False, number)
            for number, channel in inventory.channels.items()
            if controls.relays.is_of_a_door(channel)
        }
        with Attempt() as attempt:
            if user_input is not None:
                chosen = _parse(kind, user_input, usual_name)
                validate_assembly(
                    chosen, others.values(), inventory, bindings, of_doors
                )
                return self._save_own(chosen)
        used = of_doors.union(*map(used_points, others.values()))
        points = stored.get("points") or likely_points(kind, inventory, bindings, used)
        fields: dict[Any, Any] = {Optional(CONF_NAME): str}
        shown = {CONF_NAME: stored.get(CONF_NAME, usual_name)}
        for name, role in KINDS[kind].items():
            fitting = {
                number: point
                for number, point in candidates(role, inventory, bindings).items()
                if role.is_plausible(point)
            }
            if role.is_required and not fitting:
                return self.async_abort(reason="iridium_no_fitting_points")
            labels = {str(n): f"{point.name} ({n})" for n, point in fitting.items()}
            # The browser would choose the first item of a required list by itself.
            fields[Optional(name)] = pick(labels, clearable=True)
            if points.get(name) in fitting:
                shown[name] = str(points[name])
        fields |= with_defaults(_SETTINGS.get(kind, {}), _USUAL | stored)
        for name, field in _WITHOUT_DEFAULT.get(kind, {}).items():
            fields[Optional(name)] = field
            shown |= {name: stored[name]} if name in stored else {}
        shown = shown if user_input is None else user_input
        return show_form(self, f"iridium_{kind}", fields, shown, attempt.error)

    async_step_iridium_cover = partialmethod(_async_step_points, "cover")
    async_step_iridium_relay_cover = partialmethod(_async_step_points, "relay_cover")
    async_step_iridium_climate = partialmethod(_async_step_points, "climate")
    async_step_iridium_color_light = partialmethod(_async_step_points, "color_light")
    async_step_iridium_white_light = partialmethod(_async_step_points, "white_light")

    def _save_own(self, chosen: AssemblySettings | None) -> Result:
        assembled = self.settings.assembled
        own = assembled.get(self._device, {}) | {self._key: chosen}
        kept = {key: entity for key, entity in own.items() if entity}
        return self.save({CONF_ASSEMBLED: assembled | {self._device: kept}})


def _unused(name: str, others: Mapping[str, AssemblySettings]) -> str:
    """The name, with a number if another entity of the module has it."""
    taken = {other["name"].casefold() for other in others.values()}
    numbered = chain([name], (f"{name} {number}" for number in count(2)))
    return next(each for each in numbered if each.casefold() not in taken)


def _parse(kind: str, typed: Mapping[str, Any], usual_name: str) -> AssemblySettings:
    name = " ".join(typed.get(CONF_NAME, "").split())[:_LONGEST_NAME] or usual_name
    points = {role: int(typed[role]) for role in KINDS[kind] if role in typed}
    keys = (*_SETTINGS.get(kind, ()), *_WITHOUT_DEFAULT.get(kind, ()))
    own = {key: typed[key] for key in keys if key in typed}
    return cast("AssemblySettings", dict(own, kind=kind, name=name, points=points))
