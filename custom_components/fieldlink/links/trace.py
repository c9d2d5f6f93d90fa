"""Frames: the last ones for diagnostics, and all for the debug log and for watchers."""

from collections import deque
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import UTC, datetime
import logging
import time

from .errors import FieldlinkError

FRAMES_KEPT = 500
_KINDS_KEPT = 64
_INTEGRATION = __name__.rpartition(".links.")[0]


@dataclass(slots=True)
class Frame:
    """A frame with its secrets masked. Its meaning follows in the same turn."""

    at: float
    address: str
    what: str
    name: str
    masked: str
    meaning: object = None


# By the line's name, as loggers are, so that a watcher outlasts the line's reopening.
_WATCHERS: dict[str, list[Callable[[Frame], None]]] = {}


@contextmanager
def watching(line: str, on_frame: Callable[[Frame], None]) -> Iterator[None]:
    """Get every frame of a line within this block."""
    _WATCHERS.setdefault(line, []).append(on_frame)
    try:
        yield
    finally:
        _WATCHERS[line].remove(on_frame)
        if not _WATCHERS[line]:
            del _WATCHERS[line]


def masked_hex(data: bytes, shown: int | None) -> str:
    """Hex with only the first `shown` bytes readable."""
    if shown is None or len(data) <= shown:
        return data.hex(" ")
    return f"{data[:shown].hex(' ')} (+{len(data) - shown} hidden)".lstrip()


class FrameLog:
    """Gives one device's frames to its family's loggers and its line's watchers."""

    def __init__(
        self, family: str, device: str, line: str = "", address: str = ""
    ) -> None:
        self._raw = logging.getLogger(f"{_INTEGRATION}.{family}.raw")
        self._decoded = logging.getLogger(f"{_INTEGRATION}.{family}.decoded")
        self._device = device
        self._line = line
        self._address = address
        self._last: Frame | None = None

    @property
    def is_enabled(self) -> bool:
        """Whether it is worth preparing a frame."""
        return self._line in _WATCHERS or any(
            log.isEnabledFor(logging.DEBUG) for log in (self._raw, self._decoded)
        )

    def raw(self, what: str, name: str, data: bytes, shown: int | None = None) -> None:
        """Log bytes, of which only the first `shown` may be read."""
        if self._line in _WATCHERS or self._raw.isEnabledFor(logging.DEBUG):
            self.raw_text(what, name, masked_hex(data, shown))

    def raw_text(self, what: str, name: str, masked: str) -> None:
        """Log bytes whose secrets the caller has masked."""
        self._raw.debug("%s %s %s: %s", self._device, what, name, masked)
        if watchers := _WATCHERS.get(self._line):
            self._last = Frame(time.time(), self._address, what, name, masked)
            for on_frame in watchers:
                on_frame(self._last)

    def decoded(
        self, what: str, name: str, meaning: object, address: object = None
    ) -> None:
        """Log what the last frame means, and on a bus whose it is. It has no secret."""
        self._decoded.debug("%s %s %s: %r", self._device, what, name, meaning)
        self.explain(what, meaning, address)

    def explain(self, what: str, meaning: object, address: object = None) -> None:
        """Tell the watchers alone what the last frame means."""
        if (last := self._last) and last.what == what:
            last.meaning, last.address = meaning, str(address or last.address)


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

    def frames(self) -> list[Frame]:
        """The frames, each under the address that follows its device's family."""
        return [
            Frame(
                at,
                device.partition(" ")[2],
                what,
                name,
                masked_hex(data, shown),
                meaning,
            )
            for at, device, what, name, data, shown, meaning in self._frames
        ]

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
                "meaning": _in_a_word(meaning),
            }
            for at, device, what, name, data, shown, meaning in self._frames
        ]


def _in_a_word(meaning: object) -> str | None:
    if isinstance(meaning, FieldlinkError):
        return meaning.key
    return None if meaning is None else str(meaning)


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
