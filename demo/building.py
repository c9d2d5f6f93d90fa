"""A house of flats, set up by importing the two sample sheets."""

import asyncio
from contextlib import AsyncExitStack
import csv
from datetime import date, datetime, time
from functools import partial
import io
import random
from typing import override
from zoneinfo import ZoneInfo

from simulators.rtu import InputType, Logger
from simulators.umka200 import Reader
from simulators.wire import Bus

from .exhibit import Card, Exhibit
from .home_assistant import HomeAssistant, free_port

DOORS = ("Front door", "Yard gate", "Boiler room")
_LOCKS = ("lock.front_door", "lock.yard_gate", "lock.boiler_room")
_GROUPS = {"Sample residents": _LOCKS[:2], "Sample staff": _LOCKS}
_HOUR = 3600
_STEP = 6 * _HOUR
# A flat's usual pulses in that time: cold water, hot water and electricity.
_USUAL = (5, 3, 1200)
# The common meters also count a leak, and the light on the stairs.
_BEYOND_THE_FLATS = 1.04
_ZONE = ZoneInfo("Europe/Moscow")

type Rows = list[list[str]]


def rows_of(content: bytes) -> Rows:
    """The rows of a sample, without the marks that keep text from being a number."""
    text = content.decode("utf-8-sig")
    separator = ";" if ";" in text.partition("\n")[0] else ","
    lines = csv.reader(io.StringIO(text), delimiter=separator)
    return [[cell.removeprefix("'") for cell in line] for line in lines]


def as_file(rows: Rows) -> bytes:
    """Rows as a CSV file."""
    file = io.StringIO()
    csv.writer(file, delimiter=";").writerows(rows)
    return file.getvalue().encode()


def card_of(person: list[str]) -> bytes:
    """A card that has the first number of a row of people printed on it."""
    return b"\x75" + int(person[2].partition(";")[0]).to_bytes(4)


class SampleLoggers:
    """The loggers of the sample of meters, with a history since its readings."""

    def __init__(self, sample: Rows) -> None:
        header, *rows = sample
        self._port, self._chance = free_port(), random.Random(1)
        on_loopback = ([*r[:2], str(self._port), "127.0.0.1", *r[4:]] for r in rows)
        self.sheet = as_file([header, *on_loopback])
        """The sample, with a port that is free."""
        keys = {row[0]: row[1].encode() for row in rows}
        self.loggers = [Logger(imei, key) for imei, key in keys.items()]
        self.counts = [[0] * len(_USUAL) for _ in keys]
        """Each logger's, since the readings. The first has the common meters."""
        first_day = date.fromisoformat(rows[0][11])
        self.began = int(datetime.combine(first_day, time(), _ZONE).timestamp())
        self._at = self.began
        for logger in self.loggers:
            logger.set_input_type(len(_USUAL) + 1, InputType.OFF)
            logger.log_reading(self._at, [0] * len(_USUAL))

    async def call_in(self) -> None:
        """Log all that was used since the last call, and upload it."""
        while self._at + _STEP <= datetime.now(_ZONE).timestamp():
            self._at += _STEP
            self._use()
        for logger in self.loggers:
            await logger.call("127.0.0.1", self._port)

    def _use(self) -> None:
        common, *flats = self.counts
        for place, usual in enumerate(_USUAL):
            for counts in flats:
                counts[place] += round(usual * self._chance.uniform(0.2, 1.8))
            common[place] = round(_BEYOND_THE_FLATS * sum(c[place] for c in flats))
        for logger, counts in zip(self.loggers, self.counts, strict=True):
            logger.log_reading(self._at, counts)


async def add_doors(home: HomeAssistant, stack: AsyncExitStack) -> list[Reader]:
    """Three readers on one line, and a door for each."""
    readers = [Reader(n, serial=f"{n:08}") for n in range(1, len(DOORS) + 1)]
    device = await (await stack.enter_async_context(Bus(*readers))).serve_tcp()
    entries = await home.command("config_entries/get", domain="fieldlink")
    found = [e["entry_id"] for e in entries if e["supported_subentry_types"]]
    access = found[0] if found else await home.add_entry("access")
    for reader, name in zip(readers, DOORS, strict=True):
        await home.add_entry("umka200", device=device, address=reader.address)
        own = {
            entity["translation_key"]: entity["entity_id"]
            for entity in await home.command("config/entity_registry/list")
            if f"umka200_{reader.serial}" in entity["entity_id"]
        }
        await home.add_subentry(
            access, "door", name=name, readers=[own["card"]], output=own["output"]
        )
    await home.reaches(_LOCKS[-1], "locked")
    return readers


class Building(Exhibit):
    """Three doors, 150 people and 120 meters. The loggers call every hour."""

    title = "Sample house"
    readers: list[Reader]
    """One for each of the doors."""
    meters: SampleLoggers

    @override
    async def set_up(self, home: HomeAssistant, stack: AsyncExitStack) -> list[Card]:
        readers = self.readers = await add_doors(home, stack)
        for name, locks in _GROUPS.items():
            await home.call("fieldlink.group_set", name=name, doors=locks)
        await home.import_sheet(people := await home.sample_sheet("people"))
        self.meters = SampleLoggers(rows_of(await home.sample_sheet("meters")))
        await home.import_sheet(self.meters.sheet)
        await self.meters.call_in()
        common = f"fieldlink:rtu_{self.meters.loggers[0].imei}"
        for number in (1, 2):
            await home.add_energy_source("water", f"{common}_{number}", cost=True)
        _, resident, *_, employee, _ = rows_of(people)
        return [
            *(
                self.button(
                    f"{who}: {door}",
                    "mdi:card-account-details",
                    partial(_show, reader, card_of(person)),
                )
                for who, person in (("Resident", resident), ("Staff", employee))
                for door, reader in zip(DOORS, readers, strict=True)
            ),
            *({"type": "tile", "entity": lock} for lock in _LOCKS),
            {"type": "logbook", "target": {"entity_id": _LOCKS}},
        ]

    @override
    async def live(self) -> None:
        while True:
            await asyncio.sleep(_HOUR)
            await self.meters.call_in()


async def _show(reader: Reader, card: bytes) -> None:
    reader.present("rfid_125", card)
