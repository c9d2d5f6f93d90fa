"""Wired Pulsar water meters, heat meters and pulse registrars, which are only read."""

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
