"""A meter's statistics, and the rows that each should have."""

from dataclasses import dataclass
from enum import StrEnum
from sqlite3 import Connection

from homeassistant.components.recorder.models import (
    StatisticMeanType,
    StatisticMetaData,
)

from ...const import DOMAIN, HOUR
from ..figures.balance import Balance
from ..figures.costs import Costs
from ..figures.usage import current_usage
from ..model.configured import ConfiguredMeter
from ..model.meter import Quantity
from .recorded import Row

DECIMALS = 9


class Role(StrEnum):
    """What a statistic is of. The value ends its id."""

    USE = ""
    COST = "_cost"
    BALANCE = "_balance"


@dataclass(frozen=True, slots=True)
class Statistic:
    """A meter's statistic of use, of cost, or of its balance against its children."""

    configured: ConfiguredMeter
    name: str
    quantity: Quantity
    role: Role = Role.USE
    children: tuple[ConfiguredMeter, ...] = ()

    @property
    def journal_id(self) -> str:
        meter = self.configured
        return {
            Role.USE: meter.journal_id,
            Role.COST: meter.cost_journal_id,
            Role.BALANCE: meter.balance_journal_id,
        }[self.role]

    def metadata(self, its_id: str) -> StatisticMetaData:
        has_sum = self.configured.meter.counter is not None
        mean = StatisticMeanType.NONE if has_sum else StatisticMeanType.ARITHMETIC
        return StatisticMetaData(
            statistic_id=its_id,
            source=DOMAIN,
            name=self.name,
            has_sum=has_sum,
            mean_type=mean,
            unit_class=self.quantity.unit_class,
            unit_of_measurement=self.quantity.unit,
        )

    def figures(self, db: Connection) -> Figures:
        return Figures(db, self)


class Figures:
    """What a statistic should hold, by the journal. Valid in one transaction."""

    def __init__(self, db: Connection, statistic: Statistic) -> None:
        self.statistic = statistic
        self.usage = current_usage(db, statistic.configured)
        self._balance = None
        if statistic.role is Role.BALANCE:
            self._balance = Balance(db, statistic.configured, statistic.children)
        self.hours = (self._balance or self.usage).hours

    def rows(self, hours: range, offset: float) -> dict[int, Row]:
        """The rows of some hours, with sums that begin at `offset`."""
        usage, ends = self.usage, [hour + HOUR for hour in hours]
        if not usage.configured.meter.counter:
            return {
                at: Row(None, None, *rest) for at, *rest in usage.series.means(hours)
            }
        if self._balance:
            sums = states = self._balance.totals(ends)
        elif self.statistic.role is Role.COST:
            costs = Costs(usage)
            sums, states = costs.cost(ends), costs.priced(ends)
        else:
            # A row needs a state, so a dial that is unknown is given as zero.
            sums = usage.use(ends)
            states = [max(dial, 0.0) for dial in usage.counted.dials(ends)]
        return {
            hour: Row(round(offset + total, DECIMALS), round(state, DECIMALS))
            for hour, total, state in zip(hours, sums, states, strict=True)
        }
