"""The controller's GSM module, where it has one."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

from homeassistant.components.binary_sensor import BinarySensorDeviceClass
from homeassistant.components.sensor import SensorDeviceClass
from homeassistant.const import EntityCategory

from ...base.entities.common import SIGNAL, diagnostic
from ...base.entities.descriptions import (
    BinarySensorDescription,
    ButtonDescription,
    Description,
    Key,
)
from ...base.entities.device import Device
from ...base.runtime.availability import Availability
from ...base.runtime.state_file import StateFile
from ...base.runtime.supervisor import loop_time, part
from ...links.errors import FieldlinkError, NoReplyError
from ...protocols.gsm import signal_dbm
from ...protocols.terminal import commands, decoding
from ...protocols.terminal.client import TerminalClient
from ...protocols.terminal.framing import Command
from ...protocols.terminal.models import GSM_MODES, Gsm

POLL_INTERVAL = 30.0
# A board without a module stays silent, and each silence holds up the line.
_LOOK_AGAIN_AFTER = 3600.0
_MODE = diagnostic(
    Key[str]("gsm_mode"),
    device_class=SensorDeviceClass.ENUM,
    options=list(GSM_MODES.values()),
)
_SIGNAL = replace(SIGNAL, key=Key("gsm_signal"), translation_key="gsm_signal")
_IS_REGISTERED = BinarySensorDescription(
    key=Key("gsm_registered"),
    translation_key="gsm_registered",
    device_class=BinarySensorDeviceClass.CONNECTIVITY,
    entity_category=EntityCategory.DIAGNOSTIC,
)
_BALANCE = diagnostic(Key[int]("gsm_balance"))
_CELL = diagnostic(Key[str]("gsm_cell"))
_OTHER_FLAGS = {
    0: ("gsm_powered", BinarySensorDeviceClass.POWER),
    2: ("gsm_second_sim", None),
    3: ("gsm_data_link", BinarySensorDeviceClass.CONNECTIVITY),
    4: ("gsm_sending_log", BinarySensorDeviceClass.RUNNING),
    5: ("gsm_server_silent", BinarySensorDeviceClass.PROBLEM),
}
_FLAGS = {1: _IS_REGISTERED} | {
    place: BinarySensorDescription(
        key=Key(name),
        translation_key=name,
        device_class=device_class,
        entity_category=EntityCategory.DIAGNOSTIC,
        entity_registry_enabled_default=False,
    )
    for place, (name, device_class) in _OTHER_FLAGS.items()
}
"""By bit. The specification's drawing is damaged, so their order is a guess."""
_SENSORS: tuple[Any, ...] = (_MODE, _SIGNAL, *_FLAGS.values(), _BALANCE, _CELL)


@part
class Modem:
    """Polls the GSM module, which is present once it sends more than zeros."""

    _client: TerminalClient
    _device: Device
    _availability: Availability
    _state: StateFile
    _on_found: Callable[[], None]

    def __post_init__(self) -> None:
        self.last: Gsm | None = None
        self._look_at = 0.0

    @property
    def is_present(self) -> bool:
        return bool(self._state.data.get("has_modem"))

    def entities(self, on_flags: int) -> Iterator[Description]:
        if not self.is_present:
            return
        yield from _SENSORS
        for key, command in {
            "gsm_restart": commands.RESTART_GSM,
            "gsm_on": commands.power_gsm_on(on_flags),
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
        now = loop_time()
        if not self.is_present and now < self._look_at:
            return
        self._look_at = now + _LOOK_AGAIN_AFTER
        try:
            data = await self._client.poll(commands.GET_GSM, attempts=2)
        except NoReplyError:
            data = b""
        self.last = decoding.gsm(data) if any(data) else None
        self._client.station.log.decoded("received", "gsm", self.last)
        self._publish(self.last or Gsm(0, 0, 0))
        if self.last and not self.is_present:
            await self._state.async_try_update({"has_modem": True})
            self._on_found()

    def forget(self) -> None:
        """Make the module's values unknown."""
        for sensor in _SENSORS:
            self._device.publish(sensor.key, None)

    def _publish(self, gsm: Gsm) -> None:
        publish = self._device.publish
        publish(_MODE.key, None if gsm.mode is None else GSM_MODES.get(gsm.mode))
        publish(_SIGNAL.key, signal_dbm(gsm.signal))
        for place, flag in _FLAGS.items():
            publish(
                flag.key, None if gsm.flags is None else bool(gsm.flags >> place & 1)
            )
        publish(_BALANCE.key, gsm.balance if self.last else None)
        publish(_CELL.key, f"{gsm.area}-{gsm.cell}" if gsm.cell else None)

    async def _async_run(self, command: Command) -> None:
        self._availability.require()
        await self._client.run(command)
        # The command is confirmed; the next poll makes up for a read that fails.
        with suppress(FieldlinkError):
            await self.async_poll()
