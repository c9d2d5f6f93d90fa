"""The states of a logger's call, and their transitions. No I/O.

A frame has no nonce, so anyone can play a recording. Every valid frame is stored and
acknowledged, but we ask things only of a peer that is the logger itself. A `Peer` is
one TCP connection or UDP address, and has one of these degrees of `Trust`:

    UNPROVEN --- new telemetry with a right clock ------------------------> GENUINE
    UNPROVEN --- doubted telemetry or a hello, and then a new time -------> GENUINE
    UNPROVEN --- a ping, serial data or news over UDP --> ASKED
    ASKED ------ a time that was never heard -----------------------------> GENUINE
    GENUINE ---- the conversation ends, or moves to another address ------> PAST
    PAST ------- as from UNPROVEN

A time is new if its frame's digest is unknown. If the digest may have been pruned,
the clock has to be seen ticking too.

A genuine peer has the logger's one `Conversation`. That is open until the logger has
been given leave to sleep, another call begins, or a logger that stays online has not
told the time in three checks. Over UDP it follows the logger to a new address.
"""

import asyncio
from collections import deque
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
import math

from ....protocols.rtu.records import Answer, Hello, Ping, Record, SerialData, Telemetry
from ....protocols.rtu.server import Call
from ..state.intake import time_in

UNPROVEN_TIME = 120.0
"""How long a peer that is not genuine is heard while it says nothing new."""
ANSWER_TIMEOUT = 20.0
TRIES = 3
MAX_HELD = 64
_FREE_FRAMES = 20
# A logger that stays online is asked for the time, which no recording can tell.
_CHECK_INTERVAL = 600.0


class Trust(Enum):
    """How far a peer is believed to be the logger."""

    UNPROVEN = auto()
    ASKED = auto()
    """It has been asked for the time. What it says meanwhile is held."""
    GENUINE = auto()
    PAST = auto()
    """It was genuine, and its late answers still count."""


class NextStep(Enum):
    """What to do about a peer after a frame without telemetry."""

    NOTHING = auto()
    NOTE_PROOF = auto()
    RESUME = auto()
    ASK_TIME = auto()
    ASK_AFTER_A_TICK = auto()


@dataclass(slots=True, eq=False)
class Conversation:
    """The state of our requests to the logger. Times are the event loop's."""

    call: Call
    busy_at: float
    is_open: bool = True
    """Whether a command that is queued now will still go out."""
    tried: set[int] = field(default_factory=set)
    """The ids of the commands that wait for another occasion."""
    expects_archive: bool = False
    has_pinged: bool = False
    clock_set_at: float = -math.inf
    changed: asyncio.Event = field(default_factory=asyncio.Event)
    _proven_at: float = -math.inf
    _checked_at: float = -math.inf
    _failed_checks: int = 0

    @property
    def is_proven(self) -> bool:
        """Whether the peer told the time when it was last asked."""
        return self._proven_at > -math.inf and not self._failed_checks

    @property
    def is_lost(self) -> bool:
        return self._failed_checks >= TRIES

    @property
    def next_check(self) -> float:
        return max(self._proven_at + _CHECK_INTERVAL, self._checked_at + ANSWER_TIMEOUT)

    def checking(self, now: float) -> None:
        """Begin a check of the time, which has failed until that is told."""
        self._checked_at, self._failed_checks = now, self._failed_checks + 1

    def proved(self, now: float) -> None:
        self._proven_at, self._failed_checks = now, 0

    def moved(self, call: Call) -> None:
        """The logger has another address. What went to the old one may be lost."""
        self.call = call
        self.tried.clear()
        self.changed.set()

    def pinged(self) -> None:
        """The logger stays online, so what got no answer need not wait for a call."""
        self.has_pinged = True
        self.tried.clear()
        self.changed.set()

    def uploaded(self, now: float, *, is_end: bool) -> None:
        self.expects_archive &= not is_end
        self.busy_at = now
        self.changed.set()

    def ended(self) -> None:
        self.is_open = False
        self.changed.set()


@dataclass(slots=True)
class Peer:
    """What is known of whoever sends one call's frames."""

    call: Call
    heard_until: float
    """When it is hung up on, unless it is genuine."""
    conversation: Conversation | None = None
    doubted: Telemetry | None = None
    """What becomes true if it can tell the time."""
    reported: Collection[int] = ()
    """The parameters in its last telemetry."""
    held: deque[Record] = field(default_factory=lambda: deque(maxlen=MAX_HELD))
    _questions: int = 0
    _unproven_frames: int = 0

    @property
    def trust(self) -> Trust:
        talk = self.conversation
        if talk and talk.is_open and talk.call is self.call:
            return Trust.GENUINE
        if self._questions:
            return Trust.ASKED
        return Trust.PAST if talk else Trust.UNPROVEN

    def became_genuine(self, conversation: Conversation) -> list[Record]:
        """Trust the peer from now on, and return the records that were held."""
        self.conversation, held = conversation, list(self.held)
        self._questions = self._unproven_frames = 0
        self.held.clear()
        return held

    def is_flooding(self) -> bool:
        """Count a frame. True once a peer that is not genuine has sent many."""
        if self.trust is Trust.GENUINE:
            return False
        self._unproven_frames += 1
        return self._unproven_frames > _FREE_FRAMES

    def next_step(
        self, found: Sequence[Record], *, is_new: bool, can_move: bool
    ) -> NextStep:
        """Decide after a frame. `can_move` says that a conversation is open on UDP."""
        trust = self.trust
        tells_time = any(time_in(r) is not None for r in found if isinstance(r, Answer))
        if trust is Trust.GENUINE:
            return NextStep.NOTE_PROOF if tells_time and is_new else NextStep.NOTHING
        if trust is Trust.ASKED and tells_time and is_new:
            return NextStep.RESUME
        if self.doubted is None and any(isinstance(r, Hello) for r in found):
            # Every hello is the same, so it proves nothing.
            self.doubted = Telemetry({})
            return NextStep.ASK_TIME
        is_online = any(isinstance(record, Ping | SerialData) for record in found)
        if self.call.genuine:
            may_be_logger = is_online
        elif trust is Trust.ASKED:
            may_be_logger = is_online or tells_time
        else:
            # Over TCP, telemetry comes first.
            may_be_logger = self.call.is_datagram and (is_online or is_new or can_move)
        if not may_be_logger or self._questions >= TRIES:
            return NextStep.NOTHING
        self._questions += 1
        # The logger may have told this very second at its old address.
        return NextStep.ASK_AFTER_A_TICK if tells_time else NextStep.ASK_TIME
