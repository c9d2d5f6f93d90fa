"""One device on the bus: its inventory, its values, and what can be done to it."""

from contextlib import suppress
from functools import partial
from typing import TYPE_CHECKING, Any

from homeassistant.components.button import ButtonDeviceClass
from homeassistant.const import EntityCategory, Platform
from homeassistant.helpers import entity_registry as er

from ...base.descriptions import ButtonDescription
from ...base.device import Device
from ...base.errors import OutageLog
from ...const import DOMAIN
from ...links.errors import FieldlinkError, LinkError, ProtocolError, RefusedError
from ...protocols.iridium import messages
from ...protocols.iridium.client import VALUES_ONLY, DeviceClient
from ...protocols.iridium.messages import Kind, Listing
from ...protocols.iridium.replies import Point
from ...protocols.iridium.values import SEQUENCES, Value
from .conversion import to_value
from .entities import describe
from .inventory import Inventory, Spot
from .mapping import Binding, audible, bindings
from .options import CONF_OVERRIDES
from .panel import Panel
from .pin import PIN_ERRORS, Pin

if TYPE_CHECKING:
    from .coordinator import IridiumCoordinator

_BLINK_MS = 10_000
# A list cuts a long value short.
_MAY_BE_CUT = 128


class Node:
    """It is known by its hardware id. Its address may change."""

    device: Device
    panel: Panel

    def __init__(
        self, owner: IridiumCoordinator, hardware_id: str, address: int
    ) -> None:
        self.hardware_id = hardware_id
        self.client = DeviceClient(owner.bus, address)
        self.pin = Pin(owner, hardware_id)
        self.inventory: Inventory | None = None
        self.deaf_buttons: list[str] = []
        self.is_online = False
        self.outage = OutageLog(f"iRidium {hardware_id}")
        self.has_outdated_entities = False
        """A point's type or range has changed. Only a reload makes entities anew."""
        self.poll_soon = False
        self.heard_at = 0.0
        self.stored: dict[str, Any] = {}
        self._owner = owner
        self._by_variable: dict[int, list[int]] = {}
        self._pushed_at: dict[int, int] = {}
        self._pushes = 0
        self._last: dict[int, Value] = {}
        self._unreadable: set[int] = set()
        self._write_needs_pin: dict[int, bool] = {}

    @property
    def has_polled_tags(self) -> bool:
        assert self.inventory is not None
        tags = self.inventory.tags
        return any(
            not tags[n].variables and self.panel.is_shown(r)
            for n, r in self.panel.tags.items()
        )

    @property
    def polled_channels(self) -> list[int]:
        """Those that an enabled entity shows without a tag, and that need no PIN."""
        assert self.inventory is not None
        spots = self.inventory.channels
        return [
            number
            for number, routes in self.panel.channels.items()
            if self.panel.is_shown(routes)
            and spots[number].type
            and not (spots[number].read_needs_pin or number in self._unreadable)
        ]

    def forget_links(self) -> None:
        self._by_variable = {}

    def adopt(self, inventory: Inventory) -> None:
        """Make the entities that this inventory calls for."""
        self._write_needs_pin.clear()
        self.forget_links()
        for tag in inventory.tags.values():
            for variable in tag.variables:
                self._by_variable.setdefault(variable, []).append(tag.id)
        if (stored := inventory.to_store()) == self.stored:
            return
        if self.inventory is not None:
            self.panel.calm.stop()
            if inventory.redefines(self.inventory):
                self.has_outdated_entities = True
                self.set_online(False)
        self.stored = stored
        owner, info = self._owner, inventory.info
        self.inventory, self.client.revision_b = inventory, info.revision == "B"
        self.device = owner.add_device(
            f"iridium_{self.hardware_id}",
            name=info.name or info.model or self.hardware_id,
            manufacturer=info.producer,
            model=info.model,
            model_id="Bus77",
            serial_number=self.hardware_id,
            sw_version=info.version,
            via_device_id=owner.device.registry_id,
        )
        self.device.set_available(self.is_online)
        self._make_entities(inventory)

    def set_online(self, online: bool) -> None:
        was_online, self.is_online = self.is_online, online
        if self.inventory:
            self.device.set_available(online)
        if was_online and not online:
            # A press may make it available again before it has been read.
            self.panel.calm.stop()
            self.device.values.clear()

    def variable_heard(self, variable: int, value: Value, *, was_set: bool) -> None:
        """The device itself has broadcast a variable."""
        self.heard_at = self._owner.hass.loop.time()
        tags = self._by_variable.get(variable, ())
        if len(tags) > 1:
            # The broadcast does not say which of them changed.
            self.poll_soon = True
            return
        for tag in tags:
            self._pushes += 1
            self._pushed_at[tag], self._last[tag] = self._pushes, value
            if was_set and self._owner.automations_listen:
                self.panel.happened(tag, value)
            self.panel.told(tag, value)

    async def async_read_inventory(self) -> None:
        began, info = self._pushes, await self.client.info()
        if info.hardware_id != self.hardware_id:
            raise FieldlinkError("wrong_device", found=info.hardware_id)
        if info.revision == "A":
            self._owner.bus.link.dropped["revision_a"] += 1
            raise RefusedError("iridium_revision_a")
        if info.in_bootloader:
            raise RefusedError("iridium_bootloader")
        tags = await self.client.inventory(Kind.LIST_TAGS, info.tags)
        channels = await self.client.inventory(Kind.LIST_CHANNELS, info.channels)
        is_first = self.inventory is None
        tag_spots, channel_spots = (
            {p.id: Spot.of(p) for p in points} for points in (tags, channels)
        )
        self.adopt(
            Inventory(info, tag_spots, channel_spots, any(p.value for p in channels))
        )
        await self._async_show_tags(tags, began)
        self._show_channels(channels)
        # Descriptions take long, and what was pushed meanwhile had nowhere to go.
        self.poll_soon |= is_first and any(point.text is not None for point in tags)

    async def async_read_values(self) -> None:
        await self.async_read_tags(Listing.VARIABLES)
        await self.async_read_channels()

    async def async_poll(self) -> None:
        if self.has_polled_tags:
            await self.async_read_tags()
        await self.async_read_channels()

    async def async_read_tags(self, extra: int = 0) -> None:
        assert self.inventory is not None
        began, tags = self._pushes, self.inventory.tags
        points = await self.client.list_points(
            Kind.LIST_TAGS, len(tags), Listing.NO_NAMES | extra
        )
        if any(
            p.id not in tags or p.variables not in (None, tags[p.id].variables)
            for p in points
        ):
            self.forget_links()
            raise ProtocolError("other tags or links than the inventory's")
        await self._async_show_tags(points, began)

    async def async_read_channels(self) -> None:
        assert self.inventory is not None
        spots, wanted = self.inventory.channels, self.polled_channels
        if wanted and self.inventory.lists_channel_values:
            self._show_channels(
                await self.client.list_points(
                    Kind.LIST_CHANNELS, len(spots), VALUES_ONLY
                )
            )
            return
        for number in wanted:
            try:
                value = await self.client.get(Kind.GET_CHANNEL, number)
            except RefusedError as err:
                self._unreadable.add(number)
                # Each further try could count towards a lock-out.
                if err.key in PIN_ERRORS:
                    raise
            else:
                self.panel.show(self.panel.channels.get(number), value)

    def require_online(self) -> None:
        """Its address is trusted only while it is online."""
        if not self.is_online:
            raise LinkError(
                "device_unavailable",
                name=self.inventory.info.name if self.inventory else self.hardware_id,
            )

    async def async_get_channel(self, channel: Spot) -> Value:
        described = await self.client.describe(Kind.DESCRIBE_CHANNEL, Point(channel.id))
        get = partial(self.client.get, Kind.GET_CHANNEL, channel.id)
        value = await (self.pin.use(get) if described.read_needs_pin else get())
        self.panel.show(self.panel.channels.get(channel.id), value)
        return value

    async def async_write(
        self, channel: Spot, typed: Any, binding: Binding | None = None
    ) -> None:
        """Set a channel, and then read whatever will not announce the result itself."""
        self.require_online()
        value = to_value(channel.range, typed)
        if channel.id not in self._write_needs_pin:
            described = await self.client.describe(
                Kind.DESCRIBE_CHANNEL, Point(channel.id)
            )
            self._write_needs_pin[channel.id] = bool(described.write_needs_pin)
        if binding:
            self.panel.calm.expect(binding.key)
        write = partial(self.client.set, Kind.SET_CHANNEL, channel.id, value)
        try:
            await (
                self.pin.use(write) if self._write_needs_pin[channel.id] else write()
            )
        except RefusedError as err:
            self._write_needs_pin[channel.id] |= err.key in PIN_ERRORS
            raise
        self.poll_soon |= self.has_polled_tags
        # The write is confirmed; the next poll makes up for a read that fails.
        with suppress(FieldlinkError):
            if binding and binding.tag and not binding.tag.variables:
                self.panel.told(
                    binding.tag.id, await self.client.get(Kind.GET_TAG, binding.tag.id)
                )
            elif channel.type and self.panel.is_shown(
                self.panel.channels.get(channel.id, [])
            ):
                await self.async_get_channel(channel)

    async def _async_blink(self) -> None:
        self.require_online()
        await self.client.ask(messages.blink(_BLINK_MS))

    async def _async_show_tags(self, points: list[Point], began: int) -> None:
        assert self.inventory is not None
        for point in points:
            if (value := point.value) is None:
                continue
            if (
                value.type in SEQUENCES
                and len(value.data) >= _MAY_BE_CUT
                and point.id in self.panel.tags
            ):
                value = await self.client.get(Kind.GET_TAG, point.id)
            # A list takes a while, and a broadcast may have overtaken it.
            if self._pushed_at.get(point.id, 0) <= began:
                self.panel.told(point.id, value)
                has_changed = self._last.setdefault(point.id, value) != value
                self._last[point.id] = value
                tag = self.inventory.tags.get(point.id)
                self._owner.variables.learn(tag, value, has_changed=has_changed)

    def _show_channels(self, points: list[Point]) -> None:
        for point in points:
            if point.value and point.value.type:
                self.panel.show(self.panel.channels.get(point.id), point.value)

    def _make_entities(self, inventory: Inventory) -> None:
        owner = self._owner
        made = bindings(
            inventory, owner.options[CONF_OVERRIDES].get(self.hardware_id, {})
        )
        self.panel = Panel(self.device, made, audible(inventory))
        heard = {
            b.key for b in made if b.platform is Platform.EVENT and self.panel.hears(b)
        }
        self.deaf_buttons = [
            b.main.name for b in made if b.presses and b.key not in heard
        ]
        descriptions = [describe(self, b, can_be_heard=b.key in heard) for b in made]
        if not self.client.revision_b:
            descriptions.append(
                ButtonDescription(
                    key="identify",
                    device_class=ButtonDeviceClass.IDENTIFY,
                    entity_category=EntityCategory.DIAGNOSTIC,
                    press_fn=self._async_blink,
                )
            )
        owner.set_entities(self.device, descriptions)
        registry = er.async_get(owner.hass)
        for key in (b.key for b in made if b.key in heard and not b.is_extra):
            entity_id = registry.async_get_entity_id(
                Platform.EVENT, DOMAIN, self.device.unique_id(key)
            )
            known = registry.async_get(entity_id) if entity_id else None
            if known and known.disabled_by is er.RegistryEntryDisabler.INTEGRATION:
                registry.async_update_entity(known.entity_id, disabled_by=None)
