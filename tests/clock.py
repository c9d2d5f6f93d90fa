"""An event loop whose clock jumps to the next timer whenever nothing else can run.

`asyncio.sleep` and every time-out therefore cost no real time, and a busy machine
cannot change a result. Sockets and ptys stay real.
"""

import asyncio
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import nullcontext, suppress
from datetime import UTC, datetime
import select
from time import monotonic

START = datetime(2026, 12, 1, 12, 0, 30, tzinfo=UTC)
_LOOP_START = 1000.0
_REAL_WAIT = 0.002
# On a busy machine the kernel can put off its answer to a connect on loopback.
_CONNECT_WAIT = 0.05


class Clock:
    """Drives the loop's clock, and the wall clock with it."""

    def __init__(self, loop, traveller):
        self.busy = set()
        """Work in other threads. Time stands still until it is done."""
        self.is_in_step = False
        """The loop waits for all such work at once, so that a run can be repeated."""
        # The same in every run, since rounding decides between timers that tie.
        self._now = _LOOP_START
        self._wall_offset = START.timestamp() - self._now
        self._traveller = traveller
        self._selector = loop._selector  # noqa: SLF001
        self._select = self._selector.select
        self._run_in_executor = loop.run_in_executor
        self._sock_connect = loop.sock_connect
        self._connecting = {}
        self._poll = select.poll()
        self._register, self._unregister = (
            self._selector.register,
            self._selector.unregister,
        )
        self._selector.register, self._selector.unregister = self._watch, self._forget
        loop.sock_connect = self._connect
        loop.time = lambda: self._now
        loop.run_in_executor = self._run_in_thread
        self._selector.select = self._select_or_jump

    def stop(self):
        self._traveller = None

    def jump_wall_clock(self, seconds):
        self._wall_offset += seconds
        self._advance(0)

    def _advance(self, seconds):
        self._now += seconds
        if self._traveller:
            self._traveller.move_to(self._now + self._wall_offset)

    def _run_in_thread(self, executor, *job):
        if self.is_in_step:
            with nullcontext(executor) if executor else ThreadPoolExecutor(1) as pool:
                wait([done := pool.submit(*job)])
            return asyncio.wrap_future(done)
        future = self._run_in_executor(executor, *job)
        self.busy.add(future)
        future.add_done_callback(self.busy.discard)
        return future

    async def _connect(self, sock, address):
        self._connecting[sock] = monotonic() + _CONNECT_WAIT
        try:
            return await self._sock_connect(sock, address)
        finally:
            del self._connecting[sock]

    def _watch(self, *args):
        key = self._register(*args)
        self._poll.register(key.fd, select.POLLIN)
        return key

    def _forget(self, file):
        key = self._unregister(file)
        with suppress(KeyError):
            self._poll.unregister(key.fd)
        return key

    def _select_or_jump(self, timeout):
        if self.is_in_step and self._poll.poll(0):
            ready = {key.fd: (key, kinds) for key, kinds in self._select(0)}
            return [ready[fd] for fd in self._selector.get_map() if fd in ready]
        if (events := self._select(0)) or timeout == 0:
            return events
        is_connecting = self._connecting and monotonic() < max(
            self._connecting.values()
        )
        if self.busy or is_connecting or timeout is None:
            return self._select(_REAL_WAIT)
        # A pty hands bytes over in a kernel worker; a plain poll waits for that.
        if self._poll.poll(0):
            return self._select(0)
        self._advance(timeout)
        return []
