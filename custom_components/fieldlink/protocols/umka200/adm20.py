"""The ADM20 commands that the reader also takes: plain ASCII in the data field."""

import struct

from .framing import Command
from .models import Adm20Beacon, Card, Technology

_RFID = b"RFID"
_LENGTH_125 = 9
_LENGTH_1356 = 17
_BEACON = struct.Struct("<IIBHBB")
# By bits 7 and 6 of ATQA. Zeros are never stripped: an id may end in 00.
_UID_SIZES = (4, 7, 10, 10)
# Up to the end of ATQA and SAK.
_SHOWN_OF_CARD = 9


def _acknowledged(name: str, data: bytes) -> Command[None]:
    return Command(name, data, (b"ACK",), (3,), lambda _: None, is_write=True)


def _card(data: bytes) -> Card | None:
    """How the reader says "no card" is unpublished: zeros, or something short."""
    body = data[len(_RFID) :]
    if len(data) == _LENGTH_125 and any(body[2:]):
        return Card(Technology.RFID_125, body)
    if len(data) == _LENGTH_1356:
        atqa, sak = struct.unpack_from("<HB", body)
        uid = body[3 : 3 + _UID_SIZES[atqa >> 6 & 3]]
        if any(uid):
            return Card(Technology.RFID_1356, uid, atqa, sak)
    return None


def _card_command(name: str, data: bytes, *lengths: int) -> Command[Card | None]:
    # A short reply counts only as far as it spells the word; 7 and 8 are requests.
    short = (0, len(_RFID), 5, 6)
    return Command(name, data, (_RFID,), short + lengths, _card, shown=_SHOWN_OF_CARD)


def _beacon(data: bytes) -> Adm20Beacon | None:
    if len(data) < _BEACON.size or not any(data[:4]):
        return None
    return Adm20Beacon(*_BEACON.unpack(data))


PING = Command("adm20_ping", b"PING", (b"OK",), (2,), lambda _: None)
CLEAR_BEACONS = _acknowledged("adm20_clear_beacons", b"TC")
TAKE_BEACON = Command("adm20_take_beacon", b"LG", (b"",), range(14), _beacon)
TAKE_CARD = _card_command("adm20_take_card", b"RFID", _LENGTH_125, _LENGTH_1356)
TAKE_CARD_125 = _card_command("adm20_take_card_125", b"RFID125", _LENGTH_125)
TAKE_CARD_1356 = _card_command("take_card_1356", b"RFID1356", _LENGTH_125, _LENGTH_1356)
GET_INPUT_CODE = Command(
    "adm20_get_input",
    b"IN1G",
    (b"IN1C",),
    (6,),
    lambda data: int.from_bytes(data[4:], "little"),
)


def set_output(on: bool) -> Command[None]:
    """Switch the output."""
    return _acknowledged("adm20_set_output", b"OUT1E" if on else b"OUT1D")


def set_address(address: int) -> Command[None]:
    """Store a bus address, which applies after a reboot."""
    return _acknowledged("adm20_set_address", b"SETADDR" + bytes((address,)))
