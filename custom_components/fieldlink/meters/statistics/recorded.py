"""Reads what the recorder has. The reading is done in the recorder's own thread."""

import asyncio
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, override

from homeassistant.components.recorder import Recorder, get_instance, statistics
from homeassistant.components.recorder.db_schema import Statistics
from homeassistant.components.recorder.models import StatisticMetaData
from homeassistant.components.recorder.tasks import RecorderTask
from homeassistant.core import HomeAssistant
from homeassistant.helpers.recorder import session_scope
from sqlalchemy import bindparam, func, select
from sqlalchemy.engine import Connection

# The public functions read one period for all ids, and cannot find a row's forerunner.
_TABLE = Statistics.__table__.c
_ITS = _TABLE.metadata_id == bindparam("id")
_ROWS = select(
    _TABLE.start_ts, _TABLE.sum, _TABLE.state, _TABLE.mean, _TABLE.min, _TABLE.max
).where(_ITS)
_BETWEEN = _ROWS.where(_TABLE.start_ts.between(bindparam("start"), bindparam("end")))
_AT = _ROWS.where(_TABLE.start_ts.in_([bindparam("start"), bindparam("end")]))
_UP_TO = (
    _ROWS.where(_TABLE.start_ts <= bindparam("end"))
    .order_by(_TABLE.start_ts.desc())
    .limit(2)
)
_LAST_HOUR = select(func.max(_TABLE.start_ts)).where(_ITS)
_CHECKSUM = select(
    func.count(), func.sum(func.coalesce(_TABLE.sum, _TABLE.mean))
).where(_ITS)


class Row(NamedTuple):
    """One hour of a statistic."""

    sum: float | None = None
    state: float | None = None
    mean: float | None = None
    min: float | None = None
    max: float | None = None

    @property
    def value(self) -> float:
        return self.sum or self.mean or 0.0


class Window(NamedTuple):
    """The hours of a statistic that are to be compared next."""

    statistic_id: str
    first_hour: int
    """The first of all its hours."""
    hours: range
    with_checksum: bool


@dataclass(slots=True)
class Recorded:
    """What the recorder has of one statistic."""

    metadata: StatisticMetaData | None = None
    rows: dict[int, Row] = field(default_factory=dict)
    """The window's rows, and one on each side."""
    first_sum: float | None = None
    sum_before: float | None = None
    """That of the last row before our first hour."""
    last_hour: int = 0
    checksum: tuple[int, float] | None = (0, 0.0)
    state_before: tuple[int, float] | None = None
    """The end and the state of the last row before our first hour, if it has one."""


@dataclass(slots=True)
class _ReadTask[T](RecorderTask):
    read: Callable[[], T]
    future: asyncio.Future[T]

    @override
    def run(self, instance: Recorder) -> None:
        in_loop = instance.hass.loop.call_soon_threadsafe
        try:
            in_loop(self._answer, self.future.set_result, self.read())
        except Exception as err:
            in_loop(self._answer, self.future.set_exception, err)
            # The recorder mends its session, or its database.
            raise

    def _answer[V](self, give: Callable[[V], None], value: V) -> None:
        if not self.future.done():
            give(value)


async def async_read[A, T](
    hass: HomeAssistant, read: Callable[[HomeAssistant, A], T], what: A
) -> T:
    """Read once the recorder has done all that is in its queue.

    Not in its executor: a recorder that stops closes the connections in use there,
    and SQLite then crashes the process.
    """
    future: asyncio.Future[T] = hass.loop.create_future()
    get_instance(hass).queue_task(_ReadTask(lambda: read(hass, what), future))
    return await future


def read_windows(hass: HomeAssistant, windows: Sequence[Window]) -> list[Recorded]:
    """What the recorder has in and around each window."""
    with session_scope(hass=hass, read_only=True) as session:
        known = statistics.get_metadata_with_session(
            get_instance(hass), session, statistic_ids={w.statistic_id for w in windows}
        )
        connection = session.connection()
        return [
            _read_window(connection, window, *known[window.statistic_id])
            if window.statistic_id in known
            else Recorded()
            for window in windows
        ]


def read_ends(
    hass: HomeAssistant, ends: dict[str, tuple[int, int]]
) -> dict[str, dict[int, Row]]:
    """The rows of two hours, for each statistic that exists."""
    with session_scope(hass=hass, read_only=True) as session:
        known = statistics.get_metadata_with_session(
            get_instance(hass), session, statistic_ids=set(ends)
        )
        found = {}
        for name, (number, _) in known.items():
            values = {"id": number, "start": ends[name][0], "end": ends[name][1]}
            rows = session.connection().execute(_AT, values)
            found[name] = {int(hour): Row(*row) for hour, *row in rows}
        return found


def _read_window(
    connection: Connection, window: Window, number: int, metadata: StatisticMetaData
) -> Recorded:
    hours, its = window.hours, {"id": number}
    limits = {"start": hours.start - hours.step, "end": hours.stop}
    rows = connection.execute(_BETWEEN, its | limits)
    recorded = Recorded(
        metadata, {int(hour): Row(*row) for hour, *row in rows}, checksum=None
    )
    recorded.last_hour = int(connection.execute(_LAST_HOUR, its).scalar() or 0)
    head = connection.execute(_UP_TO, its | {"end": window.first_hour}).all()
    for hour, total, state, *_ in reversed(head):
        if hour == window.first_hour:
            recorded.first_sum = total
        else:
            recorded.sum_before = total
            end = int(hour) + hours.step
            recorded.state_before = None if state is None else (end, state)
    if window.with_checksum:
        count, total = connection.execute(_CHECKSUM, its).one()
        recorded.checksum = (count, total or 0.0)
    return recorded
