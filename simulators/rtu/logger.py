"""The logger as a test or a demo holds it."""

import asyncio
from collections import deque
from collections.abc import Mapping
from functools import cached_property

from .call import Call
from .device import Device
from .events import Event, EventCode, fill_packet, packet_record
from .link import Transport
from .parameters import Param
from .pulses import log_pulses
from .schedule import call_times
from .session import Session
from .variants import Input


class Logger(Device):
    """A logger that sleeps until `call` is awaited. Every option is an attribute."""

    @cached_property
    def _sessions(self) -> set[Session]:
        return set()

    async def call(self, host: str, port: int, transport: Transport = "tcp") -> Call:
        """Dial a server and stay until it is time to sleep.

        The record is in `calls` from the start, so a test can watch it fill.
        """
        if self.revision != "1.6" and self.number(Param.UPLINK):
            # It speaks MQTT-SN now, so the server hears nothing that it knows.
            self.calls.append(Call(ended_by="mqtt"))
            return self.calls[-1]
        session = Session(self)
        self.calls.append(session.call)
        self._sessions.add(session)
        try:
            await session.run(host, port, transport)
        finally:
            self._sessions.remove(session)
        return session.call

    async def keep_calling(
        self, host: str, port: int, transport: Transport = "tcp"
    ) -> None:
        """Dial, and dial again after each lost connection while `stays_online` holds.

        It also returns once a server has sent the logger to sleep. Cancel it to stop.
        """
        while True:
            ending = (await self.call(host, port, transport)).ended_by
            if ending == "refused":
                self.log_failed_call()
            if ending in ("server", "mqtt") or not self.stays_online:
                return
            await asyncio.sleep(self.modem_restart_time)

    def hang_up(self) -> None:
        """Drop the call in progress, if there is one."""
        for session in self._sessions:
            session.hang_up()

    def ping(self) -> None:
        """Ping in the call in progress, without waiting for a minute of silence."""
        for session in self._sessions:
            session.ping()

    def receive_serial(self, data: bytes) -> None:
        """Feed the serial port unasked. Guess: between calls the bytes are lost."""
        for session in self._sessions:
            session.receive_serial(data)

    def call_times(self, start: int, end: int) -> list[int]:
        """Return when the schedule in force would dial, from `start` until `end`."""
        return call_times(self, start, end)

    def log_pulses(self, start: int, end: int, rates: Mapping[Input, float]) -> None:
        """Log a period in which the inputs got `rates` pulses a second."""
        log_pulses(self, start, end, rates)

    def telemetry_frame(self) -> bytes:
        return self.frame(self.telemetry())

    def archive_frames(self) -> list[bytes]:
        """Return the backlog as a faultless call would send it, changing nothing."""
        queue = deque(self.iter_pending())
        if queue and self.backlog_ends_with_marker:
            queue.append(Event(EventCode.END_OF_ARCHIVE, self.now))
        frames: list[bytes] = []
        while events := fill_packet(queue, self.events_per_packet):
            number = (self.packet_number + len(frames)) % 256
            frames.append(self.frame(packet_record(number, events)))
            for _ in events:
                queue.popleft()
        return frames
