"""The logger as a test or a demo holds it."""

from collections import deque

from .call import Call
from .device import Device
from .events import Event, EventCode, fill_packet, packet_record
from .link import Transport
from .session import Session


class Logger(Device):
    """A logger that sleeps until `call` is awaited. Every option is an attribute."""

    async def call(self, host: str, port: int, transport: Transport = "tcp") -> Call:
        """Dial a server and stay until it is time to sleep.

        The record is in `calls` from the start, so a test can watch it fill.
        """
        session = Session(self)
        self.calls.append(session.call)
        await session.run(host, port, transport)
        return session.call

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
