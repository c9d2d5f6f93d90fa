"""Drives a door's output, which is a Fieldlink switch of another entry."""

from typing import Any

from homeassistant.const import ATTR_ENTITY_ID, STATE_OFF, STATE_ON, Platform
from homeassistant.core import HomeAssistant
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import entity_registry as er

from ...const import DOMAIN
from ...links.errors import FieldlinkError
from ..settings import resolve


class DoorOutput:
    """Each command returns once the device has confirmed it, or raises."""

    def __init__(self, hass: HomeAssistant, reference: str) -> None:
        self.reference = reference
        self._hass = hass

    @property
    def exists(self) -> bool:
        return er.async_get(self._hass).async_get(self.reference) is not None

    @property
    def is_on(self) -> bool | None:
        """None while the output is missing, unavailable or unknown."""
        entity_id = resolve(self._hass, self.reference)
        state = self._hass.states.get(entity_id) if entity_id else None
        return {STATE_ON: True, STATE_OFF: False}.get(state.state) if state else None

    async def async_pulse(self, seconds: float) -> None:
        await self._async_call(DOMAIN, "pulse", duration=seconds)

    async def async_set(self, on: bool) -> None:
        await self._async_call(Platform.SWITCH, "turn_on" if on else "turn_off")

    async def _async_call(self, domain: str, action: str, **fields: Any) -> None:
        # Home Assistant would skip an unavailable entity without a word.
        if self.is_on is None:
            raise FieldlinkError("door_output_unavailable")
        data = {ATTR_ENTITY_ID: resolve(self._hass, self.reference), **fields}
        try:
            await self._hass.services.async_call(domain, action, data, blocking=True)
        except HomeAssistantError as err:
            raise FieldlinkError("door_output_failed", cause=err) from err
