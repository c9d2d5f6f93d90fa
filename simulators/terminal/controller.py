"""The controller, and its answer to every command."""

from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import datetime
import math
from typing import Literal

from simulators.wire import Reply

from .board import ALL_OUTPUTS, Board, Outputs, now
from .clock import Clock, encode_time
from .gsm import Gsm
from .keys import Keys
from .log import SLOTS, Log
from .packets import MAX_DATA, PACKET_SIZE, RS232_RECEIVE, Deframer, Packet, parse

_DESCRIPTION, _LOG, _END_SESSION = 0x01, 0x0B, (0x0F, 2)
_LOG_PART = 50
_JUNK = b"\xa5"
_PRINTED_LENGTHS = {(0x01, 0): 12, (0x01, 1): 12, (0x02, 0): 58, (0x0E, 0): 34}


@dataclass(eq=False, kw_only=True)
class Controller(Board, Clock):
    """One controller, for a bus or a HID tree. Every field may change while it runs.

    The protocol has no error reply, so it meets a wrong request with silence.
    """

    baudrate: int = 115200

    # What the specification leaves open.
    turnaround: float = 0.002
    boot_time: float = 1.0
    pads_replies: bool = False
    padding: int = 0x00
    right_aligned: bool = False  # Implies 64 bytes, in both directions.
    printed_lengths: bool = False  # Announce the document's length, whatever follows.
    description_length: Literal[12, 16] = 12
    description_address: Literal[0, 1] = 1
    status_length: Literal[57, 58] = 58
    outputs_locked: bool = False
    locked_reply: Literal["ack", "silence"] = "ack"
    rs232_unsolicited: bool = False
    empty_slot: Literal[0x00, 0xFF] = 0xFF
    log_first_number: int = 1
    log_swaps_rails: bool = False
    log_fan_scale: int = 100

    # Plain state.
    firmware: int = 108
    board_version: int = 2
    config_version: int = 1
    log_period: int = 10
    alarm_log_period: int = 1
    analog_alarms_logged: int = 0x3F
    temperature_alarms_logged: int = 0x3F
    control_loops: int = 0
    serial: bytes | None = bytes.fromhex("0102030405060708090A")
    gsm: Gsm | None = field(default_factory=Gsm)
    keys: Keys = field(default_factory=Keys)

    # Carries unsolicited packets; without it they go ahead of the next reply.
    push: Callable[[bytes], None] | None = None

    def __post_init__(self) -> None:
        """Start powered and ready, with an empty record of what really happened."""
        Board.__post_init__(self)
        Clock.__post_init__(self)
        self.commands: list[tuple[int, int]] = []
        self.log_reads: list[int] = []
        self.rs232_sent: list[bytes] = []
        self.rs232_buffer = bytearray()
        self.reboots = 0
        self._log = Log()
        self._deframer = Deframer()
        self._ready_at = -math.inf

    @property
    def powered(self) -> bool:
        """The supply: losing it drops the outputs, and its return starts a boot."""
        return self._ready_at != math.inf

    @powered.setter
    def powered(self, on: bool) -> None:
        if not on:
            self._ready_at = math.inf
            self._move(dict.fromkeys(ALL_OUTPUTS, 0))
            self._deframer = Deframer()
            self.rs232_buffer.clear()
            self.keys.reset()
        elif not self.powered:
            self._ready_at = now() + self.boot_time

    @property
    def authenticated(self) -> bool:
        """Whether a host has proved that it knows the secret."""
        return self.keys.in_session(now())

    @property
    def log_total(self) -> int:
        """Count every log record ever made, overwritten ones included."""
        return self._log.total

    def reboot(self) -> None:
        """Restart; the clock, the log and the secret survive."""
        self.reboots += 1
        self.powered = False
        self.powered = True

    def fill_log(self, total: int, first_time: datetime, period: float) -> None:
        """Replace the log with records of the present state, `period` seconds apart."""
        self._log = Log(total, first_time, period, self._logged_state())

    def append_log(self, at: datetime | None = None) -> None:
        """Log the present state, by default under the clock's time."""
        self._log.appended.append((at or self.clock, self._logged_state()))

    def rs232_receive(self, data: bytes) -> None:
        """Take bytes from whatever hangs on the RS-232 port."""
        if now() < self._ready_at:
            return
        self.rs232_buffer += data
        if self.push:
            for unasked in self._unsolicited():
                self.push(self._encode(unasked, padded=self.pads_replies))

    def receive(self, data: bytes) -> list[Reply]:
        """Answer the requests that these bytes from a serial line complete."""
        if now() < self._ready_at:
            return []
        requests = self._deframer.feed(data, now(), right_aligned=self.right_aligned)
        return [
            reply
            for request in requests
            for reply in self._replies(request, padded=self.pads_replies)
        ]

    def receive_report(self, report: bytes) -> list[Reply]:
        """Answer one 64-byte HID report."""
        if now() < self._ready_at:
            return []
        request = parse(report, right_aligned=self.right_aligned)
        return self._replies(request, padded=True)

    def _replies(self, request: Packet, *, padded: bool) -> list[Reply]:
        self.commands.append((request.command, request.address))
        asked = request.header + request.data
        return [
            Reply(asked, self._encode(reply, padded=padded), self.turnaround)
            for reply in self._unsolicited() + self._answer(request)
        ]

    def _encode(self, reply: Packet, *, padded: bool) -> bytes:
        if self.printed_lengths:
            reply = reply._replace(
                length=_PRINTED_LENGTHS.get(reply[:2], reply.length),
                data=b"" if reply[:2] == _END_SESSION else reply.data,
            )
        filler = bytes([self.padding])
        if self.right_aligned:
            return reply.header + reply.data.rjust(MAX_DATA, filler)
        return (reply.header + reply.data).ljust(PACKET_SIZE if padded else 0, filler)

    def _answer(self, request: Packet) -> list[Packet]:
        command, address, length, data = request
        if length > MAX_DATA:
            return []
        if (command, address) == RS232_RECEIVE:
            return [self._take_rs232(length)]
        if command == _LOG:
            return [] if data else self._read_log(address)
        answer = self._act(command, address, data)
        if answer is None and not data:
            answer = self._query(command, address)
        if answer is None:
            return []
        if command == _DESCRIPTION:
            address = self.description_address
        return [Packet(command, address, len(answer), answer)]

    def _query(self, command: int, address: int) -> bytes | None:
        match command, address:
            case 0x01, 0:
                return self._description()[: self.description_length]
            case 0x02, 0:
                return self._read_status().ljust(self.status_length, _JUNK)
            case 0x04, 0:
                return self._read_clock()
            case 0x22, 0x21 if self.serial is not None:
                spread = b"".join(bytes([byte]) + _JUNK * 3 for byte in self.serial)
                return spread.ljust(MAX_DATA, _JUNK)
        return None

    def _act(self, command: int, address: int, data: bytes) -> bytes | None:
        match command, address, len(data):
            case 0x03, 0, 7:
                return self._write_outputs(data)
            case 0x05, 0, 6:
                self._write_clock(data)
                return b""
            case 0x0C, 0, _:
                self.rs232_sent.append(data)
                return data
            case 0x0E, _, _ if self.gsm:
                return self.gsm.answer(address, data, now())
            case 0x0F, _, _:
                return self.keys.answer(address, data, now())
        return None

    def _description(self) -> bytes:
        return bytes(
            [
                self.firmware,
                self.board_version,
                self.config_version,
                0,
                self.contacts_enabled,
                self.ttl_inputs_enabled,
                self.analog_enabled,
                self.temperatures_enabled,
                self.ttl_outputs_enabled,
                self.transistors_enabled,
                self.relays_enabled,
                self.fans_enabled,
                self.log_period,
                self.alarm_log_period,
                self.analog_alarms_logged,
                self.temperature_alarms_logged,
            ]
        )

    def _write_outputs(self, data: bytes) -> bytes | None:
        wanted = Outputs(data[0], data[1], data[2], tuple(data[3:]))
        self.output_writes.append(wanted)
        if self.outputs_locked and not self.authenticated:
            return b"" if self.locked_reply == "ack" else None
        self._obey(wanted)
        return b""

    def _take_rs232(self, most: int) -> Packet:
        data = bytes(self.rs232_buffer[:most])
        del self.rs232_buffer[:most]
        return Packet(*RS232_RECEIVE, len(data), data)

    def _unsolicited(self) -> list[Packet]:
        packets = []
        while self.rs232_unsolicited and self.rs232_buffer:
            packets.append(self._take_rs232(MAX_DATA))
        return packets

    def _logged_state(self) -> bytes:
        analog = self.analog
        if self.log_swaps_rails:
            analog = analog[2::-1] + analog[3:]
        loops = self.control_loops.to_bytes(4, "little")
        return self._status(analog, self.log_fan_scale) + loops

    def _read_log(self, address: int) -> list[Packet]:
        slot, part = divmod(address, 0x100)
        if part or slot >= SLOTS:
            return []
        self.log_reads.append(slot)
        record = b""
        if found := self._log.read(slot):
            ordinal, moment, state = found
            number = (self.log_first_number + ordinal) % 2**32
            date = encode_time(moment, self.clock_encoding)
            record = number.to_bytes(4, "little") + date + state
        record = record.ljust(2 * _LOG_PART, bytes([self.empty_slot]))
        return [
            Packet(_LOG, address, _LOG_PART, record[:_LOG_PART]),
            Packet(_LOG, address + 1, _LOG_PART, record[_LOG_PART:]),
        ]
