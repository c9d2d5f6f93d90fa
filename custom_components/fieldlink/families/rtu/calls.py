"""Takes one logger's calls, each with its session and dialogue."""

from collections.abc import Callable, Mapping
from typing import Any

from homeassistant.core import HomeAssistant

from ...base.device import Device
from ...base.supervisor import Supervisor
from ...links.trace import Trace
from ...protocols.rtu.frame_log import is_secret
from ...protocols.rtu.parameters import Parameter
from ...protocols.rtu.records import Archive, DataId, Record
from ...protocols.rtu.server import Call
from .dialogue import Dialogue
from .entities import SERIAL
from .queue import CommandQueue
from .session import Session
from .store import StateStore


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
        self._genuine: Call | None = None
        self._dialogue: Dialogue | None = None

    @property
    def is_online(self) -> bool:
        """Whether a command that is queued now goes out in the present call."""
        return self._dialogue is not None and self._dialogue.is_open

    def take(self, call: Call) -> None:
        if self._hass.is_stopping:
            call.close()
            return
        session = Session(
            call,
            self._store,
            self._received,
            self._begin,
            self._serial,
            lambda: self._hass.is_stopping,
        )
        task = self._tasks.keep_running("call", session.async_run, ends=True)
        task.add_done_callback(lambda _: call.close())

    def wake(self) -> None:
        """Have the present call look at the queue again."""
        if self._dialogue:
            self._dialogue.wake()

    def _begin(self, call: Call, acknowledgements: list[bytes]) -> Dialogue:
        # A logger makes one call at a time, so an earlier one is dead.
        if self._genuine not in (None, call):
            self._genuine.close()
        call.genuine, self._genuine = True, call
        dialogue = self._dialogue = Dialogue(
            call,
            self._store,
            self._queue,
            self._options,
            self._sent,
            self._on_confirmed,
        )
        self._tasks.spawn("dialogue", dialogue.async_run(acknowledgements))
        return dialogue

    def _received(self, frame: bytes, found: list[Record]) -> None:
        self._on_heard()
        # Only archive packets are sure to hold no secret.
        is_public = len(found) == 1 and isinstance(found[0], Archive)
        self.trace.add(f"received_{frame[0]}", None if is_public else 3, data=frame)

    def _sent(self, record: bytes) -> None:
        shown = 2 if record[0] == DataId.SERIAL or is_secret(record[1]) else None
        self.trace.add(f"sent_{record[0]}_{record[1]}", shown, data=record)

    def _serial(self, data: bytes) -> None:
        self._device.emit(SERIAL.key, "received", {"data": data.hex(" ")})
