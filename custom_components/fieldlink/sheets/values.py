"""Reads numbers, codes, yes and no, and lists of names from cells."""

from collections.abc import Callable, Iterable
import re
import unicodedata

from ..links.errors import InputError
from .cells import Figure
from .columns import keyword

_YES = {"yes", "y", "true", "1", "x", "on", "да", "д", "истина", "х"}
_NO = {"no", "n", "false", "0", "off", "нет", "н", "ложь"}
_TICKS, _DASHES = {"+", "✓", "✔"}, {"", "-", "–", "—"}
_BETWEEN_NAMES = re.compile(r"([,;|\n])")
_MOST_PARTS_OF_A_NAME = 11
_NUMBER = re.compile(r"\d[\d.,]*")
_THOUSANDS_OR_DECIMALS = re.compile(r"[1-9]\d{0,2}([.,])\d{3}")
_LONGEST_SHOWN = 100


class NumberReader:
    """Tells decimals from thousands, by the decimal mark that a sheet has."""

    def __init__(self, cells: Iterable[str], separator: str) -> None:
        marks = set()
        for cell in cells:
            digits = "" if isinstance(cell, Figure) else _digits(cell)
            if (mark := re.search(r"[.,](?=\d+$)", digits)) and not (
                _THOUSANDS_OR_DECIMALS.fullmatch(digits) or digits.count(mark[0]) > 1
            ):
                marks.add(mark[0])
        self._decimal_marks = marks or ({"."} if separator == "," else {".", ","})

    def typed(self, cell: str) -> str | float:
        """A number, or else its text with any unit, for whoever knows that unit."""
        if isinstance(cell, Figure):
            return float(cell)
        found = _THOUSANDS_OR_DECIMALS.fullmatch(_digits(cell))
        if found and found[1] not in self._decimal_marks:
            raise InputError("ambiguous_number")
        return unicodedata.normalize("NFKC", cell)


def is_blank(cell: str) -> bool:
    """Whether a cell is empty, or has the dash that people put for nothing."""
    return cell in _DASHES


def parse_code(cell: str) -> str:
    """A code, without the decimals that a number's format adds. A dash is none."""
    if is_blank(cell):
        return ""
    return re.sub(r"^(\d+)[.,]00?$", r"\1", unicodedata.normalize("NFKC", cell))


def with_zeros_of(known: str | None, code: str) -> str:
    """The known code, if this is what is left of it without its leading zeros."""
    is_same = known and code.isdecimal() and known == code.zfill(len(known))
    return known if known and is_same else code


def parse_flag(cell: str) -> bool:
    """Yes or no. An empty cell is no."""
    word = keyword(parse_code(cell))
    if cell in _TICKS or word in _YES:
        return True
    if is_blank(cell) or word in _NO:
        return False
    raise InputError("sheet_yes_or_no", value=cell[:_LONGEST_SHOWN])


def split_names[T](
    cell: str, find: Callable[[str], T | None]
) -> tuple[list[T], list[str]]:
    """What a cell's names stand for, and the unknown ones. A name may have a comma."""
    parts, start = _BETWEEN_NAMES.split(cell), 0
    found, unknown = list[T](), list[str]()
    while start < len(parts):
        longest = min(len(parts), start + _MOST_PARTS_OF_A_NAME)
        for end in range(longest, start, -2):
            if (known := find(name := "".join(parts[start:end]).strip())) is not None:
                found.append(known)
                break
        else:
            unknown += [] if is_blank(name) else [name]
        start = end + 1
    return found, unknown


def _digits(cell: str) -> str:
    found = _NUMBER.search("".join(cell[:_LONGEST_SHOWN].split()))
    return found[0].rstrip(".,") if found else ""
