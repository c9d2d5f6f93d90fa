"""A sample of each sheet: a made-up house of 39 flats. No I/O.

Its people have no doors and only groups of their own, so importing it opens nothing.
"""

from collections.abc import Iterator, Mapping
from datetime import date, timedelta
from itertools import product

from ..sheets.files import Cell

_FLATS, _RESIDENTS, _STAFF = 39, 144, 6
_FIRST_CARD = 16_000_000
# The first 14 digits of the first logger's IMEI, in a range that is for tests.
_FIRST_IMEI = 99_000_000_000_100
_HISTORY = timedelta(days=62)
# The name, kind, weight, price and usual dial of each of a flat's meters.
_METERS = (
    ("cold", "water", "10 L", 59.8, 120.0),
    ("hot", "water", "10 L", 272.14, 70.0),
    ("power", "electricity", "800 imp/kWh", 7.85, 4000.0),
)

type Words = Mapping[str, str]


def sample_people(words: Words, today: date) -> Iterator[dict[str, Cell]]:
    """The rows of the sample of people."""
    for number in range(1, _RESIDENTS + _STAFF + 1):
        is_staff = number > _RESIDENTS
        cards = [f"{_FIRST_CARD + number:010}"]
        if number % 10 == 0:
            cards.append(f"250,{10_000 + number}")
        groups = ["residents", "staff"] if is_staff else ["residents"]
        is_tenant = number % 7 == 0
        yield {
            "id": f"S{number:03}",
            "name": words["employee" if is_staff else "resident"].format(number=number),
            "cards": "; ".join(cards),
            "doors": "",
            "groups": "; ".join(words[name] for name in groups),
            "valid_from": today - _HISTORY if is_tenant else None,
            "valid_until": date(today.year + 1, 12, 31) if is_tenant else None,
            "suspended": words["yes" if number % 50 == 0 else "no"],
            "note": "" if is_staff else _area(words, (number - 1) % _FLATS + 1),
        }


def sample_meters(words: Words, today: date) -> Iterator[dict[str, Cell]]:
    """The rows of the sample of meters. The first logger has the common ones."""
    for flat, (number, meter) in product(range(_FLATS + 1), enumerate(_METERS, 1)):
        name, kind, weight, price, dial = meter
        common = words[name].format(area=_area(words, 0))
        yield {
            "imei": _imei(_FIRST_IMEI + flat),
            "key": f"sample-key-{flat:05}",
            "port": 10102,
            "listen_address": "",
            "input": number,
            "name": words[name].format(area=_area(words, flat)),
            "kind": words[kind],
            "weight": weight,
            "reading": dial + 3.25 * flat if flat else dial * _FLATS,
            "read_at": today - _HISTORY,
            "price": price,
            "area": _area(words, flat),
            "account": f"{100 + flat:06}" if flat else "",
            "serial": f"{400_000 + 10 * flat + number:08}",
            "verify_by": date(today.year + 2 + flat % 4, 1 + flat % 12, 15),
            "parent": common if flat else "",
        }


def _area(words: Words, flat: int) -> str:
    return words["flat"].format(number=flat) if flat else words["house"]


def _imei(start: int) -> str:
    """Fourteen digits, with Luhn's check digit."""
    doubled = (int(digit) * (1 + place % 2) for place, digit in enumerate(str(start)))
    return f"{start}{-sum(sum(divmod(each, 10)) for each in doubled) % 10}"
