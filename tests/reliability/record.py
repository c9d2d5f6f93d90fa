"""What the injected faults did to each device, by the simulators' record of the wire.

A *try* is one request to a device or, on the CAN bus, one packet to or from it. It is
*spoilt* if a fault destroyed it, or held it back for longer than a reply is awaited.
"""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from dataclasses import replace
from functools import partial
from itertools import groupby
import math
from operator import attrgetter

from custom_components.fieldlink.protocols.iridium.bus import REPLY_TIMEOUT
from simulators.faults import Corrupt, Delay, Join, Lose, LoseRequest, Noise
from simulators.iridium.messages import MessageType

from .saboteur import DEAD_GATEWAY, HUNG_UP, REBOOT, SLOW_LINE, UNPLUGGED

CUTS_THE_LINK = (DEAD_GATEWAY, UNPLUGGED, HUNG_UP)
# No family waits less for a reply. A reply's own bytes take some of that time.
_SHORTEST_WAIT = 0.15
# A request may be on the wire when a fault begins.
_ON_THE_WIRE = 0.1
# A Pulsar device may take 5 s to answer, of which a command waits only one.
_LONGEST_WAIT, _COMMAND_WAITS = 5.1, 1.1
_IDENTIFY, _GET_SERIAL, _OF_AN_OUTPUT = b"\xc8\x01", b"\xc8\x08", b"\xc8\x06"
_LISTS = (MessageType.LIST_TAGS, MessageType.LIST_CHANNELS)
_TIME = attrgetter("time")


def between(timed, start, end):
    """Those of a list in order of `time` that lie in a span."""
    first = bisect_left(timed, start, key=_TIME)
    return timed[first : bisect_right(timed, end, key=_TIME)]


class Record:
    def __init__(self, building, saboteur):
        self.site = building
        self._saboteur = saboteur
        self._heard = defaultdict(list)
        """Each bus's requests, as outcomes or as packets."""
        self._sent = []
        """The devices' packets that passed the CAN bus."""

    def read(self):
        """Take in what the simulators have logged, before their logs overflow."""
        site = self.site
        for bus in site.buses:
            log = bus.requests if bus is site.can else bus.outcomes
            self._heard[bus] += log
            log.clear()
        self._sent += site.can.sent
        site.can.sent.clear()

    def troubles(self, *victims, start=-math.inf, end=math.inf):
        """Their injected outages in a span. A cut link is down until it is used."""
        for trouble in self._saboteur.outages:
            if trouble.victim in victims and trouble.start <= end:
                is_cut = trouble.what in CUTS_THE_LINK
                over = self.relinked_at(trouble) if is_cut else trouble.end
                if over >= start:
                    yield replace(trouble, end=over)

    def outages(self, device, start=-math.inf, end=math.inf):
        """The troubles of a device and its bus in which it cannot be reached."""
        found = self.troubles(device, self.site.bus_of(device), start=start, end=end)
        return [trouble for trouble in found if trouble.what != SLOW_LINE]

    def cuts(self):
        """The outages that cut a link, each with its end as it was injected."""
        return [t for t in self._saboteur.outages if t.what in CUTS_THE_LINK]

    def relinked_at(self, cut):
        """When the first request got through after a link was cut."""
        heard = self._heard[cut.victim]
        since = max(cut.end, cut.start + _ON_THE_WIRE)
        first = bisect_left(heard, since, key=_TIME)
        return heard[first].time if first < len(heard) else math.inf

    def tries(self, device, start, end):
        """The outcomes of the requests to a device on a polled line."""
        found = between(self._heard[self.site.bus_of(device)], start, end)
        if device is self.site.controller:
            return found
        return [outcome for outcome in found if outcome.request[0] == device.address]

    def spoilt_tries(self, device, start, end):
        """The times of the tries with a device that a fault spoilt."""
        if self.site.bus_of(device) is not self.site.can:
            return [o.time for o in self.tries(device, start, end) if is_spoilt(o)]
        return [
            packet.time
            for fault, packet in self._spoilt_packets(start, end)
            if _concerns(packet, fault, device)
        ]

    def silences_of_the_line(self, reader, start, end):
        """The times of each run of spoilt tries with several of the line's devices.

        Only those count after which this reader had to be identified again.
        """
        for spoilt, group in groupby(
            between(self._heard[self.site.line], start, end), is_spoilt
        ):
            run = list(group)
            if spoilt and len({outcome.request[0] for outcome in run}) > 1:
                later = self.tries(
                    reader, run[-1].time + 0.001, end + 2 * _LONGEST_WAIT
                )
                if later and later[0].request[2:4] == _IDENTIFY:
                    yield [outcome.time for outcome in run]

    def silences_of_the_can(self, start, end):
        """The times of each run of spoilt packets in which no device was heard."""
        spoilt = self._spoilt_packets(start, end)
        struck = {packet.data for _, packet in spoilt}
        heard = [
            p.time for p in between(self._sent, start, end) if p.data not in struck
        ]
        times = (packet.time for _, packet in spoilt)
        return [list(run) for _, run in groupby(times, partial(bisect_left, heard))]

    def spoilt_runs(self, device, start, end):
        """The times of each run of spoilt tries that no sound one came between."""
        if self.site.bus_of(device) is self.site.can:
            # Packets have no fixed order, so a run is those within the same waits.
            runs = []
            for at in self.spoilt_tries(device, start, end):
                if not runs or at - runs[-1][-1] > 1.5 * REPLY_TIMEOUT:
                    runs.append([])
                runs[-1].append(at)
            return runs
        runs = groupby(self.tries(device, start, end), is_spoilt)
        return [[o.time for o in run] for spoilt, run in runs if spoilt]

    def sound_time(self, device, start, end, *also_needs, is_urgent=False):
        """For how much of a span no fault stood in the way of asking a device."""
        bus = self.site.bus_of(device)
        troubles = self.troubles(device, bus, *also_needs, start=start, end=end)
        spans = [(trouble.start, trouble.end) for trouble in troubles]
        if bus is self.site.can:
            spoilt = self.spoilt_tries(device, start - REPLY_TIMEOUT, end)
            # Lists go one at a time, as two would overfill the gateway's queue.
            spoilt += (
                p.time
                for _, p in self._spoilt_packets(start - REPLY_TIMEOUT, end)
                if p.type in _LISTS
            )
            spans += ((at, at + REPLY_TIMEOUT) for at in spoilt)
        else:
            spans += self._waits(bus, start, end, is_urgent)
        sound, reached = 0, start
        for begins, ends in sorted([*spans, (end, end)]):
            sound += max(0, min(begins, end) - reached)
            reached = max(reached, ends)
        return sound

    def trace(self, device, start, end):
        """The faults and requests of a span, as lines for whoever seeks a cause."""
        bus = self.site.bus_of(device)
        lines = [
            (t.start, f"{t.what} for {t.end - t.start:.2f} s")
            for t in self.troubles(bus, *bus.devices, start=start, end=end)
        ]
        heard = between(self._heard[bus], start, end)
        if bus is self.site.can:
            lines += ((p.time, _of_packet(p)) for p in heard)
            lines += (
                (p.time, f"{fault} on {_of_packet(p)}")
                for fault, p in self._saboteur.struck_packets
                if start <= p.time <= end
            )
        else:
            own = set(self.tries(device, start, end))
            lines += ((o.time, _of_outcome(o)) for o in heard if o in own or o.fault)
        return [f"{at:.3f} {text}" for at, text in sorted(lines)]

    def _spoilt_packets(self, start, end):
        return [
            (fault, packet)
            for fault, packet in self._saboteur.struck_packets
            if start <= packet.time <= end
            and not isinstance(fault, Noise)
            and not (isinstance(fault, Delay) and fault.seconds < _SHORTEST_WAIT)
        ]

    def _waits(self, bus, start, end, is_urgent):
        """The spans in which a polled line waited for a reply that a fault withheld."""
        heard = self._heard[bus]
        reboots = [
            trouble
            for trouble in self.troubles(
                *bus.devices, start=start - _LONGEST_WAIT, end=end
            )
            if trouble.what == REBOOT
        ]
        readers = [reader.address for reader in self.site.readers]
        asked = between(heard, start - _LONGEST_WAIT, end + _LONGEST_WAIT)
        for index, outcome in enumerate(asked):
            is_unpowered = outcome.reply is None and any(
                reboot.start <= outcome.time <= reboot.end for reboot in reboots
            )
            if is_unpowered or is_spoilt(outcome):
                is_pulsar = bus is self.site.line and outcome.request[0] not in readers
                passing = (_IDENTIFY, _GET_SERIAL, _OF_AN_OUTPUT) if is_pulsar else ()
                polls = (
                    o.time for o in asked[index + 1 :] if o.request[2:4] not in passing
                )
                longest = _COMMAND_WAITS if is_urgent and is_pulsar else _LONGEST_WAIT
                yield outcome.time, min(next(polls, end), outcome.time + longest)


def is_destroyed(outcome):
    """Whether a fault on this exchange, or a reply that one held back, ruined it."""
    met = (other for garbled in outcome.collision for other in garbled.collision)
    return not outcome.is_intact and (
        isinstance(outcome.fault, Lose | LoseRequest | Corrupt)
        or any(isinstance(other.fault, Delay | Join) for other in met)
    )


def is_spoilt(outcome):
    fault = outcome.fault
    is_late = isinstance(fault, Delay) and fault.seconds >= _SHORTEST_WAIT
    return is_late or isinstance(fault, Join) or is_destroyed(outcome)


def _concerns(packet, fault, device):
    if isinstance(fault, LoseRequest):
        return packet.destination in (device.address, None)
    return packet.source == device.address


def _of_packet(packet):
    return f"{packet.source} > {packet.destination} type {packet.type:02x}"


def _of_outcome(outcome):
    reply = outcome.reply[:12].hex() if outcome.reply else "nothing"
    end = f"at {outcome.ended:.3f}" if outcome.is_intact else "lost"
    met = " in a collision" if outcome.collision else ""
    return f"{outcome.request[:9].hex()} > {reply} {end}{met} {outcome.fault or ''}"
