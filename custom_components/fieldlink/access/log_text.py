"""Log entries as an action's response, and as rows in the user's words."""

from collections.abc import AsyncIterator, Mapping
from contextlib import suppress
from datetime import datetime
from functools import cache, lru_cache, partial
from typing import Any

from homeassistant.core import HomeAssistant
from homeassistant.util import dt as dt_util

from ..base.runtime.text import translated
from ..const import HOUR
from ..links.errors import InputError
from ..sheets.download import Downloads
from ..sheets.files import Row
from .log import AccessLog
from .model.log import LogEntry, LogFilter
from .model.people import Card

_COLUMNS = (
    "at",
    "door",
    "reader",
    "person",
    "card",
    "granted",
    "reason",
    "user",
    "detail",
)
_ANSWERS = {True: "yes", False: "no", None: None}
_UNITS = {"h": HOUR, "min": 60, "s": 1}


def as_response(entry: LogEntry) -> dict[str, Any]:
    """An entry as templates read it."""
    return {
        "at": _local_time(entry).isoformat(),
        "door": entry.door,
        "reader": entry.reader,
        "person": entry.person,
        "person_id": entry.person_id,
        "tag_id": entry.card,
        "card": entry.card and card_label(entry.card),
        "granted": entry.granted,
        "reason": entry.reason.value,
        "user": entry.user,
        "detail": dict(entry.detail),
    }


def offer_log(
    hass: HomeAssistant, log: AccessLog, wanted: LogFilter, limit: int | None = None
) -> str:
    """Offer the entries that fit as a CSV file. Returns its signed path."""

    async def rows() -> AsyncIterator[list[Row]]:
        text = LogText(hass)
        header = [text.header()]
        async for part in log.async_read(wanted, limit):
            yield [*header, *map(text.row, part)]
            header = []

    return Downloads.of(hass).add_later(f"access_{dt_util.now():%Y-%m-%d}.csv", rows)


class LogText:
    """Puts entries into words, for a file or a page."""

    def __init__(self, hass: HomeAssistant) -> None:
        self._say = cache(partial(translated, hass))

    def header(self) -> Row:
        return [self._say(f"common.log_{column}") for column in _COLUMNS]

    def row(self, entry: LogEntry) -> Row:
        answer = _ANSWERS[entry.granted]
        return (
            *(_local_time(entry), entry.door, entry.reader, entry.person),
            entry.card and card_label(entry.card),
            answer and self._say(f"common.report_{answer}"),
            self.reason(entry.reason),
            entry.user,
            self.detail(entry.detail),
        )

    def reason(self, reason: str) -> str:
        return self._say(f"selector.access_reason.options.{reason}")

    def detail(self, detail: Mapping[str, Any]) -> str:
        parts = (
            f"{self._say(f'common.log_{key}')}: {self._value(key, value)}"
            for key, value in detail.items()
        )
        return "; ".join(parts)

    def _value(self, key: str, value: Any) -> str:
        if key == "reason":
            return self.reason(value)
        if key == "duration":
            unit = next((u for u, size in _UNITS.items() if not value % size), "s")
            return f"{value / _UNITS[unit]:g} {self._say(f'common.log_unit_{unit}')}"
        if key == "fields":
            form = "config_subentries.door.step.user.data"
            value = [self._say(f"{form}.{field}") for field in value]
        if isinstance(value, list):
            return ", ".join(value)
        return f"{value:g}" if isinstance(value, float) else str(value or "—")


def _local_time(entry: LogEntry) -> datetime:
    return dt_util.as_local(dt_util.utc_from_timestamp(entry.at))


@lru_cache(maxsize=4096)
def card_label(text: str) -> str:
    """A logged card with the numbers that it is known by."""
    with suppress(InputError):
        return Card.parse(text).label
    return text
