"""Sending the telemetry and the archive, and repeating what is not acknowledged."""

from collections.abc import Callable
from dataclasses import dataclass
import math

from .backlog import Backlog, Batch
from .call import Call
from .device import Device
from .events import packet_record
from .parameters import Param
from .records import DataId


@dataclass
class _Unacknowledged:
    """The one record that awaits its acknowledgement: a packet, or the telemetry."""

    record: bytes
    batch: Batch | None
    repeats_left: int
    repeat_at: float


class Delivery:
    """Sends a call's greeting and then its packets, one at a time."""

    def __init__(
        self, logger: Device, call: Call, send: Callable[[bytes], None]
    ) -> None:
        self.hung_up = False
        """Whether the fault `disconnect_after_packets` has struck."""
        self._logger = logger
        self._call = call
        self._send = send
        self._sporadic = not logger.number(Param.NO_SPORADIC)
        self._backlog = Backlog(
            logger, sporadic=self._sporadic, marked=logger.backlog_ends_with_marker
        )
        self._waiting: _Unacknowledged | None = None
        self._may_send_packets = not self._sporadic
        self._packets_sent = 0
        self._next_packet_at = 0.0

    @property
    def busy(self) -> bool:
        return bool(self._waiting) or self._has_packet()

    @property
    def due_at(self) -> float:
        """When `act` next has something to do."""
        if self._waiting:
            return self._waiting.repeat_at
        return self._next_packet_at if self._has_packet() else math.inf

    def greet(self, now: float) -> None:
        if self._sporadic:
            self._send_until_acknowledged(self._logger.telemetry(), None, now)
        else:
            self._send(bytes([DataId.HELLO]))
        self._hang_up_if_due()

    def act(self, now: float) -> None:
        """Send the repeat or the packet that is due."""
        if (waiting := self._waiting) and waiting.repeat_at <= now:
            if waiting.repeats_left:
                waiting.repeats_left -= 1
                waiting.repeat_at = now + self._logger.ack_timeout
                self._send(waiting.record)
            else:
                self._waiting = None
                self._may_send_packets = False
        if self._has_packet() and self._next_packet_at <= now:
            self._send_packet(now)

    def on_telemetry_ack(self) -> None:
        if self._sporadic and not self._call.telemetry_acknowledged:
            self._call.telemetry_acknowledged = self._may_send_packets = True
            self._waiting = None

    def on_packet_ack(self, number: int, now: float) -> None:
        waiting = self._waiting
        if self._logger.faults.ignore_acks:
            self._logger.faults.ignore_acks -= 1
        elif waiting and waiting.batch and waiting.record[1] == number:
            self._logger.acknowledge(waiting.batch.events)
            self._call.acknowledged_packets.append(number)
            self._waiting = None
            self._next_packet_at = now + self._logger.backlog_pause

    def resume(self) -> None:
        """Send packets again after having given up on one."""
        self._may_send_packets |= (
            self._call.telemetry_acknowledged or not self._sporadic
        )

    def request_history(self, start: int, end: int) -> None:
        self._backlog.request(start, end)

    def stop_history(self) -> None:
        self._backlog.cancel_requests()
        if self._waiting and (batch := self._waiting.batch) and batch.requested:
            self._waiting = None

    def _has_packet(self) -> bool:
        return self._may_send_packets and not self._waiting and bool(self._backlog)

    def _send_packet(self, now: float) -> None:
        logger = self._logger
        batch = self._backlog.take(logger.events_per_packet)
        record = packet_record(logger.packet_number, batch.events)
        logger.packet_number = (logger.packet_number + 1) % 256
        self._send_until_acknowledged(record, batch, now)
        self._packets_sent += 1
        self._hang_up_if_due()

    def _hang_up_if_due(self) -> None:
        if self._logger.faults.disconnect_after_packets == self._packets_sent:
            self._logger.faults.disconnect_after_packets = None
            self.hung_up = True

    def _send_until_acknowledged(
        self, record: bytes, batch: Batch | None, now: float
    ) -> None:
        repeat_at = now + self._logger.ack_timeout
        self._waiting = _Unacknowledged(record, batch, self._logger.repeats, repeat_at)
        self._send(record)
