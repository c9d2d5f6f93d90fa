"""Checks: questions about how things stand, for automations.

A `Check` looks for one sort of trouble within a target, and gives a `Finding` for each
case. It is both an action, which returns all findings, and a trigger, which fires once
for each: for those that stand when the automation is attached, and then as they come.

    check         what all checks share, and the `Watch` that runs one for a trigger
    alarms        alarms that are raised
    warnings      devices that are overdue, or whose battery is low
    night_flow    water that ran in every hour of the night
"""

from .alarms import AlarmCheck
from .check import Check
from .night_flow import NightFlowCheck
from .warnings import WarningCheck

CHECKS: tuple[type[Check], ...] = (AlarmCheck, WarningCheck, NightFlowCheck)
