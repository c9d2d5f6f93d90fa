"""Invented modules that use DeviceAPI. A point's id is `100 * group + function`."""

from collections.abc import Callable, Collection
from functools import partial
from typing import Unpack

from ..controls import BUTTON_TAGS, ButtonPanel, Dimmer, Lamp
from ..device import Device
from ..points import Api, Channel, Tag
from ..relays import RelayModule
from ..system import ROLES
from ..values import Data, Range, ValueType as T
from .common import (
    CELSIUS,
    MILLISECONDS,
    NO_RANGE,
    ON_OFF,
    PERCENT,
    Options,
    fade_to,
    link_tags,
    make_device,
)

_RELAY, _BUTTON, _DIMMER = 1, 2, 4


def _tag(api: Api, name: str, kind: T, limits: Range = NO_RANGE) -> Tag:
    return Tag(100 * api.group + api.function, name, kind, range=limits, api=api)


def _channel(
    api: Api,
    name: str,
    kind: T,
    limits: Range = NO_RANGE,
    on_write: Callable[[Data], None] | None = None,
) -> Channel:
    number = 100 * api.group + api.function
    return Channel(number, name, kind, range=limits, api=api, on_write=on_write)


def relay_module(
    address: int = 10,
    *,
    outputs: int = 4,
    linked: bool = True,
    **options: Unpack[Options],
) -> RelayModule:
    """Build relays, of which only the states are linked."""
    device = make_device(RelayModule, address, "Relay module", options)
    device.add_system_channels(ROLES)
    device.add(Tag(2, "Core temperature", T.F32, 36.5, range=CELSIUS, api=Api(0, 2)))
    for output in range(1, outputs + 1):
        _add_relay(device, output)
    if linked:
        link_tags(device, (100 * output + 1 for output in range(1, outputs + 1)))
    return device


def _add_relay(device: Device, output: int) -> None:
    name, api = f"Relay {output}", partial(Api, _RELAY, group=output)

    def switch(on: Data) -> None:
        control.value = on
        if on != state.value:
            device.set_tag(state.id, on)
            device.set_tag(state.id + (1 if on else 2))

    state = _tag(api(1), name, T.BOOL, ON_OFF)
    control = _channel(api(4), name, T.BOOL, ON_OFF, switch)
    device.add(
        state,
        _tag(api(2), f"{name} turned on", T.NONE),
        _tag(api(3), f"{name} turned off", T.NONE),
        _channel(api(2), f"{name} auto-off time", T.U32, MILLISECONDS),
        control,
        _channel(api(5), f"{name} on", T.NONE, on_write=lambda _: switch(True)),
        _channel(api(6), f"{name} off", T.NONE, on_write=lambda _: switch(False)),
        _channel(
            api(7), f"{name} toggle", T.NONE, on_write=lambda _: switch(not state.value)
        ),
    )


def dimmer(
    address: int = 11,
    *,
    outputs: int = 2,
    linked: bool = True,
    **options: Unpack[Options],
) -> Dimmer:
    """Build a dimmer that counts in per cent. Its fade times start at 0."""
    device = make_device(Dimmer, address, "Dimmer", options)
    device.add_system_channels(ROLES)
    for output in range(1, outputs + 1):
        _add_lamp(device, output)
    if linked:
        link_tags(device, device.tags)
    return device


def _add_lamp(device: Dimmer, output: int) -> None:
    name, api = f"Light {output}", partial(Api, _DIMMER, group=output)

    def report(_before: int) -> None:
        control.value = lamp.target
        device.set_tag(target.id, lamp.target)
        device.set_tag(current.id, lamp.level)
        device.set_tag(state.id, lamp.level > 0)

    def command(function: int, label: str, level: Callable[[], int]) -> Channel:
        title = f"{name} {label}"
        return _channel(api(function), title, T.NONE, on_write=lambda _: go(level()))

    lamp = device.lamps[output] = Lamp(device, 100, report)
    fade_in = _channel(api(12), f"{name} fade-in", T.U32, MILLISECONDS)
    fade_out = _channel(api(13), f"{name} fade-out", T.U32, MILLISECONDS)
    go = partial(fade_to, lamp, fade_in, fade_out)
    device.add(
        target := _tag(api(1), f"{name} target level", T.U8, PERCENT),
        current := _tag(api(2), f"{name} level", T.U8, PERCENT),
        state := _tag(api(6), f"{name} state", T.BOOL, ON_OFF),
        control := _channel(api(1), name, T.U8, PERCENT, go),
        command(3, "on", lambda: lamp.on_level),
        command(6, "toggle", lambda: 0 if lamp.target else lamp.on_level),
        command(7, "off", lambda: 0),
        fade_in,
        fade_out,
    )


def button_panel(
    address: int = 12,
    *,
    buttons: int = 4,
    unlinked: Collection[int] = (4,),
    **options: Unpack[Options],
) -> ButtonPanel:
    """Build wall buttons; those in `unlinked` cannot be heard."""
    device = make_device(ButtonPanel, address, "Button panel", options)
    device.add_system_channels(ROLES)
    for button in range(1, buttons + 1):
        name, api = f"Button {button}", partial(Api, _BUTTON, group=button)
        for event, function in BUTTON_TAGS.items():
            if event == "state":
                device.add(_tag(api(function), name, T.BOOL, ON_OFF))
            else:
                device.add(_tag(api(function), f"{name} {event}", T.NONE))
        timeout = _channel(api(3), f"{name} long-press timeout", T.U16, MILLISECONDS)
        timeout.value = 800
        device.add(timeout)
    link_tags(device, (tag for tag in device.tags if tag // 100 not in unlinked))
    return device


def climate_sensor(address: int = 13, **options: Unpack[Options]) -> Device:
    """Build a sensor whose CO2 and light level have to be polled.

    Each quantity is its kind's function 1 in group 1, so the ids simply count.
    """
    device = make_device(Device, address, "Climate sensor", options)
    device.add_system_channels(ROLES)
    quantities = (
        (7, "Temperature", T.F32, 21.5, CELSIUS),
        (12, "Humidity", T.F32, 45.0, Range(0, 100, 0.5, units=1713)),
        (13, "CO2", T.U16, 600, Range(0, 5000, 1, units=103)),
        (9, "Illuminance", T.U16, 320, Range(0, 65535, 1, units=1605)),
        (10, "Motion", T.BOOL, False, Range(0, 1, units=2)),
    )
    for number, (subdevice, name, kind, value, limits) in enumerate(quantities, 1):
        api = Api(subdevice, 1, 1)
        device.add(Tag(number, name, kind, value, range=limits, api=api))
    offset = Range(-5, 5, 0.25, units=1201)
    device.add(Channel(1, "Temperature offset", T.F32, range=offset, api=Api(7, 1, 1)))
    link_tags(device, (1, 2, 5))
    return device
