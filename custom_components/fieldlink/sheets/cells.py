"""The text of a cell: where it came from, and how it is kept from being a formula."""

import re
import unicodedata

from ..links.errors import InputError

_ERROR_VALUE = r"#(N/A|Н/Д|DIV/0!|ДЕЛ/0!|[A-ZА-Я]+[!?]|#+)"
_SIGNS = r"(?=[=+\-@])"
# A spreadsheet would take these for a formula, a number, a date or an error.
_NOT_TEXT = re.compile(rf"'*(\s*[=+\-@＝＋－＠]|[\d\s.,:/%eE+-]+$|{_ERROR_VALUE}$)")
# One that expects the other separator begins a cell after this one.
_BEFORE_A_FORMULA = re.compile(rf"([,;]\s*'*){_SIGNS}")
_MARK_BEFORE_A_FORMULA = re.compile(rf"([,;]\s*'*)'{_SIGNS}")
_POWER_OF_TEN = re.compile(r"\d([.,]\d+)?[eE]\+\d+")
_INVISIBLE = re.compile("[\r\u00ad\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff]")
_LIKE_A_SPACE = re.compile("[\0-\t\x0b-\x1f\x7f-\xa0\u2007\u202f\ufffe\uffff]")


class Figure(str):
    """A cell that holds a number, so its point is a decimal one."""

    __slots__ = ()


class Power(Figure):
    """A number that is shown as a power of ten."""

    __slots__ = ()


class Stamp(str):
    """A cell that holds a date or a time, as ISO text."""

    __slots__ = ()


class Fault(str):
    """A cell with a formula's error, or with a formula that has no result."""

    __slots__ = ()


def escaped(text: str) -> str:
    """Text as a CSV cell that no spreadsheet takes for anything else."""
    text = _BEFORE_A_FORMULA.sub(r"\1'", text)
    return f"'{text}" if _NOT_TEXT.match(text) else text


def unescaped(text: str) -> str:
    """The reverse of `escaped`. The marks outlast saving in either format."""
    if "'" not in text:
        return text
    if text[0] == "'" and _NOT_TEXT.match(text):
        text = text[1:]
    return _MARK_BEFORE_A_FORMULA.sub(r"\1", text)


def cleaned(text: str) -> str:
    """Text without outer spaces and the signs that show nothing. Lines stay."""
    # That is how Excel stores a carriage return.
    text = text.replace("_x000D_", "")
    if not text.isprintable():
        text = re.sub("\r(?!\n)", "\n", text)
        text = _LIKE_A_SPACE.sub(" ", _INVISIBLE.sub("", text))
    return unicodedata.normalize("NFC", text).strip()


def from_text(text: str) -> str:
    """A cell of a CSV file."""
    if text.startswith("#") and re.fullmatch(_ERROR_VALUE, text):
        return Fault(text)
    return cleaned(unescaped(text.strip()))


def shows(cell: str, text: str) -> bool:
    """Whether a cell is what an export has made of this text, in either format."""
    return cell in (text, cleaned(text), cleaned(unescaped(text)))


def require_sound(cell: str, *, is_code: bool) -> None:
    """Raise for a spoilt cell. A code, such as a serial number, needs every digit."""
    if isinstance(cell, Fault):
        raise InputError("sheet_formula_failed")
    if is_code and isinstance(cell, Stamp):
        raise InputError("sheet_became_a_date")
    if is_code and _POWER_OF_TEN.fullmatch(cell):
        raise InputError("sheet_digits_lost")
    if "\ufffd" in cell or ("???" in cell and not re.search(r"[^\W\d]", cell)):
        raise InputError("sheet_letters_lost")
