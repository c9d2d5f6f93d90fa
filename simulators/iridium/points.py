"""Tags and channels."""

from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass, field
from typing import NamedTuple

from .values import Data, Range, Value, ValueType, zero


class Api(NamedTuple):
    """DeviceAPI fields: the kind of thing, the point's role in it, and which one."""

    subdevice: int = 0
    function: int = 0
    group: int = 0


@dataclass
class Point:
    """What tags and channels have in common. The value starts at its type's zero."""

    id: int
    name: str
    type: ValueType
    value: Data = None
    _: KW_ONLY
    range: Range = field(default_factory=Range)
    description: str = ""
    api: Api = field(default_factory=Api)

    def __post_init__(self) -> None:
        if self.value is None:
            self.value = zero(self.type)

    @property
    def typed(self) -> Value:
        return Value(self.type, self.value)


@dataclass(kw_only=True)
class Tag(Point):
    """Something that a device reports. Variable 0 means that it is not linked."""

    variable: int = 0
    owner: bool = True


@dataclass(kw_only=True)
class Channel(Point):
    """Something that a device can be told; `on_write` is what it then does."""

    variables: list[int] = field(default_factory=list)
    max_variables: int = 16
    write_pin: bool = False
    read_pin: bool = False
    takes_any_type: bool = False
    on_write: Callable[[Data], None] | None = None
