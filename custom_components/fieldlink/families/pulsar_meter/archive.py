"""Pages through one channel's archive, in requests that the meter accepts."""

from collections.abc import AsyncIterator
from datetime import datetime

from ...links.errors import RefusedError
from ...protocols.pulsar.meter_client import MeterClient
from ...protocols.pulsar.meter_models import Measure
from ...protocols.pulsar.meter_values import Archive

POLLS = "meters"
"""The line's queue in which meters take turns."""
_ARCHIVES = "archives"
# Old firmware has the code 0 for every error.
_TOO_MANY = ("0", "8")

type Records = dict[datetime, float | None]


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
            first = (
                archive.shift(max(records), 1)
                if records
                else archive.shift(first, size)
            )
