"""What a metering point has counted, and what its dials showed, before corrections."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from functools import cached_property
from sqlite3 import Connection

from ...const import FOR_EVER
from ..model.anchors import Anchor, anchors_of
from ..model.configured import ConfiguredMeter
from ..model.entries import Dial, EyeReading
from .curve import UseCurve
from .gaps import dial_points, fill_gaps
from .progress import Progress
from .succession import PhysicalMeter, succession


class Counted(UseCurve):
    """Reads one metering point's use and dials. Valid in one transaction."""

    def __init__(self, db: Connection, configured: ConfiguredMeter) -> None:
        super().__init__(configured, succession(db, configured))
        self._db = db
        if len(self.meters) > 1 or configured.era.all_of(EyeReading):
            fill_gaps(self)

    @cached_property
    def known(self) -> tuple[int, int] | None:
        """The first and the last moment with a reading that is believed."""
        times = [*self.read_at, *(span.start for span in self.spans)]
        for meter in self.meters if self._shows_dial else self.meters[:1]:
            origin = meter.series.origin
            if origin and origin.at > meter.counts_after:
                times += [origin.at] if origin.at <= meter.counts_until else []
            elif first := meter.after(0):
                times.append(first.at)
            if last := meter.before(FOR_EVER):
                times.append(last.at)
        if not times:
            return None
        era = self.configured.era
        return max(min(times), era.since), min(max(times), era.until)

    @cached_property
    def earlier_dial(self) -> list[float] | None:
        """The end and the last of the recorder's dials from before the journal's."""
        return Progress.load(self._db, self.configured.journal_id).earlier_dial

    def lacks_use_since(self, time: int) -> bool:
        """Whether there was later use whose readings the journal has lost."""
        if self.known is None or time >= self.known[0]:
            return False
        lost_at = self.configured.settings.lost_at
        if lost_at and any(time < m.since <= self.known[0] for m in self.meters[1:]):
            return True
        return self.earlier_dial is not None and time < self.earlier_dial[0]

    def dials(self, times: Sequence[int], *, after: bool = False) -> list[float]:
        """The dial. At an exchange, that is the old meter's, or `after` it the new."""
        starts, offsets = self._offsets
        fitted = {meter.since for meter in self.meters}
        dials = []
        for time, amount in zip(times, self.use(times), strict=True):
            find = bisect_left if time in fitted and not after else bisect_right
            dials.append(offsets[max(find(starts, time) - 1, 0)] + amount)
        return dials

    def reading(self, at: int, *, after: bool = False) -> float:
        """The dial as the meter's face showed it, whatever was not told."""
        meter = self.meter_at(at, after=after)
        if not self._shows_dial:
            final = meter.removed.final_reading if meter.removed else None
            if at == meter.until and final is not None:
                return final
            first = meter.fitted.first_reading if meter.fitted else None
            if at == meter.since and first is not None and self.lacks_use_since(at):
                return first
        elif count := meter.before(at):
            then, now = self.use([count.at, at])
            return count.value * meter.weight + now - then
        return self.dials([at], after=after)[0]

    @property
    def dial_starts(self) -> list[int]:
        """The times from which the dial follows another reading."""
        return self._offsets[0]

    @cached_property
    def last_told(self) -> int:
        """The last time at which the user has said what the dial showed."""
        dials = (each.read_at for each in self.configured.era.all_of(Dial))
        return max(self.meters[-1].since, *self.read_at, *dials, 0)

    def _anchors(self, meter: PhysicalMeter) -> list[Anchor]:
        """The readings that align one meter's dial, in order."""
        if self._shows_dial:
            if first := meter.after(0):
                return [Anchor(meter.since, first.at, first.value * meter.weight)]
            told = (p for p in dial_points(self, meter) if p.reading is not None)
            return [Anchor(meter.since, p.at, p.reading or 0.0) for p in told][:1]
        anchors = anchors_of(meter.since, meter.fitted, self.typed_dials(meter))
        final = meter.removed.final_reading if meter.removed else None
        if final is not None and not (anchors and anchors[0].since == meter.since):
            anchors.insert(0, Anchor(meter.since, meter.until, final))
        return anchors

    @cached_property
    def _offsets(self) -> tuple[list[int], list[float]]:
        """From some times on, the dial less the counted use."""
        offsets: dict[int, float] = {}
        for meter in self.meters:
            anchors = self._anchors(meter)
            if not anchors or anchors[0].since > meter.since:
                before = next(reversed(offsets.values()), None)
                usual = self.usual_offset(meter) if before is None else before
                offsets[meter.since] = usual
            for anchor in anchors:
                is_lost = not self._shows_dial and self.lacks_use_since(anchor.read_at)
                earlier = self.earlier_dial if is_lost else None
                offsets[anchor.since] = earlier[1] if earlier else self.offset(anchor)
        return list(offsets), list(offsets.values())
