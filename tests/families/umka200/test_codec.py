from contextlib import suppress

from hypothesis import given, strategies as st
import pytest

from custom_components.fieldlink.links.errors import ProtocolError, RefusedError
from custom_components.fieldlink.links.receiver import Receiver
from custom_components.fieldlink.protocols.umka200 import adm20, native
from custom_components.fieldlink.protocols.umka200.framing import Addressed
from custom_components.fieldlink.protocols.umka200.models import Identity
from simulators.umka200 import frame

from .test_vectors import COMMANDS


def receive(command, *chunks):
    request, receiver = Addressed(1, command), Receiver()
    receiver.expect(request)
    for chunk in chunks:
        if reply := receiver.feed(chunk):
            return request.decode(reply)
    return request.decode(reply) if (reply := receiver.settle()) else "no reply"


@given(st.binary(min_size=4, max_size=4).filter(any), st.integers(0, 18), st.booleans())
def test_a_card_survives_any_split_and_an_echo(uid, cut, echo):
    stream = frame(1, b"\xc8\x09\x00") * echo + frame(1, b"\xc8\x89\x00\x00\x75" + uid)
    card = receive(native.TAKE_CARD_125, stream[:cut], stream[cut:])
    assert card.uid == b"\x75" + uid


@pytest.mark.parametrize("last", range(256))
def test_an_overlong_ibutton_reply_is_never_cut_short(last):
    """One of these has the checksum 00, and so passes a byte early."""
    body = bytes([1, 7, 0xC8, 0x87, 0, 0, 0x01, 0xD7, 0xA3, last])
    printed = body + bytes([frame(1, body[2:])[-1] ^ 8 ^ 7])
    card = receive(native.TAKE_IBUTTON, printed[:-1], printed[-1:])
    assert card.uid == body[6:]


@pytest.mark.parametrize(
    ("field", "uid"),
    [
        ("040008 11223300", "11223300"),
        ("440000 04BD1742CE2000", "04BD1742CE2000"),
        ("840000 " + "AB" * 10, "AB" * 10),
    ],
)
def test_atqa_gives_the_uid_size(field, uid):
    data = (b"RFID" + bytes.fromhex(field)).ljust(17, b"\0")
    assert receive(adm20.TAKE_CARD_1356, frame(1, data)).uid == bytes.fromhex(uid)


@pytest.mark.parametrize(
    ("command", "data"),
    [
        (adm20.TAKE_CARD, b"RFID" + bytes(5)),
        (adm20.TAKE_CARD_1356, b"RFID" + bytes(13)),
        (adm20.TAKE_CARD_125, b"RFID"),
        (adm20.TAKE_BEACON, bytes(13)),
        (adm20.TAKE_BEACON, b""),
        (native.TAKE_CARD_125, b"\xc8\x89\x00\x00" + bytes(5)),
    ],
)
def test_zeros_and_short_replies_mean_nothing(command, data):
    assert receive(command, frame(1, data)) is None


@pytest.mark.parametrize("command", COMMANDS.values(), ids=COMMANDS)
def test_an_echo_is_no_reply(command):
    assert receive(command, Addressed(1, command).frame) == "no reply"


@pytest.mark.parametrize(
    ("identity", "unique"),
    [
        (Identity(b"\1" * 8, "18020097", False), "18020097"),
        (Identity(b"\1" * 8, "18020097", True), None),
        (Identity(b"\1" * 8, "00000000", False), "0101010101010101"),
        (Identity(b"\xff" * 8, "<b>{{", False), None),
    ],
)
def test_only_a_real_number_is_an_identity(identity, unique):
    assert identity.unique == unique


@given(st.sampled_from(list(COMMANDS.values())), st.data())
def test_any_well_framed_reply_decodes_or_raises_our_own_error(command, data):
    length = data.draw(
        st.sampled_from([n for n in range(256) if n in command.reply_lengths])
    )
    junk = data.draw(st.binary(min_size=length, max_size=length))
    status = data.draw(st.sampled_from([b"", b"\0"]))
    field = (command.reply_starts[0] + status + junk)[:length]
    request, reply = Addressed(1, command), frame(1, field)
    assert request.reply_size(reply, True) in (-1, len(reply))
    with suppress(ProtocolError, RefusedError):
        request.decode(reply)
