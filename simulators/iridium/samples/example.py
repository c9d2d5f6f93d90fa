"""The points of the example dimmer in the vendor's SDK, with its ids and names."""

from typing import Unpack

from ..device import Device
from ..dimming import Command, ExampleDimmer, Output, Report, Setting
from ..points import Api, Channel, Tag
from ..system import Role
from ..values import Range, Value, ValueType as T
from .common import BYTE, NO_RANGE, Options, link_tags, make_device

_OUTPUTS = 6
_FADE_TIME = Range(0, 0xFFFFFFFF, 1, units=500)
_SYSTEM_NAMES: dict[Role, str] = {
    "reboot": "Перезагрузка устройства",
    "name": "Имя устройства",
    "pin": "PIN код",
    "user_id": "Пользовательский идентификатор",
}
_COMMANDS: dict[Command, tuple[str, T, Range]] = {
    "level": ("Значение канала {}", T.U8, BYTE),
    "on": ("Включение канала {}", T.NONE, NO_RANGE),
    "off": ("Выключение канала {}", T.NONE, NO_RANGE),
    "up": ("Увеличение значения канала {}", T.NONE, NO_RANGE),
    "down": ("Уменьшение значения канала {}", T.NONE, NO_RANGE),
    "to_minimum": ("Включение минимальное значение канала {}", T.NONE, NO_RANGE),
    "to_maximum": ("Включение максимальное значение канала {}", T.NONE, NO_RANGE),
}
_SETTINGS: dict[Setting, tuple[str, T, Range]] = {
    "threshold": ("Значение порога мерцания канала {}", T.U8, BYTE),
    "minimum": ("Минимальное значение канала {}", T.U8, BYTE),
    "maximum": ("Максимальное значение канала {}", T.U8, BYTE),
    "power_on": ("Значение канала {} при включении", T.U8, BYTE),
    "fault": ("Значение канала {} в случае ошибки", T.U8, BYTE),
    "fade_in": ("Время увеличения значения канала {}", T.U32, _FADE_TIME),
    "fade_out": ("Время уменьшения значения канала {}", T.U32, _FADE_TIME),
}
_TAGS: dict[Report, tuple[str, T, Range]] = {
    "level": ("Значение канала {}", T.U8, BYTE),
    "on": ("Канал {} включен", T.NONE, NO_RANGE),
    "off": ("Канал {} выключен", T.NONE, NO_RANGE),
    "minimum": ("Канал {} достиг минимального значения", T.NONE, NO_RANGE),
    "maximum": ("Канал {} достиг максимального значения", T.NONE, NO_RANGE),
    "connection": ("Соединение канала {}", T.U8, BYTE),
}


class _EmptyTag(Tag):
    """A tag whose value is of type none, whatever its description says."""

    @property
    def typed(self) -> Value:
        return Value(T.NONE)


def example_dimmer(
    address: int = 21,
    *,
    linked: bool = True,
    minimum: int = 0,
    maximum: int = 255,
    fade_time: int = 0,
    **options: Unpack[Options],
) -> ExampleDimmer:
    """Build the dimmer as an installer leaves it, with its level tags linked.

    `fade_time` is in milliseconds, for the whole range. A module straight from the
    factory has `linked=False` and `maximum=0`.
    """
    model = "iRidium firmware"
    device = make_device(
        ExampleDimmer, address, model, {"vendor_firmware": True, **options}
    )
    device.producer, device.pads_variables = "iRidium", True
    _add_system_points(device)
    for number in range(1, _OUTPUTS + 1):
        output = device.outputs[number] = _add_output(device, number)
        output.configure("maximum", maximum)
        output.configure("minimum", minimum)
        output.configure("fade_in", fade_time)
        output.configure("fade_out", fade_time)
    if linked:
        link_tags(
            device, (output.tags["level"].id for output in device.outputs.values())
        )
    return device


def _add_system_points(device: Device) -> None:
    device.add_system_channels(_SYSTEM_NAMES)
    channels = list(device.channels.values())
    # Revision B has no user id.
    for channel, name in zip(channels, _SYSTEM_NAMES.values(), strict=False):
        channel.name, channel.api = name, Api(0, 1, 0)
    reboot = channels[0]
    reboot.type, reboot.value, reboot.range = T.BOOL, False, Range(0, 1, 1)
    reboot.takes_any_type = True
    device.add(Tag(1, "Код ошибки", T.U8, range=BYTE))


def _add_output(device: Device, number: int) -> Output:
    channels: dict[Command | Setting, Channel] = {}
    rows: list[tuple[Command | Setting, tuple[str, T, Range]]] = [
        *_COMMANDS.items(),
        *_SETTINGS.items(),
    ]
    for channel_id, (role, (name, kind, limits)) in enumerate(rows, 14 * number - 13):
        channels[role] = Channel(
            channel_id,
            name.format(number),
            kind,
            range=limits,
            api=Api(0, 1, number),
            max_variables=16 if role in _COMMANDS else 0,
            write_pin=True,
        )
    tags: dict[Report, Tag] = {}
    for tag_id, (report, (name, kind, limits)) in enumerate(
        _TAGS.items(), 6 * number - 4
    ):
        cls = _EmptyTag if report == "connection" else Tag
        tags[report] = cls(
            tag_id, name.format(number), kind, range=limits, api=Api(0, 0, number)
        )
    device.add(*channels.values(), *tags.values())
    return Output(device, channels, tags)
