"""A year of entries for the access log."""

from collections.abc import Iterator, Sequence
import random
import time

from custom_components.fieldlink.access.model.decision import Reason
from custom_components.fieldlink.access.model.log import LogEntry
from custom_components.fieldlink.const import DAY

_ENTRIES = 1_000_000


def passages(
    doors: Sequence[tuple[str, str]], people: Sequence[tuple[str, str, str]]
) -> Iterator[LogEntry]:
    """One in twenty is refused. Doors have an id and a name, and people also a card."""
    chance, began = random.Random(1), time.time() - 365 * DAY
    for number in range(_ENTRIES):
        door_id, door = chance.choice(doors)
        person_id, person, card = chance.choice(people)
        yield LogEntry(
            reason=Reason.CARD if number % 20 else Reason.ANOTHER_DOOR,
            at=began + 365 * DAY * number / _ENTRIES,
            door_id=door_id,
            door=door,
            reader=f"Reader of {door}",
            person_id=person_id,
            person=person,
            card=card,
        )
