"""A dimmer with the shape of the vendor's example, and none of its bad habits."""

from collections.abc import Callable
from functools import partial
from typing import Unpack

from ..controls import Dimmer, Lamp
from ..points import Api, Channel, Tag
from ..values import Data, Range, ValueType as T
from .common import BYTE, NO_RANGE, Options, as_number, fade_to, link_tags, make_device


def vendor_dimmer(
    address: int = 14, *, linked: bool = False, **options: Unpack[Options]
) -> Dimmer:
    """Build the SDK's sample dimmer, whose DeviceAPI fields give only the group.

    The shape is the vendor's; the ids and the wording of the names are not.
    `example_dimmer` is the faithful one.
    """
    device = make_device(Dimmer, address, "SDK dimmer", options)
    device.pads_variables = True
    device.add_system_channels(("reboot", "name", "pin", "user_id"))
    names = ("Перезагрузка", "Имя устройства", "PIN-код", "Идентификатор пользователя")
    for channel, name in zip(device.channels.values(), names, strict=False):
        channel.name, channel.api = name, Api(0, 1, 0)
    device.add(Tag(1, "Код ошибки", T.U8, range=BYTE))
    for output in range(1, 7):
        _add_vendor_lamp(device, output)
    if linked:
        link_tags(device, (100 * output + 1 for output in range(1, 7)))
    return device


def _add_vendor_lamp(device: Dimmer, output: int) -> None:
    base = 100 * output
    duration = Range(0, 60_000, 1)
    channels: tuple[tuple[str, T, Data, Range], ...] = (
        ("Яркость", T.U8, 0, BYTE),
        ("Включить", T.NONE, None, NO_RANGE),
        ("Выключить", T.NONE, None, NO_RANGE),
        ("Ярче", T.NONE, None, NO_RANGE),
        ("Темнее", T.NONE, None, NO_RANGE),
        ("Вызвать минимум", T.NONE, None, NO_RANGE),
        ("Вызвать максимум", T.NONE, None, NO_RANGE),
        ("Минимальный уровень", T.U8, 1, BYTE),
        ("Максимальный уровень", T.U8, 255, BYTE),
        ("Шаг", T.U8, 16, BYTE),
        ("Уровень при запуске", T.U8, 0, BYTE),
        ("Порог мерцания", T.U8, 0, BYTE),
        ("Время нарастания", T.U32, 0, duration),
        ("Время затухания", T.U32, 0, duration),
    )
    for number, (name, kind, value, limits) in enumerate(channels, 1):
        channel = Channel(base + number, f"{name} {output}", kind, value, range=limits)
        channel.api, channel.max_variables = Api(0, 1, output), 16 * (number <= 7)
        device.add(channel)
    tags = ("Яркость", "Включен", "Выключен", "Минимум", "Максимум", "Статус")
    for number, name in enumerate(tags, 1):
        kind, limits = (T.U8, BYTE) if number in (1, 6) else (T.NONE, NO_RANGE)
        api = Api(0, 0, output)
        device.add(Tag(base + number, f"{name} {output}", kind, range=limits, api=api))
    _wire_vendor_lamp(device, output)


def _wire_vendor_lamp(device: Dimmer, output: int) -> None:
    base, channels = 100 * output, device.channels

    def setting(number: int) -> int:
        return as_number(channels[base + number].value)

    def report(before: int) -> None:
        level = lamp.level
        channels[base + 1].value = lamp.target
        device.set_tag(base + 1, level)
        events = (not before, not level, level == setting(8), level == setting(9))
        for number, happened in enumerate(events, 2):
            if happened and level != before:
                device.set_tag(base + number)

    lamp = device.lamps[output] = Lamp(device, 255, report)
    go = partial(fade_to, lamp, channels[base + 13], channels[base + 14])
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
