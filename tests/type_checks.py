"""Mistakes that mypy has to see. It reports each ignore that is no longer needed."""

from custom_components.fieldlink.base.entities.descriptions import (
    Key,
    Setter,
    SwitchDescription,
)
from custom_components.fieldlink.base.entities.device import Device
from custom_components.fieldlink.families.umka200 import entities


def values_that_do_not_fit(device: Device, set_fn: Setter[bool]) -> None:
    device.publish(entities.OUTPUT, "on")  # type: ignore[misc]
    device.publish(entities.SUPPLY.key, "12")  # type: ignore[misc]
    device.publish(entities.INPUT_PULL, "sideways")  # type: ignore[misc]
    device.publish("output", True)  # type: ignore[arg-type]
    device.emit(entities.OUTPUT, "scanned", {})  # type: ignore[arg-type]
    SwitchDescription(key=Key[float]("level"), set_fn=set_fn)  # type: ignore[arg-type]
