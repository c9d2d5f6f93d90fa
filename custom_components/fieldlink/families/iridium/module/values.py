"""Reads a device's tags and channels, and shows what it broadcasts."""

from collections.abc import Callable

from ....base.runtime.supervisor import loop_time, part
from ....links.errors import ProtocolError, RefusedError
from ....protocols.iridium.client import VALUES_ONLY, DeviceClient
from ....protocols.iridium.messages import ERRORS, Kind, Listing
from ....protocols.iridium.replies import Point
from ....protocols.iridium.values import SEQUENCES, Value
from ..points.inventory import Inventory, PointSpec
from .router import ValueRouter

# A list cuts a long value short.
_MAY_BE_CUT = 128
_SETTLED_AFTER = 1.0
WRONG_PIN = ERRORS[10]
PIN_ERRORS = (WRONG_PIN, ERRORS[11])

type OnTagRead = Callable[[PointSpec | None, Value, bool], None]
"""Gets a tag, its value as read, and whether that has changed."""


@part
class ValueReader:
    """Keeps the values of one inventory's points up to date."""

    _client: DeviceClient
    _inventory: Inventory
    _router: ValueRouter
    _on_tag_read: OnTagRead

    def __post_init__(self) -> None:
        self.is_stale = False
        """Its tags should be read soon."""
        self._by_variable: dict[int, list[int]] = {}
        self._pushed_at: dict[int, float] = {}
        self._last: dict[int, Value] = {}
        self._unreadable: set[int] = set()
        self._in_doubt: dict[int, float] = {}
        """The tags whose last broadcast may have been lost, and since when."""

    @property
    def needs_recheck(self) -> bool:
        """Whether a tag that is in doubt has been still for long enough to be read."""
        due = loop_time() - _SETTLED_AFTER
        return any(since <= due for since in self._in_doubt.values())

    @property
    def has_polled_tags(self) -> bool:
        tags = self._inventory.tags
        return any(
            not tags[number].variables and self._router.is_shown(routes)
            for number, routes in self._router.tags.items()
        )

    @property
    def polled_channels(self) -> list[int]:
        """Those that an enabled entity shows without a tag, and that need no PIN."""
        channels = self._inventory.channels
        return [
            number
            for number, routes in self._router.channels.items()
            if self._router.is_shown(routes)
            and channels[number].type
            and not (channels[number].read_needs_pin or number in self._unreadable)
        ]

    def doubt(self, tag: int) -> None:
        """Have a tag read soon. A broadcast makes that needless, unless it fades."""
        self._in_doubt[tag] = loop_time()

    def doubt_all(self) -> None:
        """Have the pushed tags read soon, as any broadcast may have been lost."""
        for tag in self._inventory.tags.values():
            if tag.variables and tag.type:
                self.doubt(tag.id)

    def withdraw_polled(self) -> None:
        """Make the values unknown that no broadcast keeps up to date."""
        router, tags = self._router, self._inventory.tags
        polled = (routes for n, routes in router.tags.items() if not tags[n].variables)
        for routes in (*polled, *router.channels.values()):
            router.show(routes, None)

    def drop_doubts(self) -> None:
        self._in_doubt.clear()

    def last(self, tag: int) -> Value | None:
        return self._last.get(tag)

    def trust_links(self) -> None:
        self._by_variable = {}
        for tag in self._inventory.tags.values():
            for variable in tag.variables:
                self._by_variable.setdefault(variable, []).append(tag.id)

    def forget_links(self) -> None:
        self._by_variable = {}

    def handle_broadcast(self, variable: int, value: Value, *, is_event: bool) -> bool:
        """Show a variable that the device has sent. False if no tag is linked to it."""
        tags = self._by_variable.get(variable, ())
        if len(tags) > 1:
            # The broadcast does not say which of them changed.
            self.is_stale = True
        elif tags:
            (tag,) = tags
            self._pushed_at[tag], self._last[tag] = loop_time(), value
            # Nothing marks the end of a fade, so any step may seem to be the last.
            if tag in self._router.fading:
                self.doubt(tag)
            else:
                self._in_doubt.pop(tag, None)
            if is_event:
                self._router.fire(tag, value)
            self._router.show_broadcast(tag, value)
        return bool(tags)

    def sent_since(self, tag: int, since: float) -> Value | None:
        """The tag's value, if the device has broadcast it since then."""
        is_recent = tag in self._pushed_at and self._pushed_at[tag] >= since
        return self._last[tag] if is_recent else None

    async def async_read_all(self) -> None:
        await self.async_read_tags(Listing.VARIABLES)
        await self.async_read_channels()

    async def async_poll(self, *, tags: bool) -> None:
        if tags:
            await self.async_read_tags()
        await self.async_read_channels()

    async def async_read_tags(self, extra: int = 0) -> None:
        began, tags = loop_time(), self._inventory.tags
        points = await self._client.list_points(
            Kind.LIST_TAGS, len(tags), Listing.NO_NAMES | extra
        )
        if any(
            p.id not in tags or p.variables not in (None, tags[p.id].variables)
            for p in points
        ):
            self.forget_links()
            raise ProtocolError("other tags or links than the inventory's")
        await self.async_show_tags(points, began)

    async def async_read_channels(self) -> None:
        inventory, wanted = self._inventory, self.polled_channels
        if wanted and inventory.lists_channel_values:
            count = len(inventory.channels)
            self.show_channels(
                await self._client.list_points(Kind.LIST_CHANNELS, count, VALUES_ONLY)
            )
            return
        for number in wanted:
            try:
                value = await self._client.get(Kind.GET_CHANNEL, number)
            except RefusedError as err:
                self._unreadable.add(number)
                # Each further try could count towards a lock-out.
                if err.key in PIN_ERRORS:
                    raise
            else:
                self._router.show(self._router.channels.get(number), value, True)

    async def async_show_tags(self, points: list[Point], began: float) -> None:
        """Show the values in a list that was asked for at `began`."""
        for point in points:
            if (value := point.value) is None:
                continue
            may_be_cut = value.type in SEQUENCES and len(value.data) >= _MAY_BE_CUT
            if may_be_cut and point.id in self._router.tags:
                value = await self._client.get(Kind.GET_TAG, point.id)
            # A list takes a while, and a broadcast may have overtaken it.
            if point.id not in self._pushed_at or self._pushed_at[point.id] <= began:
                has_changed = self._last.setdefault(point.id, value) != value
                self._last[point.id] = value
                settled = self._settle(point.id, began, has_changed)
                self._router.show_tag(point.id, value, settled=settled)
                self._on_tag_read(
                    self._inventory.tags.get(point.id), value, has_changed
                )

    def _settle(self, tag: int, read_at: float, has_changed: bool) -> bool:
        """End the doubt about a tag that was read, unless it may still be fading."""
        if (since := self._in_doubt.get(tag)) is None:
            return True
        if has_changed and tag in self._router.fading:
            self.doubt(tag)
        elif since <= read_at - _SETTLED_AFTER:
            del self._in_doubt[tag]
        return tag not in self._in_doubt

    def show_channels(self, points: list[Point]) -> None:
        for point in points:
            if point.value and point.value.type:
                self._router.show(
                    self._router.channels.get(point.id), point.value, True
                )
