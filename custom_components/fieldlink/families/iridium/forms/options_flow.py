"""A bus's options: entity types, followed variables, PINs and polling."""

from typing import Any

from homeassistant.const import CONF_NAME, UnitOfTime
from probatio import Optional, Required

from ....base.forms.fields import PASSWORD, choice, number_box, pick
from ....base.forms.flow import Result, UserInput, show_form
from ....base.runtime.errors import Attempt
from ....base.runtime.text import translated
from ....const import CONF_POLL_INTERVAL
from ..bus.variables import PLATFORMS
from ..points.binding import CHANNEL_TYPES, TAG_TYPES
from ..points.names import is_system
from ..settings import CONF_OVERRIDES, CONF_VARIABLES, Override
from .assembly_flow import AssemblySteps

_AUTOMATIC, _NO_TAG = "automatic", "none"


def _override(typed: dict[str, Any]) -> Override:
    if (tag := typed.get("tag")) == _NO_TAG:
        return {"type": typed["type"], "tag": None, "is_unpaired": True}
    return {"type": typed["type"], "tag": int(tag) if tag else None}


class IridiumOptionsFlow(AssemblySteps):
    """A bus's options, behind a menu."""

    _point: str

    async def async_step_iridium(self, user_input: UserInput = None) -> Result:
        of_devices = ["iridium_device", "iridium_assemble", "iridium_pin"]
        if not self._inventories:
            of_devices = []
        elif any(self.settings.assembled.values()):
            of_devices.insert(2, "iridium_assembled")
        return self.async_show_menu(
            step_id="iridium",
            menu_options=[*of_devices, "iridium_variables", "iridium_polling"],
        )

    async_step_init = async_step_iridium

    async def async_step_iridium_device(self, user_input: UserInput = None) -> Result:
        if user_input is None:
            return show_form(self, "iridium_device", self._device_field())
        self._device = user_input["device"]
        return await self.async_step_iridium_point()

    async def async_step_iridium_point(self, user_input: UserInput = None) -> Result:
        if (inventory := self._inventories.get(self._device)) is None:
            return self.async_abort(reason="not_loaded")
        if user_input is not None:
            self._point = user_input["point"]
            return await self.async_step_iridium_entity()
        labels = {
            **{
                f"channel_{n}": f"▸ {s.name} ({n})"
                for n, s in inventory.channels.items()
                if not is_system(s)
            },
            **{f"tag_{n}": f"◂ {s.name} ({n})" for n, s in inventory.tags.items()},
        }
        return show_form(self, "iridium_point", {Required("point"): pick(labels)})

    async def async_step_iridium_entity(self, user_input: UserInput = None) -> Result:
        if (controls := self._controls.get(self._device)) is None:
            return self.async_abort(reason="not_loaded")
        inventory, overrides = controls.inventory, self.settings.overrides
        own = dict(overrides.get(self._device, {}))
        own.pop(self._point, None)
        with Attempt() as attempt:
            if user_input is not None:
                if user_input["type"] != _AUTOMATIC:
                    own[self._point] = _override(user_input)
                controls.require_switches(own)
                return self.save({CONF_OVERRIDES: overrides | {self._device: own}})
        kind, _, number = self._point.partition("_")
        is_channel = kind == "channel"
        point = (inventory.channels if is_channel else inventory.tags)[int(number)]
        types = CHANNEL_TYPES if is_channel else TAG_TYPES
        fitting = [each for each in types if point.type in types[each]]
        now = next((b for b in controls.bindings if b.main is point), None)
        usual = now.platform if now and now.platform in fitting else fitting[0]
        key = Required("type", default=usual.value)
        fields: dict[Any, Any] = {key: choice([*fitting, _AUTOMATIC], "entity_type")}
        if is_channel:
            with_values = (tag for tag in inventory.tags.values() if tag.type)
            tags = {str(tag.id): f"{tag.name} ({tag.id})" for tag in with_values}
            no_tag = {_NO_TAG: translated(self.hass, "common.iridium_no_tag")}
            fields[Optional("tag")] = pick(no_tag | tags, clearable=True)
        shown = (
            {"tag": now.tag.id if now.tag else _NO_TAG} if now and is_channel else {}
        )
        return show_form(
            self, "iridium_entity", fields, user_input or shown, attempt.error
        )

    async def async_step_iridium_pin(self, user_input: UserInput = None) -> Result:
        with Attempt() as attempt:
            if user_input is not None:
                device, pin = user_input["device"], user_input.get("pin", "")
                return self.save(self.settings.with_pin(device, pin))
        fields = self._device_field() | {Optional("pin"): PASSWORD}
        return show_form(self, "iridium_pin", fields, user_input, attempt.error)

    async def async_step_iridium_variables(
        self, user_input: UserInput = None
    ) -> Result:
        followed = self.settings.variables
        if user_input is not None:
            kept = {number: followed[number] for number in user_input.get("kept", ())}
            if number := user_input.get("variable"):
                name = user_input.get(CONF_NAME, "").strip()[:100] or f"#{number}"
                kept[str(number)] = {"name": name, "type": user_input["type"]}
            return self.save({CONF_VARIABLES: kept})
        fields: dict[Any, Any] = {
            Optional("variable"): number_box(1, 0xFFFF),
            Optional(CONF_NAME): str,
            Required("type", default=PLATFORMS[0].value): choice(
                PLATFORMS, "entity_type"
            ),
        }
        if labels := {n: f"{n}: {v['name']}" for n, v in followed.items()}:
            fields[Optional("kept", default=list(labels))] = pick(labels, multiple=True)
        return show_form(self, "iridium_variables", fields)

    async def async_step_iridium_polling(self, user_input: UserInput = None) -> Result:
        fields = {CONF_POLL_INTERVAL: number_box(1, 3600, unit=UnitOfTime.SECONDS)}
        return self.edit("iridium_polling", fields, user_input)
