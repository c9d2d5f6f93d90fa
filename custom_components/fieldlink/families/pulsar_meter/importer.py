"""Keeps a meter's totals in the journal: from its archive, or else as they are read."""

from collections.abc import AsyncIterator, Mapping
from datetime import UTC, datetime, timedelta
import math
import time
from typing import Any

from homeassistant.util import dt as dt_util

from ...base.runtime.supervisor import part
from ...const import DAY, HOUR
from ...links.errors import RefusedError
from ...meters import ClockHistory, Meter
from ...protocols.pulsar.meter_client import MeterClient
from ...protocols.pulsar.meter_models import Measure
from ...protocols.pulsar.meter_values import Archive
from ...storage.journal import Journal, Reading, Transaction
from .totals import INPUTS

POLLS = "meters"
"""The line's queue in which meters take turns."""
_ARCHIVES = "archives"
# Old firmware has the code 0 for every error.
_TOO_MANY = ("0", "8")

type Records = dict[datetime, float | None]
_DEPTHS = {Archive.MONTHLY: 60, Archive.DAILY: 184, Archive.HOURLY: 1488}
# Every model's hourly records are taken to reach this far back.
_SURELY_HOURLY = 7 * DAY
_TIME_TO_RECORD = timedelta(seconds=10)
_EARLIEST = datetime(2000, 1, 1)  # noqa: DTZ001
_ARCHIVE_IS_STALE = 2 * HOUR
# A record is a float of four bytes, also where the channel has eight.
_ROUNDING = 1e-6

type Values = Mapping[int, float | None]


class ArchiveReader:
    """Reads pages one at a time on its line, behind the polls of all meters."""

    def __init__(self, client: MeterClient, records_in_a_request: int) -> None:
        self.page_size = records_in_a_request
        self._client = client

    async def async_pages(
        self,
        channel: int,
        measure: Measure,
        archive: Archive,
        first: datetime,
        last: datetime,
    ) -> AsyncIterator[Records]:
        """The records, oldest first. An archive that is missing raises."""

        async def read(start: datetime, count: int) -> Records:
            end = min(archive.shift(start, count - 1), last)
            queues = self._client.station.line.queues
            async with queues[_ARCHIVES], queues[POLLS]:
                return await self._client.get_records(
                    channel, measure, archive, start, end
                )

        size, is_there = self.page_size, False
        while first <= last:
            try:
                records = await read(first, size)
            except RefusedError as err:
                if not is_there:
                    await read(last, 1)
                    is_there = True
                if size > 1 and str(err.placeholders.get("code")) in _TOO_MANY:
                    size //= 2
                else:
                    # These dates are refused, whatever the size.
                    size = self.page_size
                    first = archive.shift(first, size)
                continue
            self.page_size, is_there = size, True
            yield records
            first = archive.shift(max(records, default=first), 1 if records else size)


@part
class ArchiveImporter:
    """Writes a meter's archive and polled totals to the journal.

    A record's stamp counts as the moment of its total, by the meter's clock.
    """

    _identifier: str
    _address: str
    _meters: Mapping[int, Meter]
    _measures: Mapping[int, Measure]
    _journal: Journal
    _reader: ArchiveReader

    def __post_init__(self) -> None:
        self._owner = f"{self._identifier}_archive"
        self._clock = ClockHistory((), dt_util.get_default_time_zone)
        self._offset = timedelta()
        self._read_until: dict[str, int] = {}
        """By channel, the time of the last hourly record that was asked for."""
        self._recorded_at: dict[int, int] = {}
        self._live_hour: dict[int, int] = {}
        self._refused: set[tuple[int, Archive]] = set()

    async def async_load(self) -> None:
        stored = await self._journal.async_document(self._owner) or {}
        self._read_until = stored.get("read_until", {})
        if stored.get("address") == self._address:
            self._clock = ClockHistory(stored["clock"], dt_util.get_default_time_zone)

    def start_over(self) -> None:
        """Ask again for the archives that were refused."""
        self._refused.clear()

    def observe_clock(self, shown: datetime, now: int) -> None:
        self._clock.observe(shown, now)
        self._offset = shown - _face(now)

    def newest_stamp(self, now: float) -> datetime:
        """The last hourly record that the meter has made by this time."""
        return Archive.HOURLY.floor(_face(now) + self._offset - _TIME_TO_RECORD)

    def diagnostics(self) -> dict[str, Any]:
        return self._document() | {
            "records_in_a_request": self._reader.page_size,
            "refused": sorted((n, archive.name) for n, archive in self._refused),
        }

    async def async_keep_live(self, values: Values, now: int) -> bool:
        """Write each hour's first total that no archive gives. True if any was."""
        due = {
            channel: value
            for channel in self._meters
            if (value := values[channel]) is not None
            and value >= 0
            and now - self._recorded_at.get(channel, 0) > _ARCHIVE_IS_STALE
            and self._live_hour.get(channel) != now // HOUR
        }
        if due:
            readings = [Reading(self._meters[n].series, now, due[n]) for n in due]
            await self._journal.async_write(Transaction(self._owner, readings))
            self._live_hour |= dict.fromkeys(due, now // HOUR)
        return bool(due)

    async def async_read_archives(self, values: Values, read_at: int) -> None:
        """Read all that was recorded before these totals were."""
        newest = self.newest_stamp(read_at)
        for channel in self._meters:
            total = values[channel]
            # Most inputs have nothing on them, and their archives take minutes.
            if total == 0 and self._measures[channel] in INPUTS:
                continue
            since = self._read_until.get(str(channel), 0)
            # Our own clock may have been ahead when that was stored.
            since = min(since, read_at)
            is_long = read_at - since > _SURELY_HOURLY
            for archive in _DEPTHS if is_long else [Archive.HOURLY]:
                if (channel, archive) in self._refused:
                    continue
                try:
                    await self._async_read(channel, archive, since, newest, total)
                except RefusedError:
                    self._refused.add((channel, archive))

    async def _async_read(
        self,
        channel: int,
        archive: Archive,
        since: int,
        newest: datetime,
        total: float | None,
    ) -> None:
        last = archive.floor(newest)
        # The last record that is known comes again, to judge the newest by.
        known = archive.floor(_face(since) + self._offset + timedelta(minutes=30))
        first = max(known, archive.shift(last, 1 - _DEPTHS[archive]), _EARLIEST)
        before = math.inf
        async for records in self._reader.async_pages(
            channel, self._measures[channel], archive, first, last
        ):
            earlier = [n for at, n in records.items() if at < last and n is not None]
            before = earlier[-1] if earlier else before
            # A real registrar once gave another channel's total as its newest record.
            is_borne_out = _lies_between(before, records.get(last), total)
            if archive is not Archive.HOURLY or not is_borne_out:
                records.pop(last, None)
            await self._async_keep(channel, archive, records, since)

    async def _async_keep(
        self, channel: int, archive: Archive, records: Records, since: int
    ) -> None:
        now = int(time.time())
        placed = {
            at: value
            for stamp, value in records.items()
            if (at := self._clock.place(stamp, now)) and at > since + HOUR // 2
        }
        readings = [
            Reading(self._meters[channel].series, at, value)
            for at, value in placed.items()
            if value is not None and value >= 0
        ]
        if not placed or not (readings or archive is Archive.HOURLY):
            return
        document = self._document()
        if archive is Archive.HOURLY:
            document["read_until"] |= {str(channel): max(placed)}
        await self._journal.async_write(
            Transaction(self._owner, readings, document=document)
        )
        self._read_until = document["read_until"]
        if readings and archive is Archive.HOURLY:
            self._recorded_at[channel] = readings[-1].at

    def _document(self) -> dict[str, Any]:
        return {
            "address": self._address,
            "clock": self._clock.to_store(),
            "read_until": dict(self._read_until),
        }


def _face(at: float) -> datetime:
    """What a clock on UTC shows."""
    return datetime.fromtimestamp(at, UTC).replace(tzinfo=None)


def _lies_between(lowest: float, value: float | None, highest: float | None) -> bool:
    if value is None or highest is None:
        return False
    return lowest <= value <= highest * (1 + _ROUNDING)
