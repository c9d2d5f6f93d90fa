"""Gives a card that was scanned to the form that wants it, or else to the doors."""

from functools import partial
import time

from homeassistant.core import HomeAssistant
from homeassistant.util import dt as dt_util

from ..base.entities.cards import uid_of
from ..base.runtime.supervisor import Job, Supervisor, part
from .doors.door import Door
from .doors.door_list import DoorList
from .doors.passages import Visit
from .model.decision import Moment, Reason, decide, ways_in
from .model.log import Happening
from .model.people import LastAccess
from .model.roster import Kind
from .people.changes import Changes
from .people.enrolment import Enrolment, ShownCard
from .people.shown import ShownPeople
from .references import is_on
from .store.store import AccessStore


@part
class Scans:
    """Decides on cards from the roster in memory."""

    _hass: HomeAssistant
    _store: AccessStore
    _doors: DoorList
    _shown: ShownPeople
    _changes: Changes
    _enrolments: list[Enrolment]
    _tasks: Supervisor

    def handle(self, reader: str, tag_id: str) -> None:
        roster, uid = self._store.roster, uid_of(tag_id)
        person = roster.holder_of(uid)
        former = None if person else roster.former_holder_of(uid)
        visit = Visit(reader=reader, tag_id=tag_id)
        doors = [door for door in self._doors.values() if reader in door.inputs.readers]
        shown = ShownCard(tag_id, reader, None, former and former.name)
        if [each for each in self._enrolments if each.take(shown, person)]:
            for door in doors[:1]:
                door.passages.note(Happening.ENROLMENT, visit)
            return
        if person:
            visit = visit._replace(person_id=person.id, person=person.name)
            # Of several doors at one reader, only those that are meant tell of it.
            own = [door for door in doors if ways_in(person, roster.groups, door.id)]
            opening = [door for door in own if self.decide(door, uid).is_grant]
            doors = opening or own or doors
        elif former:
            visit = visit._replace(person_id=former.person_id, person=former.name)
        for door in doors:
            self._tasks.spawn(Job.DOORS, self._async_admit(door, visit, uid))

    def decide(self, door: Door, uid: bytes) -> Reason:
        """What the door makes of this card now."""
        roster = self._store.roster
        if (person := roster.holder_of(uid)) is None:
            was_held = roster.former_holder_of(uid)
            return Reason.WITHDRAWN_CARD if was_held else Reason.UNKNOWN_CARD
        today = dt_util.now().date()
        now = Moment(
            today, partial(is_on, self._hass), self._shown.is_disabled(person.id)
        )
        return decide(person, roster.groups, door.id, door.mode, now)

    async def _async_admit(self, door: Door, visit: Visit, uid: bytes) -> None:
        has_opened = await door.async_admit(visit, partial(self.decide, door, uid))
        if has_opened and (person := self._store.roster.holder_of(uid)):
            last = LastAccess(time.time(), door.settings.name)
            self._store.put_soon({(Kind.LAST_ACCESS, person.id): last})
            self._changes.settle_notation(person, str(visit.tag_id))
