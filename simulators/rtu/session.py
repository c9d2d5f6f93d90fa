"""One call, from dialling to sleep."""

import asyncio
from dataclasses import dataclass
import math
import struct

from .backlog import Backlog, Batch
from .call import Call, Ending
from .device import Device
from .events import packet_record
from .frames import FrameError
from .link import Link, Transport
from .parameters import Param, Result
from .records import DataId, Record, parse
from .settings import read, write
from .transparent import answer

__all__ = ["Call", "Ending", "Session"]


@dataclass
class _Unacknowledged:
    """The one record that awaits its acknowledgement: a packet, or the telemetry."""

    record: bytes
    batch: Batch | None
    repeats_left: int
    repeat_at: float


class Session:
    """Runs a call in the caller's task, and leaves no task or timer behind."""

    def __init__(self, logger: Device) -> None:
        self.call = Call()
        self._logger = logger
        self._loop = asyncio.get_running_loop()
        self._activity = asyncio.Event()
        self._link = Link(self._activity.set)
        self._sporadic = not logger.number(Param.NO_SPORADIC)
        self._backlog = Backlog(
            logger, sporadic=self._sporadic, marked=logger.backlog_ends_with_marker
        )
        self._outbox: list[bytes] = []
        self._delayed: list[tuple[float, bytes]] = []
        self._waiting: _Unacknowledged | None = None
        self._may_send_packets = not self._sporadic
        self._packets_sent = 0
        self._dismissed = False
        self._hung_up = False
        self._started = self._reached = self._next_packet_at = self._loop.time()
        self._sleep_at = self._started + logger.online_time
        self._restart_at = math.inf

    @property
    def _now(self) -> float:
        # A timer may fire a rounding error early, and a simulated clock stays there.
        return max(self._loop.time(), self._reached)

    async def run(self, host: str, port: int, transport: Transport) -> None:
        logger = self._logger
        logger.listeners.add(self._activity.set)
        try:
            connected = await self._connect(host, port, transport)
            self.call.ended_by = await self._converse() if connected else "refused"
        finally:
            logger.listeners.discard(self._activity.set)
            logger.password_entered = False
            self.call.duration = self._now - self._started
            if Param.MODEM_TIME in logger.params:
                on_time = logger.number(Param.MODEM_TIME) + round(self.call.duration)
                logger.set_number(Param.MODEM_TIME, on_time)
            if self._restart_at < math.inf:
                logger.log_restart()
            await self._link.close()

    async def _connect(self, host: str, port: int, transport: Transport) -> bool:
        try:
            async with asyncio.timeout_at(self._sleep_at):
                await self._link.open(host, port, transport)
        except OSError:
            return False
        return True

    async def _converse(self) -> Ending:
        if self._sporadic:
            self._send_until_acknowledged(self._logger.telemetry(), None)
        else:
            self._send(bytes([DataId.HELLO]))
        self._hang_up_if_due()
        while not (ending := self._ending()):
            if self._link.inbox:
                self._receive(self._link.inbox.popleft())
            elif not self._outbox:
                await self._wait()
                if not self._link.inbox:
                    self._act()
            if not (self._logger.faults.join and self._link.inbox):
                await self._flush()
        await self._flush()
        return ending

    def _ending(self) -> Ending | None:
        if self._hung_up or self._now >= self._restart_at:
            return "disconnect"
        if self._dismissed and (self._logger.end_cuts_backlog or not self._busy()):
            return "server"
        if self._link.inbox:
            return None
        return self._link.failure or (
            "timeout" if self._now >= self._sleep_at else None
        )

    def _busy(self) -> bool:
        return bool(self._waiting or self._delayed) or self._has_packet()

    def _has_packet(self) -> bool:
        return self._may_send_packets and not self._waiting and bool(self._backlog)

    async def _wait(self) -> None:
        """Sleep until a frame, a new event or the nearest deadline."""
        deadline = min(
            self._sleep_at,
            self._restart_at,
            self._waiting.repeat_at if self._waiting else math.inf,
            self._next_packet_at if self._has_packet() else math.inf,
            *(at for at, _ in self._delayed),
        )
        self._activity.clear()
        try:
            async with asyncio.timeout_at(deadline):
                await self._activity.wait()
        except TimeoutError:
            self._reached = max(self._reached, deadline)

    def _act(self) -> None:
        """Send whatever is due."""
        now = self._now
        if self._link.failure or now >= min(self._sleep_at, self._restart_at):
            return
        for entry in [entry for entry in self._delayed if entry[0] <= now]:
            self._delayed.remove(entry)
            self._send(entry[1])
        if (waiting := self._waiting) and waiting.repeat_at <= now:
            if waiting.repeats_left:
                waiting.repeats_left -= 1
                waiting.repeat_at = now + self._logger.ack_timeout
                self._send(waiting.record)
            else:
                self._waiting = None
                self._may_send_packets = False
        if self._has_packet() and self._next_packet_at <= now:
            self._send_packet()

    def _send_packet(self) -> None:
        logger = self._logger
        batch = self._backlog.take(logger.events_per_packet)
        record = packet_record(logger.packet_number, batch.events)
        logger.packet_number = (logger.packet_number + 1) % 256
        self._send_until_acknowledged(record, batch)
        self._packets_sent += 1
        self._hang_up_if_due()

    def _hang_up_if_due(self) -> None:
        if self._logger.faults.disconnect_after_packets == self._packets_sent:
            self._logger.faults.disconnect_after_packets = None
            self._hung_up = True

    def _send_until_acknowledged(self, record: bytes, batch: Batch | None) -> None:
        repeat_at = self._now + self._logger.ack_timeout
        self._waiting = _Unacknowledged(record, batch, self._logger.repeats, repeat_at)
        self._send(record)

    def _send(self, record: bytes) -> None:
        self._outbox.append(self._logger.frame(record))

    async def _flush(self) -> None:
        frames, self._outbox = self._outbox, []
        if not self._link.failure:
            self.call.sent_frames += frames
            await self._link.send(frames, self._logger.faults)

    def _receive(self, frame: bytes) -> None:
        self.call.received_frames.append(frame)
        try:
            records = parse(self._logger.open_frame(frame))
        except FrameError:
            self.call.rejected_frames.append(frame)
            return
        for record in records:
            self._handle(record)
        # Acting after each frame keeps a call the same however TCP groups them.
        if not (self._dismissed and self._logger.end_cuts_backlog):
            self._act()

    def _handle(self, record: Record) -> None:
        match record.data_id:
            case DataId.TELEMETRY:
                self._on_telemetry_ack()
            case DataId.PACKET_ACK:
                self._on_packet_ack(record.number)
            case DataId.HELLO:
                self.call.hello_answered = True
            case DataId.WRITE:
                self._on_write(record.number, record.data)
            case DataId.READ:
                self._on_read(record.number)
            case DataId.TRANSPARENT:
                self._on_transparent(record.number, record.data)
        if record.data_id in (DataId.WRITE, DataId.READ, DataId.TRANSPARENT):
            self._sleep_at += self._logger.time_per_command

    def _on_telemetry_ack(self) -> None:
        if self._logger.faults.ignore_telemetry_acks:
            self._logger.faults.ignore_telemetry_acks -= 1
        elif self._sporadic and not self.call.telemetry_acknowledged:
            self.call.telemetry_acknowledged = self._may_send_packets = True
            self._waiting = None

    def _on_packet_ack(self, number: int) -> None:
        waiting = self._waiting
        if self._logger.faults.ignore_acks:
            self._logger.faults.ignore_acks -= 1
        elif waiting and waiting.batch and waiting.record[1] == number:
            self._logger.acknowledge(waiting.batch.events)
            self.call.acknowledged_packets.append(number)
            self._waiting = None
            self._next_packet_at = self._now + self._logger.backlog_pause

    def _on_write(self, param: int, value: bytes) -> None:
        result = self._logger.faults.results.get(param)
        if result is None:
            result = write(self._logger, param, value)
            if result == Result.DONE:
                self._steer(param, value)
        self.call.writes.append((param, value))
        self.call.write_results.append((param, result))
        self._reply(bytes([DataId.WRITE_REPLY, param, result]))

    def _steer(self, param: int, value: bytes) -> None:
        """Follow the writes that change the course of the call."""
        match param:
            case Param.END:
                self._dismissed = True
            case Param.RESTART:
                self._restart_at = self._now + int.from_bytes(value, "little")
            case Param.SEND_HISTORY:
                self._backlog.request(*struct.unpack("<II", value))
            case Param.STOP_HISTORY:
                self._backlog.cancel_requests()
                if self._waiting and (batch := self._waiting.batch) and batch.requested:
                    self._waiting = None

    def _on_read(self, param: int) -> None:
        result, value = self._logger.faults.results.get(param), b""
        if result is None:
            result, value = read(self._logger, param)
        self.call.reads.append(param)
        self._reply(bytes([DataId.READ_REPLY, param, result, len(value)]) + value)

    def _on_transparent(self, kind: int, data: bytes) -> None:
        logger = self._logger
        for delay, record in answer(logger, logger.serial_device, kind, data):
            if delay:
                self._delayed.append((self._now + delay, record))
            else:
                self._send(record)

    def _reply(self, record: bytes) -> None:
        if self._logger.faults.lose_replies:
            self._logger.faults.lose_replies -= 1
        else:
            self._send(record)
