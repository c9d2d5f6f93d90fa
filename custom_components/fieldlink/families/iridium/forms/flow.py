"""Adding a bus: search it, and show what was found."""

import asyncio
from collections.abc import Mapping
from contextlib import suppress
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
from ..bus.opening import hold_bus
from ..bus.repairs import async_hand_over_module, successors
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
        registry = dr.async_get(self.hass)
        for entry in self.hass.config_entries.async_entries(DOMAIN):
            is_other_bus = (
                entry is not self.entry and entry.data.get(CONF_FAMILY) == self.family
            )
            if is_other_bus and any(
                registry.async_get_device_by_identifier(
                    (DOMAIN, IridiumSettings.of(entry).device_identifier(device)),
                    entry.entry_id,
                )
                for device in found
            ):
                return self.flow.async_abort(reason="already_configured")
        if user_input is None:
            devices = "\n".join(f"- {as_text(label)}" for label in found.values())
            return show_form(
                self.flow, "iridium_found", {}, devices=devices, count=str(len(found))
            )
        return await self.async_step_replace()

    async def async_step_replace(self, user_input: UserInput = None) -> Result:
        """Offer to put a newer module in the place of one that is missing."""
        found, known = self._search.result(), self._known
        swaps = successors({n: known[n].get("arrival", 0) for n in known}, found)
        with Attempt() as attempt:
            if user_input and self.entry:
                await self._async_swap(self.entry, user_input, swaps)
        if attempt.error is None and (user_input is not None or not swaps):
            title = translated(self.hass, "common.iridium_bus")
            return await self.async_finish(None, title, self._data)
        missing = {
            n: f"{known[n]['address']}: {known[n]['info']['name']}" for n in swaps
        }
        newer = {name: found[name] for names in swaps.values() for name in names}
        fields = {
            Optional("old"): pick(missing, clearable=True),
            Optional("new"): pick(newer, clearable=True),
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
        device = dr.async_get(self.hass).async_get_device_by_identifier(
            (DOMAIN, settings.device_identifier(hardware_id)), self.entry.entry_id
        )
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

    async def _async_swap(
        self, entry: ConfigEntry, chosen: dict[str, Any], swaps: dict[str, list[str]]
    ) -> None:
        if chosen.get("new") not in swaps.get(chosen.get("old", ""), ()):
            raise InputError("iridium_not_a_replacement")
        await async_replace_device(
            self.hass, entry, chosen["old"], chosen["new"], async_hand_over_module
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
            labels = {
                device: await _async_label(bus, device, address)
                for device, address in sorted(found.items(), key=lambda item: item[1])
            }
            if self.entry:
                await (state := StateFile(self.hass, self.entry.entry_id)).async_load()
                self._known = state.data.get("devices", {})
            await self.async_keep(hold_bus(self.hass, self._data))
            return labels


def _diagnosis(bus: Bus) -> str:
    causes = (key for why, key in _DIAGNOSES.items() if bus.link.dropped[why])
    return next(causes, "iridium_nothing_found")


async def _async_label(bus: Bus, hardware_id: str, address: int) -> str:
    with suppress(NoReplyError, ProtocolError, RefusedError):
        info = await DeviceClient(bus, address).info()
        if info.hardware_id == hardware_id:
            return f"{address}: {info.name} ({info.model})"
    return f"{address}: {hardware_id}"
