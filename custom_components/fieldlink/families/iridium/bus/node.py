"""One device on the bus: its inventory and its entities."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from homeassistant.components.button import ButtonDeviceClass
from homeassistant.const import EntityCategory

from ....base.entities.descriptions import ButtonDescription
from ....base.entities.device import Device
from ....base.entities.devices import Devices
from ....base.runtime.availability import Availability
from ....base.runtime.errors import OutageLog
from ....base.runtime.supervisor import loop_time, part
from ....links.errors import FieldlinkError, LinkError, ProtocolError, RefusedError
from ....protocols.iridium import messages
from ....protocols.iridium.client import DeviceClient
from ....protocols.iridium.messages import Kind
from ....protocols.iridium.replies import Info, Point
from ..entities.assembled import assemble
from ..entities.single import describe
from ..module.controls import Controls
from ..module.pin import Pin
from ..module.relays import Relays
from ..module.router import ValueRouter
from ..module.values import OnTagRead, ValueReader
from ..module.writer import ChannelWriter
from ..points.binding import Binding
from ..points.inventory import Inventory, PointSpec, stored_info
from ..points.mapping import Exists, bindings, uniquely_linked
from ..points.roles import owned_keys, used_points
from ..settings import AssemblySettings, Override

_BLINK_MS = 10_000


class Choices(NamedTuple):
    """What the user has made of a device's points."""

    overrides: Mapping[str, Override]
    assembled: Mapping[str, AssemblySettings]
    exists: Exists


async def async_list_points(
    client: DeviceClient, info: Info
) -> tuple[Inventory, list[Point], list[Point]]:
    """Read a module's inventory, and its tags and channels with their values."""
    tags = await client.inventory(Kind.LIST_TAGS, info.tags)
    channels = await client.inventory(Kind.LIST_CHANNELS, info.channels)
    tag_specs, channel_specs = (
        {p.id: PointSpec.of(p) for p in points} for points in (tags, channels)
    )
    has_values = any(p.value for p in channels)
    return Inventory(info, tag_specs, channel_specs, has_values), tags, channels


@part
class Node:
    """A device, known by its hardware id. Its address may change."""

    hardware_id: str
    client: DeviceClient
    pin: Pin
    availability: Availability
    _devices: Devices
    _register: Callable[[Info], Device]
    """Adds its device, and gives `availability` its name."""
    _choices: Choices
    relays: Relays
    _on_tag_read: OnTagRead
    _is_trusted: Callable[[], bool]

    def __post_init__(self) -> None:
        self.inventory: Inventory | None = None
        self.stored: dict[str, Any] = {}
        self.unlinked_buttons: list[str] = []
        self.unlinked_covers: dict[str, str] = {}
        """The names of the covers whose relays do not report at once, by key."""
        self.incomplete: dict[str, str] = {}
        """The names of the assembled entities that lack a point, by key."""
        self.in_bootloader = False
        self.outage = OutageLog(f"iRidium {self.hardware_id}")
        self.heard_at = 0.0
        # These are there once it has an inventory.
        self.device: Device
        self.router: ValueRouter
        self.values: ValueReader
        self.writer: ChannelWriter
        self.controls: Controls

    @property
    def is_online(self) -> bool:
        """Whether its address is proved and it answers."""
        return self.availability.is_up

    def require_address(self) -> None:
        """Raise unless what is sent to its address reaches it and no other device."""
        if not self._is_trusted():
            raise LinkError("device_unavailable", name=self.availability.name)

    def keys_of(self, kind: str, point: PointSpec) -> set[str]:
        """The keys of the entities that show a tag, or that a channel can move."""
        is_tag = kind == "tag"

        def has_it(b: Binding) -> bool:
            if is_tag:
                return point in (b.tag, *b.presses.values())
            return b.is_moved_by(point)

        bound = list(filter(has_it, self.controls.bindings))
        points = {
            (is_tag, point.id),
            *((False, b.channel.id) for b in bound if b.channel),
        }
        assembled = self._choices.assembled
        return {b.key for b in bound} | {
            key for key in assembled if points & used_points(assembled[key])
        }

    def adopt(self, inventory: Inventory) -> None:
        """Make the entities that this inventory calls for."""
        if (stored := inventory.to_store()) != self.stored:
            self.device = self._register(inventory.info)
            self.client.revision_b = inventory.info.revision == "B"
            self._make_entities(inventory)
            self.inventory, self.stored = inventory, stored
        self.values.trust_links()
        self.writer.forget_pin_needs()

    async def async_read_inventory(self) -> None:
        began, info = loop_time(), await self.client.info()
        if info.hardware_id != self.hardware_id:
            raise FieldlinkError("wrong_device", found=info.hardware_id)
        if info.revision == "A":
            self.client.bus.link.dropped["revision_a"] += 1
            raise RefusedError("iridium_revision_a")
        # The vendor's bootloader sets no flag. It shows by having no points.
        had_points = bool(self.inventory and self.inventory.info.has_points)
        self.in_bootloader = info.in_bootloader or (had_points and not info.has_points)
        if self.in_bootloader:
            if self.inventory is None:
                # It needs a device, for firmware to be written to it.
                self.adopt(Inventory(replace(info, channels=0, tags=0), {}, {}, False))
            raise RefusedError("iridium_bootloader")
        inventory, tags, channels = await async_list_points(self.client, info)
        before = self.stored
        self.adopt(inventory)
        await self.values.async_show_tags(tags, began)
        self.values.show_channels(channels)
        # What was pushed while the lists were read had nowhere to go.
        self.values.is_stale |= self.stored is not before and self.heard_at > began

    async def async_check_and_read_all(self) -> None:
        """Read every value, if it is still the same device with the same firmware."""
        info = await self.client.info()
        if stored_info(info) != self.stored["info"]:
            raise ProtocolError("another description than the inventory's")
        await self.values.async_read_all()

    async def _async_blink(self) -> None:
        self.availability.require()
        await self.client.ask(messages.blink(_BLINK_MS))

    def _make_entities(self, inventory: Inventory) -> None:
        made = bindings(inventory, self._choices.overrides, self._choices.exists)
        self.router = ValueRouter(self.device, made, uniquely_linked(inventory))
        self.values = ValueReader(
            self.client, inventory, self.router, self._on_tag_read
        )
        self.writer = ChannelWriter(
            self.client,
            self.pin,
            self.router,
            self.values,
            self.availability,
            self.require_address,
        )
        self.relays.adopt(made, self.writer, self.device)
        controls = self.controls = Controls(
            inventory, made, self.device, self.router, self.writer, self.relays
        )
        self.unlinked_buttons = [
            b.main.name for b in made if b.presses and not self.router.heard(b)
        ]
        # A cover on two relays comes first, so that nothing else can take its relays.
        chosen = sorted(
            self._choices.assembled.items(), key=lambda c: c[1]["kind"] != "relay_cover"
        )
        assembled = {key: assemble(controls, key, choice) for key, choice in chosen}
        complete = {key: choice for key, choice in chosen if assembled[key].is_complete}
        owned = owned_keys(complete.values(), inventory, made)
        entities = [describe(controls, b, is_owned=b.key in owned) for b in made]
        self.unlinked_covers = {
            key: choice["name"]
            for key, choice in complete.items()
            if choice["kind"] == "relay_cover"
            and not all(
                self.router.is_pushed(controls.binding_of(inventory.channels[number]))
                for number in choice["points"].values()
            )
        }
        self.incomplete = {
            key: str(item.name)
            for key, item in assembled.items()
            if not item.is_complete
        }
        entities += assembled.values()
        if not self.client.revision_b:
            entities.append(
                ButtonDescription(
                    key="identify",
                    device_class=ButtonDeviceClass.IDENTIFY,
                    entity_category=EntityCategory.DIAGNOSTIC,
                    press_fn=self._async_blink,
                )
            )
        is_all = inventory.info.has_points
        self._devices.describe(self.device, entities, is_all=is_all)
