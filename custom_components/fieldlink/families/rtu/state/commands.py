"""A command that waits for its logger to call."""

from typing import Any, NamedTuple

from ....protocols.rtu import records
from ....protocols.rtu.parameters import BY_NAME, Parameter, Trait, by_number
from ....protocols.rtu.records import DataId, SerialKind


def write(name: str, value: int | str | bytes) -> bytes:
    """The record that sets a parameter, with its range checked."""
    return records.write(BY_NAME[name].number, BY_NAME[name].encode(value))


class Pulse(NamedTuple):
    """An output, and how long it is to be on."""

    output: int
    seconds: int
    """Zero is for good."""


class QueuedCommand(NamedTuple):
    """One record to send."""

    id: int
    hex: str
    expires: int
    after: int | None = None
    """The command that has to be done first."""
    sent: bool = False

    def __repr__(self) -> str:
        return f"QueuedCommand({self.describe()})"

    @property
    def record(self) -> bytes:
        return bytes.fromhex(self.hex)

    @property
    def parameter(self) -> Parameter | None:
        request = records.request_of(self.record)
        return by_number(request.number) if request else None

    @property
    def written(self) -> bytes | None:
        """The value, if this is a write."""
        request = records.request_of(self.record)
        return request.value if request else None

    @property
    def is_read(self) -> bool:
        return self.parameter is not None and self.written is None

    @property
    def awaits_serial_reply(self) -> bool:
        """Whether its answer is what a device on the serial port has replied."""
        return self.record[:2] == bytes((DataId.SERIAL, SerialKind.REQUEST))

    @property
    def pulse(self) -> Pulse | None:
        """What it asks of an output's timer, if anything."""
        parameter, written = self.parameter, self.written
        if parameter and written and parameter.group == "output_pulse":
            return Pulse(parameter.index, int.from_bytes(written, "little"))
        return None

    @property
    def repeatable(self) -> bool:
        """Whether it may be sent again when its answer was lost."""
        if parameter := self.parameter:
            # A counter goes on counting, so setting it again would lose pulses.
            name = parameter.name
            once = Trait.ACTION in parameter.traits or name.startswith("counter")
            return self.written is None or not once or name == "request_archive"
        return self.record[1] == SerialKind.SET_MODE

    def replaces(self, older: QueuedCommand) -> bool:
        """Whether this makes an older command pointless, as it sets the same thing."""
        if None in (self.written, older.written) or not (parameter := self.parameter):
            return False
        return parameter == older.parameter and parameter.name != "request_archive"

    def describe(self) -> dict[str, Any]:
        """What states and events show of it, which is no secret."""
        if (parameter := self.parameter) is None:
            is_mode = self.record[1] == SerialKind.SET_MODE
            kind = "serial_mode" if is_mode else "serial_send"
            return {"id": self.id, "command": kind}
        written = self.written
        kind = "read" if written is None else "write"
        facts = {"id": self.id, "command": kind, "parameter": parameter.name}
        if written is None or Trait.SECRET in parameter.traits:
            return facts
        return facts | {"value": parameter.decode(written)}
