"""The form of a meter's settings and prices."""

from collections.abc import Mapping
from functools import partial
import time
from typing import Any

from homeassistant.const import CONF_NAME
from homeassistant.core import HomeAssistant
from homeassistant.helpers import selector
from probatio import All, Coerce, Optional, Required

from ...base.forms.fields import TYPED_NUMBER, choice, number_box, pick, typed_moment
from ...base.runtime.parsing import reading_field
from ..model.changes import MeterChange, detail_of, with_kind
from ..model.configured import ConfiguredMeter
from ..model.entries import DetailName, Dial, Exchange, MeterEntry, Signature, Weight
from ..model.typed import (
    WEIGHT_FIELDS,
    parse_dial,
    parse_field,
    parse_text,
    parse_weight,
)
from ..views.labels import entry_label
from .price_form import PriceFields

_USUAL, _PAST, _FROM_DATE = _CHANGES = ("usual", "past", "from_date")
_ALARMS: tuple[DetailName, ...] = ("flow_alarm", "no_flow_days")


class MeterForm:
    """A meter's settings as the form was opened. Only what is changed there counts."""

    def __init__(self, hass: HomeAssistant, stored: ConfiguredMeter, kind: str) -> None:
        self.meter = stored.meter
        self.shown = shown = with_kind(stored, kind, None, Signature())
        self._hass = hass
        self._stored = stored
        self._name = stored.era.detail("name") or ""
        self._prices = PriceFields(
            hass, shown.settings, has_others=bool(shown.shared_prices)
        )
        self._weight = None if shown.meter.kind else WEIGHT_FIELDS.get(kind)
        self._dated: dict[str, MeterEntry] = {}
        for each in shown.era.entries:
            if (
                isinstance(each, Weight | Dial | Exchange)
                and each.since > shown.era.since
            ):
                key = str(each.since)
                self._dated[f"{key}_{each.id}" if key in self._dated else key] = each

    def fields(self) -> dict[Any, Any]:
        shown = self.shown
        fields: dict[Any, Any] = {Optional(CONF_NAME, default=self._name): str}
        if field := self._weight:
            values = sorted({*field.presets, self._weight_text}, key=float)
            fields[Required(field.name, default=self._weight_text)] = All(
                Coerce(str), pick({n: n for n in values}, typed=True)
            )
            fields[Optional("dial")] = TYPED_NUMBER
        if shown.settings.revision and not shown.meter.kind:
            fields[Optional("change", default=_USUAL)] = choice(
                _CHANGES, "meter_change"
            )
            fields[Optional("change_from")] = selector.DateTimeSelector()
        unit, dated = shown.quantity.unit, sorted(self._dated.items())
        if labels := {key: entry_label(self._hass, e, unit, {}) for key, e in dated}:
            fields[Optional("kept_changes", default=list(labels))] = pick(
                labels, multiple=True
            )
        fields |= self._prices.fields()
        if shown.is_utility:
            fields[Optional("flow_alarm", default=shown.has_flow_alarm)] = bool
            fields[Optional("no_flow_days", default=shown.no_flow_days)] = number_box(
                0, 366
            )
        return fields

    def parse(self, typed: Mapping[str, Any]) -> MeterChange:
        """What the submitted form asks for."""
        shown, unit = self.shown, self.shown.quantity.unit
        since = int(time.time()) if typed.get("change") == _FROM_DATE else None
        if typed.get("change_from"):
            since = int(typed_moment(typed, "change_from").timestamp())
        details = {
            n: typed[n]
            for n in _ALARMS
            if n in typed and typed[n] != detail_of(shown, n)
        }
        with reading_field(CONF_NAME):
            if (name := parse_text(typed[CONF_NAME])) != self._name:
                details["name"] = name
        unticked = self._dated.keys() - typed.get("kept_changes", self._dated)
        versions = (shown.settings.versions_of(self._dated[key]) for key in unticked)
        is_new_kind = shown.kind != self._stored.kind
        dial = parse_field(typed, "dial", partial(parse_dial, unit=unit))
        weight, is_typed = self._typed_weight(typed)
        # With a date, the weight may be meant although it stands as it was.
        prices = self._prices.parse(typed, unit)
        is_all_else_same = dial is None and not (
            details or unticked or prices.has_price
        )
        is_meant = is_typed or (bool(typed.get("change_from")) and is_all_else_same)
        return MeterChange(
            kind=shown.kind if is_new_kind else None,
            since=since,
            corrects_past=typed.get("change") == _PAST,
            weight=weight if is_meant else None,
            usual_weight=weight,
            typed_for=shown.kind,
            dial=dial,
            details=details,
            prices=prices,
            withdrawn=set[int]().union(*versions),
        )

    @property
    def _weight_text(self) -> str:
        assert self._weight is not None
        shown, field = self.shown, self._weight
        return field.shown(shown.weight_at()) if shown.has_weight else field.presets[0]

    def _typed_weight(self, typed: Mapping[str, Any]) -> tuple[float | None, bool]:
        """The weight in the form, and whether the user has changed it."""
        if self._weight is None:
            return None, False
        name = self._weight.name
        is_typed = typed[name] != self._weight_text
        if self.shown.has_weight and not is_typed:
            return self.shown.weight_at(), False
        with reading_field(name):
            return parse_weight(typed[name], self.shown), is_typed
