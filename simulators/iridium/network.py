"""The traffic between devices and links, with its faults and logs."""

from collections import Counter, deque
from collections.abc import Callable
from functools import cache, partial

from ..faults import Corrupt, Delay, Disconnect, Lose, LoseRequest, Noise, Replace
from .cipher import Cipher
from .clock import Clock
from .cursor import MalformedError
from .device import Device
from .frames import Frame, Reassembler, fragment
from .links import Link
from .losses import Broadcast, BroadcastLoss
from .medium import Medium
from .messages import MessageType
from .node import Node, Outgoing
from .packets import Packet, Revision, destination_of
from .records import Record

type Fault = Lose | LoseRequest | Delay | Noise | Corrupt | Replace | Disconnect
type Predicate = Callable[[Record], object]

LOG_SIZE = 50_000
_BRIDGE_SENDER = 0xFFFE


class Network:
    """Carries packets over one CAN wire, between devices and the links to hosts."""

    def __init__(
        self, bitrate: int, cipher: Cipher | None, *, paced: bool, real_limits: bool
    ) -> None:
        self.clock = Clock()
        self.cipher = cipher
        self.echo = False
        self.split = 0
        self.devices_hear_each_other = True
        self.requests: deque[Record] = deque(maxlen=LOG_SIZE)
        self.sent: deque[Record] = deque(maxlen=LOG_SIZE)
        self.on_sent: Callable[[Record], None] | None = None
        self.host_addresses: set[int] = set()
        self.unreadable = 0
        self.turnaround_total = 0.0
        self._medium = Medium(self.clock, bitrate, paced=paced, strict=real_limits)
        self._nodes: dict[Device, Node] = {}
        self._links: list[Link] = []
        self._faults: list[tuple[Fault, Predicate | None]] = []
        self._losses: list[BroadcastLoss] = []
        self._host_frames = Reassembler()
        self._packet_counts: Counter[int] = Counter()

    # Devices

    @property
    def devices(self) -> list[Device]:
        return list(self._nodes)

    def add(self, device: Device, *, announce: bool = True) -> None:
        """Wire up another device."""
        device.transceiver = self._nodes[device] = Node(device, self)
        if announce:
            device.announce()

    def remove(self, device: Device) -> None:
        """Take a device off the bus."""
        self._nodes.pop(device).reset()
        device.transceiver = None

    # Faults

    def drop_connections(self) -> None:
        """Hang up on every host, which may come back at once."""
        for link in self._links:
            link.port.hang_up()

    def inject(self, fault: Fault, when: Predicate | None = None) -> None:
        """Spoil the next packet for which `when(record)` is true.

        `LoseRequest` strikes a packet of the host's, all others one of a device's.
        """
        self._faults.append((fault, when))

    def lose_broadcasts(
        self,
        when: Callable[[Broadcast], object] | None = None,
        count: int | None = None,
    ) -> BroadcastLoss:
        """Hide from the host the devices' broadcasts for which `when` is true.

        They still take the wire and reach other devices. The rule ends after
        `count` of them, or when it is stopped.
        """
        self._losses.append(loss := BroadcastLoss(when, count))
        return loss

    def noise(self, data: bytes) -> None:
        """Send the host stray bytes, or on a CAN adapter stray 11-bit frames."""
        if data:
            for link in self._links:
                link.show_noise(data)

    def _take_fault(self, record: Record, *, from_host: bool) -> Fault | None:
        for index, (fault, when) in enumerate(self._faults):
            if isinstance(fault, LoseRequest) != from_host:
                continue
            if when is None or when(record):
                del self._faults[index]
                return fault
        return None

    def _is_hidden(self, packet: Packet) -> bool:
        if not self._losses or packet.message.type != MessageType.SET_VARIABLE:
            return False
        try:
            fields = packet.message.fields(broadcast=True)
            variable, value = fields["variable"], fields["value"].data
        except MalformedError, KeyError:
            return False
        broadcast = Broadcast(packet.header.source, variable, value)
        return any(loss.takes(broadcast) for loss in self._losses)

    # The truth

    @property
    def bitrate(self) -> int:
        return self._medium.bitrate

    @property
    def paced(self) -> bool:
        return self._medium.paced

    @property
    def wire_time(self) -> float:
        """The seconds for which the wire has been busy."""
        return self._medium.busy_time

    @property
    def backlog(self) -> int:
        """The frames that have yet to pass."""
        return self._medium.backlog

    # Traffic, for nodes and links

    def transmit(self, outgoing: Outgoing) -> None:
        """Send a device's packet, unless a fault has other plans."""
        data, done = outgoing.data, outgoing.done
        fault = self._take_fault(self._record(outgoing), from_host=False)
        match fault:
            case None:
                self._emit(outgoing, data, done)
            case Corrupt() | Replace():
                self._emit(outgoing, fault.apply(data), done)
            case Noise(before, after):
                self.noise(before)
                self._emit(outgoing, data, done, after)
            case _:
                if isinstance(fault, Delay):
                    self.clock.later(fault.seconds, partial(self._emit, outgoing, data))
                elif isinstance(fault, Disconnect):
                    self.drop_connections()
                if done:
                    done()

    def withdraw(self, sender: int) -> None:
        """Drop the frames that a device has queued and not yet sent."""
        self._medium.withdraw(sender)

    def frame_from_host(
        self, link: Link, frame: Frame, sent: Callable[[], None] | None = None
    ) -> None:
        """Send a frame that came over a link; `sent` runs once it has passed."""
        data = self._host_frames.feed(frame, self.clock.now)

        def passed(frame: Frame) -> None:
            if sent:
                sent()
            self._passed(data, link, None, frame)

        self._medium.send([frame], passed)

    def packet_from_host(self, link: Link, data: bytes) -> None:
        """Send a packet that came over a link."""
        self._carry(data, _BRIDGE_SENDER, destination_of(data), origin=link)

    def _record(self, outgoing: Outgoing) -> Record:
        return Record.of(outgoing.packet, outgoing.data, self.clock.now)

    def _emit(
        self,
        outgoing: Outgoing,
        data: bytes,
        done: Callable[[], None] | None = None,
        noise: bytes = b"",
    ) -> None:
        def passed() -> None:
            self.sent.append(record := self._record(outgoing))
            self.noise(noise)
            if done:
                done()
            if self.on_sent:
                self.on_sent(record)

        destination = outgoing.packet.header.destination
        hidden = self._is_hidden(outgoing.packet)
        self._carry(
            data,
            outgoing.sender,
            destination,
            outgoing.asker,
            then=passed,
            hidden=hidden,
        )

    def _carry(
        self,
        data: bytes,
        sender: int,
        destination: int | None,
        asker: int = 0,
        origin: Link | None = None,
        then: Callable[[], None] | None = None,
        *,
        hidden: bool = False,
    ) -> None:
        self._packet_counts[sender] += 1
        frames = fragment(data, sender, self._packet_counts[sender], destination, asker)
        if frames:
            passed = partial(self._passed, data, origin, then, hidden=hidden)
            self._medium.send(frames, passed)
        elif then:
            then()

    def _passed(
        self,
        data: bytes | None,
        origin: Link | None,
        then: Callable[[], None] | None,
        frame: Frame,
        *,
        hidden: bool = False,
    ) -> None:
        shown = () if hidden else self._links
        links = [link for link in shown if self.echo or link is not origin]
        for link in links:
            link.show_frame(frame)
        if data is None or not frame.id & 1:
            return
        for link in links:
            link.show_packet(data)
        if origin is not None or self.devices_hear_each_other:
            self._deliver(data, frame, from_host=origin is not None)
        if then:
            then()

    def _deliver(self, data: bytes, frame: Frame, *, from_host: bool) -> None:
        read = cache(partial(self._read, data))
        if from_host and not self._admit(read("D") or read("B") or read("A"), data):
            return
        # The hardware filter, worked out once rather than for each device.
        sender, target = None if from_host else frame.sender, frame.target
        for device, node in self._nodes.items():
            if target is not None and target != device.address:
                continue
            hears = device.powered and node.sender != sender
            if hears and (packet := read(device.revision)):
                node.hear(packet, len(data))

    def _read(self, data: bytes, revision: Revision) -> Packet | None:
        try:
            return Packet.decode(data, revision, self.cipher)
        except MalformedError:
            return None

    def _admit(self, packet: Packet | None, data: bytes) -> bool:
        """Log a packet of the host's, and tell whether devices get to hear it."""
        if not packet:
            self.unreadable += 1
            return False
        self.requests.append(record := Record.of(packet, data, self.clock.now))
        self.host_addresses.add(record.source)
        return not self._take_fault(record, from_host=True)
