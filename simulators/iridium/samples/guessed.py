"""Modules whose points are guesses, since no channel list of theirs is published.

Like the example dimmer, they use no function that DeviceAPI defines, and run with
`vendor_firmware`. A channel and the tag that reports it have the same id and name.
"""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Unpack

from ..appliances import (
    DOWN,
    HEATING,
    POSITION,
    POWER,
    SETPOINT,
    STOP,
    TEMPERATURE,
    UP,
    Blinds,
    Thermostat,
)
from ..device import Device
from ..points import Api, Channel, Tag
from ..system import ROLES
from ..values import Range, ValueType as T
from .common import CELSIUS, ON_OFF, PERCENT, Options, link_tags, make_device

_THERMOSTAT = 8
_SETPOINTS = Range(5, 35, 0.5, units=1201)
_CHANNEL_API = Api(0, 1, 1)
_TAG_API = Api(0, 0, 1)


def _make[D: Device](cls: type[D], address: int, model: str, options: Options) -> D:
    return make_device(cls, address, model, {"vendor_firmware": True, **options})


def _command(number: int, name: str, act: Callable[[], None]) -> Channel:
    return Channel(number, name, T.NONE, api=_CHANNEL_API, on_write=lambda _: act())


def blinds(
    address: int = 22,
    *,
    commands: bool = True,
    position: bool = True,
    travel_time: float = 20.0,
    linked: bool = True,
    **options: Unpack[Options],
) -> Blinds:
    """Build closed blinds with channels 1 Up, 2 Down and 3 Stop, and 4 Position."""
    device = _make(Blinds, address, "Blinds", options)
    device.travel_time = travel_time
    device.add_system_channels(ROLES)
    if commands:
        device.add(
            _command(UP, "Up", partial(device.move_to, 100)),
            _command(DOWN, "Down", partial(device.move_to, 0)),
            _command(STOP, "Stop", device.stop),
        )
    if position:
        channel = Channel(POSITION, "Position", T.U8, range=PERCENT, api=_CHANNEL_API)
        channel.on_write = device.move_to
        device.add(
            channel, Tag(POSITION, "Position", T.U8, range=PERCENT, api=_TAG_API)
        )
    if linked:
        link_tags(device, device.tags)
    return device


def thermostat(
    address: int = 23, *, linked: bool = True, **options: Unpack[Options]
) -> Thermostat:
    """Build a thermostat with tags 1 Setpoint, 2 Temperature, 3 On/off and 4 Heating.

    Channels 1 and 3 set the tags of those ids. Its DeviceAPI kind is the real one.
    """
    device = _make(Thermostat, address, "Thermostat", options)
    device.add_system_channels(ROLES)
    points = (
        (SETPOINT, "Setpoint", T.F32, 21.0, _SETPOINTS),
        (TEMPERATURE, "Temperature", T.F32, 22.5, CELSIUS),
        (POWER, "On/off", T.BOOL, True, ON_OFF),
        (HEATING, "Heating", T.BOOL, False, ON_OFF),
    )
    for number, name, kind, value, limits in points:
        api = Api(_THERMOSTAT, number, 1)
        device.add(Tag(number, name, kind, value, range=limits, api=api))
        if number in (SETPOINT, POWER):
            channel = Channel(number, name, kind, value, range=limits, api=api)
            channel.on_write = partial(device.update, number)
            device.add(channel)
    if linked:
        link_tags(device, device.tags)
    return device


def rgbw_module(
    address: int = 24,
    *,
    names: Sequence[str] = ("Red", "Green", "Blue", "White"),
    linked: bool = True,
    **options: Unpack[Options],
) -> Device:
    """Build LED outputs of 0 to 100 %, with ids from 1 and no DeviceAPI kind."""
    device = _make(Device, address, "RGBW module", options)
    _add_led_outputs(device, names, linked=linked)
    return device


def tunable_white(
    address: int = 25,
    *,
    names: Sequence[str] = ("Warm white", "Cold white"),
    linked: bool = True,
    **options: Unpack[Options],
) -> Device:
    """Build a warm and a cold output of 0 to 100 %, with the ids 1 and 2."""
    device = _make(Device, address, "Tunable white", options)
    _add_led_outputs(device, names, linked=linked)
    return device


def _add_led_outputs(device: Device, names: Sequence[str], *, linked: bool) -> None:
    device.add_system_channels(ROLES)
    for number, name in enumerate(names, 1):
        channel = Channel(number, name, T.U8, range=PERCENT, api=Api(0, 1, number))
        channel.on_write = partial(device.set_tag, number)
        device.add(
            channel, Tag(number, name, T.U8, range=PERCENT, api=Api(0, 0, number))
        )
    if linked:
        link_tags(device, device.tags)


def reset_module(
    address: int = 26, *, names: Sequence[str] = ("Reset",), **options: Unpack[Options]
) -> Device:
    """Build a module whose reboot channels have plain ids, as in the SDK's template.

    Channel 1, Bell, is harmless. Those in `names` follow it, and each one reboots.
    """
    device = _make(Device, address, "Reset module", options)
    device.add(Channel(1, "Bell", T.NONE, api=_CHANNEL_API))
    for number, name in enumerate(names, 2):
        device.add(_command(number, name, device.reboot))
    return device
