"""Answers one logger's calls."""

from collections.abc import Callable, Collection

from homeassistant.core import HomeAssistant

from ....base.entities.device import Device
from ....base.entities.throttling import PRESENT
from ....base.runtime.supervisor import Job, Supervisor, loop_time, part
from ....links.trace import Trace
from ....protocols.rtu.frame_log import public_size
from ....protocols.rtu.parameters import Parameter
from ....protocols.rtu.records import Archive, Record, request_of
from ....protocols.rtu.server import Call
from ..entities import SERIAL
from ..queue.command_queue import CommandQueue
from ..settings import RtuSettings
from ..state.store import StateStore
from .handler import FrameHandler
from .requests import Requests
from .sender import CommandSender
from .serial_port import SerialPort
from .states import Conversation


@part
class Calls:
    """Runs a frame handler for each call, and a command sender for the genuine one."""

    _hass: HomeAssistant
    _store: StateStore
    _queue: CommandQueue
    _device: Device
    _tasks: Supervisor
    _settings: RtuSettings
    _on_heard: Callable[[], None]
    _on_confirmed: Callable[[Parameter, bytes], None]
    _name: Callable[[], str]
    _on_port_change: Callable[[], None]

    def __post_init__(self) -> None:
        self.trace = Trace()
        self._sender: CommandSender | None = None
        self.port = SerialPort(
            self._name,
            self._store,
            self._queue,
            self._tasks,
            self._open_requests,
            self._on_port_change,
        )
        self._device.publish(PRESENT, False)

    @property
    def is_online(self) -> bool:
        """Whether a command that is queued now goes out in the present call."""
        return self._sender is not None and self._sender.conversation.is_open

    @property
    def is_stopping(self) -> bool:
        return self._hass.is_stopping

    @property
    def can_move(self) -> bool:
        talk = self._sender and self._sender.conversation
        return bool(talk and talk.is_open and talk.call.is_datagram)

    def answer(self, call: Call) -> None:
        if self._hass.is_stopping:
            call.close()
            return
        handler = FrameHandler(call, self._store, self)
        task = self._tasks.keep_running(Job.CALLS, handler.async_run, ends=True)
        task.add_done_callback(lambda _: call.close())

    def wake(self) -> None:
        """Have the present call and the port look at the state again."""
        if self._sender:
            self._sender.conversation.changed.set()
        self.port.changed()

    def begin(
        self, call: Call, acknowledgements: list[bytes], reported: Collection[int]
    ) -> CommandSender:
        # A logger makes one call at a time, so an earlier one is dead.
        if earlier := self._sender:
            earlier.stop()
            if earlier.conversation.call is not call:
                earlier.conversation.call.close()
        call.genuine = True
        requests = Requests(Conversation(call, loop_time()), self._sent)
        sender = self._sender = CommandSender(
            requests, self._store, self._queue, self._settings, self._on_confirmed
        )
        self._device.publish(PRESENT, True)
        self._tasks.spawn(
            Job.CALLS,
            self._async_talk(sender, acknowledgements, reported),
            subject="sender",
        )
        self.port.changed()
        return sender

    def resume(self, call: Call) -> CommandSender:
        if not ((sender := self._sender) and self.can_move and call.is_datagram):
            return self.begin(call, [], ())
        left, call.genuine = sender.conversation.call, True
        sender.conversation.moved(call)
        left.close()
        return sender

    def received(self, frame: bytes, found: list[Record]) -> None:
        self._on_heard()
        # Only archive packets are sure to hold no secret.
        is_public = len(found) == 1 and isinstance(found[0], Archive)
        self.trace.add(f"received_{frame[0]}", None if is_public else 3, data=frame)

    async def _async_talk(
        self,
        sender: CommandSender,
        acknowledgements: list[bytes],
        reported: Collection[int],
    ) -> None:
        try:
            await sender.async_run(acknowledgements, reported)
        finally:
            if self._sender is sender:
                self._device.publish(PRESENT, False)
            self.port.changed()

    def _open_requests(self) -> Requests | None:
        return self._sender.requests if self._sender and self.is_online else None

    def _sent(self, record: bytes) -> None:
        number = request.number if (request := request_of(record)) else record[1]
        self.trace.add(f"sent_{record[0]}_{number}", public_size(record), data=record)

    def serial(self, data: bytes) -> None:
        if not self.port.take(data):
            self._device.emit(SERIAL.key, "received", {"data": data.hex(" ")})
