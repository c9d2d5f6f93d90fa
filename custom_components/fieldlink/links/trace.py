"""A device's frames: the last ones for diagnostics, and all for the debug log."""

from collections import deque
from collections.abc import Hashable
from datetime import UTC, datetime
import logging
import time

FRAMES_KEPT = 500
_KINDS_KEPT = 64
_INTEGRATION = __name__.rpartition(".links.")[0]


def masked_hex(data: bytes, shown: int | None) -> str:
    """Hex with only the first `shown` bytes readable."""
    if shown is None or len(data) <= shown:
        return data.hex(" ")
    return f"{data[:shown].hex(' ')} (+{len(data) - shown} hidden)".lstrip()


class FrameLog:
    """Writes one device's frames to its family's loggers, `raw` and `decoded`."""

    def __init__(self, family: str, device: str) -> None:
        self._raw = logging.getLogger(f"{_INTEGRATION}.{family}.raw")
        self._decoded = logging.getLogger(f"{_INTEGRATION}.{family}.decoded")
        self._device = device

    @property
    def is_enabled(self) -> bool:
        """Whether it is worth preparing a frame for the log."""
        return any(
            log.isEnabledFor(logging.DEBUG) for log in (self._raw, self._decoded)
        )

    def raw(self, what: str, name: str, data: bytes, shown: int | None = None) -> None:
        """Log bytes, of which only the first `shown` may be read."""
        if self._raw.isEnabledFor(logging.DEBUG):
            self.raw_text(what, name, masked_hex(data, shown))

    def raw_text(self, what: str, name: str, masked: str) -> None:
        """Log bytes whose secrets the caller has masked."""
        self._raw.debug("%s %s %s: %s", self._device, what, name, masked)

    def decoded(self, what: str, name: str, meaning: object) -> None:
        """Log what a frame means. It must hold no secret."""
        self._decoded.debug("%s %s %s: %r", self._device, what, name, meaning)


class FrameHistory:
    """Keeps a line's last frames in their order, each with its meaning."""

    def __init__(self) -> None:
        self._frames: deque[tuple[float, str, str, str, bytes, int | None, object]]
        self._frames = deque(maxlen=FRAMES_KEPT)

    def add(
        self,
        device: str,
        what: str,
        name: str,
        data: bytes,
        shown: int | None,
        meaning: object = None,
        *,
        ago: float = 0.0,
    ) -> None:
        """Only the first `shown` bytes can be read. The meaning must hold no secret."""
        self._frames.append(
            (time.time() - ago, device, what, name, data, shown, meaning)
        )

    def dump(self) -> list[dict[str, str | None]]:
        return [
            {
                "at": datetime.fromtimestamp(at, UTC).isoformat(
                    timespec="milliseconds"
                ),
                "device": device,
                "what": what,
                "name": name,
                "bytes": masked_hex(data, shown),
                "meaning": None if meaning is None else str(meaning),
            }
            for at, device, what, name, data, shown, meaning in self._frames
        ]


class Trace:
    """Keeps the last frame of each kind, so that polls cannot crowd out the rest."""

    def __init__(self) -> None:
        self._last: dict[Hashable, tuple[str, int | None, dict[str, bytes]]] = {}

    def add(self, name: str, shown: int | None = None, **frames: bytes) -> None:
        kind = (name, *frames, *map(len, frames.values()))
        self._last.pop(kind, None)
        self._last[kind] = (name, shown, frames)
        if len(self._last) > _KINDS_KEPT:
            del self._last[next(iter(self._last))]

    def dump(self) -> list[dict[str, str]]:
        return [
            {"name": name}
            | {label: masked_hex(data, shown) for label, data in frames.items()}
            for name, shown, frames in self._last.values()
        ]
