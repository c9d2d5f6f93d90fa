"""A door with a reader."""

import asyncio
from contextlib import AsyncExitStack
from functools import partial
import random
from typing import override

from simulators.umka200 import RadioTag, Reader, Technology
from simulators.wire import Bus

from .exhibit import Card, Exhibit, tiles
from .home_assistant import HomeAssistant

_KNOWN_CARD = bytes.fromhex("7500853737")
_KEY_FOB = bytes.fromhex("0000000012020061")


class Door(Exhibit):
    """A door that one enrolled card opens."""

    title = "Door (UMKa200)"

    def __init__(self) -> None:
        super().__init__()
        self._reader = Reader()
        self._fob = self._reader.radio_tags[_KEY_FOB] = RadioTag(_KEY_FOB)

    @override
    async def set_up(self, home: HomeAssistant, stack: AsyncExitStack) -> list[Card]:
        bus = await stack.enter_async_context(Bus(self._reader))
        entry_id = await home.add_entry("umka200", device=await bus.serve_tcp())
        await home.set_options(entry_id, {"radio_tags": [_KEY_FOB.hex()]})
        access = await home.add_entry("access")
        await home.add_subentry(
            access,
            "door",
            name="Front door",
            readers=["event.umka200_11111111_card"],
            output="switch.umka200_11111111_output",
            contact="binary_sensor.umka200_11111111_input",
        )
        await home.reaches("lock.front_door", "locked")
        await home.add_subentry(
            access,
            "person",
            name="Resident",
            cards=[_KNOWN_CARD.hex("-")],
            doors=["lock.front_door"],
        )
        stranger = bytes.fromhex("04BD1742CE2084")
        return [
            self.button(
                "Known card",
                "mdi:card-account-details",
                partial(self._hold, "rfid_125", _KNOWN_CARD),
            ),
            self.button(
                "Other card",
                "mdi:card-remove",
                partial(self._hold, "rfid_1356", stranger),
            ),
            self.button(
                "iButton",
                "mdi:key",
                partial(self._hold, "ibutton", b"\x01\xd7\xa3\x6a"),
            ),
            *tiles(
                "lock.front_door",
                "select.front_door_mode",
                "event.front_door_access",
                "sensor.resident_last_access",
                "event.umka200_11111111_card",
                "binary_sensor.umka200_11111111_input",
                "sensor.umka200_11111111_supply_voltage",
                "binary_sensor.umka100_12020061_presence",
                "sensor.umka100_12020061_signal_strength",
            ),
        ]

    @override
    async def live(self) -> None:
        while True:
            # The input is a door contact, and someone walks through when it unlocks.
            self._reader.input_set = self._reader.output_on
            self._reader.supply_code = random.randint(1220, 1250)
            self._fob.rssi = max(-95, min(-55, self._fob.rssi + random.randint(-1, 1)))
            await asyncio.sleep(1)

    async def _hold(self, technology: Technology, uid: bytes) -> None:
        self._reader.hold(technology, uid)
        await asyncio.sleep(1)
        self._reader.release(technology)
