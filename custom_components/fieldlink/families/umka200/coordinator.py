"""Polls one reader."""

import asyncio
from collections.abc import Awaitable, Callable
from dataclasses import asdict, dataclass, replace
from functools import partial
from typing import Any, override

from homeassistant.const import CONF_ADDRESS
from homeassistant.core import HomeAssistant

from ...base.coordinator import FieldlinkConfigEntry
from ...base.errors import OutageLog
from ...base.polling import PolledCoordinator
from ...base.state_file import StateFile
from ...links.errors import FieldlinkError, NoReplyError, ProtocolError, RefusedError
from ...protocols.umka200 import native
from ...protocols.umka200.client import Umka200Client
from ...protocols.umka200.models import Technology, Versions
from .cards import Cards
from .entities import RADIO_TAG_ENTITIES, reader_entities
from .options import CONF_AWAY_AFTER, CONF_RADIO_TAGS, CONF_REPLY_TIMEOUT, DEFAULTS
from .output import Output
from .radio_tags import RadioTags

_MANUFACTURER = "Internet Veshchey"
_ATTEMPTS = 3
# A request that a live reader ignores is repeated after this many time-outs.
_IGNORED_FACTOR = 20
_IGNORED_CARD_POLL = 5.0
_HELD_CARD_POLL = 0.2
_BOOT_TIME = 2.0
_RESUME_ROUNDS = 16


@dataclass(slots=True)
class _Poll:
    """A read that this firmware may not know. Only the input read proves it alive."""

    read: Callable[[], Awaitable[bool | None]]
    """True asks for the next round, whatever the interval."""
    interval: float
    technology: Technology | None = None
    forget: Callable[[], None] | None = None
    due: float = 0.0
    misses: int = 0


class Umka200Coordinator(PolledCoordinator):
    """One reader, and the radio tags that it follows."""

    defaults = DEFAULTS
    poll_interval = 0.1
    client: Umka200Client
    versions: Versions
    cards: Cards
    output: Output

    def __init__(self, hass: HomeAssistant, entry: FieldlinkConfigEntry) -> None:
        super().__init__(hass, entry)
        self.reply_timeout = self.options[CONF_REPLY_TIMEOUT]
        self.state = StateFile(hass, entry.entry_id)
        self.radio_tags = RadioTags(self.options[CONF_AWAY_AFTER])
        self.tag_command_lock = asyncio.Lock()
        self._polls: list[_Poll] = []
        self._repeating = 0
        self._unanswered = OutageLog(entry.title)

    @override
    async def async_setup(self) -> None:
        await self.state.async_load()
        await self.async_connect()
        self._describe()
        self.cards = Cards(self.hass, self.device, self.options, self.state.data)
        self.output = Output(self)
        self.resources.push_async_callback(self._async_store_cards)
        self.resources.push_async_callback(self.output.async_end_now)
        self._repeating = len(self.cards.presentations.repeating)
        self.set_entities(self.device, reader_entities(self))
        for dev_eui in self.options[CONF_RADIO_TAGS]:
            self._follow(dev_eui)
        self.remove_other_devices()
        self._polls = self._plan_polls()
        await self.output.async_end_if_due()
        await self._async_round(cards=False)

    @override
    def attach(self) -> None:
        self.client = Umka200Client(self.station, self.entry.data[CONF_ADDRESS])

    @override
    async def async_identify(self) -> None:
        # The entry follows a change of address.
        self.client.address = self.entry.data[CONF_ADDRESS]
        await self.async_check_identity(self.client)

    async def async_check_identity(self, client: Umka200Client) -> None:
        self.versions = await client.poll(native.GET_VERSIONS)
        if self.serial_number:
            identity = await client.poll(native.GET_IDENTITY, _ATTEMPTS)
            self.require_serial_number(replace(identity, from_defaults=False).unique)

    @override
    async def async_resume(self) -> None:
        await self.output.async_end_if_due()
        self._describe()
        self.cards.after_outage()
        for poll in self._polls:
            poll.due = poll.misses = 0
        await self._async_round(cards=self.automations_listen)
        for _ in range(_RESUME_ROUNDS):
            if self.cards.has_left_overs:
                await self._async_round(cards=self.automations_listen)

    @override
    async def async_poll(self) -> None:
        await self.output.async_end_if_due()
        with self.station.one_turn():
            await self._async_round(cards=self.automations_listen)
        if len(self.cards.presentations.repeating) > self._repeating:
            self._repeating = len(self.cards.presentations.repeating)
            self.set_entities(self.device, reader_entities(self))
            await self._async_store_cards()

    @override
    def set_available(self, available: bool) -> None:
        if available != self.device.available:
            self.radio_tags.set_available(available)
        super().set_available(available)

    async def async_set_pull(self, direction: str) -> None:
        self.require_available()
        await self.client.run(native.set_pull(direction == "up"))
        self.device.publish("input_pull", direction)

    async def async_restart(self) -> None:
        async with self.polling_paused():
            await self.client.run(native.REBOOT, attempts=1)
            await asyncio.sleep(_BOOT_TIME)

    @override
    def diagnostics(self) -> dict[str, Any]:
        return super().diagnostics() | {
            "versions": asdict(self.versions),
            "repeats_held_cards": sorted(self.cards.presentations.repeating),
            "pulsing": self.output.pulsing,
            "radio_packets": [
                {"rssi": beacon.rssi, "packet": beacon.packet.hex(" ")}
                for beacon in self.radio_tags.heard.values()
            ],
        }

    def _describe(self) -> None:
        self.device = self.add_device(
            self.identifier,
            name=self.entry.title,
            manufacturer=_MANUFACTURER,
            model="UMKa200",
            serial_number=self.serial_number,
            sw_version=self.versions.firmware.version,
        )
        self.device.publish("firmware", self.versions.firmware.version)

    def _follow(self, dev_eui: str) -> None:
        tag = self.add_device(
            f"{self.identifier}_tag_{dev_eui}",
            name=f"UMKa100 {dev_eui.removeprefix('00000000')}",
            manufacturer=_MANUFACTURER,
            model="UMKa100",
            serial_number=dev_eui,
            via_device_id=self.device.registry_id,
        )
        self.set_entities(tag, RADIO_TAG_ENTITIES)
        self.radio_tags.follow(dev_eui, tag)

    def _plan_polls(self) -> list[_Poll]:
        # With no tag followed, the table is read only to offer tags in the options.
        radio_interval = 1.0 if self.options[CONF_RADIO_TAGS] else 5.0
        unknown = partial(self.device.publish, value=None)
        return [
            *(
                _Poll(partial(self._async_sweep, technology), 0.0, technology)
                for technology in self.cards.technologies
            ),
            _Poll(self._async_read_output, 1.0, forget=partial(unknown, "output")),
            _Poll(
                lambda: self.radio_tags.async_sweep(self.client),
                radio_interval,
                forget=self.radio_tags.forget,
            ),
            _Poll(
                self._async_read_supply, 30.0, forget=partial(unknown, "supply_voltage")
            ),
        ]

    async def _async_round(self, *, cards: bool) -> None:
        for poll in self._polls:
            if poll.due <= self.hass.loop.time() and (cards or not poll.technology):
                await self._async_run(poll)
        await self._async_read_input()

    async def _async_run(self, poll: _Poll) -> None:
        try:
            more = await poll.read()
        except NoReplyError, ProtocolError, RefusedError:
            await self._async_read_input()
            poll.misses += 1
            if poll.misses >= _ATTEMPTS:
                self._ignored(poll)
        else:
            poll.misses = 0
            poll.due = 0.0 if more else self.hass.loop.time() + poll.interval

    def _ignored(self, poll: _Poll) -> None:
        """The reader is alive, but keeps not answering this."""
        pause = max(poll.interval, _IGNORED_FACTOR * self.reply_timeout)
        if technology := poll.technology:
            self._unanswered.report(FieldlinkError("umka200_cards_unanswered"))
            waiting = self.cards.presentations.is_waiting_for(technology)
            pause = min(pause, _HELD_CARD_POLL if waiting else _IGNORED_CARD_POLL)
        if poll.forget:
            poll.forget()
        poll.due = self.hass.loop.time() + pause

    async def _async_sweep(self, technology: Technology) -> None:
        await self.cards.async_sweep(self.client, technology)

    async def _async_read_input(self) -> None:
        state = await self.client.poll(native.GET_INPUT, _ATTEMPTS)
        self.device.publish("input", state.is_set)
        self.device.publish("input_pull", "up" if state.pulled_up else "down")

    async def _async_read_output(self) -> None:
        self.device.publish("output", await self.client.poll(native.GET_OUTPUT))

    async def _async_read_supply(self) -> None:
        volts = (await self.client.poll(native.GET_SUPPLY)).volts
        self.device.publish(
            "supply_voltage", None if volts is None else round(volts, 1)
        )

    async def _async_store_cards(self) -> None:
        await self.state.async_try_update(self.cards.to_store())
