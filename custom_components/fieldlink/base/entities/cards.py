"""Cards as people type them: a tag id, or either number printed on a card. No I/O."""

from dataclasses import dataclass
from functools import cached_property, lru_cache
import re
from typing import Literal, Self

from ...links.errors import InputError
from ..runtime.parsing import parse_hex

SCANNED, REMOVED = "scanned", "removed"
_UID_SIZES = (4, 5, 7, 10)
# Only a 125 kHz card has an id of this size, and numbers printed on it.
_PRINTED_SIZE = 5
_WIEGAND = re.compile(r"(?:[0-9]{10}\s+)?([0-9]{1,3})\s*[,:.;/\s]\s*([0-9]{1,5})")
_LONGEST_TEXT = 100

type CardKey = tuple[Literal["id", "low_32", "low_24"], bytes]
"""Something that a card is recognised by: its id, or the low bits of it."""


def card_keys(uid: bytes) -> frozenset[CardKey]:
    """Everything that the card with this id is recognised by."""
    if len(uid) != _PRINTED_SIZE:
        return frozenset({("id", uid)})
    return frozenset({("id", uid), ("low_32", uid[-4:]), ("low_24", uid[-3:])})


def uid_of(tag_id: str) -> bytes:
    """The bytes of an event's tag id."""
    return bytes.fromhex(tag_id.replace("-", ""))


@dataclass(frozen=True)
class CardNumber:
    """A typed card. Digits alone match both a tag id and a printed number."""

    text: str
    """Its usual spelling."""
    keys: frozenset[CardKey]

    @classmethod
    def parse(cls, typed: object) -> Self:
        return cls._parse(str(typed).strip())

    @classmethod
    @lru_cache(maxsize=4096)
    def _parse(cls, text: str) -> Self:
        error = InputError("invalid_card", value=text[:_LONGEST_TEXT])
        if len(text) > _LONGEST_TEXT or not text.isprintable():
            raise error
        if printed := _WIEGAND.fullmatch(text):
            facility, number = int(printed[1]), int(printed[2])
            if facility > 0xFF or number > 0xFFFF:
                raise error
            low = bytes((facility,)) + number.to_bytes(2)
            return cls(f"{facility:03},{number:05}", frozenset({("low_24", low)}))
        keys = _keys_of_digits(text) if re.fullmatch(r"[0-9]{5,}", text) else set()
        try:
            uid = parse_hex(text, "invalid_card", _UID_SIZES)
        except InputError:
            if not keys:
                raise error from None
            return cls(text, frozenset(keys))
        spelling = text if keys else uid.hex("-").upper()
        return cls(spelling, frozenset({*keys, ("id", uid)}))

    @property
    def is_printed(self) -> bool:
        """Whether it is a printed number, which several cards can have."""
        return any(kind != "id" for kind, _ in self.keys)

    def matches(self, uid: bytes) -> bool:
        return not self.keys.isdisjoint(card_keys(uid))

    def overlaps(self, other: CardNumber) -> bool:
        """Whether one card could match both."""
        return bool(self.keys & other._implied or other.keys & self._implied)

    @cached_property
    def _implied(self) -> set[CardKey]:
        implied = set(self.keys)
        for kind, data in self.keys:
            if kind == "id":
                implied |= card_keys(data)
            else:
                implied.add(("low_24", data[-3:]))
        return implied


def _keys_of_digits(text: str) -> set[CardKey]:
    """Cards print 24, 32 or all 40 bits of their id in decimal."""
    number = int(text)
    if len(text) <= 10 and number < 1 << 24:
        return {("low_24", number.to_bytes(3))}
    if len(text) <= 10 and number < 1 << 32:
        return {("low_32", number.to_bytes(4))}
    return (
        {("id", number.to_bytes(5))} if len(text) == 13 and number < 1 << 40 else set()
    )
