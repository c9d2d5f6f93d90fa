"""The form of a meter's settings."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import datetime
import math
import time
from typing import Any

from homeassistant.const import CONF_NAME
from homeassistant.helpers import selector
from homeassistant.util import dt as dt_util
import probatio

from ...base.forms.fields import TYPED_NUMBER, choice, number_box, pick
from ...base.forms.form_errors import reading_field
from ...links.errors import InputError
from ..editor import MeterEditor, past_moment
from ..model.configured import ConfiguredMeter
from ..model.settings import MeterSettings, Period
from ..model.typed import WEIGHT_FIELDS, parse_dial, parse_weight
from .price_form import price_fields, updated_prices

_LONGEST_NAME = 100
_USUAL, _PAST, _FROM_DATE = _CHANGES = ("usual", "past", "from_date")


def typed_moment(typed: Mapping[str, Any], name: str) -> datetime:
    """The date and time in a form's field, which is local."""
    parsed = dt_util.parse_datetime(typed[name].strip())
    if parsed is None or not 2000 <= parsed.year < 2100:
        with reading_field(name):
            raise InputError("invalid_date")
    return dt_util.as_utc(parsed)


def local_text(at: float) -> str:
    """A time as a form shows it."""
    return f"{dt_util.as_local(dt_util.utc_from_timestamp(at)):%Y-%m-%d %H:%M:%S}"


def settings_fields(editor: MeterEditor, kind: str) -> dict[Any, Any]:
    """The form for a meter of this kind. Submitted as it stands, it changes nothing."""
    stored = editor.history.settings
    history = editor.history_with(_with_kind(editor.history, kind, None))
    settings = history.settings
    fields: dict[Any, Any] = {probatio.Optional(CONF_NAME, default=settings.name): str}
    if history.is_utility and not history.meter.kind:
        field = WEIGHT_FIELDS[kind]
        is_known = _has_weight(history)
        shown = field.shown(history.weights[-1]) if is_known else field.presets[0]
        values = sorted({*field.presets, shown}, key=float)
        fields[probatio.Required(field.name, default=shown)] = probatio.All(
            probatio.Coerce(str), pick({n: n for n in values}, typed=True)
        )
        fields[probatio.Optional("dial")] = TYPED_NUMBER
    if stored.revision and not history.meter.kind:
        fields[probatio.Optional("change", default=_USUAL)] = choice(
            _CHANGES, "meter_change"
        )
        fields[probatio.Optional("change_from")] = selector.DateTimeSelector()
    if labels := {str(p.since): _label(history, p) for p in settings.periods[1:]}:
        fields[probatio.Optional("kept_changes", default=list(labels))] = pick(
            labels, multiple=True
        )
    fields |= price_fields(settings.prices)
    if history.is_utility:
        fields[probatio.Optional("flow_alarm", default=history.has_flow_alarm)] = bool
        days = probatio.Optional("no_flow_days", default=settings.no_flow_days)
        fields[days] = number_box(0, 366)
    return fields


async def async_updated_settings(
    editor: MeterEditor, kind: str, typed: Mapping[str, Any]
) -> MeterSettings:
    """A meter's settings after the form."""
    old, since = editor.history, _since(typed)
    settings = _with_kind(old, kind, since)
    if (kept := typed.get("kept_changes")) is not None:
        first, *later = settings.periods
        periods = (first, *(period for period in later if str(period.since) in kept))
        settings = replace(settings, periods=periods)
    history = editor.history_with(settings)
    name = " ".join(typed[CONF_NAME].split())[:_LONGEST_NAME]
    if settings.earlier != old.settings.earlier and name == old.settings.name:
        # That name stays with the statistic that has ended.
        name = ""
    prices = updated_prices(settings.prices, typed, history.quantity.unit)
    settings = replace(settings, name=name, prices=prices)
    if not history.is_utility:
        return settings
    settings = replace(settings, no_flow_days=typed["no_flow_days"])
    if typed["flow_alarm"] != history.has_flow_alarm:
        settings = replace(settings, flow_alarm=typed["flow_alarm"])
    if history.meter.kind:
        return settings
    settings = _with_weight(old, editor.history_with(settings), typed, since)
    if not typed.get("dial", "").strip():
        return settings
    with reading_field("dial"):
        now, dial = int(time.time()), parse_dial(typed["dial"], history.quantity.unit)
    if since is None and not await _async_dial_corrects(editor, settings, dial, typed):
        since = now
    return settings.with_dial(now, dial, since)


def _has_weight(history: ConfiguredMeter) -> bool:
    periods = history.settings.periods
    return history.meter.is_weighted or any(period.weight for period in periods)


def _with_kind(history: ConfiguredMeter, kind: str, since: int | None) -> MeterSettings:
    settings = history.settings
    return settings if history.meter.kind else settings.with_kind(kind, since)


def _since(typed: Mapping[str, Any]) -> int | None:
    """From when the change holds. None means that it corrects the past."""
    change, text = typed.get("change", _USUAL), typed.get("change_from")
    if text and change == _PAST:
        raise InputError("meter_past_with_date")
    if text:
        with reading_field("change_from"):
            return past_moment(typed_moment(typed, "change_from"))
    return int(time.time()) if change == _FROM_DATE else None


def _with_weight(
    old: ConfiguredMeter,
    new: ConfiguredMeter,
    typed: Mapping[str, Any],
    since: int | None,
) -> MeterSettings:
    field, settings = WEIGHT_FIELDS[new.kind], new.settings
    text = typed[field.name]
    is_known = _has_weight(new)
    if is_known and text == field.shown(old.weights[-1]):
        return settings
    with reading_field(field.name):
        weight = parse_weight(text, new)
    if is_known and math.isclose(weight, new.weights[-1]):
        return settings
    return settings.with_weight(weight, since)


async def _async_dial_corrects(
    editor: MeterEditor, settings: MeterSettings, dial: float, typed: Mapping[str, Any]
) -> bool:
    """Whether a dial reading is meant for the past too.

    The first one is, and so is one that mends a typing error before anything more was
    counted. One that is less than the meter has counted must be another meter's.
    """
    read = [period for period in settings.periods if period.dial_at]
    present = read[-1] if read else settings.periods[0]
    counts = await editor.async_counts_since(present.since)
    fits = round(counts * settings.weights(1.0)[-1], 6) <= dial
    if typed.get("change") == _PAST:
        if not fits:
            raise InputError("meter_dial_too_low")
        return True
    return fits and not (
        present.dial_at and await editor.async_counts_since(present.dial_at)
    )


def _label(history: ConfiguredMeter, period: Period) -> str:
    parts = []
    if period.dial is not None:
        parts.append(f"{period.dial:.12g} {history.quantity.unit}")
    if period.weight is not None:
        parts.append(f"1 = {period.weight:.6g} {history.quantity.unit}")
    return f"{local_text(period.since)}: {', '.join(parts)}"
