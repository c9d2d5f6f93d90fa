"""The fields of a price, and of those so far."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date
from typing import Any

from homeassistant.core import HomeAssistant
from homeassistant.helpers import selector
from homeassistant.util import dt as dt_util
from probatio import Optional

from ...base.forms.fields import TYPED_NUMBER, pick
from ..model.entries import DatedPrice
from ..model.prices import ZONE_FIELDS, PriceChange, price_edit
from ..model.settings import MeterSettings
from ..model.typed import parse_price_change
from ..views.labels import price_label


class PriceFields:
    """The prices as a form was opened with them. Only what is changed there counts."""

    def __init__(
        self, hass: HomeAssistant, settings: MeterSettings, *, has_others: bool = False
    ) -> None:
        self._hass = hass
        self._settings = settings
        listed = settings.eras[-1].all_of(DatedPrice)
        self._listed = {each.day: each for each in sorted(listed, key=lambda e: e.day)}
        # A first price holds for all time, so it is given no date.
        is_first = not (listed or has_others)
        self._day = None if is_first else dt_util.now().date().isoformat()

    def fields(self) -> dict[Any, Any]:
        """A new price with its date and zones, and the known ones, to untick."""
        day = (
            Optional("price_from", default=self._day)
            if self._day
            else Optional("price_from")
        )
        fields: dict[Any, Any] = {
            Optional("price"): TYPED_NUMBER,
            day: selector.DateSelector(),
        }
        for price, hours in ZONE_FIELDS:
            fields[Optional(price)] = TYPED_NUMBER
            fields[Optional(hours)] = selector.TextSelector()
        if labels := {
            day: price_label(self._hass, e) for day, e in self._listed.items()
        }:
            fields[Optional("kept_prices", default=list(labels))] = pick(
                labels, multiple=True
            )
        return fields

    def parse(self, typed: Mapping[str, Any], unit: str | None) -> PriceChange:
        """What the submitted fields ask for."""
        change, day = parse_price_change(typed, unit), typed.get("price_from")
        unticked = self._listed.keys() - typed.get("kept_prices", self._listed)
        versions = (self._settings.versions_of(self._listed[each]) for each in unticked)
        is_dated = day and day != self._day
        return replace(
            change,
            day=(dt_util.parse_date(str(day)) or date.min) if is_dated else None,
            withdrawn=set[int]().union(*versions),
        )

    def parse_checked(self, typed: Mapping[str, Any], unit: str | None) -> PriceChange:
        """The same, tried on the shown prices, for a form that saves later."""
        change = self.parse(typed, unit)
        price_edit(self._settings, change, dt_util.now().date(), {})
        return change
