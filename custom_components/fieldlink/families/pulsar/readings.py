"""The fields that the user has defined, as sensors and as statistics."""

from collections.abc import Mapping
from dataclasses import astuple, dataclass
from typing import Any, Self

from homeassistant.components.sensor import SensorStateClass
from homeassistant.const import CONF_NAME

from ...base.entities.descriptions import Key, SensorDescription
from ...meters import KINDS, Counter, Meter, Quantity
from ...protocols.pulsar.fields import ORDINARY_USE
from ...protocols.pulsar.kinds import Sample
from ...protocols.pulsar.layout import TYPES, Layout
from ...storage.journal import JournalRecord
from .settings import PulsarSettings, prices_id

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


def body_of(record: JournalRecord) -> bytes:
    """The body in a message's record."""
    return bytes.fromhex(record.content["attributes"]["body"])


def sample_of(record: JournalRecord) -> Sample:
    """The time and body in a message's record."""
    return Sample(record.at, body_of(record))


def ordinary_step(options: Mapping[str, Any]) -> float:
    """The counts that a field may rise by between two messages."""
    use = ORDINARY_USE.get(QUANTITIES[options["kind"]].unit or "", 0)
    return float(use / options["scale"])


def channel_of(options: Mapping[str, Any]) -> int:
    """Tells apart the fields that lie at one place in different kinds of message."""
    return int(options.get("message", {}).get("channel", 0))


def meaning_of(options: Mapping[str, Any]) -> tuple[object, ...]:
    """What two fields share that are one reading."""
    return options["kind"], layout_of(options).place, channel_of(options)


@dataclass(frozen=True, slots=True)
class Field:
    """One field of one transmitter. It is a meter, or else a plain number."""

    number: str
    layout: Layout
    key: Key[float]
    name: str
    meter: Meter | None
    options: Mapping[str, Any]

    @classmethod
    def from_options(
        cls, address: str, number: str, options: Mapping[str, Any]
    ) -> Self:
        layout, key = layout_of(options), Key[float](f"field_{number}")
        if not QUANTITIES[options["kind"]].unit:
            return cls(number, layout, key, options[CONF_NAME], None, options)
        fastest = _FASTEST.get(options["kind"], _FASTEST_KWH) / layout.scale
        channel = [channel_of(options)] if channel_of(options) else []
        meter = Meter(
            key=f"pulsar_{address}_{number}",
            # Another layout is another series, which the stored bodies fill anew.
            series="_".join(map(str, ("pulsar", address, *astuple(layout), *channel))),
            sensor_key=key,
            device_name=address,
            label=options[CONF_NAME],
            counter=Counter(fastest, TYPES[layout.type].modulus, fastest * _LARGE_STEP),
            kind=options["kind"],
            weight=layout.scale,
            shows_dial=True,
            shared_prices=prices_id(number),
        )
        return cls(number, layout, key, options[CONF_NAME], meter, options)

    def number_sensor(self) -> SensorDescription[float]:
        return SensorDescription(
            key=self.key, name=self.name, state_class=SensorStateClass.MEASUREMENT
        )


def fields_of(address: str, settings: PulsarSettings) -> list[Field]:
    """A followed transmitter's own fields, and those for all of its type.

    A reading that is defined twice counts once, under its older id.
    """
    descriptor = settings.transmitters[address]["descriptor"]
    fields: dict[object, Field] = {}
    for number, field in sorted(settings.fields.items(), key=lambda f: int(f[0])):
        if field["transmitter"] == address or field.get("descriptor") == descriptor:
            read = Field.from_options(address, number, field)
            fields.setdefault(meaning_of(field), read)
    return list(fields.values())
