"""A report: the dials, use and cost of meters between two moments."""

from collections.abc import Mapping
from sqlite3 import Connection
from typing import Any

from ...const import HOUR
from ..model.configured import ConfiguredMeter
from .usage import Usage, current_usage

_DECIMALS = 6


def report_lines(
    db: Connection, all_configured: Mapping[str, ConfiguredMeter], start: int, end: int
) -> list[dict[str, Any]]:
    """One line for each meter, by its sensor's entity id. None is unknown."""
    return [
        empty_line(entity_id, configured.name, configured.quantity.unit)
        | _figures(current_usage(db, configured), start, end)
        for entity_id, configured in all_configured.items()
    ]


def empty_line(entity_id: str, name: str, unit: str | None) -> dict[str, Any]:
    """The line of a meter of which nothing is known."""
    unknown = dict.fromkeys(("start_reading", "end_reading", "use", "cost"))
    known = {"entity_id": entity_id, "name": name, "unit": unit}
    return {**known, **unknown, "estimated": True}


def _figures(usage: Usage, start: int, end: int) -> dict[str, Any]:
    if not usage.hours or end < usage.known[0] or start > usage.known[1]:
        return {}
    if usage.lacks_use_since(start):
        return {"end_reading": round(_dial(usage, end, after=False), _DECIMALS)}
    before, after = usage.use((start, end))
    figures = {
        "start_reading": _dial(usage, start, after=True),
        "end_reading": _dial(usage, end, after=False),
        "use": after - before,
    }
    if usage.configured.prices:
        before, after = usage.cost((start, end))
        figures["cost"] = after - before
    is_measured = start >= usage.known[0] - HOUR and all(
        usage.series.measured(at - HOUR, at + HOUR) for at in (start, end)
    )
    rounded = {name: round(value, _DECIMALS) + 0.0 for name, value in figures.items()}
    return rounded | {"estimated": not is_measured}


def _dial(usage: Usage, at: int, *, after: bool) -> float:
    periods = usage.configured.settings.periods
    for period in () if after else periods:
        if period.since == at and period.final_reading is not None:
            return period.final_reading
    believed = usage.series.before(at) if usage.configured.meter.shows_dial else None
    if believed is None or any(believed.at <= period.since <= at for period in periods):
        return usage.dials([at], after=after)[0]
    # The count is the dial, also after an exchange that nobody has told us of.
    then, now = usage.counted((believed.at, at))
    return believed.value * usage.weight_at(believed.at) + now - then
