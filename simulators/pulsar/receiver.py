"""The receiver: its state, and its answer to every function."""

from dataclasses import KW_ONLY, dataclass, field
from datetime import UTC, datetime, timedelta, tzinfo
from enum import IntEnum
import random
import struct
import time
from typing import Literal

from simulators.wire import Reply

from .frames import (
    BROADCAST,
    MAX_PAYLOAD,
    SEARCH,
    Deframer,
    bcd,
    decode_date,
    encode_date,
    frame,
    with_crc,
)
from .transmitter import Message, Transmitter

_RECORD_SIZE = 14
_MAX_RECORDS = MAX_PAYLOAD // _RECORD_SIZE
_MAX_DATES = MAX_PAYLOAD // 6


class _Error(IntEnum):
    NO_SUCH_FUNCTION = 1
    BAD_LENGTH = 3
    NO_SUCH_PARAMETER = 4
    LOCKED = 5
    OUT_OF_RANGE = 6
    TOO_MANY = 8


type _Result = bytes | _Error


@dataclass(eq=False)
class Receiver:
    """One receiver. Every field may change while it runs.

    Its clock runs `clock_offset` seconds ahead of the zone's time. It keeps the UTC
    offset that held when it was made or last set, so it misses daylight saving
    changes.
    """

    address: int = 12345678
    baudrate: int = 9600
    _: KW_ONLY

    # What the specification leaves open.
    turnaround: float = 0.01
    answers_broadcast: bool = True
    answers_search: bool = True
    old_errors: bool = False  # Every error is code 0, with id 0000.
    first_block: Literal[0, 1] = 0
    before_first_block: Literal["empty", "error"] = "empty"
    records_per_block: int = _MAX_RECORDS
    list_end: Literal["empty", "error", "repeat", "wrap", "pad_00", "pad_ff"] = "empty"
    history_size: int = 100
    date_order: Literal["oldest_first", "newest_first", "shuffled"] = "oldest_first"
    dates_given: Literal["newest", "oldest"] = "newest"
    unknown_reply: Literal["error", "empty"] = "error"
    length_field: Literal["total", "fragment"] = "total"
    fragments: Literal["header_each", "header_first", "structure"] = "header_each"
    fragment_limit: int = 229
    over_limit: Literal["cut", "error"] = "cut"
    past_end: Literal["rest", "error"] = "rest"
    missing_date: bytes = b"\xff" * 6

    # Plain state.
    powered: bool = True
    zone: tzinfo = UTC
    clock_offset: float = 0.0
    clock_write: Literal["accept", "refuse", "error"] = "accept"
    version: bytes = struct.pack("<HHHBB", 260, 1, 12, 3, 0)
    parameters: dict[int, bytes] = field(default_factory=dict)
    transmitters: dict[int, Transmitter] = field(default_factory=dict)

    def __post_init__(self) -> None:
        """Start with an empty record of what really happened."""
        self.requests: list[tuple[int, bytes]] = []
        self.message_reads: list[tuple[int, datetime, int]] = []
        self.clock_writes: list[datetime] = []
        self._deframer = Deframer()
        self._random = random.Random(0)
        self._set_at = time.time()

    @property
    def clock(self) -> datetime:
        """The naive time that it shows."""
        ahead = time.time() - self._set_at + self.clock_offset
        return self._local_time_when_set() + timedelta(seconds=ahead)

    def add(self, transmitter: Transmitter) -> Transmitter:
        """List a transmitter, whether or not it has been heard."""
        self.transmitters[transmitter.address] = transmitter
        return transmitter

    def hear(
        self,
        address: int,
        body: bytes,
        at: datetime | None = None,
        rssi: int | None = None,
        vdi: int | None = None,
    ) -> Message:
        """Store a message; `rssi` and `vdi` stay as they were unless given.

        The date is a message's only key, so it replaces one of the same second.
        """
        if at and at.tzinfo:
            raise ValueError("The receiver's dates have no zone")
        at = (at or self.clock).replace(microsecond=0)
        sender = self.transmitters.get(address) or self.add(Transmitter(address))
        sender.rssi = sender.rssi if rssi is None else rssi
        sender.vdi = sender.vdi if vdi is None else vdi
        sent_at = at + timedelta(seconds=sender.clock_offset)
        message = Message(at, body, sender.rssi, sent_at if sender.sends_date else None)
        others = [other for other in sender.messages if other.at != at]
        sender.messages = [*others, message][-self.history_size :]
        return message

    def receive(self, data: bytes) -> list[Reply]:
        """Answer the requests that these bytes complete."""
        if not self.powered:
            return []
        return [
            Reply(request, reply, self.turnaround)
            for request in self._deframer.feed(data, self.address)
            if (reply := self._answer(request))
        ]

    def _answer(self, request: bytes) -> bytes | None:
        if request == SEARCH:
            found = with_crc(SEARCH[:4] + bcd(self.address))
            return found if self.answers_search else None
        if request.startswith(bcd(BROADCAST)) and not self.answers_broadcast:
            return None
        function, payload, request_id = request[4], request[6:-4], request[-4:-2]
        self.requests.append((function, payload))
        result = self._run(function, payload)
        if isinstance(result, bytes):
            return frame(self.address, function, result, request_id)
        if self.old_errors:
            return frame(self.address, 0x00, b"\0", b"\0\0")
        return frame(self.address, 0x00, bytes([result]), request_id)

    def _run(self, function: int, payload: bytes) -> _Result:
        match function, len(payload):
            case 0x04, 0:
                return encode_date(self.clock)
            case 0x05, 6:
                return self._write_clock(decode_date(payload))
            case 0x0A, 2:
                return self._parameter(int.from_bytes(payload, "little"))
            case 0x10, 4:
                return self._dates(int.from_bytes(payload, "little"))
            case 0x11, 14:
                return self._message(*struct.unpack("<IH6sH", payload))
            case 0x12, 2:
                return self._block(int.from_bytes(payload, "little") - self.first_block)
            case 0x04 | 0x05 | 0x0A | 0x10 | 0x11 | 0x12, _:
                return _Error.BAD_LENGTH
        return _Error.NO_SUCH_FUNCTION

    def _local_time_when_set(self) -> datetime:
        return datetime.fromtimestamp(self._set_at, self.zone).replace(tzinfo=None)

    def _write_clock(self, moment: datetime | None) -> _Result:
        if moment:
            self.clock_writes.append(moment)
        if self.clock_write == "error":
            return _Error.LOCKED
        if moment is None or self.clock_write == "refuse":
            return bytes(4)
        self._set_at = time.time()
        self.clock_offset = (moment - self._local_time_when_set()).total_seconds()
        return b"\1\0\0\0"

    def _parameter(self, number: int) -> _Result:
        known = {1: self.address.to_bytes(4, "little"), 2: self.version}
        value = (known | self.parameters).get(number)
        if value is None:
            return _Error.NO_SUCH_PARAMETER
        return value + bytes(
            self._random.randint(1, 255) for _ in range(8 - len(value))
        )

    def _block(self, index: int) -> _Result:
        if index < 0:
            return b"" if self.before_first_block == "empty" else _Error.OUT_OF_RANGE
        size = min(self.records_per_block, _MAX_RECORDS)
        senders = list(self.transmitters.values())
        blocks = max(1, -(-len(senders) // size))
        if self.list_end == "repeat":
            index = min(index, blocks - 1)
        elif self.list_end == "wrap":
            index %= blocks
        block = b"".join(map(self._record, senders[index * size : (index + 1) * size]))
        if self.list_end in ("pad_00", "pad_ff"):
            filler = b"\0" if self.list_end == "pad_00" else b"\xff"
            return block.ljust(size * _RECORD_SIZE, filler)
        return _Error.OUT_OF_RANGE if not block and self.list_end == "error" else block

    def _record(self, sender: Transmitter) -> bytes:
        date = encode_date(sender.messages[-1].at) if sender.messages else b"\xff" * 6
        return struct.pack("<IHH", sender.address, sender.rssi, sender.vdi) + date

    def _unknown(self) -> _Result:
        return b"" if self.unknown_reply == "empty" else _Error.OUT_OF_RANGE

    def _dates(self, address: int) -> _Result:
        if address not in self.transmitters:
            return self._unknown()
        dates = [message.at for message in self.transmitters[address].messages]
        newest = self.dates_given == "newest"
        dates = dates[-_MAX_DATES:] if newest else dates[:_MAX_DATES]
        if self.date_order == "newest_first":
            dates.reverse()
        elif self.date_order == "shuffled":
            self._random.shuffle(dates)
        return b"".join(map(encode_date, dates))

    def _message(self, address: int, offset: int, date: bytes, wanted: int) -> _Result:
        if (at := decode_date(date)) is None:
            return self._unknown()
        self.message_reads.append((address, at, offset))
        sender = self.transmitters.get(address)
        for message in sender.messages if sender else ():
            if message.at == at:
                return self._fragment(message, offset, wanted)
        return self._unknown()

    def _fragment(self, message: Message, offset: int, wanted: int) -> _Result:
        whole = message.body
        header = self._header(message, len(whole))
        if self.fragments == "structure":
            whole = header + whole
        limit = min(self.fragment_limit, MAX_PAYLOAD - len(header))
        if wanted > limit and self.over_limit == "error":
            return _Error.TOO_MANY
        if offset + wanted > len(whole) and self.past_end == "error":
            return _Error.OUT_OF_RANGE
        data = whole[offset : offset + min(wanted, limit)]
        if self.fragments == "structure" or (
            self.fragments == "header_first" and offset
        ):
            return data
        if self.length_field == "fragment":
            header = self._header(message, len(data))
        return header + data

    def _header(self, message: Message, length: int) -> bytes:
        sent = encode_date(message.sent_at) if message.sent_at else self.missing_date
        return encode_date(message.at) + sent + struct.pack("<HH", message.rssi, length)
