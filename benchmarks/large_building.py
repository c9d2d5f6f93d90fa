"""A real Home Assistant with 10,000 people, 2,000 meters and a million log entries."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import AsyncExitStack, asynccontextmanager, closing
import os
from pathlib import Path
import sqlite3
import tempfile
from typing import NamedTuple

from custom_components.fieldlink.access.store.log import write_entries
from demo.building import DOORS, add_doors, as_file
from demo.home_assistant import HomeAssistant, free_port
from simulators.umka200 import Reader

from .harness import in_other_process
from .passages import passages
from .rtu import KEY, Loggers, imei

PEOPLE, _FLATS, _INPUTS = 10_000, range(500), 4
_HOURS_OF_READINGS = 24
_FIRST_CARD = 5_000_000
# The recorder counts as done once it has had nothing to do for so many seconds.
_QUIET_FOR = 20


class LargeBuilding(NamedTuple):
    """Home Assistant, and the readers of its doors."""

    home: HomeAssistant
    readers: list[Reader]


def card_of(person: int) -> bytes:
    """The card that has the person's number printed on it."""
    return b"\x75" + (_FIRST_CARD + person).to_bytes(4)


def _people() -> bytes:
    rows = (
        [f"S{n}", f"Sample {n}", f"{_FIRST_CARD + n:010}", DOORS[0], f"Flat {n % 500}"]
        for n in range(PEOPLE)
    )
    return as_file([["Id", "Name", "Cards", "Doors", "Note"], *rows])


def _meters(port: int) -> bytes:
    header = ["IMEI", "Key", "Port", "Listen address", "Input", "Name", "Kind"]
    header += ["Pulse weight", "Price", "Area", "Account", "Serial", "Parent"]
    rows = (
        [
            *(imei(flat), KEY.decode(), str(port), "127.0.0.1", str(number + 1)),
            *(f"Meter {n}", "water", "10 L", "59.8", f"Flat {flat}", f"{flat:06}"),
            *(f"{n:08}", "Meter 0" if n else ""),
        ]
        for n in range(len(_FLATS) * _INPUTS)
        for flat, number in [divmod(n, _INPUTS)]
    )
    return as_file([header, *rows])


def _fill_log(folder: Path, doors: list[tuple[str, str]]) -> None:
    people = [
        (f"S{n}", f"Sample {n}", card_of(n).hex("-").upper()) for n in range(PEOPLE)
    ]
    with closing(sqlite3.connect(folder / "fieldlink_access.db")) as db, db:
        write_entries(db, passages(doors, people))


async def settled(home: HomeAssistant) -> None:
    """Return when the recorder has caught up."""
    quiet = 0
    while quiet < _QUIET_FOR:
        await asyncio.sleep(1)
        quiet = 0 if (await home.command("recorder/info"))["backlog"] > 3 else quiet + 1


@asynccontextmanager
async def large_building() -> AsyncIterator[LargeBuilding]:
    """Each of its 500 loggers has called with a day of hourly readings."""
    async with AsyncExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        devices = await stack.enter_async_context(AsyncExitStack())
        home = await stack.enter_async_context(
            HomeAssistant(os.environ["FIELDLINK_NEWEST"], folder, free_port())
        )
        home.install()
        await home.start()
        readers, port = await add_doors(home, devices), free_port()
        await home.import_sheet(_people())
        doors = [
            (d["id"], d["name"]) for d in await home.command("fieldlink/doors/list")
        ]
        await home.stop()
        await asyncio.to_thread(_fill_log, folder, doors)
        await home.start()
        await home.import_sheet(_meters(port))
        async with in_other_process(Loggers) as loggers:
            await loggers.fill(_FLATS, range(-_HOURS_OF_READINGS - 1, 0))
            await loggers.call(_FLATS, port)
        await settled(home)
        yield LargeBuilding(home, readers)
