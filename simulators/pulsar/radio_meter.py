"""A seeded radio water meter, which makes message bodies and knows their truth."""

from bisect import bisect_right
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import partial
import random

from .mbus_layouts import Layout, TotalField
from .mbus_records import Sample

_DAY = timedelta(days=1)
_HOUR = timedelta(hours=1)
# The weight of each range of starting totals, in litres. The first two are new meters.
_STARTS = {(0, 50): 1, (50, 7_500): 2, (7_500, 200_000): 4, (200_000, 3_000_000): 3}


@dataclass(frozen=True)
class Telegram:
    """A message body and the total in it. A service message has none."""

    at: datetime
    body: bytes
    litres: float | None
    channel: int | None


class RadioMeter:
    """A water meter that sends wireless M-Bus style bodies, in order of time.

    The seed decides the layout, the use of water and, unless given, the starting
    totals. Meters with the same `layout_seed` are of one type. Each channel has
    messages of its own, which carry its number unless `marks_channel` is off.
    """

    def __init__(
        self,
        seed: int,
        *litres: float,
        layout_seed: int | None = None,
        marks_channel: bool = True,
    ) -> None:
        """Start with one channel for each total given, or with one that is drawn."""
        self._random = chance = random.Random(f"meter {seed}")
        low, high = chance.choices(list(_STARTS), list(_STARTS.values()))[0]
        self._starts = litres or (chance.randrange(low, high),)
        self.channels = len(self._starts)
        self.layout = Layout(
            seed if layout_seed is None else layout_seed,
            channel_record=marks_channel and self.channels > 1,
        )
        self.serial = chance.randrange(10**7, 10**8)
        self.litres_per_day = chance.uniform(60, 500)
        self._temperature = chance.choice((9, 16, 52))
        self._access_number = chance.randrange(256)
        self._service_data = chance.randbytes(255)
        self._sent: list[list[tuple[datetime, float]]] = [[] for _ in self._starts]

    @property
    def total(self) -> TotalField:
        """Where each message with a reading holds the true total."""
        return self.layout.total

    def litres(self, channel: int = 0) -> float:
        """Give a channel's total as of its last message."""
        sent = self._sent[channel]
        return sent[-1][1] if sent else self._starts[channel]

    def reading(
        self, at: datetime, litres: float | None = None, channel: int = 0
    ) -> Telegram:
        """Make a message with this total, or with what ordinary use has made of it."""
        sent = self._sent[channel]
        if litres is None:
            litres = self.litres(channel) + (self._use(at - sent[-1][0]) if sent else 0)
        sent.append((at, litres))
        first_at, first_litres = sent[0]
        sample = Sample(
            at=at,
            serial=self.serial,
            access_number=self._next_access_number(),
            channel=channel,
            litres=litres,
            litres_at=partial(self._litres_at, channel),
            flow=self._random.uniform(30, 900) if self._random.random() < 0.2 else 0,
            temperature=self._temperature + self._random.uniform(-3, 3),
            hours=int(
                first_litres / self.litres_per_day * 24 + (at - first_at) / _HOUR
            ),
        )
        body = self.layout.encode(sample)
        return Telegram(at, body, self.total.read(body), channel)

    def service(
        self, at: datetime, decoy: float | None = None, *, same_length: bool = False
    ) -> Telegram:
        """Make a service message: the usual header, then the maker's own data.

        A `decoy` is a number of litres that it seems to hold in the total's place.
        """
        size = self.layout.data_size + (0 if same_length else 7)
        data = b"\x0f" + self._service_data[: size - 1]
        body = self.layout.wrap(self.serial, self._next_access_number(), data)
        if decoy is not None:
            body = self.total.write(body, decoy)
        return Telegram(at, body, None, None)

    def _next_access_number(self) -> int:
        self._access_number += 1
        return self._access_number

    def _use(self, elapsed: timedelta) -> int:
        # Many hours pass without any use, and few days do.
        idle = 0.4 if elapsed < _DAY / 4 else 0.05
        if self._random.random() < idle:
            return 0
        mean = self.litres_per_day * (elapsed / _DAY) / (1 - idle)
        return round(mean * self._random.uniform(0.2, 1.8))

    def _litres_at(self, channel: int, moment: datetime) -> float:
        sent = self._sent[channel]
        if index := bisect_right(sent, moment, key=lambda entry: entry[0]):
            return sent[index - 1][1]
        first_at, first_litres = sent[0]
        return max(first_litres - self.litres_per_day * ((first_at - moment) / _DAY), 0)
