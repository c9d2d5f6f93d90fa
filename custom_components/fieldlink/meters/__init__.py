"""Meters: what the families count, as sensors, statistics and reports."""

from .device_meters import DeviceMeters
from .figures.series import Series, set_device
from .forms.options_flow import MeterSteps
from .forms.price_form import price_fields, updated_prices
from .model.clocks import ClockHistory
from .model.counting import Count, Counter
from .model.meter import KINDS, Meter, Quantity
from .model.typed import dial_digits
from .store import MeterStore, hold_meter_store

__all__ = [
    "KINDS",
    "ClockHistory",
    "Count",
    "Counter",
    "DeviceMeters",
    "Meter",
    "MeterSteps",
    "MeterStore",
    "Quantity",
    "Series",
    "dial_digits",
    "hold_meter_store",
    "price_fields",
    "set_device",
    "updated_prices",
]
