"""A line's frames as they pass, in batches that no bus can make too large."""

from ast import literal_eval
import asyncio
from collections import deque
from collections.abc import AsyncGenerator, Iterable, Sequence
from functools import partial
import re
from typing import NamedTuple

from homeassistant.config_entries import ConfigEntryState
from homeassistant.core import HomeAssistant
from homeassistant.util import dt as dt_util

from ..base.runtime.text import message_of, translated
from ..links.errors import FieldlinkError
from ..links.trace import FRAMES_KEPT, Frame, watching
from ..sheets.download import Downloads
from .lines import entries_by_line

# Together they pass 2,000 frames a second, and a full CAN bus has about half as many.
_PERIOD, _FRAMES_IN_A_BATCH = 0.25, FRAMES_KEPT
_LONGEST_MEANING = 600
_BYTES_IN_A_ROW = 1000
_COLUMNS = ("at", "device", "what", "name", "meaning", "bytes")
# What makes a repr plain. A quoted text is matched first, so that it stays as it is.
_REPR_PARTS = re.compile(
    r"""(?P<text>'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")
    |datetime\.datetime\((?P<moment>\d+(?:,\ \d+){4,5})\)
    |<\w+\.(?P<enum>[\w|]+):[^<>]*>
    |(?P<nothing>,\ \w+=None\b)
    |\bb'(?P<bytes>(?:[^'\\]|\\.)*)'
    |(?P<field>\w+)=
    |(?P<number>\d+\.\d{3})\d+\b
    |[A-Z]\w*(?P<opening>\()""",
    re.VERBOSE,
)
_HIDDEN = re.compile(r"\bhidden\b")


class FrameBatch(NamedTuple):
    """The latest frames, oldest first, and how many came before them unseen."""

    frames: list[Frame]
    skipped: int = 0


class FrameText(NamedTuple):
    """A frame in words."""

    at: float
    address: str
    what: str
    name: str
    meaning: str
    bytes: str


async def async_watch(hass: HomeAssistant, line: str) -> AsyncGenerator[FrameBatch]:
    """The frames that a line has kept, and then those that pass."""
    waiting, count = deque[Frame](maxlen=_FRAMES_IN_A_BATCH), 0

    def on_frame(frame: Frame) -> None:
        nonlocal count
        waiting.append(frame)
        count += 1

    with watching(line, on_frame):
        yield FrameBatch(_past_frames(hass, line))
        while True:
            await asyncio.sleep(_PERIOD)
            if waiting:
                batch, count = FrameBatch([*waiting], count - len(waiting)), 0
                waiting.clear()
                yield batch


def frame_texts(hass: HomeAssistant, frames: Sequence[Frame]) -> list[FrameText]:
    """Frames as they are shown. A message keeps the name that its protocol has."""
    words = {
        what: translated(hass, f"common.frame_{what.replace(' ', '_')}")
        for what in {frame.what for frame in frames}
    }
    hide = partial(_HIDDEN.sub, translated(hass, "common.frame_hidden"))
    return [
        FrameText(
            frame.at,
            frame.address,
            words[frame.what],
            frame.name.replace("_", " "),
            hide(_meaning(hass, frame.meaning)),
            hide(frame.masked),
        )
        for frame in frames
    ]


def offer_frames(hass: HomeAssistant, frames: Iterable[FrameText]) -> str:
    """Offer frames as a CSV file. Returns its signed path."""
    rows = [
        [translated(hass, f"common.frames_{column}") for column in _COLUMNS],
        *([_time(frame.at), *frame[1:]] for frame in frames),
    ]
    name = f"frames_{dt_util.now():%Y-%m-%d_%H-%M}.csv"
    return Downloads.of(hass).add([name], lambda: rows, _BYTES_IN_A_ROW * len(rows))[0]


def _past_frames(hass: HomeAssistant, line: str) -> list[Frame]:
    running = (
        entry.runtime_data
        for (name, _), entries in entries_by_line(hass).items()
        for entry in entries
        if name == line and entry.state is ConfigEntryState.LOADED
    )
    return next((each.past_frames() for each in running), [])


def _meaning(hass: HomeAssistant, meaning: object) -> str:
    if isinstance(meaning, FieldlinkError):
        return message_of(hass, meaning)
    # Bytes say no more than the frame's own. A repr leaves out what a class hides.
    if meaning is None or isinstance(meaning, bytes):
        return ""
    text = meaning if isinstance(meaning, str) else _readable(repr(meaning))
    return text[:_LONGEST_MEANING] + "…" * (len(text) > _LONGEST_MEANING)


def _readable(text: str) -> str:
    """A repr with plain values, and without class names or empty fields."""

    def plain(found: re.Match[str]) -> str:
        kind = found.lastgroup or ""
        part = found[kind]
        if kind == "moment":
            year, month, day, *clock = (each.zfill(2) for each in part.split(", "))
            return f"{year}-{month}-{day} {':'.join(clock)}"
        if kind == "bytes":
            return bytes(literal_eval(found[0])).hex(" ") or "–"
        return {"field": f"{part.replace('_', ' ')}: ", "nothing": ""}.get(kind, part)

    text = _REPR_PARTS.sub(plain, text)
    return text[1:-1] if text.startswith("(") and text.endswith(")") else text


def _time(at: float) -> str:
    local = dt_util.as_local(dt_util.utc_from_timestamp(at))
    return local.replace(tzinfo=None).isoformat(" ", "milliseconds")
