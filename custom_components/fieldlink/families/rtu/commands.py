"""A command that waits for its logger to call."""

from typing import Any, NamedTuple

from ...protocols.rtu import records
from ...protocols.rtu.parameters import BY_NAME, Parameter, Trait, by_number
from ...protocols.rtu.records import DataId, SerialKind


def write(name: str, value: int | str | bytes) -> bytes:
    """The record that sets a parameter, with its range checked."""
    return records.write(BY_NAME[name].number, BY_NAME[name].encode(value))


class Command(NamedTuple):
    """One record to send."""

    id: int
    hex: str
    expires: int
    after: int | None = None
    """The command that has to be done first."""
    sent: bool = False

    def __repr__(self) -> str:
        return f"Command({self.describe()})"

    @property
    def record(self) -> bytes:
        return bytes.fromhex(self.hex)

    @property
    def parameter(self) -> Parameter | None:
        kind, number = self.record[:2]
        return None if kind == DataId.SERIAL else by_number(number)

    @property
    def written(self) -> bytes | None:
        """The value, if this is a write."""
        return self.record[3:] if self.record[0] == DataId.WRITE else None

    @property
    def repeatable(self) -> bool:
        """Whether it may be sent again when its answer was lost."""
        if parameter := self.parameter:
            # A counter goes on counting, so setting it again would lose pulses.
            once = Trait.ACTION in parameter.traits or parameter.name.startswith(
                "counter"
            )
            return (
                self.written is None or not once or parameter.name == "request_archive"
            )
        return self.record[1] == SerialKind.SET_MODE

    def replaces(self, older: Command) -> bool:
        """Whether this makes an older command pointless, as it sets the same thing."""
        parameter = self.parameter
        return (
            self.written is not None
            and self.record[:2] == older.record[:2]
            and parameter is not None
            and parameter.name != "request_archive"
        )

    def describe(self) -> dict[str, Any]:
        """What states and events show of it, which is no secret."""
        if (parameter := self.parameter) is None:
            is_mode = self.record[1] == SerialKind.SET_MODE
            return {
                "id": self.id,
                "command": "serial_mode" if is_mode else "serial_send",
            }
        written = self.written
        kind = "read" if written is None else "write"
        facts = {"id": self.id, "command": kind, "parameter": parameter.name}
        if written is None or Trait.SECRET in parameter.traits:
            return facts
        return facts | {"value": parameter.decode(written)}
