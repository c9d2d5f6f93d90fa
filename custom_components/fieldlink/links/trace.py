"""The last frames of a device, for diagnostics."""

from collections.abc import Hashable

_KINDS_KEPT = 64


def masked_hex(data: bytes, shown: int | None) -> str:
    """Hex with only the first `shown` bytes readable."""
    if shown is None or len(data) <= shown:
        return data.hex(" ")
    return f"{data[:shown].hex(' ')} (+{len(data) - shown} hidden)".lstrip()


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
