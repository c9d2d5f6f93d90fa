"""Lasting faults of an RS-485 line. Most make a value for `Bus.spoil`.

A dead line is a bus without devices, an echoing adapter is `Bus.echo`, and a gateway
that another client holds is `Bus.single_client`.
"""

import asyncio
from collections.abc import Callable
from functools import reduce
from operator import xor
import random

from .faults import Corrupt
from .wire import Bus

type Spoil = Callable[[bytes], bytes]


def _with_crc(body: bytes) -> bytes:
    crc = 0xFFFF
    for byte in body:
        crc ^= byte
        for _ in range(8):
            crc = crc >> 1 ^ 0xA001 * (crc & 1)
    return body + crc.to_bytes(2, "little")


def _with_xor(body: bytes) -> bytes:
    return body + bytes((reduce(xor, body),))


REQUESTS = {
    "modbus": _with_crc(bytes.fromhex("110300000002")),
    "pulsar": _with_crc(bytes.fromhex("00424242 04 0a 1234")),
    "umka200": _with_xor(bytes.fromhex("09 01 47")),
    "terminal": bytes.fromhex("02 00000000 00"),
    "iridium": bytes.fromhex("aaaa 01020080 02 0102000000000000 88 5555"),
}
"""A sound frame of each protocol, as another master would send it."""


def swapped_wires(reply: bytes) -> bytes:
    """Invert each bit, and shift the framing: a guess at what a UART makes of it."""
    return bytes(~byte >> 1 & 0xFF for byte in reply)


def wrong_speed(seed: int = 0) -> Spoil:
    """Turn each reply into fewer bytes that bear no relation to it."""
    dice = random.Random(seed)
    return lambda reply: dice.randbytes(len(reply) // 2 + 1)


def noise(share: float, seed: int = 0) -> Spoil:
    """Flip a bit in this share of the replies."""
    dice = random.Random(seed)

    def spoil(reply: bytes) -> bytes:
        flip = Corrupt(dice.randrange(len(reply)), 1 << dice.randrange(8))
        return flip.apply(reply) if dice.random() < share else reply

    return spoil


def from_reader(address: int) -> Spoil:
    """Make each reply that of the UMKa200 at another address."""
    return lambda reply: _with_xor(bytes((address,)) + reply[1:-1])


def from_pulsar(address: int) -> Spoil:
    """Make each reply that of the Pulsar device at another address."""
    return lambda reply: _with_crc(bytes.fromhex(f"{address:08}") + reply[4:-2])


async def second_master(bus: Bus, request: bytes, every: float = 0.2) -> None:
    """Send another master's request again and again, until cancelled."""
    while True:
        bus.send_raw(request)
        await asyncio.sleep(every)
