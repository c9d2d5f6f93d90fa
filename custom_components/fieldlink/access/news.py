"""Tells whoever shows doors and people what they should read again."""

from enum import StrEnum, auto

from homeassistant.util.signal_type import SignalType

from ..const import DOMAIN


class Topic(StrEnum):
    """What can change."""

    DOORS = auto()
    PEOPLE = auto()
    LOG = auto()


SIGNAL_NEWS: SignalType[Topic] = SignalType(f"{DOMAIN}_access_news")
