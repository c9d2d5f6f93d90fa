"""The fields that the user has defined, as sensors and as statistics."""

from collections import defaultdict
from dataclasses import astuple, dataclass, replace
from typing import Self

from homeassistant.components.sensor import SensorStateClass

from ...base.entities.descriptions import Key, SensorDescription
from ...meters import KINDS, Counter, Meter, Quantity, Source
from ...protocols.pulsar.fields import ORDINARY_USE
from ...protocols.pulsar.kinds import Sample
from ...protocols.pulsar.layout import TYPES, Layout
from ...storage.journal import JournalRecord
from .settings import FieldSettings, PulsarSettings, prices_id

QUANTITIES = {kind: quantity for kind, quantity in KINDS.items() if quantity.unit} | {
    "number": Quantity(None)
}
# In a second: 360 m³/h, and 10 MW. A faster step is another kind of message.
_FASTEST = {"water": 0.1, "gas": 0.1, "heat_gcal": 0.003}
_FASTEST_KWH = 3.0
# A step is large if it takes the fastest meter this many seconds.
_LARGE_STEP = 20


def owner_of(address: str) -> str:
    """A transmitter's device identifier and name in the journal, whoever hears it."""
    return f"pulsar_transmitter_{address}"


def layout_of(field: FieldSettings) -> Layout:
    """Where a field is in a body."""
    return Layout(field["offset"], field["type"], field["byte_order"], field["scale"])


def body_of(record: JournalRecord) -> bytes:
    """The body in a message's record."""
    return bytes.fromhex(record.content["attributes"]["body"])


def sample_of(record: JournalRecord) -> Sample:
    """The time and body in a message's record."""
    return Sample(record.at, body_of(record))


def ordinary_step(field: FieldSettings) -> float:
    """The counts that a field may rise by between two messages."""
    use = ORDINARY_USE.get(QUANTITIES[field["kind"]].unit or "", 0)
    return use / field["scale"]


def channel_of(field: FieldSettings) -> int:
    """Tells apart the fields that lie at one place in different kinds of message."""
    return field.get("message", {}).get("channel", 0)


def meaning_of(field: FieldSettings) -> tuple[object, ...]:
    """What two fields share that are one reading."""
    return field["kind"], layout_of(field).place, channel_of(field)


@dataclass(frozen=True, slots=True)
class Field:
    """One field of one transmitter. It is a meter, or else a plain number."""

    number: str
    layout: Layout
    key: Key[float]
    name: str
    meter: Meter | None
    settings: FieldSettings

    @classmethod
    def from_settings(cls, address: str, number: str, field: FieldSettings) -> Self:
        layout, key = layout_of(field), Key[float](f"field_{number}")
        if not QUANTITIES[field["kind"]].unit:
            return cls(number, layout, key, field["name"], None, field)
        fastest = _FASTEST.get(field["kind"], _FASTEST_KWH) / layout.scale
        channel = [channel_of(field)] if channel_of(field) else []
        series = "_".join(map(str, ("pulsar", "{}", *astuple(layout), *channel)))
        meter = Meter(
            key=f"pulsar_{address}_{number}",
            # Another layout is another series, which the stored bodies fill anew.
            series=series.format(address),
            other_series=series,
            device_id=owner_of(address),
            sensor_key=key,
            device_name=address,
            label=field["name"],
            counter=Counter(fastest, TYPES[layout.type].modulus, fastest * _LARGE_STEP),
            kind=field["kind"],
            weight=layout.scale,
            shows_dial=True,
            shared_prices=prices_id(number),
        )
        return cls(number, layout, key, field["name"], meter, field)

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
            read = Field.from_settings(address, number, field)
            fields.setdefault(meaning_of(field), read)
    return list(fields.values())


def all_fields(settings: PulsarSettings) -> dict[str, list[Field]]:
    """The fields of each followed transmitter.

    A new meter may be another model. If its transmitter has one reading of the kind,
    that is how a meter which goes on with it is read.
    """
    sources: dict[str, dict[str, Source]] = defaultdict(dict)
    found = {address: fields_of(address, settings) for address in settings.transmitters}
    for address, fields in found.items():
        kinds = [field.settings["kind"] for field in fields]
        for index, (field, kind) in enumerate(zip(fields, kinds, strict=True)):
            if meter := field.meter:
                if kinds.count(kind) == 1:
                    sources[kind][address] = Source(meter.series, meter.weight)
                knowing = replace(meter, known_sources=sources[kind])
                fields[index] = replace(field, meter=knowing)
    return found
