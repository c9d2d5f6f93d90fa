"""Parses dials, weights, prices and hours as people type them. No I/O."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
import re
from typing import Any, NamedTuple

from ...base.runtime.parsing import parse_day, parse_number, reading_field
from ...links.errors import InputError
from .changes import require_described
from .configured import ConfiguredMeter
from .entries import DetailName, Exchange
from .meter import KINDS
from .prices import MINUTES_IN_A_DAY, ZONE_FIELDS, Hours, PriceChange, ZoneChange

_LARGEST = 1e12
_LONGEST_TEXT = 200
_LONGEST_DETAIL = 100
_NUMBER = re.compile(r"([^\d+−-]*?)([+−-]?[.,]?\d[\d.,']*(?:e[+-]?\d+)?)(\D.*)?")
# How each unit is written, in lower case and with no spaces or punctuation.
_SPELLINGS = {
    "m³": r"[mм][3³]|куб\w*|мкуб|cbm|cum",
    "kWh": r"kwh|квтч\w*",
    "Gcal": r"gcal|гкал",
    None: r"imp\w*|pulses?|имп\w*",
}
_LITRE = r"l|л|lit(re|er)s?|литр\w*|dm[3³]|дм[3³]"
_PULSE_WORD = r"(imp|pulses?|имп(ульс(а|ов)?)?)"
_PULSES = _PULSE_WORD + r"((per|на)?({unit}))?"
_PER_PULSE = r"(per|на)?(imp|pulse|имп)\w*"
_ONE_PULSE = re.compile(r"(?i)^\s*1\s*(imp|pulse|имп)[\w.]*\s*[=:-]")
_SMALLER_UNITS: dict[str | None, dict[str, float]] = {
    "m³": {_LITRE: 0.001},
    "kWh": {"wh|втч": 0.001},
    "Gcal": {"mcal|мкал": 0.001},
}
# Codes by name, as any three letters could also be a unit, such as MWh.
_CODES = (
    "aed amd aud azn bam bgn brl byn cad chf cny czk dkk eur gbp gel huf ils inr jpy "
    "kgs kzt mdl mxn nok nzd pln ron rsd rub rur sek sgd thb tjs tmt try uah usd "
    "uzs zar"
)
_CURRENCY = r"[$£¤¥֏₠-⃀]|руб[а-я]*|р|грн|тг|сом|сум|zł|kč|kr|" + "|".join(
    _CODES.split()
)
_BESIDE_A_UNIT = (
    rf"{_CURRENCY}|per|за|unit|ед\w*|м|or|или|current|initial|start\w*|текущ\w+|начал\w+"
    r"|с|ндс|incl|vat"
)
_DASH = "[-‐‑–—−]"
_TIME = r"(\d\d?)(?:[:.]([0-5]\d))?"
_TIME_SPAN = re.compile(_TIME + _DASH + _TIME)


class WeightField(NamedTuple):
    """The form's field for a kind's weight, with the usual values first."""

    name: str
    presets: tuple[str, ...]

    def shown(self, weight: float) -> str:
        return f"{weight * 1000 if self is _LITRES_PER_PULSE else 1 / weight:.10g}"


_LITRES_PER_PULSE = WeightField("litres_per_pulse", ("10", "1", "100", "1000"))
WEIGHT_FIELDS = {
    "water": _LITRES_PER_PULSE,
    "gas": _LITRES_PER_PULSE,
    "electricity": WeightField(
        "pulses_per_kwh", ("1000", "500", "800", "1600", "3200", "6400")
    ),
    "heat": WeightField("pulses_per_kwh", ("1", "10", "100")),
    "heat_gcal": WeightField("pulses_per_gcal", ("1000", "100", "10000")),
}


def dial_digits(typed: object, unit: str | None) -> str:
    """A dial's number without its unit."""
    digits, words = _split(typed)
    if words and not re.fullmatch(_SPELLINGS.get(unit, "h|ч"), words):
        raise InputError("meter_wrong_unit", expected=unit or "1")
    if parse_number(digits) < 0:
        raise InputError("meter_negative_dial")
    return digits


def parse_dial(typed: object, unit: str | None) -> float:
    """A reading of a dial, with or without its unit."""
    return _value(dial_digits(typed, unit))


def parse_amount(typed: object, unit: str | None) -> float:
    """An amount of use, with or without its unit."""
    if _value(_split(typed)[0]) < 0:
        raise InputError("meter_negative_amount")
    return parse_dial(typed, unit)


def weight_field_of(configured: ConfiguredMeter) -> WeightField | None:
    """How a meter's weight is typed. None is as a plain factor."""
    return None if configured.meter.kind else WEIGHT_FIELDS.get(configured.kind)


def parse_weight(typed: object, configured: ConfiguredMeter) -> float:
    """Units in one count, from a weight as this meter's form states it."""
    digits, words = _split(typed)
    field = weight_field_of(configured)
    is_litres, unit = field is _LITRES_PER_PULSE, configured.quantity.unit
    spelling = (
        f"({_LITRE})({_PER_PULSE})?"
        if is_litres
        else _PULSES.format(unit=_SPELLINGS[unit])
    )
    if words and not (field and re.fullmatch(spelling, words)):
        expected = "L" if is_litres else f"imp/{unit}" if field else "1"
        raise InputError("meter_wrong_unit", expected=expected)
    number = _weight_number(digits, typed if field else None)
    if field is None:
        return number
    return number / 1000 if is_litres else 1 / number


def parse_marked_weight(typed: object, kind: str) -> float:
    """Units in one count, from a weight with the unit that the meter is marked in."""
    unit = KINDS[kind].unit
    digits, words = _split(_ONE_PULSE.sub("", str(typed)))
    sizes = {_SPELLINGS[unit]: 1.0} | _SMALLER_UNITS.get(unit, {})
    for spelling, size in sizes.items():
        if re.fullmatch(f"({spelling})({_PER_PULSE})?", words):
            return _weight_number(digits, typed) * size
        if re.fullmatch(f"{_PULSE_WORD}(per|на|в)?({spelling})", words):
            return size / _weight_number(digits, typed)
    field = WEIGHT_FIELDS[kind]
    # Other systems list the units in a pulse, so 0.01 may be litres or cubic metres.
    if words or _value(digits) < 1:
        example = "10 L" if field is _LITRES_PER_PULSE else f"1000 imp/{unit}"
        raise InputError("meter_weight_unit", example=example)
    number = _weight_number(digits, typed)
    return number / 1000 if field is _LITRES_PER_PULSE else 1 / number


def require_unit_in(header: str, unit: str | None) -> None:
    """Raise unless all that follows a column's name fits a meter with this unit."""
    words = re.findall(r"\w+", re.sub(r"[·⋅*]|\s(?=ч\b)", "", header.lower()))
    units = [word for word in words if not re.fullmatch(_BESIDE_A_UNIT, word)]
    # A list of several kinds names the unit of each.
    known = [u for u in _SPELLINGS for w in units if re.fullmatch(_SPELLINGS[u], w)]
    if len(known) < len(units) or (units and unit not in known):
        raise InputError("meter_header_unit", expected=unit or "1")


def weight_mark(configured: ConfiguredMeter) -> str:
    """A meter's present weight, as `parse_marked_weight` reads it."""
    field = WEIGHT_FIELDS[configured.kind]
    unit = "L" if field is _LITRES_PER_PULSE else f"imp/{configured.quantity.unit}"
    return f"{field.shown(configured.weight_at())} {unit}"


def _weight_number(digits: str, typed: object) -> float:
    # Meters have "3.200" or "3,200" printed on them, and it means thousands there.
    if isinstance(typed, str) and re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", digits):
        raise InputError("ambiguous_number")
    if not 1e-6 <= (number := _value(digits)) <= 1e9:
        raise InputError("invalid_weight")
    return number


def parse_price(typed: object, unit: str | None) -> float:
    """A price, with or without a currency and "per unit"."""
    digits, words = _split(typed)
    per_unit = f"(per|за)?({_SPELLINGS.get(unit, 'h|ч')})"
    if not re.fullmatch(f"({_CURRENCY})?({per_unit})?", words):
        raise InputError("meter_wrong_price_unit", expected=unit or "1")
    # Heat costs thousands, and nobody ends three decimals with a zero.
    last_digit = r"\d" if unit == "Gcal" else "0"
    if isinstance(typed, str) and re.fullmatch(
        rf"[1-9]\d{{0,2}}[.,]\d\d{last_digit}", digits
    ):
        raise InputError("ambiguous_number")
    if (price := _value(digits)) < 0:
        raise InputError("negative_price")
    return price


def parse_hours(typed: object) -> Hours:
    """Parts of a day, such as "23:00-07:00" or "7-10, 17-21". A dash is none."""
    text, spans = "".join(str(typed)[:_LONGEST_TEXT].split()), []
    if re.fullmatch(_DASH, text):
        return ()
    for part in re.split("[,;]", text.strip(",;")):
        if not (found := _TIME_SPAN.fullmatch(part)):
            raise InputError("meter_invalid_hours")
        start, end = (60 * int(found[n]) + int(found[n + 1] or 0) for n in (1, 3))
        if start == end or max(start, end) > MINUTES_IN_A_DAY:
            raise InputError("meter_invalid_hours")
        spans += (
            [(start, end)] if start < end else [(start, MINUTES_IN_A_DAY), (0, end)]
        )
    return tuple(span for span in spans if span[0] < span[1])


def _split(typed: object) -> tuple[str, str]:
    """The number in a text, and the words around it."""
    text = "".join(str(typed).lower().split())
    if len(text) > _LONGEST_TEXT or not (found := _NUMBER.fullmatch(text)):
        raise InputError("invalid_number")
    digits = found[2].replace("'", "").rstrip(".,")
    if "." in digits and "," in digits:
        # The mark that comes first groups thousands.
        digits = digits.replace(min(".,", key=digits.index), "")
    return digits, re.sub(r"[./·⋅*^()×-]", "", found[1] + (found[3] or ""))


def _value(digits: str) -> float:
    if abs(number := parse_number(digits)) > _LARGEST:
        raise InputError("invalid_number")
    return number


def parse_text(typed: object) -> str:
    """A name, an account or a serial number, with single spaces."""
    text = "".join(sign if sign.isprintable() else " " for sign in str(typed or ""))
    if len(text := " ".join(text.split())) > _LONGEST_DETAIL:
        raise InputError("meter_text_too_long", limit=_LONGEST_DETAIL)
    return text


def parse_verify_by(typed: object) -> str:
    """A day in its stored form, or nothing."""
    day = parse_day(typed)
    return day.isoformat() if day else ""


TEXT_DETAILS: dict[DetailName, Callable[[object], str]] = {
    "account": parse_text,
    "serial": parse_text,
    "verify_by": parse_verify_by,
}
"""The details that are typed as text, each with its parser."""


def parse_exchange(
    typed: Mapping[str, Any], configured: ConfiguredMeter, at: int
) -> Exchange:
    """The fields of an exchange, which the form and the action share."""
    require_described(configured)
    dial = partial(parse_dial, unit=configured.quantity.unit)
    weight = partial(parse_weight, configured=configured)
    with reading_field("first_reading"):
        first = dial(typed["first_reading"]) if "first_reading" in typed else None
    return Exchange(
        since=at,
        first_reading=first,
        final_reading=parse_field(typed, "final_reading", dial),
        weight=parse_field(typed, "weight", weight),
        serial=parse_field(typed, "serial", parse_text),
        source=parse_field(typed, "transmitter", parse_text),
    )


def parse_price_change(typed: Mapping[str, Any], unit: str | None) -> PriceChange:
    """A price and its zones, which the forms and the action share."""
    price = partial(parse_price, unit=unit)
    zones = tuple(
        ZoneChange(
            parse_field(typed, name, price), parse_field(typed, hours, parse_hours)
        )
        for name, hours in ZONE_FIELDS
    )
    return PriceChange(base=parse_field(typed, "price", price), zones=zones)


def parse_price_for_all(
    typed: Mapping[str, Any], meters: Sequence[ConfiguredMeter]
) -> PriceChange:
    """One price for many meters. Those have to be of one kind."""
    if len({each.kind for each in meters}) > 1:
        raise InputError("meter_price_mixed_kinds")
    change = parse_price_change(typed, meters[0].quantity.unit)
    if change.base is None:
        with reading_field("price"):
            raise InputError("meter_price_missing")
    return change


def parse_field[T](
    typed: Mapping[str, Any], name: str, parse: Callable[[Any], T]
) -> T | None:
    """One field's value, or None if it is empty. An error is shown at that field."""
    if (value := typed.get(name)) is None or not str(value).strip():
        return None
    with reading_field(name):
        return parse(value)
