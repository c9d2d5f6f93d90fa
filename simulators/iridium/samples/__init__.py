"""Ready-made devices. Only `example_dimmer` follows a real firmware.

Linked tags own variables from `256 * address + 1` on, so that the devices of one bus
never share any.
"""

from .common import Options
from .device_api import button_panel, climate_sensor, dimmer, relay_module
from .example import example_dimmer
from .generic import odd_device, wide_device
from .guessed import blinds, reset_module, rgbw_module, thermostat, tunable_white
from .simple_dimmer import vendor_dimmer

__all__ = [
    "Options",
    "blinds",
    "button_panel",
    "climate_sensor",
    "dimmer",
    "example_dimmer",
    "odd_device",
    "relay_module",
    "reset_module",
    "rgbw_module",
    "thermostat",
    "tunable_white",
    "vendor_dimmer",
    "wide_device",
]
