"""A device's protocol stack: its queue of requests, and the headers that it sends."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Protocol

from .bootloader import Bootloader
from .cipher import SEALED_MESSAGE_LIMIT, XOR_MARKER, Cipher
from .clock import Clock
from .cursor import u16
from .device import Device
from .firmware import ON_REQUEST, Firmware
from .frames import frame_count, sender_of
from .inbox import Inbox
from .mainloop import MainLoop
from .messages import MESSAGE_LIMIT, ErrorCode, Message, MessageType, RefusedError
from .packets import Header, Packet
from .replies import search
from .values import Value

_LISTS = (MessageType.LIST_TAGS, MessageType.LIST_CHANNELS)
_STICKING_SIZES = (252, 253)


@dataclass(frozen=True)
class Outgoing:
    """A packet that a device hands over; `done` runs once it is rid of it."""

    packet: Packet
    data: bytes
    sender: int
    asker: int
    done: Callable[[], None] | None


class Surroundings(Protocol):
    """What a node needs of its bus."""

    clock: Clock
    cipher: Cipher | None
    turnaround_total: float

    @property
    def paced(self) -> bool: ...
    def transmit(self, outgoing: Outgoing) -> None: ...
    def withdraw(self, sender: int) -> None: ...


class Node:
    """Serves one request at a time; the rest wait in the receive buffer."""

    def __init__(self, device: Device, bus: Surroundings) -> None:
        self.device = device
        self._bus = bus
        self.sender = sender_of(device.hwid)
        self._limit = SEALED_MESSAGE_LIMIT if bus.cipher else MESSAGE_LIMIT
        self._loop = MainLoop(bus.clock)
        self.reset()

    @property
    def now(self) -> float:
        return self._bus.clock.now

    def reset(self) -> None:
        """Forget what was under way."""
        device = self.device
        self._loop.stop()
        self._loop = MainLoop(self._bus.clock)
        self._firmware = (
            Bootloader(device, self._send)
            if device.in_vendor_bootloader
            else Firmware(device)
        )
        self._inbox = Inbox(device)
        self._held: list[Callable[[], None]] | None = None
        self._serving = self._booting = False
        self._packets_sent = 0
        self._tid = 0

    def boot(self, seconds: float) -> None:
        """Lose the frames still queued, be deaf for a while, then announce."""
        self._bus.withdraw(self.sender)
        self._booting = True
        self.later(seconds, self._start)

    def later(self, delay: float, callback: Callable[[], None]) -> None:
        self._loop.later(delay, callback)

    def stall(self, seconds: float) -> None:
        self._loop.stall(seconds)

    def hear(self, packet: Packet, size: int) -> None:
        """Take a packet that has passed the CAN filter."""
        message = packet.message
        if self._booting or not self._firmware.understands(message):
            return
        if _carries_variable(message):
            # The vendor's code takes variables and requests from one queue.
            if self._loop.blocked or (self._serving and self.device.runs_vendor_code):
                self._accept(packet, size)
            else:
                self._firmware.follow(packet)
        elif not message.reply:
            self._accept(packet, size)
        elif message.type == MessageType.STREAM_BLOCK and not message.error:
            self._firmware.streams.send_next(int.from_bytes(message.body[:1]))
            self._send_stream(packet.header)

    def publish(self, variable: int, value: Value) -> None:
        if not self.device.powered or self._booting or self.device.in_vendor_bootloader:
            return
        if self._held is not None:
            self._held.append(partial(self.publish, variable, value))
            return
        # The vendor's code leaves this flag set in the header that replies reuse.
        self.device.omits_tid = self.device.revision in "CD"
        parts = value.cut(self._limit - 4)
        for number, part in enumerate(parts, 1):
            body, end = part.encode() + u16(variable), number == len(parts)
            message = Message(MessageType.SET_VARIABLE, body, end=end)
            self._send(Header(self.device.address), message)

    def ask_variable(self, variable: int) -> None:
        mistyped = self.device.revision == "B"
        kind = MessageType.SET_VARIABLE if mistyped else MessageType.GET_VARIABLE
        message = Message(kind, u16(variable), self._next_tid())
        self._send(Header(self.device.address), message)

    def announce(self, event: int, destination: int) -> None:
        body = search(self.device, event)
        message = Message(MessageType.SEARCH, body, self._reply_tid(0), reply=True)
        self._send(Header(self.device.address, destination), message)

    def _start(self) -> None:
        self._booting = False
        self.announce(ON_REQUEST, 0)
        self._firmware.start()

    def _accept(self, packet: Packet, size: int) -> None:
        self._inbox.put(packet, size)
        if not self._serving:
            self._begin()

    def _begin(self) -> None:
        self._serving = bool(self._inbox)
        if self._serving:
            self.later(self.device.turnaround if self._bus.paced else 0, self._serve)

    def _finish(self) -> None:
        if self._inbox:
            self._inbox.drop_first()
        self._begin()

    def _serve(self) -> None:
        # Variables that had to wait cost no turnaround.
        while self._inbox and _carries_variable(self._inbox.first().message):
            packet = self._inbox.first()
            self._inbox.drop_first()
            self._firmware.follow(packet)
        if self._inbox:
            self._answer(self._inbox.first())
        else:
            self._serving = False

    def _answer(self, request: Packet) -> None:
        loop = self._loop
        held: list[Callable[[], None]] = []
        self._held = None if self.device.publishes_before_reply else held
        messages = self._replies(request)
        self._held = None
        if not loop.running:
            return  # The request has reset the device.
        if messages:
            self._send_reply(request, messages)
        else:
            self._finish()
        for publish in held:
            publish()
        self._send_stream(request.header)

    def _send_reply(self, request: Packet, messages: list[Message]) -> None:
        header, asker = request.header.reply_from(self.device.address), 0
        if request.message.type == MessageType.GET_VARIABLE:
            header, asker = replace(header, destination=None), request.header.source
        self._bus.turnaround_total += self.device.turnaround
        done: Callable[[], None] | None = None
        if not self.device.runs_vendor_code:
            done = partial(self._loop.run, self._finish)
        else:
            # The vendor's code goes on as soon as the reply is in its send queue.
            self._finish()
            if request.header.destination is not None:
                self._inbox.reply_queued()
                done = self._inbox.reply_sent
        for message in messages[:-1]:
            self._send(header, message, asker)
        self._send(header, messages[-1], asker, done)

    def _replies(self, request: Packet) -> list[Message]:
        asked = request.message
        room = self._limit - (2 if self._reply_tid(asked.tid) is None else 4)
        try:
            bodies, error = self._firmware.answer(request, room), False
        except RefusedError as refusal:
            bodies, error = [bytes([refusal.code])], True
        # Asked again, since answering a search or publishing changes it.
        tid = self._reply_tid(asked.tid)
        if any(len(body) > room for body in bodies):
            bodies, error = [bytes([ErrorCode.UNKNOWN])], True
        # Under a cipher, the vendor's code marks the first part of a list as the last.
        last = 0 if self._bus.cipher and asked.type in _LISTS else len(bodies) - 1
        reply = replace(asked, tid=tid, reply=True, error=error)
        return [
            replace(reply, body=body, end=index == last)
            for index, body in enumerate(bodies)
        ]

    def _reply_tid(self, tid: int | None) -> int | None:
        if self.device.revision in "AB":
            return tid or 0
        return None if self.device.omits_tid else tid

    def _next_tid(self) -> int:
        self._tid = self._tid % 0xFFFF + 1
        return self._tid

    def _send_stream(self, reader: Header) -> None:
        outbox = self._firmware.streams.outbox
        while outbox:
            message = replace(outbox.popleft(), tid=self._next_tid())
            self._send(reader.reply_from(self.device.address), message)

    def _send(
        self,
        header: Header,
        message: Message,
        asker: int = 0,
        done: Callable[[], None] | None = None,
    ) -> None:
        device, cipher = self.device, self._bus.cipher
        if not device.powered:
            return
        if device.xor_marker:
            header, cipher = replace(header, cipher=XOR_MARKER), None
        packet = Packet(header, message)
        data = packet.encode(device.revision, cipher, self._packets_sent)
        self._packets_sent += 1
        size = len(message.encode())
        device.stuck = device.revision in "CD" and size in _STICKING_SIZES
        if device.runs_vendor_code:
            frames = frame_count(len(data))
            self._loop.frames_queued(frames)
            done = partial(_leave_queue, self._loop, frames, done)
        self._bus.transmit(Outgoing(packet, data, self.sender, asker, done))


def _leave_queue(loop: MainLoop, frames: int, done: Callable[[], None] | None) -> None:
    loop.frames_sent(frames)
    if done:
        done()


def _carries_variable(message: Message) -> bool:
    kind = MessageType.GET_VARIABLE if message.reply else MessageType.SET_VARIABLE
    return message.type == kind
