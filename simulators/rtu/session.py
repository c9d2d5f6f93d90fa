"""One call, from dialling to sleep."""

import asyncio
import math
import struct

from .call import Call, Ending
from .delivery import Delivery
from .device import Device
from .frames import FrameError
from .keepalive import PING, PingTimer
from .link import Link, Transport
from .parameters import Param, Result
from .records import DataId, Record, parse, reply_record
from .settings import read, write
from .transparent import PortBuffer, answer

__all__ = ["Call", "Ending", "Session"]

_WRITES = (DataId.WRITE, DataId.EXTENDED_WRITE)
_READS = (DataId.READ, DataId.EXTENDED_READ)


class Session:
    """Runs a call in the caller's task, and leaves no task or timer behind."""

    def __init__(self, logger: Device) -> None:
        self._logger = logger
        self._loop = asyncio.get_running_loop()
        self._activity = asyncio.Event()
        self._link = Link(self._activity.set)
        self.call = Call(
            source_ports=self._link.source_ports, lost_frames=self._link.lost
        )
        self._delivery = Delivery(logger, self.call, self._send)
        self._port = PortBuffer(logger)
        self._outbox: list[bytes] = []
        self._delayed: list[tuple[float, bytes]] = []
        self._dismissed = False
        self._hung_up = False
        self._started = self._reached = self._loop.time()
        self._ping = PingTimer(self._started, logger.ping_interval, logger.ping_timeout)
        self._sleep_at = self._started + logger.online_time
        self._restart_at = math.inf

    @property
    def _now(self) -> float:
        # A timer may fire a rounding error early, and a simulated clock stays there.
        return max(self._loop.time(), self._reached)

    @property
    def _give_up_at(self) -> float:
        return self._ping.give_up_at if self._logger.stays_online else self._sleep_at

    def hang_up(self) -> None:
        self._hung_up = True
        self._activity.set()

    def ping(self) -> None:
        self.call.pings += 1
        self._ping.sent(self._now)
        self._send(PING)
        self._activity.set()

    def receive_serial(self, data: bytes) -> None:
        for record in self._port.feed(data, self._now):
            self._send(record)
        self._activity.set()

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
        self._delivery.greet(self._now)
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
        if self._hung_up or self._delivery.hung_up or self._now >= self._restart_at:
            return "disconnect"
        busy = self._delayed or self._delivery.busy
        if self._dismissed and (self._logger.end_cuts_backlog or not busy):
            return "server"
        if self._link.inbox:
            return None
        if self._link.failure or self._now < self._give_up_at:
            return self._link.failure
        return "ping_timeout" if self._logger.stays_online else "timeout"

    async def _wait(self) -> None:
        """Sleep until a frame, a new event or the nearest deadline."""
        deadline = min(
            self._give_up_at,
            self._restart_at,
            self._delivery.due_at,
            self._port.due_at,
            self._ping.ping_at if self._logger.stays_online else math.inf,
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
        if self._link.failure or now >= min(self._give_up_at, self._restart_at):
            return
        for entry in [entry for entry in self._delayed if entry[0] <= now]:
            self._delayed.remove(entry)
            self._send(entry[1])
        if self._port.due_at <= now:
            self._send(self._port.take())
        self._delivery.act(now)
        if self._logger.stays_online and self._ping.ping_at <= now:
            self.ping()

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
            plain = self._logger.open_frame(frame)
            records = parse(plain, extended=self._logger.variant.extended)
        except FrameError:
            self.call.rejected_frames.append(frame)
            return
        self._ping.heard(self._now)
        if self._logger.stays_online:
            # Should this frame turn the channel off, the count starts from here.
            self._sleep_at = self._now
        for record in records:
            self._handle(record)
        # Acting after each frame keeps a call the same however TCP groups them.
        if not (self._dismissed and self._logger.end_cuts_backlog):
            self._act()

    def _handle(self, record: Record) -> None:
        match record.data_id:
            case DataId.TELEMETRY | DataId.EXTENDED_TELEMETRY:
                self._on_telemetry_ack(record.data_id)
            case DataId.PACKET_ACK:
                self._delivery.on_packet_ack(record.number, self._now)
            case DataId.HELLO:
                self.call.hello_answered = True
            case DataId.WRITE | DataId.EXTENDED_WRITE:
                self._on_write(record)
            case DataId.READ | DataId.EXTENDED_READ:
                self._on_read(record)
            case DataId.TRANSPARENT:
                self._on_transparent(record.number, record.data)
        if record.data_id in (*_WRITES, *_READS, DataId.TRANSPARENT):
            self._sleep_at += self._logger.time_per_command

    def _on_telemetry_ack(self, data_id: DataId) -> None:
        if self._logger.faults.ignore_telemetry_acks:
            self._logger.faults.ignore_telemetry_acks -= 1
            return
        if data_id == self._logger.telemetry_ack:
            self._delivery.on_telemetry_ack()
        if data_id == DataId.TELEMETRY and self._ping.waiting:
            self.call.pings_answered += 1
            self._ping.restart(self._now)
            # Guess: otherwise one lost packet would stop an endless call's archive.
            self._delivery.resume()

    def _on_write(self, record: Record) -> None:
        param, value = record.number, record.data
        result = self._logger.faults.results.get(param)
        if result is None:
            result = write(self._logger, param, value)
            if result == Result.DONE:
                self._steer(param, value)
        self.call.writes.append((param, value))
        self.call.write_results.append((param, result))
        if param != Param.FIRMWARE_BLOCK or self._logger.revision == "1.6":
            self._reply(record, bytes([result]))

    def _steer(self, param: int, value: bytes) -> None:
        """Follow the writes that change the course of the call."""
        logger = self._logger
        match param:
            case Param.END if logger.end_closes_online or not logger.stays_online:
                self._dismissed = True
            case Param.RESTART:
                self._restart_at = self._now + int.from_bytes(value, "little")
            case Param.SEND_HISTORY:
                self._delivery.request_history(*struct.unpack("<II", value))
            case Param.STOP_HISTORY:
                self._delivery.stop_history()

    def _on_read(self, record: Record) -> None:
        result, value = self._logger.faults.results.get(record.number), b""
        if result is None:
            result, value = read(self._logger, record.number, record.data)
        self.call.reads.append(record.number)
        self._reply(record, bytes([result, len(value)]) + value)

    def _on_transparent(self, kind: int, data: bytes) -> None:
        logger = self._logger
        for delay, record in answer(logger, logger.serial_device, kind, data):
            if delay:
                self._delayed.append((self._now + delay, record))
            else:
                self._send(record)

    def _reply(self, command: Record, body: bytes) -> None:
        faults = self._logger.faults
        if faults.change_port_before_reply == command.number:
            faults.change_port_before_reply, faults.change_port_after = None, 0
        if faults.lose_replies:
            faults.lose_replies -= 1
        else:
            self._send(reply_record(command, body))
