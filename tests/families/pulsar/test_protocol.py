from contextlib import suppress
from datetime import datetime
import struct

from hypothesis import given, strategies as st
import pytest

from custom_components.fieldlink.links.endpoint import Endpoint
from custom_components.fieldlink.links.errors import ProtocolError, RefusedError
from custom_components.fieldlink.links.line import Line
from custom_components.fieldlink.links.receiver import Receiver as LineReceiver
from custom_components.fieldlink.links.station import Station
from custom_components.fieldlink.protocols.pulsar import records
from custom_components.fieldlink.protocols.pulsar.client import PulsarClient
from custom_components.fieldlink.protocols.pulsar.fields import propose
from custom_components.fieldlink.protocols.pulsar.framing import Call, Function
from custom_components.fieldlink.protocols.pulsar.layout import Layout
from simulators.pulsar import Transmitter, frame

from .conftest import METER, body

VECTORS = "pulsar.json"


@pytest.fixture
async def client(bus, cleanup):
    line = Line(Endpoint.parse(await bus.serve_tcp()), 9600)
    cleanup.push_async_callback(line.close)
    return PulsarClient(Station(line, 5), "12345678")


def test_vector(vector):
    data, meaning = bytes.fromhex(vector["hex"]), vector["meaning"]
    payload, request_id = (bytes.fromhex(meaning[k]) for k in ("payload_hex", "id_hex"))
    call = Call(meaning["address"], Function(meaning["function"]), payload, request_id)
    if vector["direction"] == "host_to_device":
        assert call.frame == data
    else:
        assert call.reply_size(data, False) == meaning["length"]
        assert call.decode(data) == (meaning["address"], payload)
    if "time" in meaning:
        moment = datetime.fromisoformat(meaning["time"])
        assert (records.decode_date(payload), records.encode_date(moment)) == (
            moment,
            payload,
        )


@given(st.binary(max_size=245), st.integers(1, 60), st.booleans())
def test_a_reply_is_found_behind_other_frames_in_any_split(payload, size, echo):
    call, receiver = Call("12345678", Function.GET_LIST, b"\0\0", b"ab"), LineReceiver()
    receiver.expect(call)
    reply = frame(12345678, 0x12, payload + b"\1" * (payload == b"\0\0"), b"ab")
    strangers = (
        (12345679, 0x12, b"ab"),
        (12345678, 0x10, b"ab"),
        (12345678, 0x12, b"aa"),
    )
    stream = (
        call.frame * echo
        + b"".join(frame(a, f, b"", i) for a, f, i in strangers)
        + reply
    )
    found = [
        receiver.feed(stream[at : at + size]) for at in range(0, len(stream), size)
    ]
    assert [each for each in found if each] == [reply]


@given(st.binary(max_size=245))
def test_any_payload_decodes_or_is_refused(payload):
    for decode, size in ((records.decode_block, 14), (records.decode_dates, 6)):
        with suppress(ProtocolError):
            assert len(decode(payload)) <= len(payload) / size == len(payload) // size


@pytest.mark.parametrize("old_errors", [False, True])
async def test_an_error_reply_is_a_refusal(receiver, client, old_errors):
    receiver.old_errors = old_errors
    with pytest.raises(RefusedError) as caught:
        await client.get_parameter(77)
    assert caught.value.placeholders == {"code": "0" if old_errors else "4"}


async def test_junk_is_no_part_of_the_version(receiver, client):
    assert await client.get_version() == "260.1.12.3"
    receiver.version = b"\7\0"
    assert await client.get_version() == "7"


@pytest.mark.parametrize(
    "end", ["empty", "error", "repeat", "wrap", "pad_00", "pad_ff"]
)
@pytest.mark.parametrize(
    ("first", "before"), [(0, "empty"), (1, "empty"), (1, "error")]
)
async def test_paging_ends(receiver, client, end, first, before):
    receiver.list_end, receiver.first_block, receiver.before_first_block = (
        end,
        first,
        before,
    )
    for count in (0, 1, 17, 40):
        receiver.transmitters = {n: Transmitter(n) for n in range(1, count + 1)}
        receiver.requests.clear()
        assert list(await client.list_transmitters()) == list(receiver.transmitters)
        assert len(receiver.requests) <= count // 17 + 3


@pytest.mark.parametrize(
    "quirk",
    [
        {},
        {"past_end": "error"},
        {"fragment_limit": 50},
        {"fragment_limit": 50, "over_limit": "error"},
    ],
)
@pytest.mark.parametrize(
    "layout",
    [
        {},
        {"length_field": "fragment"},
        {"fragments": "header_first"},
        {"fragments": "structure"},
    ],
)
async def test_a_message_comes_whole(receiver, client, layout, quirk):
    vars(receiver).update(layout | quirk)
    for size in (9, 0, 1, 229, 230, 600):
        sent = receiver.hear(METER, bytes(n % 251 for n in range(size)))
        message = await client.get_message(METER, sent.at)
        assert (message.body, message.received_at) == (sent.body, sent.at)
    assert await client.get_message(1, sent.at) is None


@pytest.mark.parametrize(
    ("data", "dial", "last_digit", "layout"),
    [
        (body(123456), 123.456, 0.001, Layout(3, "u32", "little", 0.001)),
        (body(123456), 123, 1, Layout(3, "u32", "little", 0.001)),
        (body(123456), 123.9, 0.1, Layout(3, "u32", "little", 0.001)),
        (
            b"\xee" + struct.pack("<f", 88.125),
            88.125,
            0.001,
            Layout(1, "f32", "little", 1),
        ),
        (bytes.fromhex("ee00431795"), 4317.95, 0.01, Layout(1, "bcd8", "big", 0.01)),
    ],
)
def test_the_best_proposal(data, dial, last_digit, layout):
    assert propose([data], dial, last_digit)[0] == layout


def test_a_number_that_has_fallen_is_proposed_last():
    bodies = [struct.pack("<HH", *pair) for pair in ((9000, 4980), (5000, 4990))]
    assert [
        layout.offset for layout in propose(bodies, 5000, 1) if layout.type == "u16"
    ][:2] == [2, 0]


def test_what_is_no_number_is_unknown():
    for name, data in (("u32", b"abc"), ("bcd6", b"\x1a\0\0"), ("f32", b"\xff" * 4)):
        assert Layout(0, name, "little", 1).value(data) is None
