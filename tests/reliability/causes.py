"""Gives each lost card and failed command its cause, from the simulators' record."""

from bisect import bisect
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
import math

from custom_components.fieldlink.protocols.iridium.bus import REPLY_TIMEOUT
from simulators.umka200 import frame

from .saboteur import Trouble

REACHABLE_FOR = 2.0
_MISSES_OF_A_SILENCE, _SECONDS_OF_A_SILENCE = 3, 1.0
_SILENCE = "replies lost in a row"
# A dead or closed connection has to be replaced, and a silent reader identified anew.
_UNTIL_RECONNECTED = {
    "dead gateway": 15,
    "Disconnect": REACHABLE_FOR,
    "unplugged": REACHABLE_FOR,
    _SILENCE: REACHABLE_FOR,
}
_AN_EXCHANGE = 0.1
UNEXPLAINED = "unexplained"


@dataclass
class Shown:
    """A card that was tapped or held."""

    reader: object
    uid: bytes
    at: float
    taken_at: float | None = None
    arrived: bool = False

    @cached_property
    def reply(self):
        return frame(self.reader.address, b"\xc8\x89\x00\x00" + self.uid)


def unanswered_since(bus, now):
    """When the request was sent that a command now has to wait for, or else `now`."""
    asked = bus.log[-1].time if bus.log else now
    return now if bus.delivered and bus.delivered[-1][0] > asked else asked


class Causes:
    def __init__(self, building, saboteur):
        self._site = building
        self._saboteur = saboteur
        self._back_at = {}

    def read_the_record(self, cards):
        """Take in what the line has logged since the last call."""
        line = self._site.line
        logged = [(e.time, e.reply) for e in line.log if e.reply and len(e.reply) == 12]
        logged += ((at, reply) for reply, at in self._saboteur.struck_replies.items())
        for reader in self._site.readers:
            self._saboteur.outages += self._silences_of(reader)
        stream = [data for _, data in line.delivered if len(data) >= 12]
        for card in cards:
            times = [at for at, reply in logged if reply == card.reply]
            card.taken_at = card.taken_at or min(times, default=None)
            card.arrived |= any(card.reply in data for data in stream)
        for outage in self._saboteur.outages:
            for reader in self._site.readers:
                is_new = (id(outage), reader) not in self._back_at
                if is_new and outage.victim in (reader, line):
                    answers = (
                        at
                        for at, data in line.delivered
                        if at > outage.end and data[0] == reader.address
                    )
                    if (first := next(answers, None)) is not None:
                        self._back_at.setdefault((id(outage), reader), first)
        line.log.clear()
        line.delivered.clear()

    def _silences_of(self, reader):
        """The runs of requests without a sound reply, in which it was unreachable.

        A reply that was held back looks like the answer to a later request. That one
        belongs to the run if nothing had come for a second by then.
        """
        line, run = self._site.line, []
        asked = [entry for entry in line.log if entry.request[0] == reader.address]
        delivered = list(line.delivered)
        arrivals = [at for at, _ in delivered]
        for entry, following in pairwise(asked):
            between = delivered[
                bisect(arrivals, entry.time) : bisect(arrivals, following.time)
            ]
            sound = [at for at, data in between if entry.reply and entry.reply in data]
            if not sound or (run and sound[0] - run[0] >= _SECONDS_OF_A_SILENCE):
                run.append(entry.time)
            if sound:
                if len(run) >= _MISSES_OF_A_SILENCE:
                    yield Trouble(_SILENCE, reader, run[0], entry.time)
                run = []

    def excuse_for_card(self, card):
        """Why a card need not scan, or None if it has to.

        A reader is reachable again from the first reply of its own that arrives.
        """
        for outage in self._saboteur.outages:
            if outage.victim in (card.reader, self._site.line):
                back_at = self._back_at.get((id(outage), card.reader), math.inf)
                taken_at = card.taken_at or card.at + 15
                if outage.start <= taken_at + 1 and card.at < back_at + REACHABLE_FOR:
                    return outage.what
        return (
            None if card.arrived or card.taken_at is None else "reply lost or damaged"
        )

    def of_failed_command(self, began, ended, *victims):
        """What was wrong with the device or its line while the command ran."""
        saboteur = self._saboteur
        for trouble in (*saboteur.outages, *saboteur.frame_faults):
            lasts = _UNTIL_RECONNECTED.get(trouble.what, 0)
            is_ours = trouble.victim in victims
            if is_ours and trouble.start <= ended and began <= trouble.end + lasts:
                return trouble.what
        return UNEXPLAINED

    def is_well(self, device, bus, now):
        """Whether a device can be asked: no outage, and no wait for a spoilt reply."""
        if bus is self._site.can:
            since = now - REPLY_TIMEOUT
        elif not bus.log or now - (last := bus.log[-1]).time < _AN_EXCHANGE:
            since = now
        else:
            heard = b"".join(data for at, data in bus.delivered if at >= last.time)
            if not (last.reply and last.reply in heard):
                return False
            since = now
        return self.of_failed_command(since, now, device, bus) == UNEXPLAINED
