"""Works out and describes the kind of message that a field is being defined for."""

from collections.abc import Iterable, Sequence
from itertools import count

from homeassistant.core import HomeAssistant

from ...base.runtime.text import translated
from ...protocols.pulsar.kinds import Kinds, Sample
from .readings import QUANTITIES, channel_of, layout_of, meaning_of, ordinary_step
from .settings import FieldSettings, MessageKind
from .sorting import known_place


def with_kind(
    field: FieldSettings, samples: Sequence[Sample], others: Iterable[FieldSettings]
) -> tuple[FieldSettings, list[Sample]]:
    """The field with its `message`, and the messages of that kind."""
    layout, body = layout_of(field), field.get("message", {}).get("body")
    if not QUANTITIES[field["kind"]].unit:
        sample = bytes.fromhex(body) if body else samples[-1].body
        alike = [each for each in samples if len(each.body) == len(sample)]
        return {**field, "message": {"body": sample.hex()}}, alike
    kinds = Kinds(samples, layout, ordinary_step(field))
    place = known_place(samples, field)
    if place is None or (run := kinds.run_of(place)) is None:
        return field, []
    members = kinds.kind_of(run)
    places = {member.place for member in members}
    rivals = [each for each in others if meaning_of(each)[:2] == meaning_of(field)[:2]]
    same = (channel_of(r) for r in rivals if known_place(samples, r) in places)
    free = (n for n in count() if n not in map(channel_of, rivals))
    message: MessageKind = {
        "body": samples[place].body.hex(),
        "marks": {str(n): byte for n, byte in kinds.marks_of(run).items()},
        "rank": kinds.rank_of(run),
        "channel": field.get("message", {}).get("channel", next(same, next(free))),
    }
    return {**field, "message": message}, [samples[m.place] for m in members]


def describe_kind(
    hass: HomeAssistant, field: FieldSettings, own: Sequence[Sample], total: int
) -> str:
    """A sentence for the preview."""
    layout = layout_of(field)
    values = [value for each in own if (value := layout.value(each.body)) is not None]
    if not values:
        return ""
    return translated(
        hass,
        "common.kind_all" if len(own) == total else "common.kind_some",
        count=len(own),
        total=total,
        length=len(own[-1].body),
        first=f"{values[0]:.12g}",
        last=f"{values[-1]:.12g}",
    )
