"""Models of wired Pulsar water meters, heat meters and pulse registrars."""

from . import models
from .clock import MeterClock
from .firmware import NEW, OLD, OLD_WITH_CODES, Firmware
from .history import History, household
from .meter import Meter
from .model import Model
from .periods import Period
from .state import ArchiveRead, Write

__all__ = [
    "NEW",
    "OLD",
    "OLD_WITH_CODES",
    "ArchiveRead",
    "Firmware",
    "History",
    "Meter",
    "MeterClock",
    "Model",
    "Period",
    "Write",
    "household",
    "models",
]
