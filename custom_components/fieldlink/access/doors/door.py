"""One door: the commands that it takes, and keeping its output where they say."""

import asyncio
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager, suppress
from typing import Any

from homeassistant.core import HomeAssistant

from ...base.entities.descriptions import Description
from ...base.entities.device import Device, automations_listen
from ...base.runtime.caller import Caller, async_caller
from ...base.runtime.errors import OutageLog, translate
from ...base.runtime.supervisor import Job, Supervisor, loop_time, part
from ...const import LOGGER
from ...links.errors import FieldlinkError, InputError
from ..model.decision import Reason
from ..model.doors import DoorSettings, DoorStatus, Mode
from ..model.log import Happening
from ..references import is_disabled, is_on, state_of
from .contact import FORCED, HELD_OPEN, ContactWatch, Permission
from .display import DoorDisplay
from .inputs import DoorInputs
from .output import DoorOutput
from .passages import Passages, Visit
from .rules import ReleaseRules

_EXPECTED_WITHIN = 5.0


@part
class Door:
    """Releases one output while a rule allows it, and at no other time.

    Commands take turns. Between them, `follow` compares what the device has confirmed
    with the rules, and drives the output back.
    """

    _hass: HomeAssistant
    settings: DoorSettings
    device: Device
    display: DoorDisplay
    _rules: ReleaseRules
    _contact: ContactWatch
    passages: Passages
    _tasks: Supervisor

    def __post_init__(self) -> None:
        self.id = self.device.identifier
        self.inputs = DoorInputs(self._hass, self._on_press, self._on_shut, self.follow)
        self._output = self._new_output()
        self._turn = asyncio.Lock()
        self._expected: tuple[Caller, float] | None = None
        self._outage = OutageLog(self.settings.name)
        self._is_releasing = self._is_closed = False

    @property
    def mode(self) -> Mode:
        """How it treats cards. A door whose device is disabled opens for none."""
        return Mode.LOCKED_DOWN if self._is_disabled else self._rules.state.mode

    @property
    def status(self) -> DoorStatus:
        rules, output = self._rules, self._output
        is_known = output.is_reachable and output.is_released is not None
        return DoorStatus(
            id=self.id,
            device_id=self.device.registry_id,
            name=self.settings.name,
            mode=rules.state.mode,
            is_locked=not output.is_released if is_known else None,
            is_open=is_on(self._hass, self.settings.contact),
            unlocked_until=rules.state.unlocked_until or None,
            is_scheduled=rules.schedule_applies,
            is_disabled=self._is_disabled,
            alarms=[alarm.kind for alarm in self._contact.alarms.raised],
        )

    def configure(self, settings: DoorSettings, *, is_new: bool = False) -> None:
        """Take other settings. Whoever calls this locks an output that is given up."""
        old, self.settings, self.passages.door = self.settings, settings, settings.name
        if is_new or settings.contact != old.contact:
            self._contact.accept(is_on(self._hass, settings.contact) or False)
        if (old.output, old.inverted) != (settings.output, settings.inverted):
            self._output.stop_listening()
            self._output = self._new_output()
            self._output.attach()
            if self.mode is Mode.KEPT_UNLOCKED:
                self._tasks.spawn(Job.DOORS, self._async_release_again())

    def attach_output(self) -> None:
        """Follow the output through its entry's reloads, which end an opening."""
        if not self._is_closed and self._output.attach():
            self._rules.open_until = 0
            self.follow()

    def connect(self) -> None:
        """Find the door's entities, anew after a rename or a change of settings."""
        if not self._is_closed:
            self.inputs.connect(self.settings)
            self.follow()

    def start(self) -> None:
        """Begin to deliver alarms, now that the entities listen."""
        self._contact.alarms.start()

    def alarm_entities(self) -> list[Description]:
        """Its alarms' entities, if it has a contact."""
        kinds = () if self.settings.contact is None else (FORCED.kind, HELD_OPEN.kind)
        return self._contact.alarms.entities(kinds, always_available=True)

    def check_entities(self) -> None:
        """Raise a repair while an entity that the door needs is gone."""
        is_missing = self._output.is_unfit or not self.inputs.are_whole
        self.display.show_missing(self.settings.name, is_missing)

    def stop(self) -> None:
        """Take no more commands, and follow nothing."""
        self._is_closed = True
        self._output.stop_listening()
        self._contact.stop()
        self.inputs.disconnect()

    async def async_close(self) -> None:
        """Stop, and store the alarms."""
        self.stop()
        await self._contact.alarms.async_close()

    def follow(self) -> None:
        """Bring the output, the entities and the alarms into line with the rules."""
        if self._is_closed:
            return
        hass, rules = self._hass, self._rules
        # Until all has started, the clock and other entities are not to be trusted.
        has_started, is_off = automations_listen(hass), self._is_disabled
        if is_off and rules.state.mode is not Mode.LOCKED_DOWN:
            rules.enter(Mode.NORMAL, Caller())
        schedule = self.settings.unlock_schedule
        is_known = has_started and not is_off
        rules.follow(is_on(hass, schedule) if is_known and schedule else None)
        if not self._turn.locked():
            self._drive(has_started)
        is_allowed = self.mode is Mode.KEPT_UNLOCKED or bool(rules.released_until())
        self._show(is_allowed=is_allowed)
        if has_started:
            contact = state_of(hass, self.settings.contact)
            permission = self._permission(is_allowed=is_allowed)
            self._contact.update(contact, permission, self.settings.held_open_time)
        self.display.announce(self.status)

    async def async_admit(self, visit: Visit, decide: Callable[[], Reason]) -> bool:
        """Open for a card or the exit button, if that is still right in its turn."""
        async with self._own_turn():
            if (reason := decide()).is_grant:
                try:
                    await self._async_open(self.settings.open_time, reason)
                except FieldlinkError as err:
                    name, reason = self.settings.name, Reason.OUTPUT_FAILED
                    LOGGER.warning("%s did not open: %s", name, translate(err))
            self.passages.report(reason, visit)
        return reason.is_grant

    async def async_open(self, caller: Caller, seconds: float | None = None) -> None:
        """Open for so long, or for the open time. A restart ends this early."""
        async with self._remote_release(caller):
            await self._async_open(seconds or self.settings.open_time, Reason.REMOTE)

    async def async_unlock_for(
        self, caller: Caller, seconds: float, *, then_locks: bool
    ) -> None:
        """Open for a time that outlasts a restart, in place of an earlier such time.

        A door that is kept unlocked stays so, unless it `then_locks`.
        """
        async with self._remote_release(caller, duration=seconds):
            if then_locks and self.mode is Mode.KEPT_UNLOCKED:
                self._rules.enter(Mode.NORMAL, caller)
            await self._async_release(seconds)
            if self.mode is Mode.NORMAL:
                self._rules.unlock_for(seconds)

    async def async_keep_unlocked(self, caller: Caller) -> None:
        """Enter "kept unlocked". Unlike `async_set_mode`, this ends no lockdown."""
        async with self._remote_release(caller):
            await self._async_keep_unlocked(caller)

    async def async_lock(self, caller: Caller) -> None:
        """Lock now. This ends "kept unlocked", and the schedule's present stretch."""

        def restrict() -> None:
            is_down = self._rules.state.mode is Mode.LOCKED_DOWN
            mode = Mode.LOCKED_DOWN if is_down else Mode.NORMAL
            self._rules.enter(mode, caller, skips_schedule=True)

        if self._rules.released_until():
            self.passages.note(Happening.LOCKED, Visit(caller))
        await self._async_restrict(restrict)

    async def async_set_mode(self, mode: Mode, caller: Caller) -> None:
        """Change the mode. A stricter one holds even if the output is out of reach."""
        rules = self._rules
        if mode is Mode.LOCKED_DOWN:
            with suppress(FieldlinkError):
                await self._async_restrict(lambda: rules.lock_down(caller))
            return
        async with self._own_turn():
            self._require_running()
            if mode is rules.state.mode is Mode.NORMAL:
                return
            if was_down := rules.state.mode is Mode.LOCKED_DOWN:
                await rules.async_end_lockdown(caller)
            if mode is Mode.NORMAL:
                was_kept = self.mode is Mode.KEPT_UNLOCKED
                rules.enter(mode, caller)
                if was_kept and not rules.is_scheduled:
                    await self._async_lock_output()
                return
            try:
                await self._async_keep_unlocked(caller)
            except FieldlinkError:
                if was_down:
                    rules.lock_down(caller)
                raise

    async def async_end_lockdown(self, caller: Caller) -> None:
        """Return to normal from a lockdown. Any other mode stays."""
        if self._rules.state.mode is Mode.LOCKED_DOWN:
            await self.async_set_mode(Mode.NORMAL, caller)

    async def async_switch(self, on: bool) -> None:
        """Take a command for the output, which keeps the door unlocked or locks it."""
        caller = await async_caller(self._hass)
        if on != self._output.is_inverted:
            await self.async_keep_unlocked(caller)
        elif self._is_closed:
            await self._async_lock_output()
        else:
            await self.async_lock(caller)

    async def async_pulse(self, seconds: float) -> None:
        """Take a pulse for the output, which opens the door for that time."""
        await self.async_open(await async_caller(self._hass), seconds)

    async def async_expect(self, on: bool | None) -> None:
        """Allow a command that may release the output. That counts as an opening."""
        if on != self._output.is_inverted:
            self._require_release(caller := await async_caller(self._hass))
            self._expected = caller, loop_time() + _EXPECTED_WITHIN

    @property
    def _is_disabled(self) -> bool:
        return is_disabled(self._hass, self.device)

    def _new_output(self) -> DoorOutput:
        door = self.settings
        return DoorOutput(
            self._hass, door.output, door.inverted, self, self.follow, self._tasks
        )

    @asynccontextmanager
    async def _own_turn(self) -> AsyncIterator[None]:
        try:
            async with self._turn:
                self._expected = None
                yield
        finally:
            self.follow()

    @asynccontextmanager
    async def _remote_release(
        self, caller: Caller, **detail: Any
    ) -> AsyncIterator[None]:
        async with self._own_turn():
            self._require_release(caller)
            try:
                yield
            except FieldlinkError as err:
                if not isinstance(err, InputError):
                    self.passages.report(Reason.OUTPUT_FAILED, Visit(caller))
                raise
            self.passages.report(Reason.REMOTE, Visit(caller), **detail)

    def _require_running(self) -> None:
        if self._is_closed:
            raise FieldlinkError("access_not_running")

    def _require_release(self, caller: Caller) -> None:
        self._require_running()
        if self.mode is Mode.LOCKED_DOWN:
            self.passages.report(Reason.LOCKED_DOWN, Visit(caller))
            error = "door_disabled" if self._is_disabled else "door_locked_down"
            raise InputError(error, name=self.settings.name)

    async def _async_open(self, seconds: float, reason: Reason) -> None:
        # Whoever leaves a door that waits for a person must not unlock it behind them.
        is_brief = reason is Reason.EXIT_BUTTON and not self._output.is_kept
        await self._async_release(seconds, is_brief=is_brief)
        self._rules.open_until = max(self._rules.open_until, loop_time() + seconds)

    async def _async_release(self, seconds: float, *, is_brief: bool = False) -> None:
        # The door can be opened before the device has confirmed.
        self._is_releasing = True
        try:
            if self.mode is Mode.KEPT_UNLOCKED and not is_brief:
                await self._output.async_keep_released()
            else:
                await self._output.async_release(seconds)
        finally:
            self._is_releasing = False

    async def _async_keep_unlocked(self, caller: Caller) -> None:
        # Until the mode says so, this is a release that ends by itself.
        await self._async_release(self.settings.open_time + _EXPECTED_WITHIN)
        self._require_release(caller)
        self._rules.enter(Mode.KEPT_UNLOCKED, caller)
        await self._output.async_cancel_lock()

    async def _async_restrict(self, restrict: Callable[[], None]) -> None:
        """Restrict at once, and again after the command that may be under way."""
        restrict()
        self._show(is_allowed=False)
        async with self._own_turn():
            restrict()
            await self._async_lock_output()

    async def _async_lock_output(self) -> None:
        try:
            await self._output.async_lock()
        except FieldlinkError as err:
            name = self.settings.name
            LOGGER.warning("%s could not be locked yet: %s", name, translate(err))
            raise FieldlinkError("door_locks_later", name=name) from err

    async def _async_release_again(self) -> None:
        async with self._own_turn():
            until = self._rules.released_until()
            try:
                if until or self.mode is Mode.KEPT_UNLOCKED:
                    await self._async_release(until - loop_time())
                    self._outage.end()
            except FieldlinkError as err:
                self._outage.report(err)

    def _drive(self, has_started: bool) -> None:
        rules, output = self._rules, self._output
        # If its device has lost power, nobody may be there, so it waits for a person.
        if self.mode is Mode.KEPT_UNLOCKED:
            return
        if self._expected and output.is_released and not rules.released_until():
            (caller, within), self._expected = self._expected, None
            if loop_time() < within and self.mode is Mode.NORMAL:
                rules.open_until = loop_time() + self.settings.open_time
                self.passages.report(Reason.REMOTE, Visit(caller))
        output.lock_at(until := rules.released_until(), self.settings.name)
        if until and has_started and output.needs_release:
            self._tasks.spawn(Job.DOORS, self._async_release_again())

    def _permission(self, *, is_allowed: bool) -> Permission:
        output, is_kept = self._output, self.mode is Mode.KEPT_UNLOCKED
        if self._is_releasing:
            return Permission.GIVEN
        if is_kept and output.is_seen_locked:
            return Permission.FOUND_LOCKED
        if is_kept and (output.is_released is False or not output.is_reachable):
            return Permission.IN_DOUBT
        is_given = is_allowed and not output.is_seen_locked
        return Permission.GIVEN if is_given else Permission.REFUSED

    def _show(self, *, is_allowed: bool) -> None:
        name, state = self.settings.name, self._rules.state
        self.display.show(name, state, self._output, is_allowed=is_allowed)

    def _on_press(self) -> None:
        def decide() -> Reason:
            return Reason.LOCKED_DOWN if self._is_disabled else Reason.EXIT_BUTTON

        self._tasks.spawn(Job.DOORS, self.async_admit(Visit(), decide))

    def _on_shut(self) -> None:
        if self.settings.lock_on_close:
            self._rules.open_until = 0
