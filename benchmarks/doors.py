"""Ten thousand people, 64 doors and a million log entries. One reader is measured."""

import asyncio
from collections.abc import AsyncIterator, Awaitable
from itertools import batched
from pathlib import Path
import random
import time
from typing import Any

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import EVENT_STATE_CHANGED
from homeassistant.core import Event, EventStateChangedData, HomeAssistant, callback
from homeassistant.helpers import entity_registry as er

from custom_components.fieldlink.access.service import AccessService
from custom_components.fieldlink.const import DAY, DOMAIN
from simulators.umka200 import Reader
from simulators.wire import Bus

from .entrance import add_subentry
from .harness import Figure, add_entry, home_assistant, in_other_process, percentile
from .passages import passages

_PEOPLE, _DOORS, _GROUPS, _SCANS = 10_000, 64, 8, 100
_ENTRIES_IN_A_WRITE, _PAGE = 10_000, 100


def _card(person: int) -> bytes:
    return b"\x1a" + person.to_bytes(4)


def _tag_id(person: int) -> str:
    return _card(person).hex("-").upper()


class Lines:
    """The measured reader alone on its line, and the other doors' on two more."""

    async def serve(self) -> list[str]:
        self.readers = [Reader(n, serial=f"{n:08}") for n in range(1, _DOORS + 1)]
        shares = self.readers[:1], self.readers[1::2], self.readers[2::2]
        self.buses = [Bus(*share) for share in shares]
        return [await bus.serve_pty() for bus in self.buses]

    async def present_cards(self) -> list[float]:
        chance, times = random.Random(1), []
        for person in chance.sample(range(_PEOPLE), _SCANS):
            await asyncio.sleep(chance.uniform(0.5, 0.6))
            self.readers[0].present("rfid_125", _card(person))
            times.append(time.monotonic())
        await asyncio.sleep(0.5)
        return times


def _act(hass: HomeAssistant, action: str, **fields: Any) -> Awaitable[Any]:
    answers = action == "access_log"
    return hass.services.async_call(DOMAIN, action, fields, True, None, None, answers)


async def _milliseconds(work: Awaitable[object]) -> float:
    began = time.perf_counter()
    await work
    return 1000 * (time.perf_counter() - began)


async def _add_doors(hass: HomeAssistant, entry: ConfigEntry, ports: list[str]) -> None:
    for number in range(1, _DOORS + 1):
        port = ports[0 if number == 1 else 1 + number % 2]
        await add_entry(hass, "umka200", device=port, address=number)
        await add_subentry(
            hass,
            entry,
            "door",
            name=f"Door {number}",
            readers=[f"event.umka200_{number:08}_card"],
            output=f"switch.umka200_{number:08}_output",
            open_time=0.2,
        )
    locks = hass.states.async_entity_ids("lock")
    for group in range(_GROUPS):
        doors = ["lock.door_1", *locks[group::_GROUPS]]
        await _act(hass, "group_set", name=f"G{group}", doors=doors)


async def _fill_log(service: AccessService) -> None:
    people = [(p.id, p.name, p.cards[0].text) for p in service.people.values()]
    entries = passages(list(service.door_names().items()), people)
    for some in batched(entries, _ENTRIES_IN_A_WRITE, strict=False):
        await service.store.async_put({}, some)


def _decision_times(entry: ConfigEntry, service: AccessService) -> list[float]:
    doors, times = list(service.require_running().doors.values()), []
    for person in range(_PEOPLE + 1000):
        door, uid, began = doors[person % _DOORS], _card(person), time.perf_counter()
        entry.runtime_data.scans.decide(door, uid)
        times.append(1000 * (time.perf_counter() - began))
    return times


async def _slowest_page(hass: HomeAssistant) -> tuple[float, str]:
    locks = hass.states.async_entity_ids("lock")
    half_a_year_ago = time.strftime("%Y-%m-%d", time.gmtime(time.time() - 180 * DAY))
    searches: list[dict[str, Any]] = [
        {},
        {"end": half_a_year_ago},
        {"doors": locks[:1]},
        {"doors": locks},
        {"person": "P777"},
        {"person": "p"},
        {"card": "0000000777"},
        {"reasons": "withdrawn_card"},
        {"reasons": ["card", "another_door"]},
        {"doors": locks[:1], "reasons": "another_door"},
        {"doors": locks, "reasons": ["card", "expired"]},
        {"doors": locks[:1], "person": "P777", "end": half_a_year_ago},
    ]
    pages = [
        (await _milliseconds(_act(hass, "access_log", limit=_PAGE, **s)), ", ".join(s))
        for s in searches
    ]
    return max(pages)


async def _card_delays(hass: HomeAssistant, lines: Lines) -> list[float]:
    unlocked: list[float] = []

    @callback
    def changed(event: Event[EventStateChangedData]) -> None:
        state = event.data["new_state"]
        if state and (state.entity_id, state.state) == ("lock.door_1", "unlocked"):
            unlocked.append(time.monotonic())

    hass.bus.async_listen(EVENT_STATE_CHANGED, changed)
    presented = await lines.present_cards()
    return [end - start for start, end in zip(presented, unlocked, strict=True)]


async def measure() -> AsyncIterator[Figure]:
    """The figures."""
    async with in_other_process(Lines) as lines, home_assistant() as hass:
        entry = await add_entry(hass, "access")
        await _add_doors(hass, entry, await lines.serve())
        entities = len(er.async_get(hass).entities)
        for person in range(_PEOPLE):
            rights = {"cards": _tag_id(person), "groups": f"G{person % _GROUPS}"}
            await _act(hass, "person_set", name=f"P{person}", **rights)
        await _fill_log(AccessService.of(hass))

        await hass.config_entries.async_unload(entry.entry_id)
        AccessService.of(hass).forget()
        set_up = await _milliseconds(hass.config_entries.async_setup(entry.entry_id))
        yield Figure("set-up", set_up, "ms", at_most=1000)
        size = Path(hass.config.path("fieldlink_access.db")).stat().st_size  # noqa: ASYNC240
        yield Figure("size of the store", size / 1e6, "MB")
        decisions = _decision_times(entry, AccessService.of(hass))
        yield Figure("a decision, p99", percentile(decisions, 0.99), "ms", at_most=1)
        changes = [
            await _milliseconds(
                _act(
                    hass,
                    "person_set",
                    name=f"P{n}",
                    cards=[_tag_id(n), _tag_id(n + _PEOPLE)],
                )
            )
            for n in range(200)
        ]
        yield Figure(
            "a change of a person, p95", percentile(changes, 0.95), "ms", at_most=50
        )
        slowest, search = await _slowest_page(hass)
        yield Figure(
            "a page of the log, slowest search",
            slowest,
            "ms",
            at_most=200,
            baseline=search,
        )
        await asyncio.sleep(5)
        latency = 1000 * percentile(await _card_delays(hass, lines), 0.95)
        yield Figure("card to confirmed output, p95", latency, "ms", at_most=80)
        added = len(er.async_get(hass).entities) - entities
        yield Figure("entities for people and their cards", added, "", at_most=0)
