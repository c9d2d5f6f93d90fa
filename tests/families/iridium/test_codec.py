from contextlib import suppress

from hypothesis import given, strategies as st
import pytest

from custom_components.fieldlink.links.errors import ProtocolError
from custom_components.fieldlink.protocols.iridium import packets, replies
from custom_components.fieldlink.protocols.iridium.carrier import Carrier, Framing
from custom_components.fieldlink.protocols.iridium.ciphers import CipherId, Envelope
from custom_components.fieldlink.protocols.iridium.kuznyechik import Kuznyechik
from custom_components.fieldlink.protocols.iridium.messages import Kind
from custom_components.fieldlink.protocols.iridium.packets import Packet
from custom_components.fieldlink.protocols.iridium.units import UNITS
from custom_components.fieldlink.protocols.iridium.values import Cursor

OCTET = st.integers(1, 255)
PACKETS = st.tuples(st.binary(min_size=2, max_size=253), OCTET, st.none() | OCTET).map(
    lambda fields: Packet(*fields)
)


def test_the_example_of_gost_r_34_12_2015():
    cipher = Kuznyechik(
        bytes.fromhex(
            "8899aabbccddeeff0011223344556677fedcba98765432100123456789abcdef"
        )
    )
    plain = bytes.fromhex("1122334455667700ffeeddccbbaa9988")
    assert cipher.encrypt(plain).hex() == "7f679d90bebc24305a468d42b9d4edcd"
    assert cipher.decrypt(cipher.encrypt(plain)) == plain


@given(
    st.sampled_from([(CipherId.KUZNYECHIK, 32), (CipherId.AES, 16)]),
    st.binary(max_size=236),
)
def test_an_envelope_opens_only_with_its_key(cipher, message):
    kind, size = cipher
    sealed = Envelope(kind, b"k" * size).seal(message)
    assert (Envelope(kind, b"k" * size).open(sealed), len(sealed) <= 240) == (
        message,
        True,
    )
    with pytest.raises(ProtocolError):
        Envelope(kind, b"x" * size).open(sealed)


@given(
    st.sampled_from([Framing.GATEWAY, Framing.PACKETS, Framing.CENTRALISED]),
    st.lists(PACKETS, min_size=1, max_size=3),
    st.integers(1, 80),
)
def test_any_split_of_a_stream_gives_the_same_packets(framing, sent, size):
    sender, receiver, received = Carrier(framing), Carrier(framing), []
    stream = b"".join(chunk for packet in sent for chunk in sender.writes(packet))
    for chunk in (stream[at : at + size] for at in range(0, len(stream), size)):
        if framing is Framing.CENTRALISED:
            received += receiver.feed_central(chunk)
        else:
            received += map(packets.decode, receiver.feed(chunk, 0))
    assert [(p.body, p.destination) for p in received] == [
        (p.body, p.destination) for p in sent
    ]


@given(st.integers(0, 15), st.binary(min_size=20, max_size=20))
def test_a_value_survives_a_round_trip(kind, payload):
    with suppress(ProtocolError):
        value = Cursor(bytes([0x80 | kind, 3, 0]) + payload).value()
        again = Cursor(value.encode()).value()
        assert again == value or repr(again) == repr(value)


@given(st.binary(max_size=80), st.sampled_from(list(Kind)))
def test_arbitrary_bytes_raise_only_our_own_error(data, kind):
    readers = (
        packets.decode,
        replies.found,
        replies.info,
        replies.value,
        replies.variable_set,
        lambda body: replies.listed(kind, b"\2" + body),
        lambda body: replies.description(kind, body),
        lambda body: list(Carrier(Framing.CENTRALISED).feed_central(b"\x77" + body)),
    )
    for read in readers:
        with suppress(ProtocolError):
            read(data)
    splitter = packets.BusSplitter()
    splitter.feed((b"\x75" + data) * 20)
    assert len(splitter.unfinished) <= packets.MAX_PACKET


def test_the_unit_ids_that_the_notes_spell_out():
    wanted = {
        105: "ppt",
        443: "bbl",
        713: "GHz",
        850: "kn",
        908: "m³/h",
        943: "L/min",
        971: "bbl/h",
        1040: "lb/h",
        1116: "T",
        1143: "°",
        1713: "%",
        1726: "N/m",
        1736: "W/(m²·K)",
    }
    assert {number: UNITS[number] for number in wanted} == wanted
