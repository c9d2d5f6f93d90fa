"""Runs one receiver."""

import asyncio
from collections.abc import Callable
from contextlib import suppress
from datetime import datetime
import math
import time
from typing import Any, override

from homeassistant.core import HomeAssistant
from homeassistant.util import dt as dt_util

from ...base.entities import clock
from ...base.entities.common import FIRMWARE
from ...base.entry.coordinator import FieldlinkConfigEntry
from ...base.entry.polling import PolledCoordinator
from ...base.runtime.supervisor import Job, async_all, loop_time
from ...base.runtime.text import translated
from ...links.errors import FieldlinkError, RefusedError
from ...meters import ClockHistory, DeviceMeters, MeterService, hold_meters
from ...protocols.pulsar.client import PulsarClient
from ...protocols.pulsar.records import Listed
from ...storage.outbox import Outbox
from .continuation import Feeds, feeds_of, parse_transmitter
from .definitions import require_not_followed_elsewhere, with_successors
from .entities import RECEIVER_ENTITIES, TRANSMITTERS
from .fetcher import Fetcher
from .readings import owner_of
from .settings import PulsarSettings
from .transmitter import Transmitter

_SILENCES_IN_A_POLL = 2
_TIME_TO_SET_OUR_CLOCK = 300.0


class PulsarCoordinator(PolledCoordinator[PulsarSettings]):
    """Joins the parts of one receiver.

    Set-up needs only the line, since a receiver may take seconds to answer.
    """

    settings_type = PulsarSettings
    shares_line = True
    reply_timeout = 0.5
    client: PulsarClient
    _service: MeterService
    _clock_history: ClockHistory
    _clock: clock.DeviceClock
    _fetchers: list[Fetcher]

    def __init__(self, hass: HomeAssistant, entry: FieldlinkConfigEntry) -> None:
        super().__init__(hass, entry)
        self.poll_interval = self.settings.poll_interval
        self.transmitters: list[Transmitter] = []
        self.feeds = Feeds({}, frozenset())
        self._meters: dict[str, DeviceMeters] = {}
        self.listing: dict[int, Listed] | None = None
        self._started_at = loop_time()
        self._doubts_our_clock = False

    @override
    async def async_setup(self) -> None:
        await self.state.async_load()
        self._clock_history = ClockHistory(
            self.state.data.get("eras", ()), dt_util.get_default_time_zone
        )
        await self.async_open_line()
        service = await self.async_hold(hold_meters(self.hass, self.entry))
        self._register()
        self._clock = clock.DeviceClock(
            self.device,
            self.availability,
            self._async_read_clock,
            self._async_set_clock,
            is_automatic=self.settings.sync_clock,
        )
        self.devices.describe(
            self.device, [*RECEIVER_ENTITIES, *self._clock.entities()]
        )
        self._service, self.feeds = service, feeds_of(self.settings, service)
        self.transmitters = await async_all(
            self._async_follow(service, each) for each in self.settings.transmitters
        )
        # A meter can have its counts from any of them.
        await async_all(each.async_load() for each in self.transmitters)
        for transmitter in self.transmitters:
            await transmitter.meters.async_refresh()
            transmitter.meters.clear_orphans()
            transmitter.publish()
        self._fetchers = [
            Fetcher(self.client, each, self._may_fetch) for each in self.transmitters
        ]
        self.devices.remove_others()

    @override
    def attach(self) -> None:
        self.client = PulsarClient(self.station, self.settings.address)

    @override
    async def async_identify(self, *, is_retry: bool) -> None:
        await self.client.probe()

    @override
    async def async_resume(self) -> None:
        version = await self.client.get_version()
        self._register(sw_version=version)
        self.device.publish(FIRMWARE.key, version)

    @override
    def start(self) -> None:
        super().start()
        self._clock.start(self.tasks, self._async_trusts_our_clock, self.poll_interval)
        for transmitter in self.transmitters:
            transmitter.outbox.start()
        self.watch_silence(self._publish_overdue)
        if {
            new for _, new in self.feeds.successors
        } - self.settings.transmitters.keys():
            self._follow_successors()

    @override
    async def async_poll(self) -> None:
        listing = self.listing = await self.client.list_transmitters()
        self.device.publish(TRANSMITTERS.key, len(listing))
        due = {
            f for f in self._fetchers if f.has_news(listing.get(f.transmitter.address))
        }
        self.client.silences = 0
        if due:
            with (
                suppress(RefusedError),
                self.tasks.side_job(Job.CLOCK, subject="dates"),
            ):
                await self._async_read_clock()
        for fetcher in self._fetchers:
            transmitter = fetcher.transmitter
            with self.tasks.side_job(
                Job.METERS,
                subject=transmitter.owner,
                on_failure=transmitter.withdraw_overdue,
            ):
                if fetcher in due and self._may_fetch():
                    await self._async_fetch(fetcher)
                transmitter.publish()
                transmitter.publish_overdue()
            await asyncio.sleep(0)

    async def async_listing(self) -> dict[int, Listed]:
        self.availability.require()
        return self.listing or await self.client.list_transmitters()

    @override
    def diagnostics(self) -> dict[str, Any]:
        assembler = self.client.assembler
        return super().diagnostics() | {
            "clock": self._clock_history.to_store(),
            "offset_of_body": assembler.offset_of_body,
            "lengths_are_per_fragment": assembler.lengths_are_per_fragment,
            "samples": {
                t.address: [record.content["attributes"] for record in t.samples]
                for t in self.transmitters
            },
        }

    def _publish_overdue(self) -> None:
        for transmitter in self.transmitters:
            transmitter.publish_overdue()

    def _may_fetch(self) -> bool:
        """Whether to go on. Cards on a shared line wait for every silence."""
        return self.client.silences < _SILENCES_IN_A_POLL and not self._doubts_our_clock

    async def _async_follow(self, service: MeterService, address: str) -> Transmitter:
        hass, journal = self.hass, service.journal
        device = self.devices.add(
            owner_of(address),
            self.availability,
            name=translated(hass, "common.transmitter", address=address),
            model=translated(hass, "common.transmitter_model"),
            # The action finds its devices by this, whatever the language.
            model_id="Pulsar IoT",
            serial_number=address,
            via_device_id=self.device.registry_id,
        )
        outbox = Outbox(hass, self.tasks, journal, device)
        alarms = await outbox.async_load(self.resources)

        def describe() -> None:
            self.devices.describe(device, transmitter.entities())

        def follow_settings() -> None:
            describe()
            if sources != self._sources_of(meters):
                self._follow_successors()

        meters = self._meters[address] = DeviceMeters(
            self.entry,
            service,
            self.tasks,
            device,
            alarms,
            follow_settings,
            self._checked_source,
        )
        self.resources.callback(meters.close)
        feeds = self.feeds.by_address[address]
        transmitter = Transmitter(
            address,
            device,
            journal,
            outbox,
            feeds,
            self._meters,
            self._clock_history,
            self.settings,
        )
        sources = self._sources_of(meters)
        describe()
        return transmitter

    @staticmethod
    def _sources_of(meters: DeviceMeters) -> list[list[str]]:
        return [meters.configured(key).sources for key in meters.by_key]

    def _checked_source(self, typed: str) -> str:
        require_not_followed_elsewhere(
            self.hass, self.entry, [address := parse_transmitter(typed)]
        )
        return address

    def _follow_successors(self) -> None:
        """Start again, and follow the transmitters that exchanges have brought."""
        settings, entries = PulsarSettings.of(self.entry), self.hass.config_entries
        successors = feeds_of(settings, self._service).successors
        followed = with_successors(settings, self.listing or {}, successors)
        entries.async_update_entry(
            self.entry, options={**self.entry.options, **followed}
        )
        entries.async_schedule_reload(self.entry.entry_id)

    def _register(self, **info: Any) -> None:
        self.register(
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
            if not self.tasks.is_stopped:
                fetcher.transmitter.written()

    async def _async_read_clock(self) -> datetime | None:
        shown, now = await self.client.get_clock(), round(time.time())
        # A host with no clock of its own starts at the time when it was shut down.
        self._doubts_our_clock = (
            shown is not None
            and loop_time() - self._started_at < _TIME_TO_SET_OUR_CLOCK
            and self._clock_history.has_leapt_ahead(shown, now)
        )
        if shown and not self._doubts_our_clock:
            self._clock_history.observe(shown, now)
            await self.state.async_try_update({"eras": self._clock_history.to_store()})
        return shown

    async def _async_trusts_our_clock(self) -> bool:
        await self._async_read_clock()
        return not self._doubts_our_clock

    async def _async_set_clock(self, now: Callable[[], datetime]) -> None:
        self._started_at = -math.inf
        # An entry from 0.1.0 may be an old meter, whose tamper count this clears.
        if not self.listing and await self.client.is_wired_meter():
            raise RefusedError("pulsar_is_a_meter")
        # Messages that are still unread were dated by the clock as it is.
        await self._async_read_clock()
        await self.client.set_clock(now)
