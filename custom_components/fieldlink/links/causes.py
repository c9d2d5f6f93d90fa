"""Tells from what a line has heard why a request went unanswered. No I/O."""

from collections.abc import Iterable
from typing import Any, NamedTuple

from .errors import NoReplyError
from .request import Request
from .shapes import SLACK, Shape, sound_frames

SILENCE = "no_reply"
ECHO = "line_echo_only"
GARBAGE = "line_garbage"
DAMAGED = "line_damaged"
UNEXPECTED = "bad_reply"
OTHER_ADDRESS = "line_other_address"
SECOND_MASTER = "line_second_master"
LATE = "line_late"
_VAGUE = (SILENCE, ECHO, GARBAGE, DAMAGED, UNEXPECTED)
"""Each says more than the one before it, and any other cause more than these."""


class Heard(NamedTuple):
    """What came in place of a reply. Late replies to our own requests are left out."""

    stray: bytes = b""
    echo: bool = False
    before: bytes = b""
    """What came while nothing was asked."""
    is_first: bool = False
    """The port has just been opened, so a reply to its last user may still come."""


class Cause(NamedTuple):
    """Why there was no reply, as the key of the text that says what to try."""

    key: str = SILENCE
    address: str | None = None
    """That of the device which answered instead."""

    @property
    def weight(self) -> int:
        """How much it says."""
        return _VAGUE.index(self.key) if self.key in _VAGUE else len(_VAGUE)

    @property
    def is_silence(self) -> bool:
        """Whether nobody else was heard at all."""
        return self.key in (SILENCE, ECHO)

    @property
    def may_be_the_speed(self) -> bool:
        """Whether nobody was heard who speaks at the present speed."""
        return self.key in (SILENCE, ECHO, GARBAGE)

    def error(self, waited: float) -> NoReplyError:
        facts = {} if self.address is None else {"address": self.address}
        error = NoReplyError(waited, self.key, **facts)
        error.offer = facts
        return error


def cause_of(request: Request[Any], heard: Heard, ours: Iterable[bytes] = ()) -> Cause:
    """Classify a miss. `ours` are earlier requests, whose echo may come late."""
    stray, before = heard.stray, heard.before
    for frame in (request.frame, *ours) if stray or before else ():
        stray, before = stray.replace(frame, b""), before.replace(frame, b"")
    if heard.is_first and _is_a_leftover(request, before + stray):
        return Cause(ECHO if heard.echo else SILENCE)
    if cause := _of_frames(request, stray):
        return cause
    if (cause := _of_frames(request, before)) and cause.key not in _VAGUE:
        return Cause(SECOND_MASTER) if cause.key == OTHER_ADDRESS else cause
    if len(stray) <= SLACK:
        return Cause(ECHO if heard.echo or stray != heard.stray else SILENCE)
    if not heard.echo and stray == request.frame[:-1]:
        # The adapter turned its driver off too soon.
        return Cause(ECHO)
    # A stray byte may have come ahead of it.
    is_damaged = any(request.is_damaged_reply(stray[n:]) for n in (0, 1) if stray[n:])
    return Cause(DAMAGED if is_damaged else GARBAGE)


def _is_a_leftover(request: Request[Any], data: bytes) -> bool:
    """Whether it is one frame of our protocol, which would suggest a second master."""
    found = sound_frames(data)
    is_one = found is not None and len(found[1]) == 1
    return is_one and _of_frames(request, data) == Cause(SECOND_MASTER)


def _of_frames(request: Request[Any], data: bytes) -> Cause | None:
    if (found := sound_frames(data)) is None:
        return None
    shape, frames = found
    if shape is not request.shape:
        return Cause(f"line_has_{shape}")
    senders = set(map(request.other_sender, frames))
    if None not in senders:
        return Cause(OTHER_ADDRESS, min(filter(None, senders)))
    if len(frames) > 1 or not request.may_be_from_its_device(frames[0]):
        return Cause(SECOND_MASTER)
    # Without a checksum, a damaged packet still looks sound.
    is_damaged = shape is Shape.TERMINAL and request.is_damaged_reply(frames[0])
    return Cause(DAMAGED if is_damaged else UNEXPECTED)
