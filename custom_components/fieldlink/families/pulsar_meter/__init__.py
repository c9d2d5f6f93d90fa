"""Wired Pulsar water meters, heat meters and pulse registrars, which are only read.

Totals and flags are polled, and `importer` takes the past from the archives. Their
records are dated by the meter's clock, whose error is measured and allowed for. A line
reads one page of one archive at a time, so a card waits for one such read at most.
"""

from homeassistant.const import Platform

from ...base.family import Family
from .coordinator import MeterCoordinator
from .flow import MeterFlow, MeterOptionsFlow

PULSAR_METER = Family(
    coordinator=MeterCoordinator,
    flow=MeterFlow,
    options_flow=MeterOptionsFlow,
    platforms=(Platform.BINARY_SENSOR, Platform.EVENT, Platform.SENSOR),
)
