"""Reads each field from the messages of its own kind. It runs in the journal's thread.

A later message can show that an earlier one was of another kind, so the latest
readings are decided anew each time, from a message that is beyond doubt.
"""

from collections.abc import Sequence
from sqlite3 import Connection
import time
from typing import Any

from ...const import FOR_EVER
from ...meters import Meter, Series
from ...protocols.pulsar.kinds import CONTEXT, Kinds, Sample, places_of_kind
from ...storage.journal import (
    Reading,
    Transaction,
    in_order_of_arrival,
    newest_records,
    oldest_records,
    write_transaction,
)
from .readings import Field, layout_of, ordinary_step, sample_of
from .settings import FieldSettings

RECENT_MESSAGES = 100
# So many later messages of its kind put a message beyond doubt.
_CONFIRMING = 9

type Anchors = dict[str, list[Any]]
"""By series, the time and body of a message that is beyond doubt."""


def known_place(
    samples: Sequence[Sample], field: FieldSettings, total: float | None = None
) -> int | None:
    """A message of a field's kind: its sample, or one of the likeliest kind."""
    message = field.get("message", {})
    body = bytes.fromhex(message.get("body", ""))
    if same := [n for n, sample in enumerate(samples) if body and sample.body == body]:
        return same[-1]
    first = max(0, len(samples) - RECENT_MESSAGES)
    kinds = Kinds(samples[first:], layout_of(field), ordinary_step(field))
    marks = {int(n): byte for n, byte in message.get("marks", {}).items()}
    run = kinds.main_run(marks, total, message.get("rank"))
    return first + run.members[len(run.members) // 2].place if run else None


def write_messages(
    db: Connection, written: Transaction, fields: Sequence[Field]
) -> dict[str, Sample]:
    """Write messages with their readings. Returns the latest of each field's kind."""
    write_transaction(db, Transaction(written.owner, records=written.records))
    stored, latest = written.document, dict[str, Sample]()
    oldest = min((each.at for each in written.records if each.at), default=FOR_EVER)
    newest = bytes.fromhex(stored.get("body", ""))
    anchors: Anchors = {}
    with_totals: set[Sample] = set()
    for field in fields:
        if meter := field.meter:
            anchor = stored.get("anchors", {}).get(meter.series)
            start = Sample(anchor[0], bytes.fromhex(anchor[1])) if anchor else None
            own = _sort(db, written.owner, field, meter, start, oldest, newest)
            with_totals.update(own)
            latest |= {str(field.key): sample for sample in own[-1:]}
            for sample in [*filter(None, [start]), *own[:-_CONFIRMING][-1:]]:
                if sample.at >= anchors.get(meter.series, [0])[0]:
                    anchors[meter.series] = [sample.at, sample.body.hex()]
    if numbers := [field for field in fields if not field.meter]:
        records = newest_records(db, written.owner, 1, FOR_EVER, CONTEXT)
        samples = _with_newest(list(map(sample_of, records)), newest)
        for field in numbers:
            latest |= {
                str(field.key): s for s in _alike(field, samples, with_totals)[-1:]
            }
    stored["anchors"] = anchors
    write_transaction(db, Transaction(written.owner, document=stored))
    return latest


def _sort(
    db: Connection,
    owner: str,
    field: Field,
    meter: Meter,
    start: Sample | None,
    oldest: int,
    newest: bytes,
) -> list[Sample]:
    """Bring a meter's readings in line with its messages, and return those."""
    series, is_partial = Series(db, meter.series), start and start.at < oldest
    if start and is_partial:
        records = newest_records(db, owner, 1, start.at, CONTEXT)
        records += oldest_records(db, owner, start.at + 1, CONTEXT)
        after = max([start.at, *(each.at for each in records)]) + 1
        records += newest_records(db, owner, after, FOR_EVER, RECENT_MESSAGES)
    else:
        records = newest_records(db, owner, 1, FOR_EVER, FOR_EVER)
    records = in_order_of_arrival(db, owner, records)
    samples = _with_newest(list(map(sample_of, records)), newest)
    if start in samples:
        known: int | None = samples.index(start)
    else:
        believed = series.before()
        known = known_place(samples, field.settings, believed and believed.value)
    if known is None:
        return []
    places = places_of_kind(samples, field.layout, ordinary_step(field.settings), known)
    decided = range(known if is_partial else 0, len(records))
    counts = {
        samples[place].at: field.layout.count(samples[place].body) or 0
        for place in places
        if place in decided
    }
    series.withdraw({samples[place].at for place in decided} - counts.keys())
    readings = [Reading(meter.series, at, float(n)) for at, n in counts.items()]
    write_transaction(db, Transaction(owner, readings))
    return [samples[place] for place in places]


def _with_newest(samples: list[Sample], newest: bytes) -> list[Sample]:
    """The newest message comes last, also if the receiver gave it no usable date."""
    if newest and (not samples or samples[-1].body != newest):
        return [*samples, Sample(int(time.time()), newest)]
    return samples


def _alike(
    field: Field, samples: list[Sample], with_totals: set[Sample]
) -> list[Sample]:
    """The messages of a plain number's kind: of its length, with a total if any."""
    body = bytes.fromhex(field.settings.get("message", {}).get("body", ""))
    alike = [sample for sample in samples if len(body) in (0, len(sample.body))]
    return [sample for sample in alike if sample in with_totals] or alike
