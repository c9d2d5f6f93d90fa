"""The fields that the user has defined, as sensors and as statistics."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import astuple, dataclass
from typing import Any, Self

from homeassistant.components.sensor import SensorStateClass
from homeassistant.const import CONF_NAME

from ...base.descriptions import Key, SensorDescription
from ...meters.counting import Counter
from ...meters.journal import Note, Reading
from ...meters.meter import KINDS, Meter, Quantity
from ...protocols.pulsar.fields import TYPES, Layout
from .options import CONF_FIELDS, CONF_TRANSMITTERS

QUANTITIES = {kind: quantity for kind, quantity in KINDS.items() if quantity.unit} | {
    "number": Quantity(None)
}
# In a second: 360 m³/h, and 10 MW. A faster step is another kind of message.
_FASTEST = {"water": 0.1, "gas": 0.1, "heat_gcal": 0.003}
_FASTEST_KWH = 3.0
# A step is large if it takes the fastest meter this many seconds.
_LARGE_STEP = 20


def layout_of(options: Mapping[str, Any]) -> Layout:
    """The layout in a field's options."""
    return Layout(*(options[key] for key in ("offset", "type", "byte_order", "scale")))


def body_of(note: Note) -> bytes:
    """The body in a message's note."""
    return bytes.fromhex(note.content["attributes"]["body"])


@dataclass(frozen=True, slots=True)
class Field:
    """One field of one transmitter. It is a meter, or else a plain number."""

    layout: Layout
    key: Key[float]
    name: str
    meter: Meter | None

    @classmethod
    def from_options(
        cls, address: str, number: str, options: Mapping[str, Any]
    ) -> Self:
        layout, key = layout_of(options), Key[float](f"field_{number}")
        if not QUANTITIES[options["kind"]].unit:
            return cls(layout, key, options[CONF_NAME], None)
        fastest = _FASTEST.get(options["kind"], _FASTEST_KWH) / layout.scale
        meter = Meter(
            key=f"pulsar_{address}_{number}",
            # Another layout is another series, which the stored bodies fill anew.
            series="_".join(map(str, ("pulsar", address, *astuple(layout)))),
            sensor_key=key,
            owner=address,
            label=options[CONF_NAME],
            counter=Counter(fastest, TYPES[layout.type].modulus, fastest * _LARGE_STEP),
            kind=options["kind"],
            weight=layout.scale,
            shows_dial=True,
            prices=options.get("prices", {}),
        )
        return cls(layout, key, options[CONF_NAME], meter)

    def number_sensor(self) -> SensorDescription[float]:
        return SensorDescription(
            key=self.key, name=self.name, state_class=SensorStateClass.MEASUREMENT
        )


def fields_of(address: str, options: Mapping[str, Any]) -> list[Field]:
    """A followed transmitter's own fields, and those for all of its type."""
    descriptor = options[CONF_TRANSMITTERS][address]["descriptor"]
    return [
        Field.from_options(address, number, field)
        for number, field in options[CONF_FIELDS].items()
        if field["transmitter"] == address or field.get("descriptor") == descriptor
    ]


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
