"""Which meter each transmitter's counts go to, once meters have been exchanged.

A meter keeps the entities and the statistic of its first transmitter. An exchange can
name another, whose reading then feeds that meter and is no meter of its own.
"""

from collections.abc import Mapping
from typing import NamedTuple

from ...base.runtime.parsing import parse_whole_number
from ...links.errors import InputError
from ...meters import Meter, MeterService, not_continued
from .readings import Field, all_fields
from .settings import PulsarSettings

_ADDRESSES = range(1, 2**32)


class Feed(NamedTuple):
    """A field that a transmitter decodes, and the meter that gets its counts."""

    field: Field
    meter: Meter | None
    home: str
    """The transmitter whose device has the meter's entities."""


class Feeds(NamedTuple):
    """The feeds of all transmitters, by address."""

    by_address: Mapping[str, list[Feed]]
    successors: frozenset[tuple[str, str]]
    """For each meter that has moved on: its first transmitter, and its present one."""


def feeds_of(settings: PulsarSettings, service: MeterService) -> Feeds:
    """What each followed transmitter feeds."""
    fields = all_fields(settings)
    meters = [
        service.configured(f.meter) for own in fields.values() for f in own if f.meter
    ]
    standing = {each.meter.key: each for each in not_continued(meters)}
    feeds: dict[str, list[Feed]] = {address: [] for address in fields}
    successors = set()
    for address, own in fields.items():
        for field in own:
            if field.meter is None:
                feeds[address].append(Feed(field, None, address))
            elif configured := standing.get(field.meter.key):
                present = [address, *configured.sources][-1]
                if present != address:
                    successors.add((address, present))
                for source in {address, *configured.sources} & fields.keys():
                    read = (
                        field if source == address else _read_at(source, field, fields)
                    )
                    feeds[source].append(Feed(read, field.meter, address))
    return Feeds(feeds, frozenset(successors))


def parse_transmitter(typed: str) -> str:
    """A transmitter's address, typed in decimal or in hex with 0x."""
    try:
        number = parse_whole_number("".join(typed.split()))
    except InputError:
        number = 0
    if number not in _ADDRESSES:
        raise InputError("pulsar_invalid_transmitter")
    return str(number)


def _read_at(source: str, field: Field, fields: Mapping[str, list[Field]]) -> Field:
    """How another transmitter is read: by its own reading, or else as this one is."""
    assert field.meter is not None
    series = field.meter.source(source).series
    own = (
        each for each in fields[source] if each.meter and each.meter.series == series
    )
    return next(own, None) or Field.from_settings(source, field.number, field.settings)
