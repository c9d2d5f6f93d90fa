"""Thermostats, from a setpoint and a measured temperature."""

from collections.abc import Callable
from functools import partial
from typing import Any

from homeassistant.const import Platform, UnitOfTemperature
from homeassistant.util.unit_conversion import TemperatureConverter

from ....base.entities.descriptions import ClimateDescription, ClimateState
from ....protocols.iridium.units import UNITS
from ....protocols.iridium.values import FLOATS, Range, Value, ValueType
from ..module.controls import Controls
from ..points.binding import Binding
from ..points.conversion import FULL, as_number, bounds, is_on, to_level
from ..points.roles import DEGREES, Assembly

_USUAL_CELSIUS = (5, 35)


def _unit(limits: Range, otherwise: str) -> str:
    unit = UNITS.get(limits.units, "")
    return unit if unit in DEGREES else otherwise


def describe_climate(controls: Controls, assembly: Assembly) -> ClimateDescription:
    """A thermostat that heats. Its unit, range and step are those of its setpoint."""
    points, state = assembly.points, ClimateState()
    limits = points["setpoint"].range if points else Range(ValueType.F32)
    unit = _unit(limits, UnitOfTemperature.CELSIUS)

    def degrees(source: Range, value: Value | None) -> float | None:
        if (number := as_number(value)) is None:
            return None
        return TemperatureConverter.convert(number, _unit(source, unit), unit)

    def on_value(
        name: str, read: Callable[[Value | None], Any], value: Value | None, _: bool
    ) -> None:
        nonlocal state
        state = state._replace(**{name: read(value)})
        controls.device.publish(assembly.key, state)

    async def write(role: str, typed: float) -> None:
        await controls.async_write(points[role], typed)
        controls.device.expect_change(assembly.key)

    for role, name, convert in (
        ("setpoint", "setpoint", degrees),
        ("temperature", "temperature", degrees),
        ("power", "is_on", is_on),
        ("heating", "is_heating", is_on),
    ):
        if point := points.get(role):
            binding = Binding(Platform.CLIMATE, tag=point)
            if role in ("setpoint", "power"):
                binding = controls.binding_of(point)
            read = partial(convert, binding.shown.range)
            controls.router.watch(binding, assembly.key, partial(on_value, name, read))

    from_celsius = TemperatureConverter.converter_factory(
        UnitOfTemperature.CELSIUS, unit
    )
    usual = tuple(map(from_celsius, _USUAL_CELSIUS))
    lowest, highest = bounds(limits) if limits.highest > limits.lowest else usual
    is_whole = limits.type not in FLOATS
    return ClimateDescription(
        **assembly.fields,
        is_pushed=True,
        temperature_unit=unit,
        lowest=lowest,
        highest=highest,
        step=float(f"{abs(limits.step):.7g}") or (1 if is_whole else 0.5),
        set_fn=lambda wanted: write("setpoint", round(wanted, 0 if is_whole else 2)),
        power_fn=(lambda on: write("power", to_level(points["power"].range, FULL * on)))
        if "power" in assembly.choice["points"]
        else None,
    )
