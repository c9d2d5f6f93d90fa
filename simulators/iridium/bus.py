"""An iRidium bus as tests see it: the links to a host, and what can be done to it."""

from collections.abc import Callable
from pathlib import Path
from typing import Self

from .bridges import SerialBridge, UdpBridge
from .centralised import CentralisedLink
from .cipher import Cipher, CipherName
from .cursor import u16
from .device import Device
from .gateway import GatewayCounts, GatewayLink, LimitedGatewayLink
from .links import USB_BAUDRATE, Link
from .messages import Message, MessageType
from .network import LOG_SIZE, Fault, Network, Predicate
from .packets import Header, Packet, destination_of
from .records import Record
from .slcan import SlcanLink
from .values import Value
from .virtual import VirtualLink

__all__ = ["LOG_SIZE", "STRANGER", "Fault", "IridiumBus", "Predicate"]

STRANGER = 200
_STRANGER_SENDER = 0xFFF0


class IridiumBus(Network):
    """A CAN bus, whatever the link: those that carry packets are bridges to it.

    An unpaced bus spends no time on the wire or on turnarounds, but its totals
    still count what they would have taken.

    With `real_limits` the lowest id always wins the wire, frames are stuffed, and
    the USB gateway has its real speed and queues. The gateway of an unpaced bus has
    no limits, as a whole list would reach it in one instant.
    """

    def __init__(
        self,
        *devices: Device,
        bitrate: int = 125000,
        paced: bool = True,
        real_limits: bool = True,
        cipher: CipherName | None = None,
        key: bytes = b"",
    ) -> None:
        envelope = Cipher(cipher, key) if cipher else None
        super().__init__(bitrate, envelope, paced=paced, real_limits=real_limits)
        self.gateway = GatewayCounts()
        self._limits_gateway = real_limits and paced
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

    # Links

    async def serve_gateway_tcp(self, port: int = 0) -> str:
        """Offer the USB gateway's framing on a socket, and return its URL."""
        return self._new_gateway().listen(port)

    async def serve_gateway_pty(self, link: Path | None = None) -> str:
        """Act as the USB gateway. Only a `link` keeps its path through `unplug`."""
        return self._new_gateway().open_pty(link, USB_BAUDRATE)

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

    def _new_gateway(self) -> GatewayLink:
        if self._limits_gateway:
            return self._keep(LimitedGatewayLink(self, self.gateway))
        return self._keep(GatewayLink(self))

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

    def freeze(self) -> None:
        """Die silently. TCP connections stay open and never carry anything again."""
        for link in self._links:
            link.port.freeze()

    def thaw(self) -> None:
        """Work again, except for the TCP connections that were frozen."""
        for link in self._links:
            link.port.thaw()

    def stall_adapter(self, *, block_writes: bool = False) -> None:
        """Make the slcan adapter hold what comes from either side.

        With `block_writes` it takes no bytes at all, so the host's writes block.
        """
        for adapter in self._adapters():
            adapter.stall(block_writes=block_writes)

    def refuse_in_adapter(self, commands: Callable[[bytes], object]) -> None:
        """Make the slcan adapter answer these commands with a bell."""
        for adapter in self._adapters():
            adapter.refuses = commands

    def resume_adapter(self) -> None:
        """Make the slcan adapter deliver what it held, and work again."""
        for adapter in self._adapters():
            adapter.resume()

    def _adapters(self) -> list[SlcanLink]:
        return [link for link in self._links if isinstance(link, SlcanLink)]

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

    # The truth

    @property
    def lost_frames(self) -> int:
        """The frames that met a full queue in the gateway, in either direction."""
        return self.gateway.lost_to_host + self.gateway.lost_to_bus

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
