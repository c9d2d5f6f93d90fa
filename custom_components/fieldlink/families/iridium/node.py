"""One device on the bus: its inventory, its entities, and writes to it."""

import asyncio
from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import partial
from typing import Any

from homeassistant.components.button import ButtonDeviceClass
from homeassistant.const import EntityCategory, Platform

from ...base.availability import Availability
from ...base.descriptions import ButtonDescription
from ...base.device import Device
from ...base.devices import Devices
from ...base.errors import OutageLog
from ...links.errors import FieldlinkError, NoReplyError, RefusedError
from ...protocols.iridium import messages
from ...protocols.iridium.client import DeviceClient
from ...protocols.iridium.messages import Kind
from ...protocols.iridium.replies import Info, Point
from ...protocols.iridium.values import Value
from .conversion import to_value
from .entities import describe
from .inventory import Inventory, PointSpec
from .mapping import Binding, bindings, uniquely_linked
from .pin import PIN_ERRORS, Pin
from .router import ValueRouter
from .values import OnTagRead, ValueReader

_BLINK_MS = 10_000


class Node:
    """A device, known by its hardware id. Its address may change.

    `device`, `router` and `values` are there once it has an inventory.
    """

    device: Device
    router: ValueRouter
    values: ValueReader

    def __init__(
        self,
        hardware_id: str,
        client: DeviceClient,
        pin: Pin,
        availability: Availability,
        devices: Devices,
        register: Callable[[Info], Device],
        overrides: Mapping[str, Any],
        on_tag_read: OnTagRead,
    ) -> None:
        self.hardware_id = hardware_id
        self.client = client
        self.pin = pin
        self.availability = availability
        self.inventory: Inventory | None = None
        self.stored: dict[str, Any] = {}
        self.unlinked_buttons: list[str] = []
        self.outage = OutageLog(f"iRidium {hardware_id}")
        self.heard_at = 0.0
        self._devices = devices
        self._register = register
        self._overrides = overrides
        self._on_tag_read = on_tag_read
        self._write_needs_pin: dict[int, bool] = {}

    @property
    def is_online(self) -> bool:
        """Whether its address is proved and it answers."""
        return self.availability.is_up

    def adopt(self, inventory: Inventory) -> None:
        """Make the entities that this inventory calls for."""
        self._write_needs_pin.clear()
        if (stored := inventory.to_store()) != self.stored:
            self.device = self._register(inventory.info)
            if self.inventory is not None:
                self.router.throttle.stop()
            self.client.revision_b = inventory.info.revision == "B"
            self.availability.name = inventory.info.name or self.hardware_id
            self._make_entities(inventory)
            self.inventory, self.stored = inventory, stored
        self.values.trust_links()

    async def async_read_inventory(self) -> None:
        began, info = asyncio.get_running_loop().time(), await self.client.info()
        if info.hardware_id != self.hardware_id:
            raise FieldlinkError("wrong_device", found=info.hardware_id)
        if info.revision == "A":
            self.client.bus.link.dropped["revision_a"] += 1
            raise RefusedError("iridium_revision_a")
        if info.in_bootloader:
            raise RefusedError("iridium_bootloader")
        tags = await self.client.inventory(Kind.LIST_TAGS, info.tags)
        channels = await self.client.inventory(Kind.LIST_CHANNELS, info.channels)
        before = self.stored
        tag_specs, channel_specs = (
            {p.id: PointSpec.of(p) for p in points} for points in (tags, channels)
        )
        self.adopt(
            Inventory(info, tag_specs, channel_specs, any(p.value for p in channels))
        )
        await self.values.async_show_tags(tags, began)
        self.values.show_channels(channels)
        # What was pushed while the lists were read had nowhere to go.
        self.values.is_stale |= self.stored is not before and self.heard_at > began

    async def async_get_channel(self, channel: PointSpec) -> Value:
        described = await self.client.describe(Kind.DESCRIBE_CHANNEL, Point(channel.id))
        get = partial(self.client.get, Kind.GET_CHANNEL, channel.id)
        value = await (self.pin.use(get) if described.read_needs_pin else get())
        self.router.show(self.router.channels.get(channel.id), value)
        return value

    async def async_write(
        self, channel: PointSpec, typed: Any, binding: Binding | None = None
    ) -> None:
        """Set a channel, and then read whatever will not announce the result itself."""
        self.availability.require()
        value = to_value(channel.range, typed)
        if channel.id not in self._write_needs_pin:
            described = await self.client.describe(
                Kind.DESCRIBE_CHANNEL, Point(channel.id)
            )
            self._write_needs_pin[channel.id] = bool(described.write_needs_pin)
        needs_pin = self._write_needs_pin[channel.id]
        if binding:
            self.router.throttle.expect(binding.key)

        async def write(pin: int = 0) -> None:
            # Its address may have come into doubt while this waited.
            self.availability.require()
            await self.client.set(Kind.SET_CHANNEL, channel.id, value, pin)

        began = asyncio.get_running_loop().time()
        try:
            await (self.pin.use(write) if needs_pin else write())
        except RefusedError as err:
            self._write_needs_pin[channel.id] = needs_pin or err.key in PIN_ERRORS
            raise
        except NoReplyError:
            # Only the acknowledgement may be lost, and then the result has been heard.
            tag = binding and binding.tag
            if not (tag and self.values.has_sent(tag.id, value, since=began)):
                raise
        self.values.is_stale |= self.values.has_polled_tags
        # The write is confirmed; the next poll makes up for a read that fails.
        with suppress(FieldlinkError):
            if binding and (tag := binding.tag) and not tag.variables:
                self.router.show_tag(
                    tag.id, await self.client.get(Kind.GET_TAG, tag.id)
                )
            elif channel.type and self.router.is_shown(
                self.router.channels.get(channel.id, [])
            ):
                await self.async_get_channel(channel)

    async def _async_blink(self) -> None:
        self.availability.require()
        await self.client.ask(messages.blink(_BLINK_MS))

    def _make_entities(self, inventory: Inventory) -> None:
        made = bindings(inventory, self._overrides)
        self.router = ValueRouter(self.device, made, uniquely_linked(inventory))
        self.values = ValueReader(
            self.client, inventory, self.router, self._on_tag_read
        )
        heard = {
            b.key for b in made if b.platform is Platform.EVENT and self.router.hears(b)
        }
        self.unlinked_buttons = [
            b.main.name for b in made if b.presses and b.key not in heard
        ]
        descriptions = [
            describe(self.async_write, b, can_be_heard=b.key in heard) for b in made
        ]
        if not self.client.revision_b:
            descriptions.append(
                ButtonDescription(
                    key="identify",
                    device_class=ButtonDeviceClass.IDENTIFY,
                    entity_category=EntityCategory.DIAGNOSTIC,
                    press_fn=self._async_blink,
                )
            )
        self._devices.describe(self.device, descriptions)
