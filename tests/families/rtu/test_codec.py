from contextlib import suppress

from hypothesis import given, strategies as st
import pytest

from custom_components.fieldlink.links.errors import ProtocolError
from custom_components.fieldlink.protocols.rtu import framing, records
from custom_components.fieldlink.protocols.rtu.parameters import by_number
from custom_components.fieldlink.protocols.rtu.xtea import Xtea
from simulators.rtu import Logger, xtea_encrypt

VECTORS = "rtu.json"
CIPHER = Xtea(b"yuyuyuyuopopopop")


def built(record):
    if record["data_id"] == 1:
        return records.write(record["param"], bytes.fromhex(record["hex"]))
    if record["data_id"] == 5:
        data = bytes.fromhex(record["data"])
        return records.serial_request(record["packet_id"], record["timeout_ms"], data)
    is_archive = record["data_id"] == 4
    return records.acknowledgement(
        records.Archive(record["packet"], [], b"")
        if is_archive
        else records.Telemetry({})
    )


def test_vector(vector):
    frame, meaning = bytes.fromhex(vector["hex"]), vector["meaning"]
    cipher, (wanted,) = Xtea(vector["key"].encode()), meaning["records"]
    if vector["direction"] == "server_to_device":
        assert framing.pack(meaning["imei"], cipher, built(wanted)) == frame
        return
    (body,) = framing.Splitter().feed(frame)
    imei, ciphertext = framing.unpack(body)
    plain = framing.decrypt(cipher, ciphertext)
    assert (imei, plain.hex()) == (meaning["imei"], vector["plain_hex"][:-4])
    (record,) = records.parse(plain)
    if "params" in wanted:
        assert list(record.parameters) == [row["param"] for row in wanted["params"]]
        for row in wanted["params"]:
            raw = record.parameters[row["param"]]
            assert raw.hex() == row["hex"]
            if not isinstance(row["value"], list):
                assert by_number(row["param"]).decode(raw) == row["value"]
    elif "events" in wanted:
        assert record.number == wanted["packet"]
        assert [(e.code, e.stamp, e.items) for e in record.events] == [
            (
                e["code"],
                e["time"],
                {f"counter_{i['type'] + 1}": i["value"] for i in e["items"]},
            )
            for e in wanted["events"]
        ]
    else:
        assert (record.topic[1], record.value.hex()) == (
            wanted["packet_id"],
            wanted["data"],
        )


@given(
    st.binary(min_size=16, max_size=16),
    st.lists(
        st.sampled_from([b"\xff" * 8, bytes(8)]) | st.binary(min_size=8, max_size=8)
    ),
)
def test_lanes_equal_one_block_at_a_time(key, blocks):
    data = b"".join(blocks)
    assert Xtea(key).encrypt(data) == xtea_encrypt(key, data)
    assert Xtea(key).decrypt(xtea_encrypt(key, data)) == data


@given(
    st.integers(0, 10**15 - 1) | st.just(0xC4C1C0C2C4C4),
    st.lists(st.binary(min_size=1, max_size=60), min_size=1, max_size=4),
    st.integers(1, 50),
)
def test_any_split_of_a_stream_gives_the_same_frames(number, payloads, size):
    imei, splitter = f"{number:015}", framing.Splitter()
    stream = b"\xc2\xc0junk".join(framing.pack(imei, CIPHER, data) for data in payloads)
    bodies = [
        b
        for at in range(0, len(stream), size)
        for b in splitter.feed(stream[at : at + size])
    ]
    opened = [
        (who, framing.decrypt(CIPHER, text))
        for who, text in map(framing.unpack, bodies)
    ]
    assert [(who, data.rstrip(b"\0")) for who, data in opened] == [
        (imei, data.rstrip(b"\0")) for data in payloads
    ]


@given(st.integers(0, 12), st.binary(max_size=80))
def test_arbitrary_bytes_raise_only_our_own_error(data_id, data):
    with suppress(ProtocolError):
        framing.decrypt(CIPHER, framing.unpack(data)[1])
    assert bool(records.parse(bytes([data_id]) + data)) == bool(data_id)


def test_what_newer_firmware_adds_costs_nothing_else():
    unknown_code = bytes.fromhex("63 01000000 02 aabb")
    unknown_item = bytes.fromhex("01 02000000 08 00 05000000 f0 0102")
    known = bytes.fromhex("01 03000000 07 21 09 01 06000000")
    (archive,) = records.parse(b"\3\7" + unknown_code + unknown_item + known + b"\1\2")
    assert [event.raw for event in archive.events] == [
        unknown_code,
        unknown_item,
        known,
    ]
    assert [event.items for event in archive.events] == [
        {},
        {"counter_1": 5},
        {"changed_input": 9, "counter_2": 6},
    ]
    assert archive.unparsed == b"\1\2"


@pytest.mark.parametrize("variant", [{}, {"model": "rtu602"}, {"nbiot": True}])
def test_the_table_agrees_with_the_simulator_on_every_size(variant):
    for number, raw in Logger(**variant).params.items():
        if number < 180 and number not in (126, 130):
            assert by_number(number).size == len(raw), number
