"""Gives any bytes to a target's parsers, which may raise only our errors."""

from contextlib import suppress

from custom_components.fieldlink.links.errors import FieldlinkError
from custom_components.fieldlink.links.receiver import Receiver
from custom_components.fieldlink.links.trace import FrameLog
from custom_components.fieldlink.protocols.crc import crc16
from custom_components.fieldlink.protocols.iridium import packets, replies
from custom_components.fieldlink.protocols.iridium.carrier import Carrier, Framing
from custom_components.fieldlink.protocols.iridium.messages import Kind, Message
from custom_components.fieldlink.protocols.pulsar import (
    fields,
    framing as pulsar_framing,
    meter_models,
    meter_values,
    old_firmware,
    records as pulsar_records,
)
from custom_components.fieldlink.protocols.pulsar.fragments import Assembler
from custom_components.fieldlink.protocols.rtu import (
    frame_log as rtu_log,
    framing as rtu_framing,
    parameters,
    records as rtu_records,
)
from custom_components.fieldlink.protocols.rtu.xtea import Xtea
from custom_components.fieldlink.protocols.terminal import clock, commands, decoding
from custom_components.fieldlink.protocols.terminal.framing import (
    Command,
    Describe,
    Packet,
    Shape,
)
from custom_components.fieldlink.protocols.umka200.framing import Addressed
from simulators.umka200 import frame as umka_frame
from tests.families.umka200.test_vectors import COMMANDS

from .fuzzing_typed import cards, sheets

TERMINAL_COMMANDS = [c for c in vars(commands).values() if isinstance(c, Command)]
CIPHER = Xtea(bytes(16))
RTU_LOG = FrameLog("rtu", "fuzz")


def pick(options, number):
    options = list(options)
    return options[number % len(options)]


def receive(request, data, size):
    receiver = Receiver()
    receiver.expect(request)
    chunks = (data[at : at + size + 1] for at in range(0, len(data), size + 1))
    reply = next(filter(None, map(receiver.feed, chunks)), None) or receiver.settle()
    with suppress(FieldlinkError):
        return reply and request.decode(reply)
    return None


def umka200(first, second, data):
    command = pick(COMMANDS.values(), first)
    for stream in (data, umka_frame(1, (command.reply_starts[0] + data)[:255])):
        receive(Addressed(1, command), stream, second)


def terminal(first, second, data):
    shape = Shape(bool(first & 0x80), first >> 6 == 3)
    receive(Packet(pick(TERMINAL_COMMANDS, first), shape), data, second)
    receive(Describe(), data, second)
    whole = data.ljust(74, b"\0")
    decoding.gsm(whole[: 22 + second % 13])
    decoding.serial_number(whole)
    pick(clock.Encoding, first).to_time(whole[:6])
    clock.detect([whole[:6], whole[6:12]])
    decoder = decoding.StatusDecoder(decoding.description(whole[:16]), 16)
    decoder.is_plausible(whole[16:])
    decoder.decode(whole[16:])


def rtu(first, second, data):
    # The second stream reaches each kind of record without waiting for luck.
    for stream in (data, bytes((pick(rtu_records.DataId, first),)) + data):
        for record in rtu_records.parse(stream):
            rtu_records.acknowledgements(record)
        rtu_log.log_received(RTU_LOG, stream)
    for number in (first, 256 + first):
        parameters.by_number(number).decode(data[:second])
    for body in rtu_framing.Splitter().feed(data):
        rtu_framing.decrypt(CIPHER, rtu_framing.unpack(body)[1])


def iridium(first, second, data):
    kind, carrier = pick(Kind, second), Carrier(pick(Framing, second))
    readers = (
        Message.decode,
        packets.decode,
        lambda body: packets.decode(
            body[:2] + bytes((len(body[6:250]) + 2,)) + body[2:250] + crc16(body[6:250])
        ),
        lambda body: [*carrier.feed_central(body), *carrier.feed(body, 0)],
        lambda body: carrier.feed(body, 0, settled=True),
        replies.found,
        replies.info,
        replies.value,
        replies.variable_set,
        replies.address_set,
        replies.stream_opened,
        replies.block_written,
        lambda body: replies.listed(kind, body),
        lambda body: replies.description(kind, body),
    )
    pick(readers, first)(data)


def pulsar(first, second, data):
    function = pick(pulsar_framing.Function, first)
    receive(pulsar_framing.Call("00000000", function, b"", b"ab"), data, second)
    fields.Layout(second, pick(fields.TYPES, first), "big", 0.001).value(data)
    for decode in (pulsar_records.decode_block, pulsar_records.decode_dates):
        with suppress(FieldlinkError):
            decode(data)
    answers = iter(data.split(b"\xee"))

    async def read(*_):
        return next(answers, None)

    # Nothing in it really waits, so one step runs it to its end.
    with suppress(StopIteration):
        Assembler().assemble(read, data[:6]).send(None)


def pulsar_meter(first, second, data):
    measure = pick(meter_models.Measure, first)
    for request in (old_firmware.Search(1), old_firmware.TypeQuery("00000000", 1)):
        receive(request, request.frame[: first % 8] + data, second)
    for parameter in pick(meter_models.MODELS.values(), second).parameters.values():
        meter_values.decode_parameter(data, measure, parameter)
    with suppress(FieldlinkError):
        meter_values.decode_channels(data, [measure] * (1 + second % 16))
    meter_values.decode_records(data, pick(meter_values.Archive, second), measure)


TARGETS = {
    target.__name__: target
    for target in (umka200, terminal, rtu, iridium, pulsar, pulsar_meter, cards, sheets)
}


def run(target, data):
    """The first two bytes choose among the parsers, and how the stream is split."""
    with suppress(FieldlinkError):
        TARGETS[target](*data[:2].ljust(2, b"\0"), data[2:])
