"""Cards as people type them: a tag id, or a number in any usual notation. No I/O.

Digits do not tell their notation, so a typed card has a key for each way to read it.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import reduce
from operator import xor
import re
from typing import Literal, Self
import unicodedata

from ...links.errors import InputError
from ..runtime.parsing import parse_hex

SCANNED, REMOVED = "scanned", "removed"
_MIFARE_SIZE, _EM_SIZE = 4, 5
_UID_SIZES = (_MIFARE_SIZE, _EM_SIZE, 7, 10)
_LONGEST_TEXT = 100
_TAG_ID = re.compile(r"[0-9A-F]{2}(-[0-9A-F]{2}){3,4}")
"""The usual spelling of the usual cards, of which a start reads thousands."""
# Cyrillic letters that look like hex digits, dashes, and signs that show nothing.
_LOOK_ALIKES = str.maketrans("АВСЕХ‐‑–—−", "ABCEX-----", "\u00ad\u200b\u2060\ufeff")

type CardKey = tuple[Literal["id", "low_32", "low_24", "outer_24", "first_24"], bytes]
"""Something that a card is recognised by: its id, or a part of it."""
type _Keys = frozenset[CardKey]


def card_keys(uid: bytes) -> _Keys:
    """Everything that the card with this id is recognised by."""
    keys: list[CardKey] = [("id", uid)]
    if len(uid) == _EM_SIZE:
        outer = uid[:1] + uid[3:]
        keys += ("low_32", uid[1:]), ("low_24", uid[2:]), ("outer_24", outer)
    elif len(uid) == _MIFARE_SIZE:
        keys.append(("first_24", uid[:3]))
    return frozenset(keys)


def uid_of(tag_id: str) -> bytes:
    """The bytes of an event's tag id."""
    return bytes.fromhex(tag_id.replace("-", ""))


def plain_text(typed: str) -> str:
    """Typed cards in upper case, with plain digits, Latin letters and dashes."""
    text = unicodedata.normalize("NFKC", typed).upper()
    return text.translate(_LOOK_ALIKES).strip(" '")


@dataclass(frozen=True, slots=True)
class CardNumber:
    """A typed card, with every reading of its text."""

    text: str
    """Its usual spelling."""
    keys: _Keys
    unlikely: _Keys = frozenset()
    """Those of the keys that count only if no other card fits."""

    @classmethod
    def parse(cls, typed: object) -> Self:
        """Read a card, or raise an error that shows how to type one."""
        shown = str(typed).strip()
        if _TAG_ID.fullmatch(shown):
            return cls(shown, frozenset({("id", uid_of(shown))}))
        text = plain_text(shown[: _LONGEST_TEXT + 1])
        # A fraction has lost the zeros at its end, and may be another card by now.
        if len(shown) <= _LONGEST_TEXT and not isinstance(typed, float):
            for pattern, read in _NOTATIONS:
                if match := pattern.fullmatch(text):
                    if (found := read(match)).keys:
                        return cls(found.text, found.keys, found.unlikely)
                    break
        raise InputError("invalid_card", value=shown[:_LONGEST_TEXT])

    @property
    def uid(self) -> bytes | None:
        """The card's whole id, if the text can mean no other card."""
        ids = [data for kind, data in self.keys if kind == "id"]
        return ids[0] if len(ids) == len(self.keys) == 1 else None

    @property
    def printed_numbers(self) -> list[str]:
        """What is printed on the card, or is usual for it in other systems' lists."""
        uid = self.uid or b""
        if len(uid) == _EM_SIZE:
            return [f"{int.from_bytes(uid[1:]):010}", _pair_text(uid[2:])]
        if len(uid) == _MIFARE_SIZE:
            return [f"{int.from_bytes(uid, 'little'):010}"]
        return []

    @property
    def implied_keys(self) -> set[CardKey]:
        """Its keys, and the parts of a card that they also tell."""
        implied = set(self.keys)
        for kind, data in self.keys - self.unlikely:
            if kind == "id":
                implied |= card_keys(data)
            elif kind == "low_32":
                implied.add(("low_24", data[1:]))
        return implied

    def matches(self, uid: bytes, *, likely: bool = False) -> bool:
        """Whether it can mean this card, if need be by a `likely` reading."""
        keys = self.keys - self.unlikely if likely else self.keys
        return not keys.isdisjoint(card_keys(uid))

    def overlaps(self, other: CardNumber) -> bool:
        """Whether one card could match both."""
        return bool(self.keys & other.implied_keys or other.keys & self.implied_keys)

    def read_as(self, uid: bytes) -> Self:
        """The same text, with only the readings that fit this card."""
        return replace(self, keys=self.keys & card_keys(uid), unlikely=frozenset())


def _whole_id(uid: bytes) -> CardNumber:
    keys: _Keys = frozenset({("id", uid)} if len(uid) in _UID_SIZES else ())
    return CardNumber(uid.hex("-").upper(), keys)


def _pair_text(low: bytes, mark: str = ",") -> str:
    return f"{low[0]:03}{mark}{int.from_bytes(low[1:]):05}"


def _joined(high: str, low: str, size: int) -> bytes:
    """Two decimal numbers as so many bytes. The second takes two. Empty if too big."""
    number = int(high) << 16 | int(low)
    return number.to_bytes(size) if int(low) < 1 << 16 and number < 256**size else b""


def _read_pair(match: re.Match[str]) -> CardNumber:
    whole, low = match[1], _joined(match[2], match[4], 3)
    if not low or (whole and int(whole) & 0xFFFFFF != int.from_bytes(low)):
        return _whole_id(b"")
    likely: CardKey = "low_24", low
    # Of a Mifare id, Wiegand 26 carries the first three bytes, reversed.
    others: list[CardKey] = [("first_24", low[::-1])]
    # With a point, the first number can also be the id's first byte.
    mark = "." if match[3] == "." else ","
    if mark == ".":
        others.append(("outer_24", low))
    return CardNumber(
        _pair_text(low, mark), frozenset((likely, *others)), frozenset(others)
    )


def _read_long_pair(match: re.Match[str]) -> CardNumber:
    low = _joined(match[1], match[2], 4)
    return CardNumber(match[0], frozenset({("low_32", low)} if low else ()))


def _read_desk_reader(match: re.Match[str]) -> CardNumber:
    low = _joined(match[2], match[3], 3)
    return _whole_id(bytes.fromhex(match[1]) + low)


def _read_grouped_hex(match: re.Match[str]) -> CardNumber:
    try:
        return _whole_id(parse_hex(match[0], "invalid_card"))
    except InputError:
        return _whole_id(b"")


def _read_run(match: re.Match[str]) -> CardNumber:
    """Digits with nothing between them, which may be decimal or hex."""
    digits = match[2]
    as_hex = frozenset(_hex_keys(bytes.fromhex(digits)) if len(digits) % 2 == 0 else ())
    is_decimal = digits.isdecimal() and not match[1]
    if as_decimal := list(_decimal_keys(digits) if is_decimal else ()):
        keys = as_hex.union(as_decimal)
        # As hex, the number 0000000016 would be the card 0000000022.
        ids = () if digits.startswith("00") else (k for k in as_hex if k[0] == "id")
        return CardNumber(digits, keys, keys - {as_decimal[0], *ids})
    found = CardNumber(match[0].replace("X", "x"), as_hex)
    return _whole_id(found.uid) if found.uid else found


def _decimal_keys(digits: str) -> Iterator[CardKey]:
    """Cards print 24, 32 or all 40 bits of their id. The likeliest reading is first."""
    number, length = int(digits), len(digits)
    if length > 10 or number >> 32:
        if length <= 14 and number < 1 << 40:
            yield "id", number.to_bytes(_EM_SIZE)
        return
    if number >> 24:
        yield "low_32", number.to_bytes(4)
    else:
        yield "low_24", number.to_bytes(3)
    if length >= 8:
        yield "id", number.to_bytes(_MIFARE_SIZE, "little")
    if number >> 24:
        yield "id", number.to_bytes(_MIFARE_SIZE)
    if length in (7, 8) and (low := _joined(digits[:-5], digits[-5:], 3)):
        yield "low_24", low


def _hex_keys(data: bytes) -> Iterator[CardKey]:
    if len(data) in _UID_SIZES:
        yield "id", data
    if len(data) == _MIFARE_SIZE:
        yield "id", data[::-1]
        # Wiegand 34, or Wiegand 26 with a zero before it.
        yield ("low_32", data) if data[0] else ("low_24", data[1:])
    elif len(data) == _EM_SIZE + 1 and not reduce(xor, data):
        yield "id", data[:-1]
    elif len(data) == 8 and data[1] == 0 and data[-1] == 1 and not _dallas_crc(data):
        # A Dallas key that carries as much of a 125 kHz card as its reader gave.
        if data[2]:
            yield "id", data[2:-1]
        else:
            yield ("low_32", data[3:-1]) if data[3] else ("low_24", data[4:-1])


def _dallas_crc(key: bytes) -> int:
    """CRC-8/MAXIM over a key as it is written, which is 0 for a sound one."""
    crc = 0
    for byte in reversed(key):
        crc ^= byte
        for _ in range(8):
            crc = crc >> 1 ^ 0x8C * (crc & 1)
    return crc


_NOTATIONS: list[tuple[re.Pattern[str], Callable[[re.Match[str]], CardNumber]]] = [
    (re.compile(pattern, re.ASCII), read)
    for pattern, read in (
        (r"(0X)?([0-9A-F]{5,20})", _read_run),
        (r"(?:(\d{10}) +)?(\d{1,3}) *([-,:.;/ ]) *(\d{1,5})", _read_pair),
        (r"(\d{5})\.(\d{5})", _read_long_pair),
        (r"EM-?MARINE? *\[([0-9A-F]{4})\] *(\d{1,3}), *(\d{1,5})", _read_desk_reader),
        # Two numbers with a comma between them are two cards, and no id.
        (r"(?!\d+ *, *\d+$)[-0-9A-FX,: ]+", _read_grouped_hex),
    )
]
