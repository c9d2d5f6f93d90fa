"""Polls one receiver."""

import asyncio
from collections.abc import Callable
from contextlib import suppress
from datetime import datetime
import math
import time
from typing import Any, override

from homeassistant.const import CONF_ADDRESS
from homeassistant.core import HomeAssistant

from ...base import clock
from ...base.coordinator import FieldlinkConfigEntry
from ...base.names import translated
from ...base.polling import PolledCoordinator
from ...base.state_file import StateFile
from ...const import CONF_POLL_INTERVAL
from ...links.errors import FieldlinkError, RefusedError
from ...meters.books import Books, Meters, hold_books
from ...protocols.pulsar.client import REPLY_TIMEOUT, PulsarClient
from ...protocols.pulsar.records import Listed
from .entities import RECEIVER_ENTITIES
from .fetcher import Fetcher
from .options import CONF_TRANSMITTERS, DEFAULTS
from .timeline import Timeline
from .transmitter import Transmitter

_SHORTEST_PROBE = 1.0
_PROBES_IN_A_ROUND = 8
_SILENCES_IN_A_POLL = 2
_TIME_TO_SET_OUR_CLOCK = 300.0


class PulsarCoordinator(PolledCoordinator):
    """Set-up needs only the line, since a receiver may take seconds to answer."""

    defaults = DEFAULTS
    reply_timeout = REPLY_TIMEOUT
    client: PulsarClient
    books: Books
    timeline: Timeline
    _meters: Meters
    _fetchers: list[Fetcher]

    def __init__(self, hass: HomeAssistant, entry: FieldlinkConfigEntry) -> None:
        super().__init__(hass, entry)
        self.poll_interval = self.options[CONF_POLL_INTERVAL]
        self.state = StateFile(hass, entry.entry_id)
        self.transmitters: list[Transmitter] = []
        self.listing: dict[int, Listed] | None = None
        self._clock = clock.DeviceClock(
            self, self._async_read_clock, self._async_set_clock
        )
        self._probes = 0
        self._started_at = hass.loop.time()
        self._doubts_our_clock = False

    @override
    async def async_setup(self) -> None:
        await self.state.async_load()
        self.timeline = Timeline(self.state.data.get("eras", ()))
        await self.async_hold_line()
        await self.station.line.connection.ensure_open()
        self.books = await self.resources.enter_async_context(hold_books(self.hass))
        self._describe()
        self.set_entities(self.device, [*RECEIVER_ENTITIES, *self._clock.entities()])
        for address in self.options[CONF_TRANSMITTERS]:
            self.transmitters.append(transmitter := Transmitter(self, address))
            await transmitter.async_load()
        self._fetchers = [Fetcher(self, each) for each in self.transmitters]
        self.remove_other_devices()
        self.set_available(False)
        self._meters = Meters(self, self.books, lambda: None)
        self._meters.replace(m for each in self.transmitters for m in each.meters)
        await self._meters.async_catch_up()

    @override
    def attach(self) -> None:
        self.client = PulsarClient(self.station, self.entry.data[CONF_ADDRESS])

    @override
    async def async_identify(self) -> None:
        """Most tries are brief, as cards on a shared line wait for each of them."""
        station = self.station
        if self._probes % _PROBES_IN_A_ROUND:
            station.timeout = min(
                max(_SHORTEST_PROBE, 2 * station.slowest), REPLY_TIMEOUT
            )
        self._probes += 1
        try:
            await self.client.ping()
        finally:
            station.timeout = REPLY_TIMEOUT
        self._probes = 1

    @override
    async def async_resume(self) -> None:
        version = await self.client.get_version()
        self._describe(sw_version=version)
        self.device.publish("firmware", version)

    @override
    def start(self) -> None:
        super().start()
        self.repeat(clock.CHECK_INTERVAL, self._async_check_clock)
        for transmitter in self.transmitters:
            transmitter.outbox.start()

    @override
    async def async_poll(self) -> None:
        listing = self.listing = await self.client.list_transmitters()
        self.device.publish("transmitters", len(listing))
        due = {
            f
            for f in self._fetchers
            if f.take_listing(listing.get(f.transmitter.address))
        }
        self.client.silences = 0
        if due:
            with suppress(RefusedError):
                await self._async_read_clock()
        for fetcher in self._fetchers:
            if fetcher in due and self.may_fetch:
                await self._async_fetch(fetcher)
            fetcher.transmitter.publish()
            await asyncio.sleep(0)

    @override
    def set_available(self, available: bool) -> None:
        for device in self.devices.values():
            device.set_available(available)

    @property
    def may_fetch(self) -> bool:
        """Cards on a shared line wait for every silence, so a poll has only a few."""
        return self.client.silences < _SILENCES_IN_A_POLL and not self._doubts_our_clock

    async def async_listing(self) -> dict[int, Listed]:
        self.require_available()
        return self.listing or await self.client.list_transmitters()

    @override
    def diagnostics(self) -> dict[str, Any]:
        assembler = self.client.assembler
        return super().diagnostics() | {
            "clock": self.timeline.to_store(),
            "offset_of_body": assembler.offset_of_body,
            "lengths_are_per_fragment": assembler.lengths_are_per_fragment,
            "samples": {
                t.address: [note.content["attributes"] for note in t.samples]
                for t in self.transmitters
            },
        }

    def _describe(self, **info: Any) -> None:
        self.device = self.add_device(
            self.identifier,
            name=self.entry.title,
            manufacturer="Pulsar",
            model=translated(self.hass, "common.receiver_model"),
            serial_number=self.client.address,
            **info,
        )

    async def _async_fetch(self, fetcher: Fetcher) -> None:
        try:
            await fetcher.async_fetch()
        except FieldlinkError as err:
            # The receiver keeps the messages, and the journal reports its own trouble.
            if err.key != "storage_failed":
                raise
        finally:
            if not self.is_shut_down:
                self._meters.written(
                    meter.series for meter in fetcher.transmitter.meters
                )

    async def _async_read_clock(self) -> datetime | None:
        shown, now = await self.client.get_clock(), round(time.time())
        # A host with no clock of its own starts at the time when it was shut down.
        self._doubts_our_clock = (
            shown is not None
            and self.hass.loop.time() - self._started_at < _TIME_TO_SET_OUR_CLOCK
            and self.timeline.has_leapt_ahead(shown, now)
        )
        if shown and not self._doubts_our_clock:
            self.timeline.observe(shown, now)
            await self.state.async_try_update({"eras": self.timeline.to_store()})
        return shown

    async def _async_check_clock(self) -> None:
        await self._async_read_clock()
        if not self._doubts_our_clock:
            await self._clock.async_check()

    async def _async_set_clock(self, now: Callable[[], datetime]) -> None:
        self._started_at = -math.inf
        # Messages that are still unread were dated by the clock as it is.
        await self._async_read_clock()
        await self.client.set_clock(now)
