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

from .causes import OVERSTAY, Command, Spells

OPEN_TIME = 1
# A card that has had no answer by then was dropped by a reload.
_ANSWER_TIME = 15
_WATCH = 0.05


@dataclass(eq=False)
class Door:
    name: str
    switch: str
    device: object
    is_released: object
    is_locked_down: bool = False
    allowed_until: float = 0
    """From the requests alone, whatever the product makes of them."""
    commands: int = 0
    cards: dict = field(default_factory=dict)
    """When each card that waits for its answer was scanned, and if it may open."""


class Doors:
    """One door on each family's output. That on the iRidium relay is inverted."""

    def __init__(self, building, chance):
        self.hass, self.site, self.chance = building.hass, building, chance
        self.enrolled = set()
        self.counts, self.findings = Counter(), Counter()
        self.commands, self.overstays = [], Spells(OVERSTAY)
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
                lambda: reader.output_on,
            ),
            Door(
                "b",
                "switch.terminal_08090a_relay_6",
                board,
                lambda: board.outputs.relays >> 5 & 1,
            ),
            Door(
                "c",
                "switch.relay_module_11_relay_1",
                module,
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
        # Another mode ends a lockdown, such as one that a full disk has prolonged.
        door.is_locked_down &= name != "kept"
        may_release = bool(seconds) and not door.is_locked_down
        door.commands += may_release
        sent = Command(f"{name} of door {door.name}", door.device, hass.loop.time())
        sent.also_needs = ("disk", "doors")
        try:
            await command()
        except HomeAssistantError as err:
            self.counts["commands failed"] += 1
            sent.error = err
            self.findings["error not translated"] += not sent.is_translated
        else:
            self.counts[name] += 1
            if may_release:
                self._allow(door, seconds)
        finally:
            door.commands -= may_release
        sent.ended = hass.loop.time()
        if may_release or not seconds:
            self.commands.append(sent)
        self._read_mode(door)
        await asyncio.sleep(self.chance.uniform(1, 4))
        if name in ("kept", "lockdown") or door.is_locked_down:
            door.is_locked_down = False
            with suppress(HomeAssistantError):
                await mode(option="normal")
            self._read_mode(door)

    async def watch(self):
        while True:
            await asyncio.sleep(_WATCH)
            now = self.hass.loop.time()
            for door in self.doors:
                is_asked = door.commands or any(
                    may and now < at + _ANSWER_TIME for at, may in door.cards.values()
                )
                is_allowed = is_asked or now < door.allowed_until
                if door.is_released() and not is_allowed:
                    self.overstays.note(door.switch, door.device, now)
                else:
                    self.overstays.end(door.switch)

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
                at, may = door.cards.pop(tag_id, (0, False))
                has_failed = new.attributes["reason"] == "output_failed"
                if has_failed or kind == "access_granted":
                    opening = Command(f"card at door {door.name}", door.device, at)
                    opening.ended = self.hass.loop.time()
                    opening.error = "output_failed" if has_failed else None
                    self.commands.append(opening)
                if kind == "access_granted":
                    now, is_enrolled = self.hass.loop.time(), tag_id in self.enrolled
                    case = f"{tag_id} of {at:.3f} at {now:.3f}, {is_enrolled=}"
                    self.findings[f"door {door.name} opened wrongly: {case}"] += not may
                    self._allow(door, OPEN_TIME)
