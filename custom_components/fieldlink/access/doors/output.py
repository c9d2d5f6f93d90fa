"""Switches the doors' outputs, which are Fieldlink switches of other entries."""

from functools import partial
from typing import Any

from homeassistant.const import ATTR_ENTITY_ID, Platform
from homeassistant.core import HomeAssistant
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import entity_registry as er

from ...base.runtime.availability import Availability
from ...base.runtime.errors import translate
from ...base.runtime.outputs import OFF_PENDING, OutputDriver
from ...base.runtime.state_file import StateFile
from ...base.runtime.supervisor import Supervisor, part
from ...const import DOMAIN, LOGGER
from ...links.errors import FieldlinkError
from ..references import is_on, resolve

_OLD_LIST = "off_due"
"""Where release 0.2.0 stored the outputs that owe an "off"."""


@part
class DoorOutputs:
    """Commands outputs by their references. Each command is confirmed, or raises.

    An output is locked in the end, even if its door is gone by then.
    """

    _hass: HomeAssistant
    _state: StateFile
    _availability: Availability
    _tasks: Supervisor

    def __post_init__(self) -> None:
        self._drivers: dict[str, OutputDriver] = {}

    async def async_resume(self) -> None:
        """Go on locking what could not be locked before a restart."""
        if due := self._state.data.get(_OLD_LIST):
            flags = {f"{OFF_PENDING}_{reference}": True for reference in due}
            await self._state.async_try_update({**flags, _OLD_LIST: None})
        for name in list(self._state.data):
            if name.startswith(OFF_PENDING):
                self._driver(name.removeprefix(f"{OFF_PENDING}_"))

    def is_being_locked(self, reference: str) -> bool:
        return self._driver(reference).owes_off

    async def async_pulse(self, reference: str, seconds: float) -> None:
        await self._async_call(reference, DOMAIN, "pulse", duration=seconds)

    async def async_keep_unlocked(self, reference: str) -> None:
        await self._driver(reference).async_set(True)

    async def async_lock(self, reference: str, door: str) -> bool:
        """Switch off. False if the output has yet to confirm it."""
        try:
            await self._driver(reference).async_switch_off()
        except FieldlinkError as err:
            LOGGER.warning("%s could not be locked yet: %s", door, translate(err))
            return False
        return True

    def _driver(self, reference: str) -> OutputDriver:
        if reference not in self._drivers:
            name = f"{OFF_PENDING}_{reference}"
            write = partial(self._async_write, reference)
            self._drivers[reference] = OutputDriver(
                name, self._state, self._availability, self._tasks, write
            )
        return self._drivers[reference]

    async def _async_write(self, reference: str, on: bool) -> None:
        # Nothing is left to lock of an output that was deleted.
        if on or er.async_get(self._hass).async_get(reference):
            action = "turn_on" if on else "turn_off"
            await self._async_call(reference, Platform.SWITCH, action)

    async def _async_call(
        self, reference: str, domain: str, action: str, **fields: Any
    ) -> None:
        # Home Assistant would skip an unavailable entity without a word.
        if is_on(self._hass, reference) is None:
            raise FieldlinkError("door_output_unavailable")
        data = {ATTR_ENTITY_ID: resolve(self._hass, reference), **fields}
        try:
            await self._hass.services.async_call(domain, action, data, blocking=True)
        except HomeAssistantError as err:
            raise FieldlinkError("door_output_failed", cause=err) from err
