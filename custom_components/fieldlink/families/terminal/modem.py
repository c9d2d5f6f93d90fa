"""The controller's GSM module, where it has one."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from homeassistant.components.binary_sensor import BinarySensorDeviceClass
from homeassistant.components.sensor import SensorDeviceClass
from homeassistant.const import EntityCategory

from ...base.descriptions import (
    BinarySensorDescription,
    ButtonDescription,
    Description,
    SensorDescription,
)
from ...base.entities import SIGNAL
from ...links.errors import NoReplyError
from ...protocols.gsm import signal_dbm
from ...protocols.terminal import commands, decoding
from ...protocols.terminal.framing import Command
from ...protocols.terminal.models import GSM_MODES, Gsm
from .options import CONF_GSM_ON_FLAGS

if TYPE_CHECKING:
    from .coordinator import TerminalCoordinator

POLL_INTERVAL = 30.0
# A board without a module stays silent, and each silence holds up the line.
_LOOK_AGAIN_AFTER = 3600.0
_REGISTERED = 0b10
_DIAGNOSTIC = EntityCategory.DIAGNOSTIC
_READINGS = (
    SensorDescription(
        key="gsm_mode",
        translation_key="gsm_mode",
        device_class=SensorDeviceClass.ENUM,
        options=list(GSM_MODES.values()),
        entity_category=_DIAGNOSTIC,
    ),
    replace(SIGNAL, key="gsm_signal", translation_key="gsm_signal"),
    BinarySensorDescription(
        key="gsm_registered",
        translation_key="gsm_registered",
        device_class=BinarySensorDeviceClass.CONNECTIVITY,
        entity_category=_DIAGNOSTIC,
    ),
    SensorDescription(
        key="gsm_balance", translation_key="gsm_balance", entity_category=_DIAGNOSTIC
    ),
    SensorDescription(
        key="gsm_cell", translation_key="gsm_cell", entity_category=_DIAGNOSTIC
    ),
)


class Modem:
    """It is present once it has answered with anything but zeros."""

    def __init__(self, controller: TerminalCoordinator) -> None:
        self.last: Gsm | None = None
        self._controller = controller
        self._look_at = 0.0

    @property
    def is_present(self) -> bool:
        return bool(self._controller.state.data.get("has_modem"))

    def entities(self) -> Iterator[Description]:
        if not self.is_present:
            return
        yield from _READINGS
        for key, command in {
            "gsm_restart": commands.RESTART_GSM,
            "gsm_on": commands.power_gsm_on(
                self._controller.options[CONF_GSM_ON_FLAGS]
            ),
            "gsm_off": commands.power_gsm_off(soft=True),
        }.items():
            yield ButtonDescription(
                key=key,
                translation_key=key,
                entity_category=EntityCategory.CONFIG,
                # "On" rests on a guess that may start paid traffic, and "off" needs it.
                entity_registry_enabled_default=key == "gsm_restart",
                press_fn=partial(self._async_run, command),
            )

    async def async_poll(self) -> None:
        controller, now = self._controller, self._controller.hass.loop.time()
        if not self.is_present and now < self._look_at:
            return
        self._look_at = now + _LOOK_AGAIN_AFTER
        try:
            data = await controller.client.poll(commands.GET_GSM, attempts=2)
        except NoReplyError:
            data = b""
        self.last = decoding.gsm(data) if any(data) else None
        self._publish(self.last or Gsm(0, 0, 0))
        if self.last and not self.is_present:
            await controller.state.async_try_update({"has_modem": True})
            controller.describe()

    def _publish(self, gsm: Gsm) -> None:
        publish = self._controller.device.publish
        publish("gsm_mode", None if gsm.mode is None else GSM_MODES.get(gsm.mode))
        publish("gsm_signal", signal_dbm(gsm.signal))
        publish(
            "gsm_registered",
            None if gsm.flags is None else bool(gsm.flags & _REGISTERED),
        )
        publish("gsm_balance", self.last and gsm.balance)
        publish("gsm_cell", f"{gsm.area}-{gsm.cell}" if gsm.cell else None)

    async def _async_run(self, command: Command) -> None:
        self._controller.require_available()
        await self._controller.client.run(command)
        await self.async_poll()
