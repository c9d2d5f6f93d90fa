"""Where a door finds the outputs of the running entries."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from homeassistant.core import HomeAssistant
from homeassistant.helpers.dispatcher import async_dispatcher_send
from homeassistant.util.hass_dict import HassKey
from homeassistant.util.signal_type import SignalType

from ...const import DOMAIN
from ..runtime.outputs import OutputDriver
from .descriptions import Key, SwitchDescription
from .device import Device

SIGNAL_OUTPUTS: SignalType[()] = SignalType(f"{DOMAIN}_outputs")
"""Outputs have come or gone."""
_SWITCHBOARD: HassKey[Switchboard] = HassKey(f"{DOMAIN}_switchboard")


class Output(NamedTuple):
    """A switched output: where its confirmed state is, and what moves it."""

    device: Device
    key: Key[bool]
    driver: OutputDriver


@dataclass
class Switchboard:
    """The outputs by the unique ids of their switches, and the readers of doors."""

    hass: HomeAssistant
    outputs: dict[str, Output] = field(default_factory=dict)
    door_readers: set[str] = field(default_factory=set)
    """The registry ids of the devices whose cards go to a door."""
    _by_device: dict[Device, Mapping[str, Output]] = field(default_factory=dict)

    @classmethod
    def of(cls, hass: HomeAssistant) -> Switchboard:
        return hass.data.setdefault(_SWITCHBOARD, cls(hass))

    def update(self, device: Device) -> None:
        """Offer the outputs that a device is described with now."""
        outputs = {
            device.unique_id(switch.key): Output(device, switch.key, switch.driver)
            for switch in device.descriptions.values()
            if isinstance(switch, SwitchDescription) and switch.driver
        }
        self._replace(device, outputs)

    def remove(self, device: Device) -> None:
        self._replace(device, {})

    def _replace(self, device: Device, outputs: Mapping[str, Output]) -> None:
        old = self._by_device.pop(device, {})
        for unique_id, output in old.items():
            if self.outputs.get(unique_id) is output:
                del self.outputs[unique_id]
        if outputs:
            self._by_device[device] = outputs
            self.outputs |= outputs
        if old or outputs:
            async_dispatcher_send(self.hass, SIGNAL_OUTPUTS)
