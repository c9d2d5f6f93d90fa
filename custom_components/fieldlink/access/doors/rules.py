"""What allows a door to be released: its mode, an opening, an unlock, its schedule."""

from dataclasses import replace
import time

from ...base.runtime.caller import Caller
from ...base.runtime.errors import AdminOnlyError
from ...base.runtime.supervisor import loop_time, part
from ..log import stamped
from ..model.doors import DoorState, Mode
from ..model.log import Happening
from ..model.roster import Kind
from ..store.store import AccessStore
from .passages import Passages, Visit

# A schedule's release is renewed all the time, so it ends if the door stops running.
_LEASE = 30.0
_UNKNOWN = DoorState(mode=Mode.LOCKED_DOWN)


@part
class ReleaseRules:
    """Keeps one door's stored state and its running times. It moves no output."""

    _door_id: str
    _store: AccessStore
    _passages: Passages

    def __post_init__(self) -> None:
        self.open_until = 0.0
        """When the opening for a card, a button or a pulse ends, in loop time."""
        self._unlock_ends = loop_time() + self.state.unlock_left(time.time())
        self._schedule_is_on = False

    @property
    def state(self) -> DoorState:
        """What is stored. While that cannot be read, it may be a lockdown."""
        store = self._store
        return store.roster.doors.get(
            self._door_id, DoorState() if store.is_readable else _UNKNOWN
        )

    @property
    def schedule_applies(self) -> bool:
        return self._schedule_is_on and not self.state.skips_schedule

    @property
    def is_scheduled(self) -> bool:
        return self.schedule_applies and self.state.mode is Mode.NORMAL

    def released_until(self) -> float:
        """When the last release but "kept unlocked" ends. 0 if none is running."""
        now = loop_time()
        unlock = self._unlock_ends if self.state.unlocked_until else 0
        until = max(self.open_until, unlock, now + _LEASE if self.is_scheduled else 0)
        return until if until > now else 0

    def follow(self, schedule: bool | None) -> None:
        """End what has run out, and take the state of the door's schedule."""
        state, was_scheduled = self.state, self.is_scheduled
        self._schedule_is_on = bool(schedule)
        if was_scheduled != self.is_scheduled:
            ended = Happening.SCHEDULE_ENDED
            self._passages.note(ended if was_scheduled else Happening.SCHEDULE_BEGAN)
        if schedule is False:
            state = replace(state, skips_schedule=False)
        if loop_time() >= self._unlock_ends or time.time() >= state.unlocked_until:
            state = replace(state, unlocked_from=0, unlocked_until=0)
        self._set(state)

    def unlock_for(self, seconds: float) -> None:
        now, self._unlock_ends = time.time(), loop_time() + seconds
        self._set(replace(self.state, unlocked_from=now, unlocked_until=now + seconds))

    def enter(
        self, mode: Mode, caller: Caller, *, skips_schedule: bool = False
    ) -> None:
        """Enter a mode at once, even on a full disk. This ends every other release."""
        self.open_until = 0
        # A door that was locked by hand stays so through a lockdown and its end.
        skips = self.state.skips_schedule or (skips_schedule and self._schedule_is_on)
        skips &= mode is not Mode.KEPT_UNLOCKED
        state = DoorState(mode=mode, skips_schedule=skips)
        if mode is self.state.mode:
            self._set(state)
        else:
            records = {(Kind.DOOR, self._door_id): state}
            self._passages.note(Happening[mode.name], Visit(caller), None, records)

    def lock_down(self, caller: Caller) -> None:
        self.enter(Mode.LOCKED_DOWN, caller)
        if not self._store.is_readable:
            self._store.put_soon({(Kind.DOOR, self._door_id): _UNKNOWN})

    async def async_end_lockdown(self, caller: Caller) -> None:
        """Return to normal once that is stored."""
        visit = Visit(caller)
        if not caller.is_trusted:
            self._passages.note(Happening.NOT_ALLOWED, visit)
            raise AdminOnlyError("lockdown_needs_admin", name=self._passages.door)
        entries = stamped([self._passages.entry(Happening.NORMAL, visit)], caller)
        normal = DoorState(skips_schedule=self.state.skips_schedule)
        await self._store.async_put({(Kind.DOOR, self._door_id): normal}, entries)

    def _set(self, state: DoorState) -> None:
        if state != self.state:
            self._store.put_soon({(Kind.DOOR, self._door_id): state})
