"""The output of the vendor's own code."""

import pytest

from custom_components.fieldlink.protocols.iridium import (
    can_frames,
    messages as m,
    packets,
    replies,
)
from custom_components.fieldlink.protocols.iridium.ciphers import (
    CipherId,
    Envelope,
    cbc_encrypt,
)
from custom_components.fieldlink.protocols.iridium.kuznyechik import Kuznyechik
from custom_components.fieldlink.protocols.iridium.messages import Kind, Message
from custom_components.fieldlink.protocols.iridium.values import (
    Range,
    Time,
    Value,
    ValueType,
)

VECTORS = "iridium.json"
raw = bytes.fromhex


def time_of(fields):
    halves = (("year", "month", "day"), ("hour", "minute", "second", "ms", "dow"))
    return Time(
        *(
            tuple(fields[k] for k in keys) if keys[0] in (fields or {}) else None
            for keys in halves
        )
    )


def value_of(meaning):
    kind, data = ValueType[meaning["type"].upper()], meaning.get("value")
    readers = {
        ValueType.STRING: lambda: (
            raw(meaning["partial_utf8_hex"]) if data is None else data.encode()
        ),
        ValueType.BYTES: lambda: raw(data),
        ValueType.TIME: lambda: time_of(data),
    }
    return Value(kind, readers.get(kind, lambda: data)())


def range_of(meaning):
    kind = ValueType[meaning["type"].upper()]
    limits = [meaning.get(key) for key in ("min", "max", "step")]
    return Range(
        kind,
        *(map(time_of, limits) if kind is ValueType.TIME else limits),
        meaning.get("units") or 0,
    )


def point_of(d):
    variables = d.get("variables", [d["variable"]] if "variable" in d else None)
    return replies.Point(
        d["id"],
        d.get("name"),
        replies.Api(d["subdevice"], d["function"], d["group"])
        if "function" in d
        else None,
        value_of(d["value"]) if "value" in d else None,
        range_of(d["range"]) if "range" in d else None,
        None if variables is None else tuple(filter(None, variables)),
        *(
            d.get(key)
            for key in ("owner", "max_variables", "text", "write_pin", "read_pin")
        ),
    )


def request_of(header, d):
    kind, pin = Kind(header["type"]), d.get("pin") or 0
    window = (d["start"], d["count"]) if "start" in d else None
    builders = {
        (Kind.PING, Kind.SMART_API): lambda: Message(kind),
        (Kind.SEARCH,): lambda: m.search(d["mask"]),
        (Kind.INFO,): lambda: m.info(d.get("hwid")),
        (Kind.SET_ADDRESS,): lambda: m.set_address(d["hwid"], d["lid"], pin),
        (Kind.BLINK,): lambda: m.blink(d["milliseconds"], d.get("hwid")),
        (Kind.SET_VARIABLE,): lambda: m.set_variable(
            d["variable"], value_of(d["value"])
        ),
        (Kind.GET_VARIABLE,): lambda: m.get_variable(d["variable"]),
        (Kind.LIST_TAGS, Kind.LIST_CHANNELS): lambda: m.list_points(
            kind, d.get("flags"), window
        ),
        (
            Kind.DESCRIBE_TAG,
            Kind.GET_TAG,
            Kind.DESCRIBE_CHANNEL,
            Kind.GET_CHANNEL,
        ): lambda: m.about(kind, d["id"], pin),
        (Kind.SET_TAG, Kind.SET_CHANNEL): lambda: m.set_point(
            kind, d["id"], value_of(d["value"]), pin, 253
        )[0],
        (Kind.LINK_TAG,): lambda: m.link_tag(
            d["id"], d["variable"] or 0, pin, owner=d["owner"]
        ),
        (Kind.LINK_CHANNEL,): lambda: m.link_channel(d["id"], d["variables"], pin),
        (Kind.OPEN_STREAM,): lambda: m.open_stream(d["name"], d["mode"], pin),
        (Kind.STREAM_BLOCK,): lambda: m.stream_block(
            d["stream"], d["block"], raw(d["data"])
        ),
        (Kind.CLOSE_STREAM,): lambda: m.close_stream(d["stream"], header["version"]),
    }
    (build,) = (build for kinds, build in builders.items() if kind in kinds)
    return build()._replace(tid=header["tid"], is_last=header["end"])


def info_of(d, revision):
    return replies.Info(
        *(d[key] for key in ("name", "producer", "model", "hwid")),
        "B" if revision == "B" else "C",
        ".".join(map(str, d["version"])),
        *(d[key] for key in ("channels", "tags", "group")),
        (d["device_class"], d["processor"], d["os"]),
        *(d.get(key) for key in ("flags", "profile", "user_id", "change")),
    )


def reply_and_meaning(message, d, revision):
    kind, body = message.kind, message.body
    if message.is_error:
        return body[0], d["error_code"]
    pairs = {
        (Kind.SEARCH,): lambda: (
            replies.found(body),
            replies.Found(
                *(
                    d.get(k)
                    for k in ("group", "hwid", "event", "flags", "user_id", "change")
                )
            ),
        ),
        (Kind.INFO,): lambda: (replies.info(body), info_of(d, revision)),
        (Kind.SMART_API,): lambda: (replies.value(body, 0)[1], value_of(d["value"])),
        (Kind.GET_VARIABLE,): lambda: (
            replies.value(body, 2),
            (d["variable"], value_of(d["value"])),
        ),
        (Kind.GET_TAG, Kind.GET_CHANNEL): lambda: (
            replies.value(body),
            (d["id"], value_of(d["value"])),
        ),
        (Kind.LIST_TAGS, Kind.LIST_CHANNELS): lambda: (
            replies.listed(kind, body),
            list(map(point_of, d["items"])),
        ),
        (Kind.DESCRIBE_TAG, Kind.DESCRIBE_CHANNEL): lambda: (
            replies.description(kind, body),
            point_of(d),
        ),
        (Kind.OPEN_STREAM,): lambda: (
            replies.stream_opened(body),
            (d["name"], d["mode"], d["stream"]),
        ),
        (Kind.STREAM_BLOCK,): lambda: (
            replies.block_written(body),
            (d["stream"], d["block"], d["written"]),
        ),
        (Kind.CLOSE_STREAM,): lambda: (body[0], d["stream"]),
    }
    return next(
        (pair() for kinds, pair in pairs.items() if kind in kinds),
        (body.hex(), "".join(d)),
    )


def check_packet(data, meaning, revision):
    h, about, fields = meaning["header"], meaning["message"], meaning["data"]
    packet = packets.decode(data)
    assert packet[1:] == tuple(
        h[k]
        for k in (
            "src",
            "dst",
            "cipher",
            "src_segment",
            "dst_segment",
            "route",
            "priority",
        )
    )
    assert packets.BusSplitter().feed(data) == [data]
    envelope = (
        Envelope(CipherId.KUZNYECHIK, raw(meaning["cipher"]["key"]))
        if h["cipher"]
        else None
    )
    message = Message.decode(envelope.open(packet.body) if envelope else packet.body)
    assert (message.kind, *message[2:]) == tuple(
        about[k] for k in ("type", "tid", "response", "error", "end", "version")
    )
    if message.is_reply:
        decoded, wanted = reply_and_meaning(message, fields, revision)
        assert decoded == wanted
        return
    if message.kind == Kind.SET_VARIABLE:
        assert replies.variable_set(message.body) == (
            fields["variable"],
            value_of(fields["value"]),
        )
    body = request_of(about, fields).encode()
    if envelope:
        envelope.counter = meaning["cipher"]["counter"]
        body = envelope.seal(body)
    assert packet._replace(body=body).encode(revision_b=revision == "B") == data


def check_revision_a(data, meaning):
    """It is recognised by its header or its info, and otherwise is the same as B."""
    header = meaning["header"]
    if data[1] & 0xC0 == 0xC0:
        # With segments, its parity bit makes a sound header of a later revision.
        assert packets.decode(data).route is not None
        return
    if data[1] & 0x80 or header["dst"] is None:
        with pytest.raises(packets.RevisionAError):
            packets.decode(data)
        return
    message = Message.decode(packets.decode(data).body)
    assert message.kind == meaning["message"]["type"]
    if message.kind == Kind.INFO and message.is_reply:
        assert replies.info(message.body).revision == "A"


def test_vector(vector):
    data, meaning = raw(vector["hex"]), vector["meaning"]
    frames = [
        (int(frame["id"], 16), raw(frame["data"]))
        for frame in meaning.get("frames", ())
    ]
    reassembler = can_frames.Reassembler()
    whole = [packet for frame in frames if (packet := reassembler.feed(*frame, 0))]
    if meaning["layer"] == "can":
        sender = (meaning["sender_id"], meaning["counter"], meaning["address"])
        assert (
            can_frames.fragment(data, *sender, broadcast=meaning["broadcast"]) == frames
        )
        assert whole == [data]
    elif meaning["layer"] == "can_reassembly":
        assert whole == list(map(raw, meaning["packets"]))
    elif meaning["layer"] == "serial_gateway":
        frame = (int(meaning["can_id"], 16), raw(meaning["data"]))
        assert (
            can_frames.GatewaySplitter().feed(data),
            can_frames.gateway_record(*frame),
        ) == ([frame], data)
    elif meaning["layer"] == "cipher_only":
        cipher, chain = Kuznyechik(raw(meaning["key"])), raw(meaning["iv"])
        for plain, sealed in zip(
            map(raw, meaning["plaintexts"]),
            map(raw, meaning["ciphertexts"]),
            strict=True,
        ):
            missing = -len(plain) % 16
            assert (
                cbc_encrypt(cipher, plain + bytes([missing]) * missing, chain) == sealed
            )
            chain = sealed[-16:]
    elif vector["revision"] == "A":
        check_revision_a(data, meaning)
    else:
        check_packet(data, meaning, vector["revision"])
