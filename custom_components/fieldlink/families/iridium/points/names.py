"""What a point's name or number suggests, such as that it is unsafe to write.

All that follows from a name, in English or Russian, is a guess.
"""

import re

from ....protocols.iridium.values import ValueType
from .inventory import PointSpec

_SYSTEM_BITS = 0xC0000000
_KEY_CHANNELS = tuple(0xE0000000 + number for number in (200, 210, 220))


def _any_of(pattern: str) -> re.Pattern[str]:
    return re.compile(pattern, re.IGNORECASE)


def _word(pattern: str) -> str:
    """Match a whole word, which a digit or an underscore may adjoin."""
    return rf"(?<![^\W\d_])(?:{pattern})(?![^\W\d_])"


SYSTEM = _any_of(r"\b(reboot|restart|factory|pin)\b|перезагруз|заводск|\bпин\b")
SECRET = _any_of(r"\b(pin|key|password|пин|ключ|пароль)\b")
DISRUPTIVE = _any_of(
    r"(?<!p)reset|re-?boot|re-?start|factory|erase|wipe|bootloader|firmware|shut ?down"
    r"|power.?cycle|сбро[сш]|пере(загру|запус)|рестарт|ре[сз]ет|ребут|заводск|стереть"
    r"|стиран|сотри|загрузчик|прошив|обнул"
)
DISRUPTIVE_COMMAND = _any_of(
    r"clear|format|default|delete|remove|purge|restore|init|update|upgrade|boot|dfu"
    r"|очист|формат|умолчан|удал|восстанов|инициализ|обнов"
)
"""These also name harmless settings, so they count only for a command."""

LIGHT = _any_of(r"bright|dimm|light|lamp|ярк|димм|свет|ламп")
RED = _any_of(_word(r"red|r|красн\w*"))
GREEN = _any_of(_word(r"green|g|зел[её]н\w*"))
BLUE = _any_of(_word(r"blue|b|син(?:ий|яя|ее|его)|голуб\w*"))
WHITE = _any_of(_word(r"white|w|бел(?:ый|ая|ое|ого)"))
WARM = _any_of(_word(r"warm|ww|т[её]пл(?:ый|ая|ое|ого)"))
COLD = _any_of(_word(r"cold|cool|cw|холодн\w*"))
COLOR = _any_of(
    _word(r"red|green|blue|white|ww|cw|(?:красн|зел[её]н|син|бел)(?:ый|ий|ого|его)")
    + r"|^(?:[rgbw]|warm|cold|т[её]плый|холодный)[ _]?\d*$"
)
"""Surely one output of a colour light, unlike "Valve B" or "Cold water"."""

UP = _any_of(_word(r"up|open|raise") + r"|вверх|откр|подн|подъ[её]м")
DOWN = _any_of(_word(r"down|close|lower") + r"|вниз|закр|опус|спуск")
RELAY = _any_of(_word("relay|реле"))
STOP = _any_of(r"stop|стоп|останов")
POSITION = _any_of(
    r"position|blind|shutter|curtain|позици|положени|штор|жалюзи|роллет|рольстав"
)

SETPOINT = _any_of(r"set ?point|target|desired|устав|задан|целев|желаем")
TEMPERATURE = _any_of(r"temp|темп")
POWER = _any_of(_word(r"on|power|enabled?") + r"|вкл|питани")
HEATING = _any_of(r"heat|нагрев|обогрев|отоплен")

_OFF = _any_of(_word("off") + r"|выкл|откл")
_NOT_JUST_OFF = _any_of(_word("on|all|delay|timer|вс[её]") + r"|вкл|задерж|таймер")


def means_off(name: str) -> bool:
    """Whether a command switches one output off, and does not toggle it."""
    return bool(_OFF.search(name) and not _NOT_JUST_OFF.search(name))


def is_system(channel: PointSpec) -> bool:
    """Whether it reboots, resets or sets the PIN. The numbers differ by revision."""
    subdevice, function, group = channel.api
    return (
        channel.id & _SYSTEM_BITS == _SYSTEM_BITS
        or bool(function and not subdevice and not group)
        or bool(SYSTEM.search(channel.name) and not subdevice and not group)
    )


def is_secret(channel: PointSpec, revision: str) -> bool:
    """Whether it holds the PIN or a bus key, which a recorded action must not carry."""
    pin = _SYSTEM_BITS + (2 if revision == "B" else 3)
    named_so = is_system(channel) and SECRET.search(channel.name)
    return channel.id in (pin, *_KEY_CHANNELS) or bool(named_so)


def is_disruptive(channel: PointSpec) -> bool:
    """Whether its name says that it restarts or wipes something."""
    is_command = channel.type in (ValueType.NONE, ValueType.BOOL)
    return bool(
        DISRUPTIVE.search(channel.name)
        or (is_command and DISRUPTIVE_COMMAND.search(channel.name))
    )
