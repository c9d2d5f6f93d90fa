"""Three doors in the fault campaign, and what the rules allow their outputs."""

import asyncio
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
import math

from homeassistant.core import callback
from homeassistant.exceptions import HomeAssistantError

from custom_components.fieldlink.access.service import AccessService
from tests.access.conftest import Site
from tests.common import add_entry, call, pulse

OPEN_TIME = 1
LONGEST_OVERSTAY = 2.0
"""For so long an output may stay released while its device and its line are well."""
# A card that has had no answer by then was dropped by a reload.
_ANSWER_TIME = 15
_WATCH = 0.05


@dataclass(eq=False)
class Door:
    name: str
    switch: str
    device: object
    bus: object
    is_released: object
    is_locked_down: bool = False
    allowed_until: float = 0
    """From the requests alone, whatever the product makes of them."""
    commands: int = 0
    cards: dict = field(default_factory=dict)
    """When each card that waits for its answer was scanned, and if it may open."""
    overstay: float = 0


class Doors:
    """One door on each family's output. That on the iRidium relay is inverted."""

    def __init__(self, building, chance):
        self.hass, self.site, self.chance = building.hass, building, chance
        self.enrolled = set()
        self.counts, self.findings = Counter(), Counter()
        self.longest_overstay = 0
        reader, board, module = (
            building.readers[1],
            building.controller,
            building.modules[1],
        )
        self.doors = [
            Door(
                "a",
                "switch.umka200_00000002_output",
                reader,
                building.line,
                lambda: reader.output_on,
            ),
            Door(
                "b",
                "switch.terminal_08090a_relay_6",
                board,
                building.cable,
                lambda: board.outputs.relays >> 5 & 1,
            ),
            Door(
                "c",
                "switch.relay_module_11_relay_1",
                module,
                building.can,
                lambda: not module.tags[101].value,
            ),
        ]

    async def add(self):
        access = self.access = Site(self.hass, None, None)
        access.entry = self.site.entries["access"] = await add_entry(
            self.hass, "access"
        )
        readers = [f"event.umka200_{r.serial}_card" for r in self.site.readers]
        for door in self.doors:
            fields = {"output": door.switch, "inverted": door.name == "c"}
            await access.add(
                "door", name=door.name, readers=readers, open_time=OPEN_TIME, **fields
            )
        await access.act(
            "group_set", name="All", doors=[f"lock.{d.name}" for d in self.doors]
        )
        await asyncio.sleep(3)
        self.hass.bus.async_listen("state_changed", self._on_state)

    async def enrol(self, tag_id):
        with suppress(HomeAssistantError):
            await self.access.act("person_set", name=tag_id, cards=tag_id, groups="All")
            self.enrolled.add(tag_id)

    async def command_one(self):
        """Ask for something, and put the door back to normal a little later."""
        door = self.chance.choice(self.doors)
        hass, lock = self.hass, f"lock.{door.name}"
        mode = partial(call, hass, "select_option", f"select.{door.name}_mode")
        name, seconds, command = self.chance.choice(
            [
                ("unlock", OPEN_TIME, partial(call, hass, "unlock", lock)),
                ("pulse", 2, partial(pulse, hass, door.switch, 2)),
                (
                    "timed",
                    4,
                    partial(self.access.act, "door_unlock", entity_id=lock, duration=4),
                ),
                ("kept", math.inf, partial(mode, option="kept_unlocked")),
                ("lockdown", 0, partial(mode, option="locked_down")),
            ]
        )
        await asyncio.sleep(self.chance.uniform(0, 3))
        may_release = bool(seconds) and not door.is_locked_down
        door.commands += may_release
        try:
            await command()
        except HomeAssistantError:
            self.counts["commands failed"] += 1
        else:
            self.counts[name] += 1
            if may_release:
                self._allow(door, seconds)
        finally:
            door.commands -= may_release
        self._read_mode(door)
        await asyncio.sleep(self.chance.uniform(1, 4))
        if name in ("kept", "lockdown") or door.is_locked_down:
            door.is_locked_down = False
            with suppress(HomeAssistantError):
                await mode(option="normal")
            self._read_mode(door)

    async def watch(self, causes):
        while True:
            await asyncio.sleep(_WATCH)
            now = self.hass.loop.time()
            for door in self.doors:
                is_asked = door.commands or any(
                    may and now < at + _ANSWER_TIME for at, may in door.cards.values()
                )
                if is_asked or now < door.allowed_until or not door.is_released():
                    door.overstay = 0
                elif causes.is_well(door.device, door.bus, now):
                    door.overstay += _WATCH
                    self.longest_overstay = max(self.longest_overstay, door.overstay)

    def released(self):
        """The doors that are released although no rule allows it any more."""
        now = self.hass.loop.time()
        return [
            d.name for d in self.doors if d.is_released() and now >= d.allowed_until
        ]

    def _allow(self, door, seconds):
        door.allowed_until = max(door.allowed_until, self.hass.loop.time() + seconds)

    def _read_mode(self, door):
        """A command may have been dropped or refused, so go by what the door says."""
        stored = AccessService.of(self.hass).store.roster.doors
        state = stored.get(self.access.subentry(door.name).subentry_id)
        mode = state.mode if state else "normal"
        door.is_locked_down = mode == "locked_down"
        if mode == "kept_unlocked":
            door.allowed_until = math.inf
        elif door.is_locked_down or door.allowed_until == math.inf:
            door.allowed_until = 0

    @callback
    def _on_state(self, event):
        entity, old, new = (
            event.data[k] for k in ("entity_id", "old_state", "new_state")
        )
        if (
            not (old and new)
            or "unavailable" in (old.state, new.state)
            or old.state == new.state
        ):
            return
        kind, tag_id = new.attributes.get("event_type"), new.attributes.get("tag_id")
        for door in self.doors if tag_id else ():
            if kind == "scanned":
                may = tag_id in self.enrolled and not door.is_locked_down
                door.cards[tag_id] = self.hass.loop.time(), may
            elif entity == f"event.{door.name}_access":
                self.counts[new.attributes["reason"]] += 1
                _, may = door.cards.pop(tag_id, (0, False))
                if kind == "access_granted":
                    self.findings["door opened wrongly"] += not may
                    self._allow(door, OPEN_TIME)
