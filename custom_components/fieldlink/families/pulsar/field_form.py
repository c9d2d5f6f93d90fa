"""The fields of a receiver's forms: the transmitters, and one field of a message."""

from collections.abc import Collection, Mapping
from dataclasses import asdict
from decimal import Decimal
import re
from typing import Any, cast

from homeassistant.const import CONF_NAME
from homeassistant.core import HomeAssistant
from probatio import Optional

from ...base.forms.fields import TYPED_NUMBER, choice, number_box, pick, with_defaults
from ...base.runtime.parsing import parse_number, reading_field
from ...base.runtime.text import translated
from ...links.errors import InputError
from ...meters import PriceFields, dial_digits
from ...protocols.pulsar.fields import Match, find
from ...protocols.pulsar.fragments import MAX_BODY
from ...protocols.pulsar.kinds import Sample
from ...protocols.pulsar.layout import BYTE_ORDERS, TYPES, Layout
from ...protocols.pulsar.records import Listed
from .definitions import usual_name
from .readings import QUANTITIES
from .settings import CONF_TRANSMITTERS, FieldSettings

_MATCHES_SHOWN = 5
_BYTES_IN_A_ROW = 10
_USUAL = Layout(0, "u32", "little", 0.001)
_FIELDS = {
    CONF_NAME: str,
    "offset": number_box(0, MAX_BODY - 1),
    "type": choice(TYPES, "field_type"),
    "byte_order": choice(BYTE_ORDERS, "byte_order"),
    "scale": TYPED_NUMBER,
    "reuse": bool,
}


def transmitter_field(
    hass: HomeAssistant, listing: Mapping[int, Listed], followed: Collection[str]
) -> dict[Any, Any]:
    """The heard transmitters. The strongest, likely the user's own, come first."""
    labels = {
        str(listed.address): translated(
            hass,
            "common.transmitter_heard",
            address=f"{listed.address} (0x{listed.address:08X})",
            signal=listed.signal,
            date=f"{listed.heard_at:%Y-%m-%d %H:%M}" if listed.heard_at else "—",
        )
        for listed in sorted(listing.values(), key=lambda item: -item.signal)
    }
    labels |= {address: address for address in followed if address not in labels}
    key = Optional(CONF_TRANSMITTERS, default=list(followed))
    return {key: pick(labels, multiple=True)}


@reading_field("dial")
def matches(samples: list[Sample], typed: str, unit: str | None) -> list[Match]:
    """The best layouts for a dial's number, as it was typed."""
    dial = dial_digits(typed, unit) if unit else typed
    fraction = re.search(r"[.,](\d*)", "".join(dial.split()))
    last_digit = 10.0 ** -min(len(fraction[1]) if fraction else 0, 9)
    if not (found := find(samples, parse_number(dial), last_digit, unit)):
        raise InputError("pulsar_no_match")
    return found[:_MATCHES_SHOWN]


def label(hass: HomeAssistant, layout: Layout, body: bytes) -> str:
    """A proposal in a list."""
    return translated(
        hass,
        "common.field_match",
        value=f"{layout.value(body):.12g}",
        offset=layout.offset,
        type=translated(hass, f"selector.field_type.options.{layout.type}"),
        order=translated(hass, f"selector.byte_order.options.{layout.byte_order}"),
    )


def dump(body: bytes) -> str:
    """The body as a block of code, with each row's offset."""
    rows = (
        f"{start:>3}: {body[start : start + _BYTES_IN_A_ROW].hex(' ')}"
        for start in range(0, len(body), _BYTES_IN_A_ROW)
    )
    return "\n".join(("```", *rows, "```"))


def blank_field(hass: HomeAssistant, transmitter: str, kind: str) -> FieldSettings:
    """A new field, with the likeliest layout."""
    name = usual_name(hass, kind)
    return with_layout({"name": name, "transmitter": transmitter, "kind": kind}, _USUAL)


def with_layout(field: Mapping[str, Any], layout: Layout) -> FieldSettings:
    """The same field in another place."""
    return cast("FieldSettings", {**field, **asdict(layout)})


def fields(field: FieldSettings, prices: PriceFields) -> dict[Any, Any]:
    """The form, filled in with what is known."""
    scale = f"{Decimal(str(field['scale'])).normalize():f}"
    values = {**field, "scale": scale, "reuse": "descriptor" in field}
    is_meter = QUANTITIES[field["kind"]].unit
    return with_defaults(_FIELDS, values) | (prices.fields() if is_meter else {})


def updated(
    field: FieldSettings, typed: Mapping[str, Any], descriptor: int | None
) -> FieldSettings:
    """The field after the form."""
    with reading_field("scale"):
        if not 1e-12 <= (scale := parse_number(typed["scale"])) <= 1e9:
            raise InputError("invalid_weight")
    layout = Layout(typed["offset"], typed["type"], typed["byte_order"], scale)
    field = with_layout(field, layout)
    field["name"] = typed[CONF_NAME].strip()[:100] or field["name"]
    field.pop("descriptor", None)
    if typed["reuse"] and descriptor is not None:
        field["descriptor"] = descriptor
    return field
