"""An iRidium bus: its devices, the links to a host, faults and logs."""

from collections import Counter, deque
from collections.abc import Callable
from functools import cache, partial
from pathlib import Path
from typing import Self

from ..faults import Corrupt, Delay, Disconnect, Lose, LoseRequest, Noise, Replace
from .bridges import SerialBridge, UdpBridge
from .centralised import CentralisedLink
from .cipher import Cipher, CipherName
from .clock import Clock
from .cursor import MalformedError, u16
from .device import Device
from .frames import Frame, Reassembler, fragment
from .gateway import GatewayLink
from .links import USB_BAUDRATE, Link
from .medium import Medium
from .messages import Message, MessageType
from .node import Node, Outgoing
from .packets import Header, Packet, Revision, destination_of
from .records import Record
from .slcan import SlcanLink
from .values import Value
from .virtual import VirtualLink

type Fault = Lose | LoseRequest | Delay | Noise | Corrupt | Replace | Disconnect
type Predicate = Callable[[Record], object]

LOG_SIZE = 50_000
STRANGER = 200
_STRANGER_SENDER = 0xFFF0
_BRIDGE_SENDER = 0xFFFE


class IridiumBus:
    """A CAN bus, whatever the link: those that carry packets are bridges to it.

    An unpaced bus spends no time on the wire or on turnarounds, but its totals
    still count what they would have taken.
    """

    def __init__(
        self,
        *devices: Device,
        bitrate: int = 125000,
        paced: bool = True,
        cipher: CipherName | None = None,
        key: bytes = b"",
    ) -> None:
        self.clock = Clock()
        self.cipher = Cipher(cipher, key) if cipher else None
        self.echo = False
        self.split = 0
        self.devices_hear_each_other = True
        self.requests: deque[Record] = deque(maxlen=LOG_SIZE)
        self.sent: deque[Record] = deque(maxlen=LOG_SIZE)
        self.on_sent: Callable[[Record], None] | None = None
        self.host_addresses: set[int] = set()
        self.unreadable = 0
        self.turnaround_total = 0.0
        self._medium = Medium(self.clock, bitrate, paced=paced)
        self._nodes: dict[Device, Node] = {}
        self._links: list[Link] = []
        self._faults: list[tuple[Fault, Predicate | None]] = []
        self._host_frames = Reassembler()
        self._packet_counts: Counter[int] = Counter()
        for device in devices:
            self.add(device, announce=False)

    async def __aenter__(self) -> Self:
        return self

    async def __aexit__(self, *_: object) -> None:
        await self.close()

    async def close(self) -> None:
        """Take every link away and abandon whatever is under way."""
        await self.unplug()
        self.clock.stop()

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

    # Links

    async def serve_gateway_tcp(self, port: int = 0) -> str:
        """Offer the USB gateway's framing on a socket, and return its URL."""
        return self._keep(GatewayLink(self)).listen(port)

    async def serve_gateway_pty(self, link: Path | None = None) -> str:
        """Act as the USB gateway. Only a `link` keeps its path through `unplug`."""
        return self._keep(GatewayLink(self)).open_pty(link, USB_BAUDRATE)

    async def serve_packets_udp(self, port: int = 0) -> str:
        """Offer bare packets in datagrams, and return the URL."""
        return f"udp://127.0.0.1:{self._keep(UdpBridge(self, port)).port.port}"

    async def serve_packets_tcp(self, port: int = 0) -> str:
        """Offer bare packets on a socket, and return its URL."""
        return self._keep(SerialBridge(self)).listen(port)

    async def serve_packets_pty(
        self, link: Path | None = None, baudrate: int | None = None
    ) -> str:
        """Offer bare packets on a serial port, at any speed unless one is given."""
        return self._keep(SerialBridge(self)).open_pty(link, baudrate)

    async def serve_centralised_tcp(
        self,
        port: int = 0,
        *,
        login: bool = False,
        addressed: bool = True,
        crc: bool = True,
    ) -> str:
        """Offer the centralised header; `addressed` and `crc` shape what is sent."""
        server = CentralisedLink(self, login=login, addressed=addressed, crc=crc)
        return self._keep(server).listen(port)

    async def serve_slcan(self, link: Path | None = None) -> str:
        """Act as an slcan adapter, and return its path."""
        return self._keep(SlcanLink(self)).open_pty(link, None)

    def attach_can_virtual(self, channel: str) -> str:
        """Join a channel of python-can's virtual interface, and return its URL."""
        self._keep(VirtualLink(self, channel))
        return f"can://virtual/{channel}"

    def _keep[L: Link](self, link: L) -> L:
        self._links.append(link)
        return link

    # Faults

    async def unplug(self) -> None:
        """Take every link away; the devices keep running."""
        for link in self._links:
            link.port.close()

    async def plug(self) -> None:
        """Bring the links back where they were."""
        for link in self._links:
            link.port.open()

    def drop_connections(self) -> None:
        """Hang up on every host, which may come back at once."""
        for link in self._links:
            link.port.hang_up()

    def freeze(self) -> None:
        """Die silently. TCP connections stay open and never carry anything again."""
        for link in self._links:
            link.port.freeze()

    def thaw(self) -> None:
        """Work again, except for the TCP connections that were frozen."""
        for link in self._links:
            link.port.thaw()

    def inject(self, fault: Fault, when: Predicate | None = None) -> None:
        """Spoil the next packet for which `when(record)` is true.

        `LoseRequest` strikes a packet of the host's, all others one of a device's.
        """
        self._faults.append((fault, when))

    def noise(self, data: bytes) -> None:
        """Send the host stray bytes, or on a CAN adapter stray 11-bit frames."""
        if data:
            for link in self._links:
                link.show_noise(data)

    def send_packet(self, data: bytes) -> None:
        """Put any bytes on the wire as one packet, for the host and the devices."""
        self._carry(data, _STRANGER_SENDER, destination_of(data))

    def send_message(
        self,
        message: Message,
        source: int = STRANGER,
        destination: int | None = None,
        *,
        plaintext: bool = False,
    ) -> None:
        """Speak from any address, under the bus's cipher unless told otherwise."""
        packet = Packet(Header(source, destination), message)
        self.send_packet(packet.encode(cipher=None if plaintext else self.cipher))

    def set_variable(
        self,
        variable: int,
        value: Value,
        source: int = STRANGER,
        *,
        plaintext: bool = False,
    ) -> None:
        """Broadcast a value as some other participant."""
        message = Message(MessageType.SET_VARIABLE, value.encode() + u16(variable))
        self.send_message(message, source, plaintext=plaintext)

    def get_variable(self, variable: int, source: int = STRANGER) -> None:
        """Ask for a value as some other participant, so that its owner answers."""
        self.send_message(Message(MessageType.GET_VARIABLE, u16(variable), 1), source)

    def _take_fault(self, record: Record, *, from_host: bool) -> Fault | None:
        for index, (fault, when) in enumerate(self._faults):
            if isinstance(fault, LoseRequest) != from_host:
                continue
            if when is None or when(record):
                del self._faults[index]
                return fault
        return None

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

    def requests_of(self, kind: int, destination: int | None = None) -> list[Record]:
        """Pick the host's requests of one type, to one address if it is given."""
        return [
            request
            for request in self.requests
            if request.type == kind and destination in (None, request.destination)
        ]

    async def idle(self) -> None:
        """Wait until every frame has passed, and no reply, delay or fade is pending."""
        await self.clock.idle()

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

    def frame_from_host(self, link: Link, frame: Frame) -> None:
        """Send a frame that came over a link."""
        data = self._host_frames.feed(frame, self.clock.now)
        self._medium.send([frame], partial(self._passed, data, link, None))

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
        self._carry(data, outgoing.sender, destination, outgoing.asker, then=passed)

    def _carry(
        self,
        data: bytes,
        sender: int,
        destination: int | None,
        asker: int = 0,
        origin: Link | None = None,
        then: Callable[[], None] | None = None,
    ) -> None:
        self._packet_counts[sender] += 1
        frames = fragment(data, sender, self._packet_counts[sender], destination, asker)
        if frames:
            self._medium.send(frames, partial(self._passed, data, origin, then))
        elif then:
            then()

    def _passed(
        self,
        data: bytes | None,
        origin: Link | None,
        then: Callable[[], None] | None,
        frame: Frame,
    ) -> None:
        links = [link for link in self._links if self.echo or link is not origin]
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
        for device, node in self._nodes.items():
            own = not from_host and node.sender == frame.sender
            hears = device.powered and not own and frame.is_for(device.address)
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
