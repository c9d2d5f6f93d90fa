"""The serial port of an RTU602 or RTU800, as a line for the devices that are on it."""

import asyncio
from collections.abc import Callable
import math
import secrets

from ....base.runtime.errors import Attempt
from ....base.runtime.supervisor import Job, Supervisor, loop_time, part
from ....links.errors import LinkError, OnLost
from ....links.port import OnData, Port
from ....links.remote import AWAY, ROUND_TRIP, ChannelError
from ....protocols.rtu import records
from ....protocols.rtu.models import has_feature
from ..queue.command_queue import SETTING_LIFETIME, CommandQueue
from ..state.commands import write
from ..state.store import StateStore
from .requests import Requests

_FIRST_WITH_IDS = {"04": "0018"}
# The longest that a Pulsar device may take to answer.
_DEVICE_TIMEOUT_MS = 5000
_EIGHT_N_ONE = ("serial_parity", "serial_stop_bits", "serial_nine_bits")
_SETTINGS = ("serial_enabled", "serial_baudrate", *_EIGHT_N_ONE)
_IN_THIS_PROTOCOL = 1
_WAIT_WHILE_ONLINE = 30


@part
class SerialPort:
    """Carries one request at a time inside the logger's call."""

    _name: Callable[[], str]
    _store: StateStore
    _queue: CommandQueue
    _tasks: Supervisor
    _requests: Callable[[], Requests | None]
    """Those of the open conversation."""
    _on_change: Callable[[], None]

    def __post_init__(self) -> None:
        self._users: list[_User] = []

    @property
    def name(self) -> str:
        return self._name()

    @property
    def exists(self) -> bool:
        return self._store.state.has_serial_port

    @property
    def is_there(self) -> bool:
        state = self._store.state
        is_settled = all(state.number(n) == state.intended(n) for n in _SETTINGS)
        is_known = state.number("serial_enabled") is not None or not self.exists
        return self._requests() is not None and is_known and is_settled

    def require_fit(self, baudrate: int) -> None:
        state, name = self._store.state, self.name
        if (model := state.model) and not model.has_serial_port:
            raise LinkError("logger_has_no_port", name=name, model=model.name)
        if state.intended("serial_enabled") not in (None, _IN_THIS_PROTOCOL):
            raise ChannelError("logger_channel_off", name=name)
        if (found := state.intended("serial_baudrate")) not in (None, baudrate):
            raise ChannelError(
                "logger_other_speed", name=name, found=found, baudrate=baudrate
            )
        if any(map(state.intended, _EIGHT_N_ONE)):
            raise ChannelError("logger_other_format", name=name)

    async def async_set_up(self, baudrate: int) -> None:
        """Write each parameter, as older firmware lacks the packet for them all."""
        values = dict.fromkeys(_EIGHT_N_ONE, 0) | {"serial_baudrate": baudrate}
        values["serial_enabled"] = _IN_THIS_PROTOCOL
        writes = [write(name, value) for name, value in values.items()]
        wait = _WAIT_WHILE_ONLINE if self._requests() else 0
        await self._queue.async_add(writes, SETTING_LIFETIME, wait)

    def open(self, baudrate: int, on_data: OnData, on_lost: OnLost) -> Port:
        requests = self._requests()
        assert requests is not None
        has_ids = has_feature(self._store.state.text("firmware") or "", _FIRST_WITH_IDS)
        user = _User(requests, has_ids, baudrate, self._tasks, on_data, on_lost)
        self._users = [*(each for each in self._users if each.is_open), user]
        return user

    def changed(self) -> None:
        """Follow the calls and the settings. Whoever used the port opens it anew."""
        for user in self._users:
            with Attempt() as attempt:
                self.require_fit(user.baudrate)
            if attempt.error or user.requests is not self._requests():
                user.lose()
        self._on_change()

    def take(self, data: bytes) -> bool:
        """Pass on what the port has received, if it may be a reply that is awaited."""
        waiting = [user for user in self._users if user.awaits_bytes]
        for user in waiting:
            user.on_data(data)
        return bool(waiting)


@part
class _User:
    """One opening of the port."""

    requests: Requests
    _has_ids: bool
    baudrate: int
    _tasks: Supervisor
    on_data: OnData
    _on_lost: OnLost

    def __post_init__(self) -> None:
        self.is_open = True
        self._asking: asyncio.Task[None] | None = None
        self._listens_until = -math.inf

    @property
    def awaits_bytes(self) -> bool:
        return self.is_open and loop_time() < self._listens_until

    def write(self, data: bytes) -> None:
        # The line has given the one before up.
        self._stop_asking()
        self._asking = self._tasks.spawn(
            Job.CALLS, self._async_ask(data), subject="port", eager=False
        )

    async def close(self) -> None:
        self.is_open = False
        self._stop_asking()

    def lose(self) -> None:
        if self.is_open:
            self.is_open = False
            self._stop_asking()
            self._on_lost(AWAY)

    def _stop_asking(self) -> None:
        if self._asking:
            self._asking.cancel()

    async def _async_ask(self, data: bytes) -> None:
        async with self.requests.serial_turn:
            if not self._has_ids:
                self._listens_until = loop_time() + ROUND_TRIP
                self.requests.send(records.serial_send(data)).cancel()
                return
            request = records.serial_request(
                secrets.randbits(16), _DEVICE_TIMEOUT_MS, data
            )
            answer = await self.requests.async_ask(request, ROUND_TRIP)
        if not self.requests.conversation.is_open:
            self.lose()
            return
        if answer and answer.value:
            self.on_data(answer.value)
        self.on_data(b"")
