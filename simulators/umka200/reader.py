"""The reader: its state, and its answer to every native and ADM20 command."""

import asyncio
from dataclasses import KW_ONLY, dataclass, field
from enum import IntEnum
import math
import struct
from typing import Literal

from simulators.wire import Reply

from .cards import UID_SIZES, CardTable, Presentation, Technology, describe_1356
from .frames import NATIVE, Deframer, frame
from .radio import Radio, RadioTag

type Command = tuple[int, int] | str
type Version = tuple[int, int, int]

_SPEEDS = (9600, 19200, 115200)
_SAMPLE_KEY = bytes.fromhex("2B7E151628AED2A6ABF7158809CF4F3C")
_MESSAGE_HEADER_SIZE = 18

_VERSION, _RADIO_TAG, _IBUTTON = (0x01, 0x00), (0x04, 0x03), (0x07, 0x00)
_WRITES: set[Command] = {
    (0x02, 0x00),
    *((0x03, sub) for sub in range(0x0F) if sub not in (0x01, 0x04)),
    *((0x04, 0x00), (0x04, 0x02), (0x05, 0x01), (0x05, 0x02)),
    *((0x06, 0x00), (0x06, 0x01), "OUT1E", "OUT1D", "SETADDR", "TC"),
}


class _Status(IntEnum):
    OK = 0x00
    WRONG_SPEED = 0x01
    WRITE_ERROR = 0x04
    RUNNING = 0x05
    TIMEOUT = 0x06
    DEFAULT_DATA = 0x07
    NO_DATA = 0x09


type _Result = tuple[_Status, bytes]

_DONE: _Result = (_Status.OK, b"")


@dataclass
class LlsSlot:
    """What the reader offers at one extra LLS address."""

    address: int = 0
    source: int = 0
    format: int = 0


@dataclass(eq=False)
class Reader:
    """One UMKa200. Every field but `table_size` may change while it runs.

    It stays silent on a bad checksum, an unknown command or wrong arguments.
    """

    address: int = 1
    baudrate: int = 19200
    serial: str = "11111111"
    dev_eui: bytes = bytes.fromhex("000000000B0B0457")
    _: KW_ONLY

    # What the specification leaves open.
    turnaround: float = 0.002
    boot_time: float = 1.0
    table_size: int = 16
    repeats_held_card: bool = True
    repeat_interval: float = 0.2
    sticky_tables: bool = False
    reply_shape: Literal["regular", "printed", "alternate"] = "regular"
    empty_reply: Literal["zeros", "short", "silence"] = "zeros"
    settings_apply: Literal["at_once", "after_reboot"] = "after_reboot"

    # Ailments.
    default_data: bool = False
    write_error: bool = False
    unsupported: set[Command] = field(default_factory=set)

    # Plain state.
    firmware: Version = (0, 4, 4)
    update: Version | None = None
    bootloader: Version = (4, 3, 0)
    input_set: bool = False
    pull_up: bool = True
    supply_code: int = 1229  # 12 V
    lls_source: int = 0
    lls_format: int = 0
    lls_slots: list[LlsSlot] = field(
        default_factory=lambda: [LlsSlot() for _ in range(3)]
    )
    app_key: bytes = _SAMPLE_KEY
    app_session_key: bytes = _SAMPLE_KEY
    network_session_key: bytes = _SAMPLE_KEY

    def __post_init__(self) -> None:
        """Start powered and ready, with an empty record of what really happened."""
        self.presentations: list[Presentation] = []
        self.output_history: list[tuple[float, bool]] = []
        self.writes: list[bytes] = []
        self.reboots = 0
        self._tables = {kind: CardTable(self.table_size) for kind in UID_SIZES}
        self._radio = Radio(self.table_size)
        self._deframer = Deframer()
        self._output_on = False
        self._ready_at = -math.inf
        self._new_address: int | None = None
        self._new_baudrate: int | None = None

    @property
    def radio_tags(self) -> dict[bytes, RadioTag]:
        """The tags that exist, by DevEUI."""
        return self._radio.tags

    @radio_tags.setter
    def radio_tags(self, tags: dict[bytes, RadioTag]) -> None:
        self._radio.tags = tags

    @property
    def output_on(self) -> bool:
        """The output, each change of which goes into `output_history`."""
        return self._output_on

    @output_on.setter
    def output_on(self, on: bool) -> None:
        if on != self._output_on:
            self._output_on = on
            self.output_history.append((_now(), on))

    @property
    def powered(self) -> bool:
        """The supply: losing it drops the output, and its return starts a boot."""
        return self._ready_at != math.inf

    @powered.setter
    def powered(self, on: bool) -> None:
        if not on:
            self.output_on = False
            self._ready_at = math.inf
        elif not self.powered:
            self._boot()

    def present(self, technology: Technology, uid: bytes) -> None:
        """Tap a card, which makes one entry."""
        self._record(technology, uid, held=False)
        if self._catch_up():
            self._tables[technology].entries.append(uid)

    def hold(self, technology: Technology, uid: bytes) -> None:
        """Leave a card on the reader, in place of any other of its technology."""
        self._record(technology, uid, held=True)
        self._catch_up()
        self._tables[technology].hold(uid, _now())
        self._catch_up()

    def release(self, technology: Technology) -> None:
        """Take the held card away; an entry that it made stays until it is read."""
        self._catch_up()
        self._tables[technology].hold(None, _now())

    def receive(self, data: bytes) -> list[Reply]:
        """Answer the requests that these bytes complete."""
        # A request may change the address, but its reply still bears the old one.
        address = self.address
        if not self._catch_up():
            return []
        return [
            Reply(frame(address, request), reply, self.turnaround)
            for request in self._deframer.feed(data, address)
            if _now() >= self._ready_at and (reply := self._answer(address, request))
        ]

    def _record(self, technology: Technology, uid: bytes, *, held: bool) -> None:
        if len(uid) not in UID_SIZES[technology]:
            raise ValueError(f"No {technology} id has {len(uid)} bytes")
        self.presentations.append(Presentation(_now(), technology, uid, held))

    def _catch_up(self) -> bool:
        """Bring the tables up to the present, and say whether the reader is awake."""
        if (now := _now()) < self._ready_at:
            return False
        interval = self.repeat_interval if self.repeats_held_card else None
        for table in self._tables.values():
            table.catch_up(now, interval)
        self._radio.catch_up(now)
        return True

    def _boot(self) -> None:
        self._ready_at = _now() + self.boot_time
        self.output_on = False
        for table in self._tables.values():
            table.restart(self._ready_at)
        self._radio.restart(self._ready_at)
        self._adopt_line_settings()

    def _adopt_line_settings(self) -> None:
        self.baudrate, self.address = self._stored_line_settings()
        self._new_baudrate = self._new_address = None

    def _stored_line_settings(self) -> tuple[int, int]:
        address = self.address if self._new_address is None else self._new_address
        return self._new_baudrate or self.baudrate, address

    def _answer(self, address: int, request: bytes) -> bytes | None:
        command, arguments = _parse(request)
        if command in _WRITES:
            self.writes.append(request)
        if command in self.unsupported:
            return None
        if isinstance(command, str):
            data = self._adm20(command, arguments)
            return None if data is None else frame(address, data)
        if arguments:
            result = self._native_setting(command, arguments)
        else:
            result = self._native_query(command) or self._native_action(command)
        return self._native_frame(address, command, *result) if result else None

    def _native_frame(
        self, address: int, command: tuple[int, int], status: _Status, payload: bytes
    ) -> bytes:
        head = NATIVE + bytes([command[0] | 0x80, command[1]])
        data = head + bytes([status]) + payload
        doubtful = payload and command in (_VERSION, _RADIO_TAG, _IBUTTON)
        if not doubtful or self.reply_shape == "regular":
            return frame(address, data)
        if self.reply_shape == "printed":
            return frame(address, data, len(data) - 1)
        return frame(address, data[:-1] if command == _RADIO_TAG else head + payload)

    def _native_query(self, command: tuple[int, int]) -> _Result | None:
        match command:
            case (0x01, 0x00):
                firmware = b"\x00\xc8" + bytes(self.firmware)
                update = b"\x00\xc8" + bytes(self.update) if self.update else bytes(5)
                return _Status.OK, firmware + update + bytes((0, 0, *self.bootloader))
            case (0x04, 0x01):
                return self._message_status()
            case (0x05, 0x00):
                return _Status.OK, _flag(self.input_set) + _flag(self.pull_up)
            case (0x06, 0x02):
                return _Status.OK, _flag(self.output_on)
            case (0x08, 0x02):
                return _Status.OK, self.supply_code.to_bytes(4)
        return self._stored_data(command)

    def _stored_data(self, command: tuple[int, int]) -> _Result | None:
        stored = _Status.DEFAULT_DATA if self.default_data else _Status.OK
        match command:
            case (0x03, 0x01):
                return stored, struct.pack(">IB", *self._stored_line_settings())
            case (0x03, 0x04):
                return stored, bytes([self.lls_source, self.lls_format])
            case (0x03, 0x0F):
                slots = [(s.address, s.source, s.format) for s in self.lls_slots]
                return stored, b"".join(map(bytes, slots))
            case (0x08, 0x00):
                keys = self.app_key + self.app_session_key + self.network_session_key
                return stored, self.dev_eui + keys
            case (0x08, 0x01):
                return stored, self.dev_eui + struct.pack("8s", self.serial.encode())
        return None

    def _message_status(self) -> _Result:
        outcome = self._radio.outcome(_now())
        if isinstance(outcome, bytes):
            return _Status.OK, len(outcome).to_bytes(2) + outcome
        return _Status.RUNNING if outcome == "running" else _Status.TIMEOUT, bytes(2)

    def _native_action(self, command: tuple[int, int]) -> _Result | None:
        match command:
            case (0x02, 0x00):
                self.reboots += 1
                self._boot()
            case (0x04, 0x03):
                tag = self._radio.take()
                return _entry(tag.native_record() if tag else None)
            case (0x05, 0x01 | 0x02 as sub):
                self.pull_up = sub == 0x01
            case (0x06, 0x00 | 0x01 as sub):
                self.output_on = sub == 0x01
            case (0x07, 0x00):
                return _entry(self._tables["ibutton"].take(sticky=self.sticky_tables))
            case (0x09, 0x00):
                return _entry(self._tables["rfid_125"].take(sticky=self.sticky_tables))
            case _:
                return None
        return _DONE

    def _native_setting(
        self, command: tuple[int, int], arguments: bytes
    ) -> _Result | None:
        if command not in _WRITES:
            return None
        group, sub = command
        if group == 0x04 and len(arguments) >= _MESSAGE_HEADER_SIZE:
            self._radio.transmit(arguments, _now(), at_once=sub == 0x02)
            return _DONE
        # The printed length of these two requests suggests a trailing zero.
        if sub in (0x03, 0x05) and arguments[1:] == b"\0":
            arguments = arguments[:1]
        if group != 0x03 or len(arguments) != (4 if sub == 0x00 else 1):
            return None
        value = int.from_bytes(arguments)
        if sub == 0x00 and value not in _SPEEDS:
            return _Status.WRONG_SPEED, b""
        if self.write_error:
            return _Status.WRITE_ERROR, b""
        self._store(sub, value)
        return _DONE

    def _store(self, sub: int, value: int) -> None:
        at_once = self.settings_apply == "at_once"
        match sub:
            case 0x00 if at_once:
                self.baudrate, self._new_baudrate = value, None
            case 0x00:
                self._new_baudrate = value
            case 0x02 if at_once:
                self.address, self._new_address = value, None
            case 0x02:
                self._new_address = value
            case 0x03:
                self.lls_source = value
            case 0x05:
                self.lls_format = value
            case _:
                setting, slot = divmod(sub - 0x06, 3)
                name = ("address", "source", "format")[setting]
                setattr(self.lls_slots[slot], name, value)

    def _adm20(self, command: str, arguments: bytes) -> bytes | None:
        match command:
            case "PING":
                return b"OK"
            case "IN1G":
                return b"IN1C" + _flag(self.input_set) * 2
            case "TC":
                self._radio.entries.clear()
            case "OUT1E" | "OUT1D":
                self.output_on = command == "OUT1E"
            case "SETADDR" if len(arguments) == 1:
                # ACK is the only reply there is, so a failed write goes unreported.
                if not self.write_error:
                    self._new_address = arguments[0]
            case _:
                return self._adm20_entry(command)
        return b"ACK"

    def _adm20_entry(self, command: str) -> bytes | None:
        low, high = self._tables["rfid_125"], self._tables["rfid_1356"]
        match command:
            case "LG":
                tag = self._radio.take()
                return tag.adm20_record() if tag else self._nothing(b"", 13)
            case "RFID125":
                uid = low.take()
                return b"RFID" + uid if uid else self._nothing(b"RFID", 5)
            case "RFID1356":
                uid = high.take(sticky=self.sticky_tables)
                if uid is None:
                    return self._nothing(b"RFID", 13)
                return b"RFID" + describe_1356(uid)
            case "RFID":
                if uid := low.take():
                    return b"RFID" + uid
                uid = high.take()
                return b"RFID" + (describe_1356(uid) if uid else bytes(5))
        return None

    def _nothing(self, prefix: bytes, size: int) -> bytes | None:
        replies = {"zeros": prefix + bytes(size), "short": prefix, "silence": None}
        return replies[self.empty_reply]


def _now() -> float:
    return asyncio.get_running_loop().time()


def _parse(request: bytes) -> tuple[Command, bytes]:
    if request.startswith(NATIVE) and len(request) >= 3:
        return (request[1], request[2]), request[3:]
    if request.startswith(b"SETADDR"):
        return "SETADDR", request.removeprefix(b"SETADDR")
    return request.decode("latin-1"), b""


def _flag(on: bool) -> bytes:
    return b"\xff" if on else b"\x00"


def _entry(payload: bytes | None) -> _Result:
    return (_Status.OK, payload) if payload else (_Status.NO_DATA, b"")
