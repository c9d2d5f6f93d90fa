"""What a device has, as it is stored between runs."""

from ast import literal_eval
from dataclasses import dataclass, replace
from functools import lru_cache
import math
from typing import Any, Self

from ....protocols.iridium.replies import Api, Info, Point
from ....protocols.iridium.values import Range, ValueType

# Most points have the same few limits, and a bus has thousands of points.
_parse_limit = lru_cache(literal_eval)
_INFO_FIELDS = (
    "name",
    "producer",
    "model",
    "hardware_id",
    "revision",
    "version",
    "channels",
    "tags",
)


def stored_info(info: Info) -> dict[str, Any]:
    """The lasting part of a device's description of itself."""
    return {name: getattr(info, name) for name in _INFO_FIELDS}


@dataclass(frozen=True, slots=True)
class PointSpec:
    """The lasting facts of a tag or a channel."""

    id: int
    name: str
    api: Api
    range: Range
    variables: tuple[int, ...]
    read_needs_pin: bool = False

    @classmethod
    def of(cls, point: Point) -> Self:
        assert point.range is not None
        limits = (point.range.lowest, point.range.highest, point.range.step)
        lowest, highest, step = (
            n if isinstance(n, int | float) and math.isfinite(n) else 0 for n in limits
        )
        return cls(
            point.id,
            " ".join((point.name or "").split()) or str(point.id),
            point.api or Api(),
            replace(point.range, lowest=lowest, highest=highest, step=step),
            point.variables or (),
            bool(point.read_needs_pin),
        )

    @property
    def type(self) -> ValueType:
        return self.range.type

    @property
    def thing(self) -> tuple[int, int]:
        """What it belongs to, such as relay 2: its DeviceAPI kind and group."""
        return self.api.subdevice, self.api.group

    def to_row(self) -> list[Any]:
        limits = self.range
        # As text: JSON readers round whole numbers of 64 bits.
        numbers = [repr(n + 0) for n in (limits.lowest, limits.highest, limits.step)]
        return [
            self.id,
            self.name,
            list(self.api),
            limits.type.value,
            numbers,
            limits.units,
            list(self.variables),
            self.read_needs_pin,
        ]

    @classmethod
    def from_row(cls, row: list[Any]) -> Self:
        number, name, api, kind, numbers, units, variables, read_needs_pin = row
        lowest, highest, step = map(_parse_limit, numbers)
        limits = Range(ValueType(kind), lowest, highest, step, units)
        return cls(number, name, Api(*api), limits, tuple(variables), read_needs_pin)


@dataclass(frozen=True, slots=True)
class Inventory:
    """A device's description of itself, and its tags and channels."""

    info: Info
    tags: dict[int, PointSpec]
    channels: dict[int, PointSpec]
    lists_channel_values: bool
    """Whether its channel list can hold the values, as in revision D."""

    def to_store(self) -> dict[str, Any]:
        return {
            "info": stored_info(self.info),
            "lists_channel_values": self.lists_channel_values,
            "tags": [point.to_row() for point in self.tags.values()],
            "channels": [point.to_row() for point in self.channels.values()],
        }

    @classmethod
    def from_store(cls, stored: dict[str, Any]) -> Self:
        tags, channels = (
            {row[0]: PointSpec.from_row(row) for row in stored[k]}
            for k in ("tags", "channels")
        )
        return cls(
            Info(**stored["info"]), tags, channels, stored["lists_channel_values"]
        )
