"""Adding a bus: search it, and show what was found."""

import asyncio
from collections.abc import Mapping
from contextlib import suppress
from functools import partial
from typing import Any, ClassVar, override

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import CONF_DEVICE
from homeassistant.helpers import device_registry as dr
from probatio import Optional, Required

from ....base.entry.replacement import async_replace_device
from ....base.forms.fields import PASSWORD, choice, number_box, pick
from ....base.forms.flow import FlowSteps, Result, Step, UserInput, show_form
from ....base.runtime.errors import Attempt
from ....base.runtime.parsing import parse_key
from ....base.runtime.state_file import StateFile
from ....base.runtime.text import as_text, translated
from ....const import CONF_BAUDRATE, CONF_FAMILY, CONF_KEY, DOMAIN
from ....links.endpoint import Endpoint
from ....links.errors import (
    FieldlinkError,
    InputError,
    NoReplyError,
    ProtocolError,
    RefusedError,
)
from ....protocols.iridium.bus import BUS_BITRATE, Bus
from ....protocols.iridium.ciphers import KEY_SIZES, CipherId
from ....protocols.iridium.client import DeviceClient
from ....protocols.iridium.replies import Info
from ..bus.node import async_list_points
from ..bus.opening import hold_bus
from ..bus.replacement import async_hand_over_module, label, successors
from ..points.inventory import Inventory
from ..settings import CONF_CIPHER, CONF_FRAMING, CONF_LOCAL_PORT, IridiumSettings

_GATEWAY_BAUDRATE = 115200
_FRAMINGS = ("auto", "gateway", "packets", "centralised")
_STREAM_ONLY = ("gateway", "centralised")
_CIPHERS = ("none", "kuznyechik", "aes")
_FIELDS: dict[Any, Any] = {
    Required(CONF_FRAMING, default="auto"): choice(_FRAMINGS, "iridium_framing"),
    Required(CONF_CIPHER, default="none"): choice(_CIPHERS, "iridium_cipher"),
    Optional(CONF_KEY): PASSWORD,
    Optional(CONF_BAUDRATE): number_box(300, 1_000_000),
    Optional(CONF_LOCAL_PORT): number_box(0, 65535),
}
# Why a search found nothing, by what was heard in its place.
_DIAGNOSES = {
    "xor": "iridium_xor",
    "other_key": "iridium_wrong_key",
    "other_cipher": "iridium_wrong_key",
    "revision_a": "iridium_revision_a",
}


class IridiumFlow(FlowSteps):
    """The steps `iridium`, `iridium_search`, `iridium_found` and those after them."""

    family = "iridium"
    special_schemes = ("can", "udp")
    _typed: dict[str, Any]
    _data: dict[str, Any]
    _known: Mapping[str, Any] = {}
    """The modules that the entry being changed has stored."""
    _unknown: dict[str, Inventory]
    """Those that it has not, if one of them may be a replacement."""
    _search: asyncio.Task[dict[str, str]]

    @override
    async def async_start(self, user_input: UserInput = None) -> Result:
        with Attempt() as attempt:
            if user_input is not None:
                self._typed = user_input
                self._data = await self.async_line_data(self._checked(user_input))
                self._search = self.hass.async_create_task(
                    self._async_search(), eager_start=False
                )
                return await self.async_step_search()
        return await self.async_line_form(_FIELDS, user_input, attempt.error)

    async def async_step_search(self, user_input: UserInput = None) -> Result:
        return self.progress("iridium_search", self._search, "iridium_found")

    async def async_step_found(self, user_input: UserInput = None) -> Result:
        try:
            found = self._search.result()
        except FieldlinkError as err:
            return await self.async_line_form(_FIELDS, self._typed, err)
        for entry in self.hass.config_entries.async_entries(DOMAIN):
            is_other_bus = (
                entry is not self.entry and entry.data.get(CONF_FAMILY) == self.family
            )
            if is_other_bus and any(self._device_of(entry, name) for name in found):
                return self.flow.async_abort(reason="already_configured")
        if user_input is None:
            devices = "\n".join(f"- {as_text(text)}" for text in found.values())
            return show_form(
                self.flow, "iridium_found", {}, devices=devices, count=str(len(found))
            )
        return await self.async_step_replace()

    async def async_step_replace(self, user_input: UserInput = None) -> Result:
        """Offer to put another module in the place of one that is missing."""
        found, known = self._search.result(), self._known
        stored = {name: Inventory.from_store(known[name]) for name in known}
        present = {n: i for n, i in (stored | self._unknown).items() if n in found}
        arrivals = {name: known[name].get("arrival", 0) for name in known}
        swaps = {
            old: others
            for old, inventory in stored.items()
            if old not in found and (others := successors(inventory, present, arrivals))
        }
        with Attempt() as attempt:
            if user_input and self.entry:
                await self._async_swap(self.entry, user_input)
        if attempt.error is None and (user_input is not None or not swaps):
            title = translated(self.hass, "common.iridium_bus")
            return await self.async_finish(None, title, self._data)
        missing = {n: self._label(known[n]["address"], stored[n].info) for n in swaps}
        offered = {name: found[name] for names in swaps.values() for name in names}
        fields = {
            Optional("old"): pick(missing, clearable=True),
            Optional("new"): pick(offered, clearable=True),
        }
        return show_form(
            self.flow, "iridium_replace", fields, user_input, attempt.error
        )

    async def async_step_key(self, user_input: UserInput = None) -> Result:
        """Ask for the PIN of a device that has rejected it."""
        assert self.entry is not None
        settings = IridiumSettings.of(self.entry)
        hardware_id = self.flow.init_data["hardware_id"]
        with Attempt() as attempt:
            if user_input is not None:
                pins = settings.with_pin(hardware_id, user_input.get("pin", ""))
                return self.flow.async_update_reload_and_abort(
                    self.entry, options=self.entry.options | pins
                )
        device = self._device_of(self.entry, hardware_id)
        name = as_text((device and (device.name_by_user or device.name)) or hardware_id)
        fields = {Optional("pin"): PASSWORD}
        return show_form(
            self.flow, "iridium_key", fields, None, attempt.error, device=name
        )

    steps: ClassVar[Mapping[str, Step]] = {
        "iridium_search": async_step_search,
        "iridium_found": async_step_found,
        "iridium_replace": async_step_replace,
        "iridium_key": async_step_key,
    }
    reauth_step = "iridium_key"

    async def _async_swap(self, entry: ConfigEntry, chosen: dict[str, Any]) -> None:
        if chosen.keys() != {"old", "new"}:
            raise InputError("iridium_not_a_replacement")
        old, new = chosen["old"], chosen["new"]
        hand_over = partial(async_hand_over_module, read=self._unknown.get(new))
        await async_replace_device(self.hass, entry, old, new, hand_over)

    def _label(self, address: int, info: Info) -> str:
        """A module's address, its name as the user knows it, and its model."""
        device = self.entry and self._device_of(self.entry, info.hardware_id)
        name = device and (device.name_by_user or device.name)
        return f"{address}: {label(name or info.name, info)}"

    def _device_of(self, entry: ConfigEntry, hardware_id: str) -> dr.DeviceEntry | None:
        identifier = IridiumSettings.of(entry).device_identifier(hardware_id)
        return dr.async_get(self.hass).async_get_device_by_identifier(
            (DOMAIN, identifier), entry.entry_id
        )

    def _checked(self, typed: dict[str, Any]) -> dict[str, Any]:
        scheme = Endpoint.parse(typed[CONF_DEVICE]).scheme
        if scheme in self.special_schemes and typed[CONF_FRAMING] in _STREAM_ONLY:
            raise InputError("iridium_wrong_framing")
        key, cipher = typed.get(CONF_KEY, ""), CipherId[typed[CONF_CIPHER].upper()]
        if key and not cipher:
            raise InputError("iridium_key_without_cipher")
        if cipher:
            stored = IridiumSettings.of(self.entry).key if self.entry else ""
            key = parse_key(key or stored, KEY_SIZES[cipher]).hex()
        speed = BUS_BITRATE if scheme == "can" else _GATEWAY_BAUDRATE
        return {CONF_BAUDRATE: speed, CONF_LOCAL_PORT: 0, **typed, CONF_KEY: key}

    async def _async_search(self) -> dict[str, str]:
        """Search the bus, and return a label for each hardware id."""
        data = self._data
        async with self.own_line_released(data), hold_bus(self.hass, data) as bus:
            found = await bus.link.connection.first_contact(bus.search)
            if not (found := found or await bus.search()):
                raise FieldlinkError(_diagnosis(bus))
            if self.entry:
                await (state := StateFile(self.hass, self.entry.entry_id)).async_load()
                self._known = state.data.get("devices", {})
            self._unknown, is_any_missing = {}, bool(self._known.keys() - found.keys())
            labels = {
                name: await self._async_read(
                    DeviceClient(bus, address), name, is_any_missing
                )
                for name, address in sorted(found.items(), key=lambda item: item[1])
            }
            await self.async_keep(hold_bus(self.hass, self._data))
            return labels

    async def _async_read(
        self, client: DeviceClient, hardware_id: str, is_any_missing: bool
    ) -> str:
        """Return a module's label, and read its points if it may be a replacement."""
        with suppress(NoReplyError, ProtocolError, RefusedError):
            if (info := await client.info()).hardware_id == hardware_id:
                if is_any_missing and hardware_id not in self._known:
                    self._unknown[hardware_id], *_ = await async_list_points(
                        client, info
                    )
                return self._label(client.address, info)
        return f"{client.address}: {hardware_id}"


def _diagnosis(bus: Bus) -> str:
    causes = (key for why, key in _DIAGNOSES.items() if bus.link.dropped[why])
    return next(causes, "iridium_nothing_found")
