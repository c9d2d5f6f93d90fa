"""The cards in a cell, in the notation that their column has. No I/O."""

from collections import Counter
from collections.abc import Collection, Iterator
import re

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
# It does the same to two cards, of which the second then has lost digits.
_TWO_AS_A_FRACTION = re.compile(r"([1-9]\d{3,})[.,](\d*[1-9])")
_MILLIONS = re.compile(r"(?<![\d,.])[1-9]\d{0,2}([ ,.'])\d{3}(\1\d{3})+(?![\d,.])")
_PRINTED, _SHORT, _FEWEST_DIGITS = 10, 8, 5
# The fewest digits that are read as a pair. One more would also be read as hex.
_PAIR_DIGITS = 7
_PAIR_LIMITS = (256, 65536)
_PAIR_SPLIT = 100_000
# Two in three numbers can be read as a pair, so as many in a row are no accident.
_FACILITIES_THAT_TELL = 30


class CardReader:
    """Reads the cards of one column, and puts back the zeros that they have lost."""

    def __init__(self, cells: Collection[str], *, is_hex: bool = False) -> None:
        marks = {found[1] for cell in cells for found in _MILLIONS.finditer(cell)}
        self._thousands = [rf"[1-9]\d{{0,2}}{re.escape(mark)}\d{{3}}" for mark in marks]
        texts = [text for cell in cells for text in self._split(cell)]
        runs = [text for text in texts if _RUN.fullmatch(text)]
        numbers = [text for text in runs if text.isdecimal()]
        widths = Counter(len(t) + len(t) % 2 for t in runs if not t.isdecimal())
        width, in_hex = max(widths.items(), key=lambda each: each[1], default=(0, 0))
        self._is_hex, self._is_pairs = is_hex or in_hex > len(numbers), False
        if is_hex and not width:
            width = _SHORT if all(len(n) <= _SHORT for n in numbers) else _PRINTED
        if not (self._is_hex or width in (_SHORT, _PRINTED)):
            width = _PAIR_DIGITS if all(map(_may_be_a_pair, numbers)) else _PRINTED
        if width == _PAIR_DIGITS:
            facilities = {int(each) // _PAIR_SPLIT for each in numbers}
            self._is_pairs = len(facilities) >= _FACILITIES_THAT_TELL
        self._width = width
        pairs = (text for text in texts if re.fullmatch(r"\d{1,3}[.,]\d+", text))
        self._has_fractions = all(map(_FRACTION.fullmatch, pairs))
        self.remark: InputError | None = None
        """Says how digits have been read, if not as they would be alone."""

    def texts(
        self, cell: str, own: Collection[str] = (), facility: str = ""
    ) -> list[str]:
        """A cell's cards, as a form takes them. The person's `own` stay as they are."""
        if isinstance(cell, Power):
            raise InputError("sheet_digits_lost")
        two = _TWO_AS_A_FRACTION.fullmatch(cell)
        if two and (isinstance(cell, Figure) or len(two[2]) < len(two[1])):
            raise InputError("sheet_card_fraction", value=cell)
        spellings, texts = {plain_text(text) for text in own}, []
        for text in self._split(cell):
            pair = re.fullmatch(r"(\d{1,3})[, ]+\d{1,5}", text)
            if facility and pair and pair[1].lstrip("0") != facility.lstrip("0"):
                raise InputError("sheet_one_card_or_two", value=text)
            if facility and _is_short(text):
                texts.append(f"{facility}:{text[-5:]}")
            else:
                texts.append(text if text in spellings else self._whole(text, cell))
        return texts

    def _whole(self, text: str, cell: str) -> str:
        if _DATE.fullmatch(text):
            raise InputError("sheet_became_a_date")
        is_short = (found := _FRACTION.fullmatch(text)) and len(found[2]) < 5
        if is_short and (self._has_fractions or isinstance(cell, Figure)):
            raise InputError("sheet_card_fraction", value=text)
        if not _RUN.fullmatch(text):
            return text
        # A number that begins with a zero has lost none.
        padded = text if text.startswith("0") else text.zfill(self._width)
        if not text.isdecimal():
            return padded if self._is_hex else text
        if self._is_pairs:
            self.remark = InputError("sheet_cards_are_pairs")
            return "{}:{}".format(*divmod(int(text), _PAIR_SPLIT))
        if self._is_hex and len(padded) == self._width:
            self.remark = InputError("sheet_cards_are_hex")
            return f"0x{padded}"
        return padded.zfill(_FEWEST_DIGITS)

    def _split(self, cell: str) -> Iterator[str]:
        """Each card of a cell. An id's bytes, or the two numbers of a pair, are one."""
        for part in re.split(r"[;|\n]", plain_text(cell)):
            line = _MILLIONS.sub(
                lambda found: re.sub(r"\D", "", found[0]), part.strip()
            )
            if any(re.fullmatch(grouped, line) for grouped in self._thousands):
                line = re.sub(r"\D", "", line)
            for found in _ONE_CARD.finditer(re.sub(r"^(\d{4,})[.,]0$", r"\1", line)):
                # Other systems write 0 for no card.
                if not is_blank(text := found[0].strip("'")) and text.strip("0"):
                    yield text


def _is_short(text: str) -> bool:
    """Whether it is a number that can be the second of a pair."""
    return bool(re.fullmatch(r"0*\d{1,5}", text)) and int(text[-5:]) < _PAIR_LIMITS[1]


def _may_be_a_pair(digits: str) -> bool:
    """Whether eight digits may be the two numbers of Wiegand 26, run together."""
    if len(digits) > _SHORT:
        return False
    facility, number = divmod(int(digits), _PAIR_SPLIT)
    return 0 < facility < _PAIR_LIMITS[0] and number < _PAIR_LIMITS[1]
