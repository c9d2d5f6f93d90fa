"""The fields that the user has defined, as sensors and as statistics."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import astuple, dataclass
from typing import Any, Self

from homeassistant.components.sensor import SensorStateClass
from homeassistant.const import CONF_NAME

from ...base.descriptions import Key, SensorDescription
from ...meters.counting import Counter
from ...meters.journal import Note, Reading
from ...meters.meter import KINDS, Meter, Quantity, Scale
from ...protocols.pulsar.fields import TYPES, Layout

QUANTITIES = {kind: quantity for kind, quantity in KINDS.items() if quantity.unit} | {
    "number": Quantity(None)
}
# In a second: 360 m³/h, and 10 MW. A faster step is another kind of message.
_FASTEST = {"water": 0.1, "gas": 0.1, "heat_gcal": 0.003}
_FASTEST_KWH = 3.0


def layout_of(options: Mapping[str, Any]) -> Layout:
    """The layout in a field's options."""
    return Layout(*(options[key] for key in ("offset", "type", "byte_order", "scale")))


def body_of(note: Note) -> bytes:
    """The body in a message's note."""
    return bytes.fromhex(note.content["attributes"]["body"])


@dataclass(frozen=True, slots=True)
class Field:
    """One field of one transmitter. A plain number has no meter."""

    layout: Layout
    description: SensorDescription[float]
    meter: Meter | None

    @classmethod
    def from_options(
        cls, address: str, number: str, options: Mapping[str, Any]
    ) -> Self:
        layout, quantity = layout_of(options), QUANTITIES[options["kind"]]
        fastest = _FASTEST.get(options["kind"], _FASTEST_KWH)
        meter = Meter(
            key=f"pulsar_{address}_{number}",
            name=f"{options[CONF_NAME]} ({address})",
            # Another layout is another series, which the stored bodies fill anew.
            series="_".join(map(str, ("pulsar", address, *astuple(layout)))),
            quantity=quantity,
            counter=Counter(
                fastest / layout.scale, TYPES[layout.type].modulus, has_spikes=True
            ),
            scale=Scale.from_options({**options, "weight": layout.scale}),
        )
        description = SensorDescription(
            key=Key[float](f"field_{number}"),
            name=options[CONF_NAME],
            device_class=quantity.device_class,
            native_unit_of_measurement=quantity.unit,
            # A meter's statistic is imported. A second one would be counted twice.
            state_class=None if quantity.unit else SensorStateClass.MEASUREMENT,
            suggested_display_precision=3 if quantity.unit else None,
        )
        return cls(layout, description, meter if quantity.unit else None)


def readings(fields: Iterable[Field], notes: list[Note]) -> Iterator[Reading]:
    """What the messages that have a date say about the meters."""
    dated = [
        (n.at, body_of(n)) for n in notes if n.content["attributes"]["received_at"]
    ]
    for field in fields:
        for at, body in dated if field.meter else ():
            count = field.layout.count(body)
            if field.meter and count is not None and count >= 0:
                yield Reading(field.meter.series, at, float(count))
