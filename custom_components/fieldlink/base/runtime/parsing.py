"""Parses numbers, days, hex and keys as people type them, without Home Assistant."""

from collections.abc import Container, Iterator
from contextlib import contextmanager, suppress
from datetime import date
import math
import re

from ...links.errors import InputError

_SEPARATORS = re.compile(r"[\s:\-‐‑–—]+")
_DAYS = (
    r"(?P<y>[12]\d{3})-(?P<m>\d\d?)-(?P<d>\d\d?)",
    r"(?P<d>\d\d?)\.(?P<m>\d\d?)\.(?P<y>[12]\d{3})",
)
_ANY_TIME = r"([ T]\d\d?:[\d:.+Z-]+)?"


_DIGITS = re.compile(r"(\d{1,18})")


def natural(text: str) -> list[str | int]:
    """A sort key that puts Flat 2 before Flat 10."""
    parts = _DIGITS.split(text.casefold().replace("ё", "е"))
    return [int(part) if n % 2 else part for n, part in enumerate(parts)]


def without_separators(text: str) -> str:
    """Drop the spaces, dashes and colons that group digits."""
    return _SEPARATORS.sub("", text)


def parse_hex(text: str, error: str, sizes: Container[int] | None = None) -> bytes:
    """Hex in either case, grouped in any usual way."""
    try:
        data = bytes.fromhex(without_separators(re.sub(r"(?i)\b0x|,", "", text)))
    except ValueError:
        raise InputError(error) from None
    if sizes is not None and len(data) not in sizes:
        raise InputError(error)
    return data


def parse_number(value: object) -> float:
    """A finite number, with a decimal point or comma and any spaces."""
    try:
        number = float("".join(str(value).split()).replace(",", ".").replace("−", "-"))
    except ValueError:
        raise InputError("invalid_number") from None
    if not math.isfinite(number):
        raise InputError("invalid_number")
    return number


def parse_whole_number(value: object) -> int:
    """A whole number, also in hex with 0x."""
    text = str(value).strip().lower()
    if re.fullmatch(r"0x[0-9a-f]{1,16}", text):
        return int(text, 16)
    if re.fullmatch(r"-?[0-9]{1,20}", text):
        return int(text)
    if (number := parse_number(text)) != int(number):
        raise InputError("invalid_whole_number")
    return int(number)


def parse_day(value: object) -> date | None:
    """A day as 2027-01-31 or 31.01.2027, with or without a time. None if empty."""
    if not (text := "" if value is None else str(value).strip()):
        return None
    for pattern in _DAYS:
        if found := re.fullmatch(pattern + _ANY_TIME, text, re.ASCII):
            with suppress(ValueError):
                return date(*(int(found[part]) for part in "ymd"))
    raise InputError("invalid_day", value=text[:40])


def parse_key(text: str, size: int) -> bytes:
    """A key as so many ASCII characters, or as twice as many hex digits."""
    # A key may really begin or end with a space, so the exact text goes first.
    for characters in (text, text.strip()):
        if len(characters) == size and characters.isascii():
            return characters.encode()
    try:
        return parse_hex(text, "invalid_key", (size,))
    except InputError:
        raise InputError("invalid_key", characters=size, digits=2 * size) from None


@contextmanager
def reading_field(name: str) -> Iterator[None]:
    """Show an error of this block at that field, in a form with several of its kind."""
    try:
        yield
    except InputError as err:
        err.field = name
        raise
