"""Writes a device's channels, with its PIN where one is needed."""

import asyncio
from collections.abc import Awaitable, Callable
from contextlib import suppress
from functools import partial
from typing import Any, NamedTuple

from ....base.runtime.availability import Availability
from ....base.runtime.supervisor import loop_time, part
from ....links.errors import FieldlinkError, NoReplyError, RefusedError, after_a_write
from ....protocols.iridium.can_frames import sender_of
from ....protocols.iridium.client import DeviceClient
from ....protocols.iridium.messages import Kind
from ....protocols.iridium.pacing import Turn
from ....protocols.iridium.replies import Point
from ....protocols.iridium.values import Value
from ..points.binding import Binding
from ..points.conversion import as_number, to_value
from ..points.inventory import PointSpec
from ..points.names import is_disruptive, is_system
from .pin import Pin, SilentDeviceError
from .router import ValueRouter
from .values import PIN_ERRORS, ValueReader

_SENDS, _READ_BACKS = 3, 2

type _Send = Callable[[Kind, int, Value, int], Awaitable[None]]


class ExpectedValue(NamedTuple):
    """What a write should lead to: the value of a binding's tag or channel."""

    binding: Binding
    value: Any


class _Write(NamedTuple):
    channel: PointSpec
    value: Value
    expected: ExpectedValue | None
    require: Callable[[], None]
    """Raises unless the write may be sent now."""
    sends: int = 1
    read_backs: int = 1
    """How often each is tried, while it goes unanswered."""


@part
class ChannelWriter:
    """Sends a write again only if the device shows that it has missed it.

    A "toggle" must not be done twice. Only a timed "off" is repeated unasked.
    """

    _client: DeviceClient
    _pin: Pin
    _router: ValueRouter
    _values: ValueReader
    _availability: Availability
    _require_address: Callable[[], None]

    def __post_init__(self) -> None:
        self.pacer = self._client.bus.pacer
        self._needs_pin: dict[int, bool] = {}
        self._first_fade = asyncio.Lock()
        self._latest: dict[int, _Write] = {}
        """By tag: the last write that should move it."""

    def forget_pin_needs(self) -> None:
        self._needs_pin.clear()

    async def async_get_channel(self, channel: PointSpec) -> Value:
        client = self._client
        described = await client.describe(Kind.DESCRIBE_CHANNEL, Point(channel.id))
        get = partial(client.get, Kind.GET_CHANNEL, channel.id)
        value = await (self._pin.use(get) if described.read_needs_pin else get())
        self._router.show(self._router.channels.get(channel.id), value)
        return value

    async def async_read(self, binding: Binding) -> Value:
        """Ask for the value that a binding shows."""
        if binding.tag is None:
            return await self.async_get_channel(binding.main)
        value = await self._client.get(Kind.GET_TAG, binding.tag.id)
        self._router.show_tag(binding.tag.id, value)
        return value

    async def async_write(
        self,
        channel: PointSpec,
        typed: Any,
        expected: ExpectedValue | None = None,
        *,
        is_due: bool = False,
        is_urgent: bool = False,
        on_sent: Callable[[], None] | None = None,
    ) -> None:
        """Set a channel. An "off" that `is_due` needs only a proved address."""
        require = self._require_address if is_due else self._availability.require
        require()
        value = to_value(channel.range, typed)
        # An urgent write has been repeated by the time that it is read back.
        read_backs = 1 if is_urgent else _READ_BACKS
        write = _Write(channel, value, expected, require, _SENDS, read_backs)
        send = partial(self._client.set, is_urgent=is_urgent, on_sent=on_sent)
        await self._async_write(write, send, is_alone=not is_urgent)

    async def async_start_fade(
        self, channel: PointSpec, typed: Any, expected: ExpectedValue, turn: Turn
    ) -> None:
        """Set a channel together with the other lamps of a scene."""
        (require := self._availability.require)()
        write = _Write(channel, to_value(channel.range, typed), expected, require)
        if await self._async_needs_pin(channel) and not self._pin.was_accepted:
            await turn.go_first(sender_of(self._pin.hardware_id))
            async with self._first_fade:
                if not self._pin.was_accepted:
                    # It goes ahead, and shows whether the others may follow at once.
                    await self._async_write(write, self._client.set)
                    return
        send = partial(self._client.set_with_others, turn=turn)
        await self._async_write(write, send, is_alone=False)

    async def _async_needs_pin(self, channel: PointSpec) -> bool:
        if channel.id not in self._needs_pin:
            described = await self._client.describe(
                Kind.DESCRIBE_CHANNEL, Point(channel.id)
            )
            self._needs_pin[channel.id] = bool(described.write_needs_pin)
        return self._needs_pin[channel.id]

    async def _async_write(
        self, write: _Write, send: _Send, *, is_alone: bool = True
    ) -> None:
        channel, expected = write.channel, write.expected
        if tag := expected.binding.tag if expected else None:
            self._latest[tag.id] = write
        needs_pin = await self._async_needs_pin(channel)

        async def attempt(pin: int = 0, sends: int = write.sends) -> None:
            # Its address may have come into doubt while this waited.
            write.require()
            began, before = loop_time(), self._values.last(tag.id) if tag else None
            if expected:
                self._router.device.expect_change(expected.binding.key)
            if tag:
                self._values.doubt(tag.id)
            try:
                await send(Kind.SET_CHANNEL, channel.id, write.value, pin)
            except NoReplyError as err:
                with after_a_write(err.may_be_done):
                    if await self._async_was_done(write, before, began):
                        return
                    # What was lost may be the refusal of a PIN, and wrong tries count.
                    risks_pin = needs_pin and not self._pin.was_accepted
                    if sends == 1 or risks_pin or not self._was_missed(write, began):
                        raise
                    await attempt(pin, sends - 1)

        try:
            await (self._pin.use(attempt, is_alone) if needs_pin else attempt())
        except RefusedError as err:
            self._needs_pin[channel.id] = needs_pin or err.key in PIN_ERRORS
            raise
        await self._async_read_back(channel, expected)

    async def _async_read_back(
        self, channel: PointSpec, expected: ExpectedValue | None
    ) -> None:
        """Read whatever will not announce the result itself."""
        self._values.is_stale |= self._values.has_polled_tags
        shown = self._router.channels.get(channel.id, [])
        # The write is confirmed; the next poll makes up for a read that fails.
        with suppress(FieldlinkError):
            if expected and (tag := expected.binding.tag) and not tag.variables:
                await self.async_read(expected.binding)
            elif channel.type and self._router.is_shown(shown):
                await self.async_get_channel(channel)

    def _was_missed(self, write: _Write, began: float) -> bool:
        """Whether a write that does not show has had no effect, and is still wanted.

        A relay that has gone off again by its own timer would have reported that.
        """
        tag = write.expected.binding.tag if write.expected else None
        if tag is None or not tag.variables or self._latest[tag.id] is not write:
            return False
        return self._values.sent_since(tag.id, began) is None

    async def _async_was_done(
        self, write: _Write, before: Value | None, began: float
    ) -> bool:
        """Whether only the acknowledgement is missing."""
        channel, expected = write.channel, write.expected
        client, tag = self._client, expected.binding.tag if expected else None
        if expected and tag:
            heard = self._values.sent_since(tag.id, began)
            if heard and self._shows(expected, before, heard):
                return True
        # The vendor's firmware restarts without an acknowledgement.
        may_restart = is_system(channel) or is_disruptive(channel)
        if may_restart and await client.has_restarted(since=began):
            return True
        try:
            if expected and tag:
                value = await client.get_once(Kind.GET_TAG, tag.id, write.read_backs)
                self._router.show_tag(tag.id, value)
                return self._shows(expected, before, value)
            await client.ping(attempts=1)
        except NoReplyError as err:
            raise SilentDeviceError(err.waited) from err
        return False

    def _shows(
        self, expected: ExpectedValue, before: Value | None, value: Value
    ) -> bool:
        """Whether a tag has the wanted value, or has begun to fade towards it."""
        start, now = as_number(before), as_number(value)
        if expected.value in (value.data, now):
            return True
        if start is None or now is None or not isinstance(expected.value, int | float):
            return False
        fades = expected.binding.shown.id in self._router.fading
        return fades and (now - start) * (expected.value - start) > 0
