"""The cards in a cell, in the notation that their column has. No I/O."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator
import re

from ..access.model.people import Card
from ..base.entities.cards import plain_text
from ..links.errors import InputError
from ..sheets.cells import Figure, Power
from ..sheets.values import is_blank

_PAIR = r"\d{1,3} *[-,:./ ] *\d{1,5}(?![\w:-])"
_ONE_CARD = re.compile(
    "|".join(
        (
            r"EM-?MARINE? *\[\w+\] *\d+, *\d+",
            r"[0-9A-F]{2}([-: ])[0-9A-F]{2}(\1[0-9A-F]{2}){2,}(?!\w)",
            _PAIR,
            r"[^\s,;|]+",
        )
    ),
    re.ASCII,
)
_RUN = re.compile(r"[0-9A-F]+")
_DATE = re.compile(r"\d{4}-\d\d-\d\d")
# A spreadsheet takes 087,31770 for a fraction, and saves 87,3177.
_FRACTION = re.compile(r"(0|[1-9]\d{0,2})[.,](\d{0,4}[1-9])")
_PRINTED, _SHORT = 10, 8
# The fewest digits that are read as a pair. One more would also be read as hex.
_PAIR_DIGITS = 7
_PAIR_LIMITS = (256, 65536)
_PAIR_SPLIT = 100_000


class CardReader:
    """Reads the cards of one column, and puts back the zeros that they have lost."""

    def __init__(self, cells: Iterable[str]) -> None:
        texts = [text for cell in cells for text in _split(cell)]
        runs = [text for text in texts if _RUN.fullmatch(text)]
        numbers = [text for text in runs if text.isdecimal()]
        widths = Counter(len(t) + len(t) % 2 for t in runs if not t.isdecimal())
        width, in_hex = max(widths.items(), key=lambda each: each[1], default=(0, 0))
        self._is_hex = in_hex > len(numbers)
        if not (self._is_hex or width in (_SHORT, _PRINTED)):
            width = _PAIR_DIGITS if all(map(_may_be_a_pair, numbers)) else _PRINTED
        self._width = width
        pairs = (text for text in texts if re.fullmatch(r"\d{1,3}[.,]\d+", text))
        self._has_fractions = all(map(_FRACTION.fullmatch, pairs))

    def cards(self, cell: str, own: Collection[str] = ()) -> list[Card]:
        """A cell's cards. Those that the person has already keep their spelling."""
        if isinstance(cell, Power):
            raise InputError("sheet_digits_lost")
        spellings = {plain_text(text) for text in own}
        return [
            Card.parse(text if text in spellings else self._whole(text, cell))
            for text in _split(cell)
        ]

    def _whole(self, text: str, cell: str) -> str:
        if _DATE.fullmatch(text):
            raise InputError("sheet_became_a_date")
        is_short = (found := _FRACTION.fullmatch(text)) and len(found[2]) < 5
        if is_short and (self._has_fractions or isinstance(cell, Figure)):
            raise InputError("sheet_card_fraction", value=text)
        if not _RUN.fullmatch(text) or len(text) > self._width:
            return text
        if text.isdecimal():
            return ("0x" if self._is_hex else "") + text.zfill(self._width)
        return text.zfill(self._width) if self._is_hex else text


def _split(cell: str) -> Iterator[str]:
    """Each card of a cell. An id's bytes, or the two numbers of a pair, are one."""
    for line in plain_text(cell).splitlines():
        for found in _ONE_CARD.finditer(re.sub(r"^(\d{4,})[.,]0$", r"\1", line)):
            # Other systems write 0 for no card.
            if not is_blank(text := found[0].strip("'")) and text.strip("0"):
                yield text


def _may_be_a_pair(digits: str) -> bool:
    """Whether eight digits may be the two numbers of Wiegand 26, run together."""
    if len(digits) > _SHORT:
        return False
    facility, number = divmod(int(digits), _PAIR_SPLIT)
    return 0 < facility < _PAIR_LIMITS[0] and number < _PAIR_LIMITS[1]
