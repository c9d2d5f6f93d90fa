"""Talks to one wired meter. It has no way to write."""

from collections.abc import Iterable
from contextlib import suppress
from datetime import datetime
from itertools import batched
import struct

from ...links.errors import NoReplyError, ProtocolError, RefusedError
from .device import ATTEMPTS, BRIEF_TIMEOUT, REPLY_TIMEOUT, PulsarDevice, channel_mask
from .framing import Function
from .meter_models import Measure, MeterModel
from .meter_values import Archive, decode_channels, decode_parameter, decode_records
from .old_firmware import TypeQuery
from .records import encode_date

_TYPE = 0


class MeterClient(PulsarDevice):
    """Reads a water meter, a heat meter or a pulse registrar."""

    async def find_either_way(self) -> bool:
        """Take the address of the only meter on the line. False if none answers."""
        for patience in (BRIEF_TIMEOUT, REPLY_TIMEOUT):
            with suppress(NoReplyError, RefusedError):
                await self.find(patience, attempts=1)
                return True
            with suppress(NoReplyError):
                await self.find_old_meter(patience)
                return True
        return False

    async def get_type_id(self) -> int | None:
        """The new way first, so that only old firmware gets the old query."""
        with suppress(NoReplyError, RefusedError):
            payload = await self.get_parameter(_TYPE)
            if type_id := int.from_bytes(payload[:2], "little"):
                return type_id
        with suppress(NoReplyError):
            query = TypeQuery(self.address, self._brief_timeout())
            return await self.station.ask(
                query, attempts=ATTEMPTS, silence_is_normal=True
            )
        return None

    async def get_widths(self, channels: Iterable[int]) -> dict[int, int]:
        """The size in bytes of each of these channels that the meter has."""
        widths = {}
        for channel in channels:
            with suppress(RefusedError):
                reply = await self._call(Function.GET_CHANNELS, channel_mask(channel))
                widths[channel] = len(reply.payload)
        return widths

    async def get_channels(
        self, model: MeterModel, channels: Iterable[int]
    ) -> dict[int, float | None]:
        values: dict[int, float | None] = {}
        measures = model.all_channels
        for batch in batched(
            sorted(channels), model.channels_in_a_request, strict=False
        ):
            reply = await self._call(Function.GET_CHANNELS, channel_mask(*batch))
            decoded = decode_channels(reply.payload, [measures[n] for n in batch])
            values |= zip(batch, decoded, strict=True)
        return self._logged("channels", values)

    async def get_measure(self, model: MeterModel, measure: Measure) -> float | None:
        """One of the model's parameters. None if this meter refuses it."""
        parameter = model.parameters[measure]
        try:
            payload = await self.get_parameter(parameter.number)
        except RefusedError:
            return None
        return self._logged(measure, decode_parameter(payload, measure, parameter))

    async def get_records(
        self,
        channel: int,
        measure: Measure,
        archive: Archive,
        first: datetime,
        last: datetime,
    ) -> dict[datetime, float | None]:
        """Records from one round stamp to another, or fewer. None is "no data"."""
        mask = channel_mask(channel)
        period = struct.pack("<H", archive) + encode_date(first) + encode_date(last)
        payload = (await self._call(Function.GET_ARCHIVE, mask + period)).payload
        if not payload.startswith(mask):
            raise ProtocolError("another channel's archive")
        records = decode_records(payload, archive, measure)
        asked = {at: value for at, value in records.items() if first <= at <= last}
        return self._logged("records", asked)
