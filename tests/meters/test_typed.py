"""Dials, weights, prices and hours, as people type them."""

import pytest

from custom_components.fieldlink.meters.model import typed
from custom_components.fieldlink.meters.model.entries import Exchange, Kind, Weight
from custom_components.fieldlink.meters.model.prices import (
    PriceChange,
    ZoneChange,
    hours_text,
)
from tests.common import attempt, error, field_error

from .installation import WIRED, configured

WATER, POWER, HEAT = (
    configured(Kind(kind=kind)) for kind in ("water", "electricity", "heat_gcal")
)
NO_NUMBER, AMBIGUOUS = error("invalid_number"), error("ambiguous_number")


def wrong_unit(expected):
    return error("meter_wrong_unit", expected=expected)


@pytest.mark.parametrize(
    ("text", "unit", "expected"),
    [
        ("12,5 М³", "m³", 12.5),
        ("kWh 1'234.", "kWh", 1234),
        ("1.234,5 кВт·ч", "kWh", 1234.5),
        ("1,234.5", "kWh", 1234.5),
        ("0", None, 0),
        (",5", None, 0.5),
        ("1.5, m3", "m³", 1.5),
        ("5 ч", "h", 5),
        (1e12, None, 1e12),
        ("1".zfill(200), None, 1),
        ("1".zfill(201), None, NO_NUMBER),
        (1.1e12, None, NO_NUMBER),
        ("many", None, NO_NUMBER),
        ("5 kWh", "m³", wrong_unit("m³")),
        ("5 kWh", None, wrong_unit("1")),
    ],
)
def test_a_dial_and_an_amount(text, unit, expected):
    assert attempt(typed.parse_dial, text, unit) == expected
    assert attempt(typed.parse_amount, text, unit) == expected


def test_neither_is_negative():
    assert attempt(typed.parse_dial, "-0.5", None) == error("meter_negative_dial")
    assert attempt(typed.parse_amount, "-0.5", None) == error("meter_negative_amount")


@pytest.mark.parametrize(
    ("text", "meter", "expected"),
    [
        ("10 L/imp", WATER, 0.01),
        ("1e9", WATER, 1e6),
        ("800 imp/kWh", POWER, 0.00125),
        ("1e-6", POWER, 1e6),
        (1.125, WATER, 0.001125),
        ("1.125", WATER, AMBIGUOUS),
        ("1.125", configured(meter=WIRED), 1.125),
        ("1000000001", WATER, error("invalid_weight")),
        ("0", WATER, error("invalid_weight")),
        ("10 imp", WATER, wrong_unit("L")),
        ("10 L", HEAT, wrong_unit("imp/Gcal")),
        ("10 imp", configured(), wrong_unit("1")),
    ],
)
def test_a_weight_as_the_form_states_it(text, meter, expected):
    assert attempt(typed.parse_weight, text, meter) == expected


@pytest.mark.parametrize(
    ("text", "kind", "expected"),
    [
        ("1 imp = 10 L", "water", 0.01),
        ("0,01 m3/imp", "water", 0.01),
        ("100 imp/m³", "gas", 0.01),
        ("2 imp/L", "water", 0.0005),
        ("1", "water", 0.001),
        ("10", "water", 0.01),
        ("800", "electricity", 0.00125),
        ("2 Wh", "electricity", 0.002),
        ("3.200 Wh", "electricity", AMBIGUOUS),
        ("3.200 imp/kWh", "electricity", AMBIGUOUS),
        ("3.200", "electricity", AMBIGUOUS),
        ("0.01", "water", error("meter_weight_unit", example="10 L")),
        ("10 L", "heat", error("meter_weight_unit", example="1000 imp/kWh")),
    ],
)
def test_a_weight_as_the_meter_is_marked(text, kind, expected):
    assert attempt(typed.parse_marked_weight, text, kind) == expected


@pytest.mark.parametrize(
    ("kind", "mark"), [("water", "1.25 L"), ("heat", "800 imp/kWh")]
)
def test_a_weight_is_shown_as_it_is_marked(kind, mark):
    assert (
        typed.weight_mark(configured(Kind(kind=kind), Weight(weight=0.00125))) == mark
    )


@pytest.mark.parametrize(
    ("header", "unit", "expected"),
    [
        ("", "m³", None),
        ("RUB per M3", "m³", None),
        ("кВт·ч", "kWh", None),
        ("м3 или кВт ч", "kWh", None),
        ("kWh", "m³", "m³"),
        ("m3 x1000", "m³", "m³"),
        ("m3", None, "1"),
    ],
)
def test_a_headers_unit_has_to_be_the_meters(header, unit, expected):
    refusal = expected and error("meter_header_unit", expected=expected)
    assert attempt(typed.require_unit_in, header, unit) == refusal


@pytest.mark.parametrize(
    ("text", "unit", "expected"),
    [
        ("45,5 руб. за м3", "m³", 45.5),
        ("€0/h", "h", 0),
        ("1.234", "kWh", 1.234),
        ("1.230", "kWh", AMBIGUOUS),
        ("1.234", "Gcal", AMBIGUOUS),
        (1.234, "Gcal", 1.234),
        ("-0.5", "kWh", error("negative_price")),
        ("5/MWh", "kWh", error("meter_wrong_price_unit", expected="kWh")),
        ("5/kWh", None, error("meter_wrong_price_unit", expected="1")),
    ],
)
def test_a_price(text, unit, expected):
    assert attempt(typed.parse_price, text, unit) == expected


@pytest.mark.parametrize(
    ("text", "spans", "shown"),
    [
        ("—", (), ""),
        ("23:00 - 7.30", ((1380, 1440), (0, 450)), "23:00-07:30"),
        (";7-10, 17:05-24;", ((420, 600), (1025, 1440)), "07:00-10:00, 17:05-24:00"),
        ("23-0", ((1380, 1440),), "23:00-24:00"),
        ("0-24", ((0, 1440),), "00:00-24:00"),
        ("0-7", ((0, 420),), "00:00-07:00"),
    ],
)
def test_hours(text, spans, shown):
    assert (typed.parse_hours(text), hours_text(spans)) == (spans, shown)


@pytest.mark.parametrize("text", ["night", "7-7", "7-24:01", "25-7"])
def test_what_is_no_hours(text):
    assert attempt(typed.parse_hours, text) == error("meter_invalid_hours")


def test_details():
    assert [typed.parse_text(t) for t in (None, " a\0b  c", "x" * 100)] == [
        "",
        "a b c",
        "x" * 100,
    ]
    assert attempt(typed.parse_text, "x" * 101) == error(
        "meter_text_too_long", limit=100
    )
    assert [typed.parse_verify_by(t) for t in ("", "31.01.2030")] == ["", "2030-01-31"]


def test_an_exchange():
    fields = {
        "first_reading": "1 m3",
        "final_reading": "2 m3",
        "weight": "10",
        "serial": " S ",
        "transmitter": 77,
    }
    assert typed.parse_exchange(fields, WATER, 5) == Exchange(
        since=5, first_reading=1, final_reading=2, weight=0.01, serial="S", source="77"
    )
    assert typed.parse_exchange({"weight": " "}, WATER, 5) == Exchange(since=5)
    for name in ("first_reading", "final_reading", "weight"):
        assert field_error(typed.parse_exchange, {name: "x"}, WATER, 5) == (
            name,
            NO_NUMBER,
        )
    assert attempt(typed.parse_exchange, {}, configured(), 5) == error(
        "meter_not_described", name="Name"
    )


def test_one_price_for_many_meters():
    fields = {"price": "5/kWh", "price_3": "2/kWh", "hours_3": "0-1"}
    zones = ZoneChange(), ZoneChange(2, ((0, 60),))
    parse = typed.parse_price_for_all
    assert (
        parse(fields, [POWER])
        == parse(fields, [POWER, POWER])
        == PriceChange(base=5, zones=zones)
    )
    assert attempt(parse, fields, [POWER, WATER]) == error("meter_price_mixed_kinds")
    assert field_error(parse, {}, [POWER]) == ("price", error("meter_price_missing"))
