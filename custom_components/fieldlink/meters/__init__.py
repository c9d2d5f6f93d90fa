"""Meters: what the families count, as sensors, statistics and reports.

A family describes each `Meter`, writes its readings to the journal, and tells its
`DeviceMeters`. That has the figures worked out, shows them, and has the statistics
written. Forms and actions ask the `MeterService`. Families import from here alone.

    model/       plain values and rules, with no Home Assistant and no I/O
    figures/     use, dials and cost from the journal, in its thread
    statistics/  the only part that touches the recorder; all else runs without it
    views/       meters as forms and the panel show them
    forms/       the option steps that every family with meters has

The service joins the `store` of settings, the `roster` of meters, `editing`,
`reporting`, and the `building`'s balances and days of verification. A `batch` changes
many meters at once, and a family's `listing` lets a list of meters add its devices.

- A *count* is a raw counter value. Its *total* is all that was counted up to it.
- *Use* is counts times their *weight*. The *dial* is what the meter's face shows.
- A `Meter` is a metering point. An *exchange* ends one *physical meter* there, and
  begins the next.
- A meter's *entries* are all that the user has said of it, such as an exchange or a
  price. A *correction* stands in for the use that was counted between two times.
- An *era* is a stretch in which an input measured one kind of thing. A *journal id*
  names it, and it has a statistic.
- A *fingerprint* is all the settings that a statistic's rows follow from.
"""

from .device_meters import DeviceMeters
from .editing import Editor
from .entities import METER_ALARMS
from .figures.series import Series, set_device
from .forms.options_flow import MeterSteps
from .forms.price_form import PriceFields
from .listing import Listing
from .model.changes import MeterChange
from .model.clocks import ClockHistory, ClockOffset, true_time
from .model.configured import not_continued
from .model.counting import Count, Counter
from .model.meter import KINDS, Meter, Quantity, Source
from .model.prices import PriceChange, stored_price_changes
from .model.settings import MeterSettings
from .model.typed import dial_digits
from .service import MeterService, hold_meters
from .store import CONF_METERS, with_upgraded_settings

__all__ = [
    "CONF_METERS",
    "KINDS",
    "METER_ALARMS",
    "ClockHistory",
    "ClockOffset",
    "Count",
    "Counter",
    "DeviceMeters",
    "Editor",
    "Listing",
    "Meter",
    "MeterChange",
    "MeterService",
    "MeterSettings",
    "MeterSteps",
    "PriceChange",
    "PriceFields",
    "Quantity",
    "Series",
    "Source",
    "dial_digits",
    "hold_meters",
    "not_continued",
    "set_device",
    "stored_price_changes",
    "true_time",
    "with_upgraded_settings",
]
