"""The ping with which a logger that stays online checks its connection."""

import math

from .records import DataId

PING = bytes([DataId.TELEMETRY, 0, 0, 0, 0, 0])


class PingTimer:
    """Tells when to ping a silent server, and when to give up on the answer."""

    def __init__(self, now: float, interval: float, timeout: float) -> None:
        self._interval = interval
        self._timeout = timeout
        self.ping_at = now + interval
        self.give_up_at = math.inf

    @property
    def waiting(self) -> bool:
        return self.give_up_at < math.inf

    def heard(self, now: float) -> None:
        """Put off the next ping. Guess: only an acknowledgement answers one."""
        if not self.waiting:
            self.restart(now)

    def sent(self, now: float) -> None:
        self.ping_at = math.inf
        self.give_up_at = min(self.give_up_at, now + self._timeout)

    def restart(self, now: float) -> None:
        self.ping_at = now + self._interval
        self.give_up_at = math.inf
