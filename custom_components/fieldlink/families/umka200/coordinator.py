"""Runs one reader."""

import asyncio
from dataclasses import asdict, replace
from typing import Any, override

from homeassistant.core import HomeAssistant

from ...base.entities.common import FIRMWARE
from ...base.entities.device import automations_listen
from ...base.entry.coordinator import FieldlinkConfigEntry
from ...base.entry.polling import PolledCoordinator
from ...base.runtime.outputs import OFF_PENDING, OutputDriver
from ...links.errors import FieldlinkError
from ...protocols.umka200 import native
from ...protocols.umka200.client import Umka200Client
from ...protocols.umka200.models import Versions
from . import entities
from .cards import MAX_CARD_AGE, CardPoller
from .own_settings import OwnSettings
from .radio_tags import RadioTags
from .rounds import ATTEMPTS, ROUND_INTERVAL, Rounds
from .settings import Umka200Settings

_MANUFACTURER = "Internet Veshchey"
_BOOT_TIME = 2.0
_RESUME_ROUNDS = 16
# Rounds vary in length, so cards begin to be dropped before each takes the full age.
_LONGEST_ROUND = 0.75 * MAX_CARD_AGE


class Umka200Coordinator(PolledCoordinator[Umka200Settings]):
    """Joins the parts of one reader, and of the radio tags that it follows."""

    settings_type = Umka200Settings
    shares_line = True
    poll_interval = ROUND_INTERVAL
    client: Umka200Client
    versions: Versions
    cards: CardPoller
    radio_tags: RadioTags
    output: OutputDriver
    own_settings: OwnSettings
    _rounds: Rounds

    def __init__(self, hass: HomeAssistant, entry: FieldlinkConfigEntry) -> None:
        super().__init__(hass, entry)
        self.reply_timeout = self.settings.reply_timeout
        self.tag_command_lock = asyncio.Lock()
        self._repeating = 0

    @override
    async def async_setup(self) -> None:
        await self.state.async_load()
        await self.async_connect()
        self._register()
        client, device, tasks = self.client, self.device, self.tasks
        self.cards = CardPoller(
            self.hass,
            client,
            device,
            tasks,
            self.settings,
            self.state.data,
            self.line_check.note_too_full,
        )
        self.radio_tags = RadioTags(client, self.settings.away_after)
        self.resources.push_async_callback(self._async_store_cards)
        self.output = self.add_output(
            OFF_PENDING, self._async_write_output, self._async_output_is_on
        )
        self._describe()
        for dev_eui in self.settings.radio_tags:
            self._follow(dev_eui)
        self.devices.remove_others()
        self._rounds = Rounds(client, device, self.cards, self.radio_tags, tasks)
        await self.async_switch_off_due()
        self.own_settings = OwnSettings(client, self.state)
        await self.own_settings.async_pass_on(self.serial_number)
        await self._rounds.async_run(cards=False)
        self.availability.set(True)

    @override
    def attach(self) -> None:
        self.client = Umka200Client(self.station, self.settings.address)

    @override
    async def async_identify(self, *, is_retry: bool) -> None:
        # The entry follows a change of address.
        self.client.address = self.settings.address
        with self.station.one_turn():
            await self.async_check_identity(self.client, 1 if is_retry else 2)

    async def async_check_identity(
        self, client: Umka200Client, attempts: int = 1
    ) -> None:
        self.versions = await client.poll(native.GET_VERSIONS, attempts)
        if self.serial_number:
            identity = await client.poll(native.GET_IDENTITY, ATTEMPTS)
            self.require_serial_number(replace(identity, from_defaults=False).unique)

    @override
    def suspend(self) -> None:
        self.cards.suspend()

    @override
    async def async_resume(self) -> None:
        await self.async_switch_off_due()
        self._register()
        self.radio_tags.resume()
        self._rounds.start_over()
        await self._async_round()
        for _ in range(_RESUME_ROUNDS):
            if self.cards.has_left_overs:
                await self._async_round()

    @override
    async def async_poll(self) -> None:
        await self._async_round()
        await self.own_settings.async_note_pull(self.device.value(entities.INPUT_PULL))
        if len(self.cards.presentations.repeating) > self._repeating:
            self._describe()
            await self._async_store_cards()

    @override
    def diagnostics(self) -> dict[str, Any]:
        return super().diagnostics() | {
            "versions": asdict(self.versions),
            "repeats_held_cards": sorted(self.cards.presentations.repeating),
            "pulsing": self.output.owes_off,
            "radio_packets": [
                {"rssi": beacon.rssi, "packet": beacon.packet.hex(" ")}
                for beacon in self.radio_tags.heard.values()
            ],
        }

    def _register(self) -> None:
        self.register(
            manufacturer=_MANUFACTURER,
            model="UMKa200",
            serial_number=self.serial_number,
            sw_version=self.versions.firmware.version,
        )
        self.device.publish(FIRMWARE.key, self.versions.firmware.version)

    def _describe(self) -> None:
        self._repeating = len(self.cards.presentations.repeating)
        always = entities.reader_entities(
            self.output, self._async_set_pull, self._async_restart
        )
        presence = [entities.CARD_PRESENT] if self._repeating else []
        self.devices.describe(self.device, [*always, *presence])

    def _follow(self, dev_eui: str) -> None:
        tag = self.devices.add(
            f"{self.identifier}_tag_{dev_eui}",
            self.availability,
            name=f"UMKa100 {dev_eui.removeprefix('00000000')}",
            manufacturer=_MANUFACTURER,
            model="UMKa100",
            serial_number=dev_eui,
            via_device_id=self.device.registry_id,
        )
        self.devices.describe(tag, entities.RADIO_TAG_ENTITIES)
        self.radio_tags.follow(dev_eui, tag)

    async def _async_round(self) -> None:
        with self.line_check.round_within(_LONGEST_ROUND):
            await self._rounds.async_run(cards=automations_listen(self.hass))

    async def _async_write_output(self, on: bool) -> None:
        try:
            await self.client.run(native.set_output(on))
        except FieldlinkError:
            self._rounds.doubt_output()
            raise
        self.device.publish(entities.OUTPUT, on)

    async def _async_output_is_on(self) -> bool:
        is_off = self.device.value(entities.OUTPUT) is False
        return not is_off and await self.client.run(native.GET_OUTPUT)

    async def _async_set_pull(self, direction: entities.Pull) -> None:
        self.availability.require()
        await self.client.run(native.set_pull(direction == "up"))
        self.device.publish(entities.INPUT_PULL, direction)

    async def _async_restart(self) -> None:
        # A reader starts with its output off, which releases an inverted lock.
        if self.output.owner:
            await self.output.owner.async_expect(False)
        async with self.polling_paused():
            await self.client.run(native.REBOOT, attempts=1)
            await asyncio.sleep(_BOOT_TIME)

    async def _async_store_cards(self) -> None:
        await self.state.async_try_update(self.cards.to_store())
