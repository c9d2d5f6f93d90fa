"""The terminal controller against Home Assistant's Modbus, at 115200 baud.

Both read the same number of values once a second, and a tenth of them really change
each time. Modbus gets its best case: all of them in one exchange.
"""

import asyncio
from collections.abc import AsyncIterator
from statistics import median
import time
from typing import NamedTuple

from homeassistant.core import HomeAssistant
from homeassistant.setup import async_setup_component

from custom_components.fieldlink.protocols.crc import crc16
from simulators.terminal import Controller
from simulators.wire import BITS_PER_BYTE, Bus, Reply

from .harness import (
    Figure,
    add_entry,
    call,
    home_assistant,
    in_other_process,
    state_times,
)

_BAUDRATE = 115200
_WATCHED_FOR = 30
_CALLS = 40
_CHANGING_PROBES, _CHANGING_ANALOG = 6, 3


def _level() -> int:
    """A value that is clearly another each second."""
    return 10 + int(4 * time.monotonic()) % 40


class ModbusSlave:
    """Reads registers and one coil, and writes the coil."""

    baudrate = _BAUDRATE
    _coil = 0

    def receive(self, data: bytes) -> list[Reply]:
        answer = data[:6]
        if data[1] == 5:
            self._coil = data[4] & 1
        else:
            changing = _level().to_bytes(2) * (_CHANGING_PROBES + _CHANGING_ANALOG)
            registers = changing.ljust(2 * data[5], b"\0")
            values = bytes((self._coil,)) if data[1] == 1 else registers
            answer = data[:2] + bytes((len(values),)) + values
        return [Reply(data, answer + crc16(answer), 0)]


class ChangingController(Controller):
    """A controller whose probes and first analog inputs keep changing."""

    def receive(self, data: bytes) -> list[Reply]:
        self.temperatures[:_CHANGING_PROBES] = [_level()] * _CHANGING_PROBES
        self.analog[:_CHANGING_ANALOG] = [_level()] * _CHANGING_ANALOG
        return super().receive(data)


class Lines:
    """One line at a time."""

    async def serve(self, is_modbus: bool) -> str:
        controller = ChangingController(serial=None, turnaround=0)
        device = ModbusSlave() if is_modbus else controller
        self.bus = Bus(device, baudrate=_BAUDRATE)
        return await self.bus.serve_pty()

    async def take_counts(self) -> tuple[int, float]:
        """Exchanges, and their wire time."""
        bus = self.bus
        counts = len(bus.log), bus.bytes_carried * BITS_PER_BYTE / _BAUDRATE
        bus.log.clear()
        bus.bytes_carried = 0
        return counts


class Cpu(NamedTuple):
    """Seconds of CPU."""

    whole: float
    loop: float
    """That of the event loop, which leaves out the recorder."""


async def _cpu(seconds: float) -> Cpu:
    whole, loop = time.process_time(), time.thread_time()
    await asyncio.sleep(seconds)
    return Cpu(time.process_time() - whole, time.thread_time() - loop)


async def _costs(
    hass: HomeAssistant, lines: Lines, switch: str, idle: Cpu
) -> tuple[Cpu, float, float]:
    """The CPU for an exchange, and the milliseconds of a switch call and its wire."""
    await asyncio.sleep(15)
    await lines.take_counts()
    written = state_times(hass)
    cpu = await _cpu(_WATCHED_FOR)
    exchanges, _ = await lines.take_counts()
    assert round(len(written) / exchanges) == _CHANGING_PROBES + _CHANGING_ANALOG
    times = []
    for action in ("turn_on", "turn_off") * (_CALLS // 2):
        times.append(await call(hass, action, switch))
        assert hass.states.is_state(switch, action.removeprefix("turn_"))
    _, wire = await lines.take_counts()
    each = Cpu(*((a - b) / exchanges for a, b in zip(cpu, idle, strict=True)))
    return each, 1000 * median(times), 1000 * wire / _CALLS


async def measure() -> AsyncIterator[Figure]:
    """The figures."""
    async with in_other_process(Lines) as lines:
        async with home_assistant() as hass:
            await asyncio.sleep(2)
            idle = await _cpu(_WATCHED_FOR)
            await add_entry(hass, "terminal", device=await lines.serve(False))
            values = hass.states.async_entity_ids_count(
                ("sensor", "binary_sensor", "switch", "fan")
            )
            ours = await _costs(hass, lines, "switch.terminal_relay_1", idle)
        async with home_assistant() as hass:
            sensor = {
                "name": "value",
                "address": 0,
                "scan_interval": 1,
                "virtual_count": values - 1,
            }
            switch = {
                "name": "relay",
                "address": 0,
                "write_type": "coil",
                "scan_interval": 0,
                "verify": {},
            }
            hub = {
                "name": "peer",
                "type": "serial",
                "method": "rtu",
                "port": await lines.serve(True),
                "baudrate": _BAUDRATE,
                "bytesize": 8,
                "parity": "N",
                "stopbits": 1,
                "message_wait_milliseconds": 0,
                "sensors": [sensor],
                "switches": [switch],
            }
            assert await async_setup_component(hass, "modbus", {"modbus": [hub]})
            theirs = await _costs(hass, lines, "switch.relay", idle)
    names = (f"CPU for {values} values of which 9 change", "  on the event loop alone")
    for name, own, other, target in zip(
        names, ours[0], theirs[0], (0.5, None), strict=True
    ):
        baseline = f"{1000 * own:.2f} ms against {1000 * other:.2f} ms"
        yield Figure(f"{name}, over Modbus's", own / other, "x", target, None, baseline)
    for name, (_, latency, wire) in (("Fieldlink", ours), ("Modbus", theirs)):
        yield Figure(
            f"switch call to confirmed, median, {name}",
            latency,
            "ms",
            baseline=f"wire time {wire:.1f} ms",
        )
