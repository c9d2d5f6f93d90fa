"""The entities of a door."""

from collections.abc import Iterable, Iterator

from ...base.entities.common import event
from ...base.entities.descriptions import (
    Description,
    Key,
    LockDescription,
    SelectDescription,
    Setter,
)
from ...base.runtime.supervisor import Work
from ..model.decision import DENIED, GRANTED
from ..model.doors import Mode

LOCK = Key[bool]("lock")
MODE = Key[str]("mode")
ACCESS_EVENT = event("access", GRANTED, DENIED, always_available=True)


def door_entities(
    lock: Work, unlock: Work, set_mode: Setter[str], alarms: Iterable[Description]
) -> Iterator[Description]:
    """A door's entities. Only the lock depends on the output being there."""
    yield LockDescription(
        key=LOCK, name=None, translation_key="door", lock_fn=lock, unlock_fn=unlock
    )
    yield ACCESS_EVENT
    yield SelectDescription(
        key=MODE,
        translation_key="door_mode",
        options=[mode.value for mode in Mode],
        always_available=True,
        set_fn=set_mode,
    )
    yield from alarms
