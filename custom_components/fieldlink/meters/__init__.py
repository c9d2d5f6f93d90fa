"""Meters: what the families count, as sensors, statistics and reports.

A family describes each `Meter`, writes its readings to the journal, and tells its
`DeviceMeters`. That has the figures worked out, shows them, and has the statistics
written. Forms and actions ask the `MeterService`. Families import from here alone.

    model/       plain values and rules, with no Home Assistant and no I/O
    figures/     use, dials and cost from the journal, in its thread
    statistics/  the only part that touches the recorder; all else runs without it
    forms/       the option steps that every family with meters has

- A *count* is a raw counter value. Its *total* is all that was counted up to it.
- *Use* is counts times their *weight*. The *dial* is what the meter's face shows.
- A *period* is a stretch with one weight and one dial. An *exchange* begins one.
- A *correction* stands in for the use that was counted between two times.
- A *journal id* names one kind of use on one input. It has settings and a statistic.
- A *fingerprint* is all the settings that a statistic's rows follow from.
"""

from .device_meters import DeviceMeters
from .entities import METER_ALARMS
from .figures.series import Series, set_device
from .forms.meter_form import parse_prices, price_fields
from .forms.options_flow import MeterSteps
from .model.changes import changed_prices
from .model.clocks import ClockHistory, ClockOffset, true_time
from .model.counting import Count, Counter
from .model.meter import KINDS, Meter, Quantity
from .model.typed import dial_digits
from .service import MeterService, hold_meters
from .store import with_upgraded_settings

__all__ = [
    "KINDS",
    "METER_ALARMS",
    "ClockHistory",
    "ClockOffset",
    "Count",
    "Counter",
    "DeviceMeters",
    "Meter",
    "MeterService",
    "MeterSteps",
    "Quantity",
    "Series",
    "changed_prices",
    "dial_digits",
    "hold_meters",
    "parse_prices",
    "price_fields",
    "set_device",
    "true_time",
    "with_upgraded_settings",
]
