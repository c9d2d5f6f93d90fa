"""Orders commands around fades, whose broadcasts can fill the bus for seconds.

A dimmer broadcasts every step of a fade, and all answers wait behind that. So the
fades of a scene begin together, once nothing needs an answer any more. Only while a
timed "off" is near do they begin one by one, which keeps the bus open for it.
"""

import asyncio
from collections.abc import AsyncIterator, Callable, Iterator
from contextlib import asynccontextmanager, contextmanager
from operator import call

from .link import Link

# Frames a second. The gateway passes on a little over 600, and a fade of 1 s makes 500.
_FULL_RATE, _LOW_RATE = 550, 150
_GLANCE, _WINDOW = 0.025, 0.1
_LONGEST_WAIT = 10.0
_TICK = 0.003
# A module that does not answer must not hold up the lamps of the others.
_LONGEST_HOLD, _FIRST_ANSWER = 0.7, 0.1
# A fade over the whole range takes the wire for so long, and then the gateway empties.
_FADE_ON_THE_WIRE, _DRAIN = 0.55, 1.0


class Pacer:
    """Says when a fade may begin, and whether the bus is full."""

    def __init__(self, link: Link) -> None:
        self.is_held: Callable[[], bool] = lambda: False
        """Whether the bus is to be kept clear for something more urgent."""
        self.is_off_due: Callable[[float], bool] = lambda within: False
        """Whether a timed "off" is due within so many seconds."""
        self._link = link
        self._loop = asyncio.get_running_loop()
        self._scene = _Scene()

    async def wait_for_room(self) -> None:
        """Wait a while for fades to leave room for answers. A list ends by itself."""
        link, give_up_at = self._link, self._loop.time() + _LONGEST_WAIT
        while self._loop.time() < give_up_at:
            before = link.variables_heard
            if not await self.is_full() or link.variables_heard == before:
                return

    @contextmanager
    def ahead(self) -> Iterator[Turn]:
        """Wrap requests that fades should wait for, for a moment at most."""
        self._scene.ahead.add(turn := Turn(self, self._scene))
        try:
            yield turn
        finally:
            self._scene.ahead.discard(turn)

    @asynccontextmanager
    async def turn(self) -> AsyncIterator[Turn]:
        """Wrap a write that starts a fade, and the reads that prepare it."""
        with self.ahead() as turn:
            self._scene.fades += 1
            try:
                yield turn
            finally:
                self._scene.fades -= 1
                turn.let_the_next_go()

    async def is_full(self) -> bool:
        """Listen for a moment to whether the gateway is at its limit."""
        link, began = self._link, self._loop.time()
        if link.heard_at < began - _WINDOW:
            return False
        before = link.frames_heard
        for pause, limit in ((_GLANCE, _LOW_RATE), (_WINDOW - _GLANCE, _FULL_RATE)):
            await asyncio.sleep(pause)
            if link.frames_heard - before < limit * (self._loop.time() - began):
                return False
        return True


class Turn:
    """One fade's place in a scene."""

    def __init__(self, pacer: Pacer, scene: _Scene) -> None:
        self.is_called = asyncio.Event()
        self._pacer = pacer
        self._scene = scene
        self._loop = asyncio.get_running_loop()
        self._goes_alone = False
        self._timer: asyncio.TimerHandle | None = None

    async def go_first(self, sender: int) -> None:
        """Wait until this fade may begin before the others, and be answered at once.

        Modules go in the order in which they lose the wire, so that no answer has to
        wait for the fade before it.
        """
        await self._wait(self._scene.firsts, sender)

    async def go_with_others(self, is_busy: Callable[[], bool]) -> None:
        """Wait until all fades are prepared, and their modules are not busy."""
        await self._wait(self._scene.others, is_busy)

    def let_the_next_go(self) -> None:
        """End the turn of a fade that went alone."""
        if self._timer:
            self._timer.cancel()
            self._timer = None
            self._scene.one_by_one.release()

    async def _wait[T](self, waiting: dict[Turn, T], place: T) -> None:
        while not self._goes_alone:
            waiting[self] = place
            self.is_called.clear()
            self._scene.join(self)
            try:
                await self.is_called.wait()
            finally:
                waiting.pop(self, None)
            if not self._is_off_near():
                return
            self._scene.ahead.discard(self)
            await self._queue_up()

    def _is_off_near(self) -> bool:
        return self._pacer.is_off_due(self._scene.fades * _FADE_ON_THE_WIRE + _DRAIN)

    async def _queue_up(self) -> None:
        """Wait to go alone as the bus has room, or until no "off" is near any more."""
        pacer, lock = self._pacer, self._scene.one_by_one
        await lock.acquire()
        try:
            give_up_at = self._loop.time() + _LONGEST_WAIT / 2
            while self._is_off_near() and not self._goes_alone:
                must_wait = await pacer.is_full() or pacer.is_held()
                self._goes_alone = not must_wait or self._loop.time() >= give_up_at
                await asyncio.sleep(must_wait * _GLANCE)
        except BaseException:
            self._goes_alone = False
            raise
        finally:
            if self._goes_alone:
                self._timer = self._loop.call_later(_LONGEST_HOLD, self.let_the_next_go)
            else:
                lock.release()


class _Scene:
    """The fades that wait, and what they wait for."""

    def __init__(self) -> None:
        self.fades = 0
        self.ahead: set[Turn] = set()
        self.firsts: dict[Turn, int] = {}
        self.others: dict[Turn, Callable[[], bool]] = {}
        self.one_by_one = asyncio.Lock()
        self._loop = asyncio.get_running_loop()
        self._is_gathering = False

    def join(self, turn: Turn) -> None:
        self.ahead.discard(turn)
        if not self._is_gathering:
            self._is_gathering = True
            latest = self._loop.time() + _LONGEST_HOLD
            self._loop.call_later(_TICK, self._advance, latest)

    def _advance(self, latest: float) -> None:
        is_held = self.ahead or any(map(call, self.others.values()))
        if not is_held or (now := self._loop.time()) >= latest:
            if not self.firsts:
                self._begin()
                return
            if is_held:
                # What has taken too long is given up, but not the next module's answer.
                self.ahead.clear()
                latest = now + _FIRST_ANSWER
            last_on_the_wire = max(self.firsts.values())
            for turn in [t for t in self.firsts if self.firsts[t] == last_on_the_wire]:
                del self.firsts[turn]
                self.ahead.add(turn)
                turn.is_called.set()
        self._loop.call_later(_TICK, self._advance, latest)

    def _begin(self) -> None:
        for turn in self.others:
            turn.is_called.set()
        # What has taken too long holds up no later fade either.
        self.ahead.clear()
        self._is_gathering = False
