"""The only excuses for a lost card, a failed command and a late state.

Each rests on a fault that was injected, and on what the record shows that it did.
"""

from collections import Counter
from dataclasses import dataclass, field
import math

from custom_components.fieldlink.families.umka200.cards import MAX_CARD_AGE
from simulators.faults import Disconnect
from simulators.umka200 import frame

from .record import CUTS_THE_LINK, is_destroyed, is_spoilt
from .saboteur import DEAD_GATEWAY, FULL_DISK, REBOOT, RELOAD, SLOW_LINE

TRIES = 3
"""A command may fail, and a device be given up, once so many tries were spoilt."""
OVERSTAY, MISSHOWN = "door released unasked", "wrong state after a failed command"
_POLLED, _BACK = "card left unread", "device not used again"
_RECONNECT, _REPLACE = "link not opened again", "dead link not replaced"
LIMITS = {OVERSTAY: 2, MISSHOWN: 3, _POLLED: 5, _BACK: 8, _RECONNECT: 11, _REPLACE: 15}
"""For how many seconds each may last, while no fault is in the way.

Beside busy neighbours a silent reader is tried every 6.4 s, and a port every 10 s. A
kind of card that three polls have not brought is left alone for 4 s.
"""
_TAKE_CARD = b"\xc8\x09\x00"
_NO_CARD = b"\xc8\x89\x00\x09"
# A reply is awaited for up to a second, and may then be as late again.
_LATE_REPLY = 2.0
_LOOKS_BACK = 45
_ERRORS_OF = {
    FULL_DISK: ("storage_failed",),
    RELOAD: ("access_not_running", "interrupted"),
}
UNEXCUSED = "unexcused"


@dataclass
class Shown:
    """A card that was tapped or held."""

    reader: object
    uid: bytes
    at: float


@dataclass
class Command:
    """Something that a device's output was asked to do."""

    name: str
    device: object
    began: float
    ended: float = math.inf
    error: object = None
    also_needs: tuple = ()
    """The victims of other outages that it cannot do without."""

    @property
    def is_translated(self):
        key, text = self.error.translation_key, str(self.error)
        return bool(key) and key not in text and "{" not in text


@dataclass
class Spell:
    """A time in which an output or its entity was not as it should be."""

    what: str
    device: object
    start: float
    end: float


class Spells(list):
    """Collects the spells of one kind from a watch's samples."""

    def __init__(self, what):
        super().__init__()
        self._what, self._open = what, {}

    def note(self, entity, device, now):
        if entity not in self._open:
            self._open[entity] = Spell(self._what, device, now, now)
            self.append(self._open[entity])
        self._open[entity].end = now

    def end(self, entity):
        self._open.pop(entity, None)


@dataclass
class Tally:
    """How many there were, how many had an excuse, and which excuses were needed."""

    total: int = 0
    excusable: int = 0
    failed: Counter = field(default_factory=Counter)

    @property
    def excusable_share(self):
        return self.excusable / self.total

    def add(self, excuse, has_failed):
        self.total += 1
        self.excusable += excuse is not None
        if has_failed:
            self.failed[excuse or UNEXCUSED] += 1

    def __str__(self):
        return (
            f"{self.total}, of which {self.excusable} ({self.excusable_share:.1%}) had "
            f"an excuse and {self.failed.total()} failed: {dict(self.failed)}"
        )


class Causes:
    def __init__(self, record):
        self.cards, self.commands = Tally(), Tally()
        self.unexcused = []
        """A text for each case, with what was on the wire."""
        self.longest = Counter()
        """The most that was needed of each limit."""
        self._record = record

    def judge_card(self, card, *, has_scanned):
        excuse = self._excuse_for_card(card, is_needed=not has_scanned)
        self.cards.add(excuse, not has_scanned)
        if not (has_scanned or excuse):
            what = f"card {card.uid.hex()} lost"
            self._report(what, card.reader, card.at, card.at + 15, before=3)

    def judge_command(self, command):
        excuse = self._excuse_for_command(command)
        self.commands.add(excuse, command.error)
        if command.error and not excuse:
            what = f"{command.name} failed ({command.error})"
            self._report(what, command.device, command.began, command.ended, before=6)

    def judge_spell(self, spell):
        needs = ("async_write_ha_state",) if spell.what == MISSHOWN else ()
        sound = self._record.sound_time(
            spell.device,
            spell.start,
            spell.end,
            *needs,
            is_urgent=spell.what == OVERSTAY,
        )
        if not self._is_within(spell.what, sound):
            self._report(spell.what, spell.device, spell.start, spell.end)

    def judge_reconnects(self):
        """A link counts as cut until it is used again, so that must not take long."""
        for cut in self._record.cuts():
            what = _REPLACE if cut.what == DEAD_GATEWAY else _RECONNECT
            back_at = self._record.relinked_at(cut)
            if not self._is_within(what, back_at - cut.end):
                self._report(what, cut.victim.devices[0], cut.end, back_at)

    def _excuse_for_card(self, card, *, is_needed):
        record, reader = self._record, card.reader
        reply = frame(reader.address, b"\xc8\x89\x00\x00" + card.uid)
        tries = record.tries(reader, card.at, card.at + _LOOKS_BACK)
        carriers = [outcome for outcome in tries if outcome.reply == reply]
        if not carriers:
            return self._why_never_read(card)
        if arrivals := [outcome.ended for outcome in carriers if outcome.is_intact]:
            return self._why_of_unknown_age(reader, min(arrivals), is_needed)
        if all(is_destroyed(o) or self._was_cut_off(reader, o) for o in carriers):
            return "its reply was destroyed"
        return None

    def _why_never_read(self, card):
        record = self._record
        for outage in record.outages(card.reader, card.at, card.at + _LOOKS_BACK):
            if outage.what == REBOOT and self._is_within(
                _POLLED, record.sound_time(card.reader, card.at, outage.start), False
            ):
                return "the reader lost power"
        return None

    def _was_cut_off(self, reader, outcome):
        """Whether a link was cut while this reply was on its way."""
        end = outcome.ended or outcome.time
        if isinstance(outcome.fault, Disconnect):
            return True
        outages = self._record.outages(reader, outcome.time, end)
        return any(outage.what in CUTS_THE_LINK for outage in outages)

    def _why_of_unknown_age(self, reader, arrived, is_needed):
        """A reader tells no time with a card, and a reply names no request.

        So a card is as old as the last word that there was none, and it may be the
        late answer to a request from when that word was too long ago.
        """
        asked = self._record.tries(reader, arrived - _LATE_REPLY, arrived)
        spoilt = [
            o.time for o in asked if o.request[2:5] == _TAKE_CARD and is_spoilt(o)
        ]
        found = (self._why_unread(reader, at, is_needed) for at in (arrived, *spoilt))
        return next(filter(None, found), None)

    def _why_unread(self, reader, at, is_needed):
        record = self._record
        empty_at = max(
            (
                outcome.time
                for outcome in record.tries(reader, at - _LOOKS_BACK, at)
                if outcome.is_intact
                and outcome.reply[2:6] == _NO_CARD
                and outcome.ended <= at
                and not is_spoilt(outcome)
            ),
            default=at - _LOOKS_BACK,
        )
        causes = [outage.what for outage in record.outages(reader, empty_at, at)]
        limit = _BACK
        if causes:
            excuse = f"of unknown age after: {causes[0]}"
        elif self._given_up_at(reader, empty_at, at) or self._is_slow_and_lossy(
            reader, empty_at, at
        ):
            excuse = "of unknown age after: spoilt tries"
        elif at - empty_at >= MAX_CARD_AGE:
            excuse, limit = "too old after: waits for others", _POLLED
        else:
            return None
        sound = record.sound_time(reader, empty_at, at)
        return excuse if self._is_within(limit, sound, is_needed) else None

    def _excuse_for_command(self, command):
        record, device = self._record, command.device
        began, ended = command.began, command.ended
        if outages := record.outages(device, began, ended):
            return outages[0].what
        key = getattr(command.error, "translation_key", None)
        for trouble in record.troubles(*command.also_needs, start=began, end=ended):
            if key is None or key in _ERRORS_OF[trouble.what]:
                return trouble.what
        if len(record.spoilt_tries(device, began, ended)) >= TRIES:
            return "its own tries were spoilt"
        if command.error is None:
            return None
        # A device that was given up has to be identified before it is written to.
        since = began - _LOOKS_BACK
        ends = [outage.end for outage in record.outages(device, since, began)]
        ends += self._given_up_at(device, since, ended)
        if ends and self._is_within(_BACK, record.sound_time(device, max(ends), began)):
            return "not yet identified again"
        return None

    def _given_up_at(self, device, start, end):
        record = self._record
        runs = record.spoilt_runs(device, start, end)
        # A bus on which nobody is heard cannot be told from a dead gateway.
        if device in record.site.modules:
            runs += record.silences_of_the_can(start, end)
        elif device in record.site.readers:
            runs += record.silences_of_the_line(device, start, end)
        return [run[-1] for run in runs if len(run) >= TRIES]

    def _is_slow_and_lossy(self, reader, start, end):
        record = self._record
        troubles = record.troubles(record.site.line, start=start, end=end)
        is_slow = any(trouble.what == SLOW_LINE for trouble in troubles)
        return is_slow and len(record.spoilt_tries(reader, start, end)) >= TRIES

    def _is_within(self, limit, seconds, is_needed=True):
        if is_needed and seconds <= LIMITS[limit]:
            self.longest[limit] = max(self.longest[limit], seconds)
        return seconds <= LIMITS[limit]

    def _report(self, what, device, start, end, before=1):
        trace = self._record.trace(device, start - before, end)
        name = f"{type(device).__name__} {getattr(device, 'address', '')}"
        head = f"UNEXCUSED: {what}, {name}, from {start:.3f} to {end:.3f}"
        self.unexcused.append("\n".join((head, *trace)))
