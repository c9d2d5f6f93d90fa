"""Takes one logger's calls, each with its session and dialogue."""

from collections.abc import Callable, Collection, Mapping
from typing import Any

from homeassistant.core import HomeAssistant

from ....base.entities.device import Device
from ....base.entities.pacing import PRESENT
from ....base.runtime.supervisor import Supervisor
from ....links.trace import Trace
from ....protocols.rtu.frame_log import public_size
from ....protocols.rtu.parameters import Parameter
from ....protocols.rtu.records import Archive, Record, request_of
from ....protocols.rtu.server import Call
from ..entities import SERIAL
from ..queue.command_queue import CommandQueue
from ..state.store import StateStore
from .dialogue import Dialogue
from .requests import Requests
from .session import Session


class Calls:
    """Runs a session for each call, and a dialogue for the one that is genuine."""

    def __init__(
        self,
        hass: HomeAssistant,
        store: StateStore,
        queue: CommandQueue,
        device: Device,
        tasks: Supervisor,
        options: Mapping[str, Any],
        on_heard: Callable[[], None],
        on_confirmed: Callable[[Parameter, bytes], None],
    ) -> None:
        self.trace = Trace()
        self._hass = hass
        self._store = store
        self._queue = queue
        self._device = device
        self._tasks = tasks
        self._options = options
        self._on_heard = on_heard
        self._on_confirmed = on_confirmed
        self._dialogue: Dialogue | None = None
        device.publish(PRESENT, False)

    @property
    def is_online(self) -> bool:
        """Whether a command that is queued now goes out in the present call."""
        return self._dialogue is not None and self._dialogue.is_open

    @property
    def is_stopping(self) -> bool:
        return self._hass.is_stopping

    @property
    def movable(self) -> Dialogue | None:
        dialogue = self._dialogue
        is_movable = dialogue and dialogue.is_open and dialogue.call.is_datagram
        return dialogue if is_movable else None

    def take(self, call: Call) -> None:
        if self._hass.is_stopping:
            call.close()
            return
        session = Session(call, self._store, self)
        task = self._tasks.keep_running("call", session.async_run, ends=True)
        task.add_done_callback(lambda _: call.close())

    def wake(self) -> None:
        """Have the present call look at the queue again."""
        if self._dialogue:
            self._dialogue.wake()

    def begin(
        self, call: Call, acknowledgements: list[bytes], reported: Collection[int]
    ) -> Dialogue:
        # A logger makes one call at a time, so an earlier one is dead.
        if earlier := self._dialogue:
            earlier.stop()
            if earlier.call is not call:
                earlier.call.close()
        call.genuine = True
        dialogue = self._dialogue = Dialogue(
            Requests(call, self._sent),
            self._store,
            self._queue,
            self._options,
            self._on_confirmed,
        )
        self._device.publish(PRESENT, True)
        self._tasks.spawn(
            "dialogue", self._async_talk(dialogue, acknowledgements, reported)
        )
        return dialogue

    def resume(self, call: Call) -> Dialogue:
        if (dialogue := self.movable) is None or not call.is_datagram:
            return self.begin(call, [], ())
        left, call.genuine = dialogue.call, True
        dialogue.move(call)
        left.close()
        return dialogue

    def received(self, frame: bytes, found: list[Record]) -> None:
        self._on_heard()
        # Only archive packets are sure to hold no secret.
        is_public = len(found) == 1 and isinstance(found[0], Archive)
        self.trace.add(f"received_{frame[0]}", None if is_public else 3, data=frame)

    async def _async_talk(
        self,
        dialogue: Dialogue,
        acknowledgements: list[bytes],
        reported: Collection[int],
    ) -> None:
        try:
            await dialogue.async_run(acknowledgements, reported)
        finally:
            if self._dialogue is dialogue:
                self._device.publish(PRESENT, False)

    def _sent(self, record: bytes) -> None:
        number = request.number if (request := request_of(record)) else record[1]
        self.trace.add(f"sent_{record[0]}_{number}", public_size(record), data=record)

    def serial(self, data: bytes) -> None:
        self._device.emit(SERIAL.key, "received", {"data": data.hex(" ")})
