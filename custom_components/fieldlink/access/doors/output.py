"""A door's output, in terms of released and locked."""

from collections.abc import Awaitable, Callable
import math

from homeassistant.core import CALLBACK_TYPE, HomeAssistant
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.issue_registry import IssueSeverity

from ...base.entities.descriptions import Description
from ...base.entities.switchboard import Output, Switchboard
from ...base.runtime.outputs import STUCK, OutputOwner
from ...base.runtime.supervisor import Supervisor, loop_time, part
from ...base.runtime.text import message_of
from ...links.errors import FieldlinkError
from ..references import resolve

# A confirmed write may show in the device's state a little later.
_SETTLE = 1.5
_LOCKS_FOR_A_REPAIR = 3


def find_output(hass: HomeAssistant, reference: str) -> Output | None:
    """The output behind a switch, while its entry runs."""
    known = er.async_get(hass).async_get(reference)
    return Switchboard.of(hass).outputs.get(known.unique_id) if known else None


@part
class DoorOutput:
    """Owns one output of another entry, through that entry's reloads.

    Each release has its end in the output's driver, which keeps to it even if the
    door has stopped meanwhile.
    """

    _hass: HomeAssistant
    reference: str
    is_inverted: bool
    _owner: OutputOwner
    _on_change: Callable[[], None]
    _tasks: Supervisor

    def __post_init__(self) -> None:
        self.is_unfit = False
        """It has been made one of a motor's two relays."""
        self._output: Output | None = None
        self._unsubscribe: CALLBACK_TYPE | None = None
        self._is_unseen, self._was_locked = True, False
        self._written_at = -math.inf
        self._locks_in_vain = 0

    @property
    def is_reachable(self) -> bool:
        return self._output is not None and self._output.device.available

    @property
    def is_released(self) -> bool | None:
        """What the device has confirmed. None while that is not known."""
        if self._output is None or not self.is_reachable:
            return None
        is_on = self._output.device.value(self._output.key)
        return None if is_on is None else is_on != self.is_inverted

    @property
    def is_seen_locked(self) -> bool:
        """Whether it was locked when last seen, with no write that has yet to show."""
        if (is_released := self.is_released) is not None or self.is_reachable:
            self._was_locked = is_released is False
        return self._was_locked and self._is_settled

    @property
    def is_kept(self) -> bool:
        """Whether it is released with no end, as far as is known."""
        has_end = self._output is not None and self._output.driver.owes_off
        return self.is_released is not False and not has_end

    @property
    def needs_release(self) -> bool:
        """Whether it could be released now, and as far as is known it is not."""
        if self._output is None or not (self.is_reachable and self._is_settled):
            return False
        is_released = self.is_released
        return not (
            self._output.driver.owes_off if is_released is None else is_released
        )

    def attach(self) -> bool:
        """Take the output that is there now. True if that is a change."""
        found = find_output(self._hass, self.reference)
        self.is_unfit = found is not None and found.driver.is_interlocked
        old, output = self._output, None if self.is_unfit else found
        if output != old:
            self.stop_listening()
            self._output, self._is_unseen = output, True
            if output:
                self._unsubscribe = output.device.subscribe(output.key, self)
        if output:
            output.driver.owner = self._owner
        return output != old

    def stop_listening(self) -> None:
        """Follow the output no more. It stays owned, so that nothing can release it."""
        if self._unsubscribe:
            self._unsubscribe()
            self._unsubscribe = None

    async def async_release(self, seconds: float) -> None:
        """Release for a time. If that is not confirmed, the output is locked again."""
        await self._async_write(
            lambda o: o.driver.async_hold(not self.is_inverted, seconds)
        )

    async def async_keep_released(self) -> None:
        """Release for good, in one try."""
        await self._async_write(lambda o: o.driver.async_keep(not self.is_inverted))

    async def async_cancel_lock(self) -> None:
        """Have the release that is running last for good."""
        if self._output:
            await self._output.driver.async_forget()

    async def async_lock(self) -> None:
        """Lock. If this try fails, it is still locked as soon as that is possible."""
        await self._async_write(
            lambda o: o.driver.async_end_now(self.is_inverted), releases=False
        )

    def lock_at(self, at: float, door: str) -> None:
        """Have the output locked from a time on, unless it is known to be locked."""
        if self._output is None:
            return
        driver, is_released = self._output.driver, self.is_released
        if is_released is False and self._locks_in_vain:
            self._locks_in_vain = 0
            self._tasks.issues.delete(STUCK, self.reference)
        # An output that cannot tell its state may have been left on by a crash.
        is_in_doubt = self._is_unseen and self.is_reachable and is_released is None
        self._is_unseen &= not self.is_reachable
        if driver.owes_off:
            driver.end_at(self.is_inverted, at)
        elif (is_in_doubt and not at) or (
            is_released and (self._is_settled or not self._locks_in_vain)
        ):
            self._written_at = loop_time()
            self._locks_in_vain += not at
            driver.end_at(self.is_inverted, at)
            if self._locks_in_vain == _LOCKS_FOR_A_REPAIR:
                self._tasks.issues.create(
                    STUCK, self.reference, {"name": door}, severity=IssueSeverity.ERROR
                )

    def value_changed(self) -> None:
        self._on_change()

    def expect_change(self) -> None:
        """Do nothing, as no value is held back."""

    def description_changed(self, description: Description) -> None:
        """Do nothing, as the switchboard tells of it."""

    @property
    def _is_settled(self) -> bool:
        return loop_time() >= self._written_at + _SETTLE

    async def _async_write(
        self, write: Callable[[Output], Awaitable[None]], *, releases: bool = True
    ) -> None:
        # A switch that the user has disabled is still locked, and never released.
        is_usable = self.is_reachable and resolve(self._hass, self.reference)
        self._written_at = loop_time()
        if self._output is None or (releases and not is_usable):
            raise FieldlinkError("door_output_unavailable")
        try:
            await write(self._output)
        except FieldlinkError as err:
            cause = message_of(self._hass, err)
            raise FieldlinkError("door_output_failed", cause=cause) from err
        finally:
            self._written_at = loop_time()
