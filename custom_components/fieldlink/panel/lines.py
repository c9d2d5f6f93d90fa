"""The commands for lines and their frames."""

from collections.abc import AsyncGenerator
from contextlib import aclosing
from typing import Any

from homeassistant.core import HomeAssistant
from probatio import All, Coerce, ExactSequence, Length, Range, Required

from ..base.runtime.text import message_of
from ..status.lines import LineDevice, line_statuses
from ..status.monitor import FrameText, async_watch, frame_texts, offer_frames
from .commands import Commands, Request

COMMANDS = Commands("lines")
_MOST_FRAMES = 5000
_FRAME = ExactSequence([All(Coerce(float), Range(0, 2**33)), *[str] * 5])


@COMMANDS.answer("list")
async def _list(request: Request) -> object:
    with request.in_words():
        return [
            {
                "name": name,
                "kind": kind,
                "devices": [_described(request.hass, device) for device in devices],
            }
            for name, kind, devices in line_statuses(request.hass)
        ]


@COMMANDS.feed("frames", {Required("line"): str})
async def _frames(request: Request) -> AsyncGenerator[object]:
    async with aclosing(async_watch(request.hass, request.data["line"])) as batches:
        async for frames, skipped in batches:
            with request.in_words():
                rows = frame_texts(request.hass, frames)
            yield {"frames": list(map(tuple, rows)), "skipped": skipped}


@COMMANDS.answer(
    "frames_file", {Required("frames"): All([_FRAME], Length(max=_MOST_FRAMES))}
)
async def _frames_file(request: Request) -> str:
    """The frames that the page has kept. Phones cannot save a file made by a page."""
    with request.in_words():
        return offer_frames(request.hass, map(FrameText._make, request.data["frames"]))


def _described(hass: HomeAssistant, device: LineDevice) -> dict[str, Any]:
    health = device.health
    cause = message_of(hass, health.cause) if health.cause else None
    return health._asdict() | {"name": device.name, "cause": cause}
