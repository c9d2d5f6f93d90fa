"""Ready-made devices. All but `vendor_dimmer` are invented.

With DeviceAPI, a point's id is `100 * group + function`. Linked tags own variables
from `256 * address + 1` on, so that the devices of one bus never share any.
"""

from collections.abc import Callable, Collection, Iterable
from functools import partial
from typing import TypedDict, Unpack

from .controls import BUTTON_TAGS, ButtonPanel, Dimmer, Lamp
from .device import Device
from .packets import Revision
from .points import Api, Channel, Tag
from .system import ROLES
from .values import Data, Range, Time, ValueType as T

_RELAY, _BUTTON, _DIMMER = 1, 2, 4
_NO_RANGE = Range()
_ON_OFF = Range(0, 1, units=3)
_PERCENT = Range(0, 100, 1, units=100)
_BYTE = Range(0, 255, 1)
_MILLISECONDS = Range(0, 60_000, 1, units=500)
_CELSIUS = Range(-40, 85, 0.25, units=1201)


class Options(TypedDict, total=False):
    """What any sample can be given; the rest can be set on it afterwards."""

    revision: Revision
    hwid: str
    name: str
    pin: int
    turnaround: float


def _make[D: Device](cls: type[D], address: int, model: str, options: Options) -> D:
    hwid = model.encode().hex().upper()[:24].ljust(24, "0") + f"{address:08X}"
    settings: Options = {"hwid": hwid, "name": f"{model} {address}", **options}
    return cls(address, model=model, **settings)


def _tag(api: Api, name: str, kind: T, limits: Range = _NO_RANGE) -> Tag:
    return Tag(100 * api.group + api.function, name, kind, range=limits, api=api)


def _channel(
    api: Api,
    name: str,
    kind: T,
    limits: Range = _NO_RANGE,
    on_write: Callable[[Data], None] | None = None,
) -> Channel:
    number = 100 * api.group + api.function
    return Channel(number, name, kind, range=limits, api=api, on_write=on_write)


def _link(device: Device, tag_ids: Iterable[int]) -> None:
    for number, tag_id in enumerate(tag_ids, 1):
        device.tags[tag_id].variable = 256 * device.address + number


def _number(value: Data) -> int:
    assert isinstance(value, int)
    return value


def relay_module(
    address: int = 10,
    *,
    outputs: int = 4,
    linked: bool = True,
    **options: Unpack[Options],
) -> Device:
    """Build relays, of which only the states are linked."""
    device = _make(Device, address, "Relay module", options)
    device.add_system_channels(ROLES)
    device.add(Tag(2, "Core temperature", T.F32, 36.5, range=_CELSIUS, api=Api(0, 2)))
    for output in range(1, outputs + 1):
        _add_relay(device, output)
    if linked:
        _link(device, (100 * output + 1 for output in range(1, outputs + 1)))
    return device


def _add_relay(device: Device, output: int) -> None:
    name, api = f"Relay {output}", partial(Api, _RELAY, group=output)

    def switch(on: Data) -> None:
        control.value = on
        if on != state.value:
            device.set_tag(state.id, on)
            device.set_tag(state.id + (1 if on else 2))

    state = _tag(api(1), name, T.BOOL, _ON_OFF)
    control = _channel(api(4), name, T.BOOL, _ON_OFF, switch)
    device.add(
        state,
        _tag(api(2), f"{name} turned on", T.NONE),
        _tag(api(3), f"{name} turned off", T.NONE),
        _channel(api(2), f"{name} auto-off time", T.U32, _MILLISECONDS),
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
    device = _make(Dimmer, address, "Dimmer", options)
    device.add_system_channels(ROLES)
    for output in range(1, outputs + 1):
        _add_lamp(device, output)
    if linked:
        _link(device, device.tags)
    return device


def _go(lamp: Lamp, fade_in: Channel, fade_out: Channel, level: Data) -> None:
    duration = fade_in if _number(level) > lamp.level else fade_out
    lamp.fade(_number(level), _number(duration.value) / 1000)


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
    fade_in = _channel(api(12), f"{name} fade-in", T.U32, _MILLISECONDS)
    fade_out = _channel(api(13), f"{name} fade-out", T.U32, _MILLISECONDS)
    go = partial(_go, lamp, fade_in, fade_out)
    device.add(
        target := _tag(api(1), f"{name} target level", T.U8, _PERCENT),
        current := _tag(api(2), f"{name} level", T.U8, _PERCENT),
        state := _tag(api(6), f"{name} state", T.BOOL, _ON_OFF),
        control := _channel(api(1), name, T.U8, _PERCENT, go),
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
    device = _make(ButtonPanel, address, "Button panel", options)
    device.add_system_channels(ROLES)
    for button in range(1, buttons + 1):
        name, api = f"Button {button}", partial(Api, _BUTTON, group=button)
        for event, function in BUTTON_TAGS.items():
            if event == "state":
                device.add(_tag(api(function), name, T.BOOL, _ON_OFF))
            else:
                device.add(_tag(api(function), f"{name} {event}", T.NONE))
        timeout = _channel(api(3), f"{name} long-press timeout", T.U16, _MILLISECONDS)
        timeout.value = 800
        device.add(timeout)
    _link(device, (tag for tag in device.tags if tag // 100 not in unlinked))
    return device


def climate_sensor(address: int = 13, **options: Unpack[Options]) -> Device:
    """Build a sensor whose CO2 and light level have to be polled.

    Each quantity is its kind's function 1 in group 1, so the ids simply count.
    """
    device = _make(Device, address, "Climate sensor", options)
    device.add_system_channels(ROLES)
    quantities = (
        (7, "Temperature", T.F32, 21.5, _CELSIUS),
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
    _link(device, (1, 2, 5))
    return device


def vendor_dimmer(
    address: int = 14, *, linked: bool = False, **options: Unpack[Options]
) -> Dimmer:
    """Build the SDK's sample dimmer, whose DeviceAPI fields give only the group.

    The shape is the vendor's; the ids and the wording of the names are not.
    """
    device = _make(Dimmer, address, "SDK dimmer", options)
    device.pads_variables = True
    device.add_system_channels(("reboot", "name", "pin", "user_id"))
    names = ("Перезагрузка", "Имя устройства", "PIN-код", "Идентификатор пользователя")
    for channel, name in zip(device.channels.values(), names, strict=False):
        channel.name, channel.api = name, Api(0, 1, 0)
    device.add(Tag(1, "Код ошибки", T.U8, range=_BYTE))
    for output in range(1, 7):
        _add_vendor_lamp(device, output)
    if linked:
        _link(device, (100 * output + 1 for output in range(1, 7)))
    return device


def _add_vendor_lamp(device: Dimmer, output: int) -> None:
    base = 100 * output
    duration = Range(0, 60_000, 1)
    channels: tuple[tuple[str, T, Data, Range], ...] = (
        ("Яркость", T.U8, 0, _BYTE),
        ("Включить", T.NONE, None, _NO_RANGE),
        ("Выключить", T.NONE, None, _NO_RANGE),
        ("Ярче", T.NONE, None, _NO_RANGE),
        ("Темнее", T.NONE, None, _NO_RANGE),
        ("Вызвать минимум", T.NONE, None, _NO_RANGE),
        ("Вызвать максимум", T.NONE, None, _NO_RANGE),
        ("Минимальный уровень", T.U8, 1, _BYTE),
        ("Максимальный уровень", T.U8, 255, _BYTE),
        ("Шаг", T.U8, 16, _BYTE),
        ("Уровень при запуске", T.U8, 0, _BYTE),
        ("Порог мерцания", T.U8, 0, _BYTE),
        ("Время нарастания", T.U32, 0, duration),
        ("Время затухания", T.U32, 0, duration),
    )
    for number, (name, kind, value, limits) in enumerate(channels, 1):
        channel = Channel(base + number, f"{name} {output}", kind, value, range=limits)
        channel.api, channel.max_variables = Api(0, 1, output), 16 * (number <= 7)
        device.add(channel)
    tags = ("Яркость", "Включен", "Выключен", "Минимум", "Максимум", "Статус")
    for number, name in enumerate(tags, 1):
        kind, limits = (T.U8, _BYTE) if number in (1, 6) else (T.NONE, _NO_RANGE)
        api = Api(0, 0, output)
        device.add(Tag(base + number, f"{name} {output}", kind, range=limits, api=api))
    _wire_vendor_lamp(device, output)


def _wire_vendor_lamp(device: Dimmer, output: int) -> None:
    base, channels = 100 * output, device.channels

    def setting(number: int) -> int:
        return _number(channels[base + number].value)

    def report(before: int) -> None:
        level = lamp.level
        channels[base + 1].value = lamp.target
        device.set_tag(base + 1, level)
        events = (not before, not level, level == setting(8), level == setting(9))
        for number, happened in enumerate(events, 2):
            if happened and level != before:
                device.set_tag(base + number)

    lamp = device.lamps[output] = Lamp(device, 255, report)
    go = partial(_go, lamp, channels[base + 13], channels[base + 14])
    actions: tuple[Callable[[Data], None], ...] = (
        go,
        lambda _: go(lamp.on_level),
        lambda _: go(0),
        lambda _: go(min(lamp.target + setting(10), setting(9))),
        lambda _: go(max(lamp.target - setting(10), 0)),
        lambda _: go(setting(8)),
        lambda _: go(setting(9)),
    )
    for number, action in enumerate(actions, 1):
        channels[base + number].on_write = action


_ODD_VALUES: dict[T, tuple[Data, Range]] = {
    T.NONE: (None, _NO_RANGE),
    T.BOOL: (True, Range(0, 1)),
    T.S8: (-5, Range(-100, 100, 1)),
    T.U8: (200, Range(0, 250, 5)),
    T.S16: (-1234, Range(-2000, 2000, 1)),
    T.U16: (230, Range(0, 400, 1, units=1110)),
    T.S32: (-100_000, Range(-1_000_000, 1_000_000, 1, units=1301)),
    T.U32: (4_000_000_000, _NO_RANGE),
    T.F32: (22.25, _CELSIUS),
    T.S64: (-(2**40), Range(-(2**63), 2**63 - 1, 1)),
    T.U64: (2**63 + 5, Range(0, 2**64 - 1, 1, units=1503)),
    T.F64: (1234.5678, Range(0, 1e6, 0.001, units=1504)),
    T.STRING: ("Кухня", Range(0, 1000, 1)),
    T.TIME: (Time((2021, 7, 19), (13, 45, 30, 250), 1), _NO_RANGE),
    T.BYTES: (bytes([192, 168, 1, 10]), Range(0, 1000, 1)),
}


def odd_device(
    address: int = 15, *, linked: bool = False, **options: Unpack[Options]
) -> Device:
    """Build a device without DeviceAPI, with a tag and a channel of every type.

    Tag `1 + type` and channel `101 + type` have nothing to do with each other.
    """
    device = _make(Device, address, "Odd device", options)
    device.device_api = False
    device.smart_api = bytes(number & 0xFF for number in range(300))
    device.streams = {"config": b"", "log": b"started\n" * 40}
    for kind, (value, limits) in _ODD_VALUES.items():
        for cls, first, role in (Tag, 1, "reading"), (Channel, 101, "setting"):
            point = cls(first + kind, f"{kind.name} {role}", kind, value, range=limits)
            point.description = f"A {role} of type {kind.value}"
            device.add(point)
    if linked:
        _link(device, device.tags)
    return device


def wide_device(
    tags: int,
    address: int = 20,
    *,
    first_variable: int = 20_000,
    **options: Unpack[Options],
) -> Device:
    """Build tags 1 to `tags`, linked to variables in a row, and no channels."""
    device = _make(Device, address, "Wide device", options)
    limits = Range(0, 65535, 1, units=1301)
    for number in range(1, tags + 1):
        variable = first_variable + number - 1
        device.add(
            Tag(number, f"Power {number}", T.U16, range=limits, variable=variable)
        )
    return device
