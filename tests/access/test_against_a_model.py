"""Random lives of a door and its people, beside a plain model of what should hold."""

from asyncio import sleep
from contextlib import ExitStack
from copy import deepcopy
from dataclasses import dataclass, field
import random

from homeassistant.exceptions import HomeAssistantError
import pytest

from tests.common import full_disk, repairs, state

from .conftest import CARD, FRONT, LOCK, MODE, call_as

NAMES, GROUPS = ("Ann", "Bob", "Cat"), ("Day", "Night")
CARDS = {f"0A-00-00-00-0{n}": bytes((10, 0, 0, 0, n)) for n in range(1, 6)}
STEPS = 120


@dataclass
class Model:
    people: dict = field(default_factory=dict)
    groups: dict = field(default_factory=dict)
    """Whether each has the door."""
    former_holders: dict = field(default_factory=dict)
    mode: str = "normal"

    def holder(self, card):
        return next((n for n, p in self.people.items() if card in p["cards"]), None)

    def answer(self, card):
        if (name := self.holder(card)) is None:
            former = self.former_holders.get(card)
            return ("withdrawn_card" if former else "unknown_card"), former
        person = self.people[name]
        if self.mode == "locked_down":
            return "locked_down", name
        if person["suspended"]:
            return "suspended", name
        has_door = person["doors"] or any(self.groups[g] for g in person["groups"])
        return ("card" if has_door else "another_door"), name

    def put(self, name, person):
        for card in self.people.pop(name, {"cards": ()})["cards"]:
            self.former_holders[card] = name
        if person:
            self.people[name] = person


class Life:
    """Does one thing to both. Each step gives its command, and whether that works."""

    def __init__(self, hass, site, resident, seed):
        self.hass, self.site, self.resident = hass, site, resident
        self.chance = random.Random(seed)
        self.model, self.stored = Model(), Model()
        self.disk, self.is_full = ExitStack(), False

    def some(self, items):
        return {item for item in items if self.chance.random() < 0.4}

    def set_person(self):
        model, name = self.model, self.chance.choice(NAMES)
        values = {
            "cards": self.some(CARDS),
            "doors": self.some([LOCK, LOCK]),
            "groups": self.some(model.groups),
            "suspended": self.chance.random() < 0.3,
        }
        values = {k: v for k, v in values.items() if self.chance.random() < 0.6}
        fields = {k: v if k == "suspended" else sorted(v) for k, v in values.items()}
        command = self.site.act("person_set", name=name, **fields)
        if any(model.holder(c) not in (None, name) for c in values.get("cards", ())):
            return command, False
        old = model.people.get(name)
        blank = {"cards": set(), "doors": set(), "groups": set(), "suspended": False}
        new = kept = (old or blank) | values
        if self.is_full:
            kept = old and {
                key: old[key] | new[key] if key == "suspended" else old[key] & new[key]
                for key in old
            }
        model.put(name, kept)
        return command, kept == new

    def remove_person(self):
        name = self.chance.choice(NAMES)
        exists = name in self.model.people
        self.model.put(name, None)
        return self.site.act("person_remove", name=name), exists

    def set_group(self):
        groups, name = self.model.groups, self.chance.choice(GROUPS)
        doors = self.some([LOCK, LOCK])
        gains = name not in groups or bool(doors) > groups[name]
        if works := not (gains and self.is_full):
            groups[name] = bool(doors)
        return self.site.act("group_set", name=name, doors=list(doors)), works

    def remove_group(self):
        name = self.chance.choice(GROUPS)
        exists = self.model.groups.pop(name, None) is not None
        for person in self.model.people.values():
            person["groups"] -= {name}
        return self.site.act("group_remove", name=name), exists

    def set_mode(self):
        mode = self.chance.choice(("normal", "normal", "kept_unlocked", "locked_down"))
        is_resident = self.chance.random() < 0.3
        ends_lockdown = self.model.mode == "locked_down" != mode
        if works := not (ends_lockdown and (is_resident or self.is_full)):
            self.model.mode = mode
        if is_resident:
            user = self.resident
            return call_as(self.hass, user, "select_option", MODE, option=mode), works
        return self.site.set_mode(mode), works

    def fill_or_free_the_disk(self):
        self.set_full(not self.is_full)
        return sleep(2), True

    def reload(self):
        return self.hass.config_entries.async_reload(self.site.entry.entry_id), True

    def restart(self):
        """What a full disk has not taken by then is lost, and nothing else."""

        async def restart():
            async with self.site.stopped():
                self.set_full(False)

        self.model = deepcopy(self.stored)
        return restart(), True

    def set_full(self, is_full):
        self.disk.close()
        self.is_full = is_full
        if is_full:
            self.disk.enter_context(full_disk())

    async def step(self):
        steps = [self.set_person] * 6 + [self.set_group, self.set_mode] * 2
        steps += self.remove_person, self.remove_group, self.reload, self.restart
        step = self.chance.choice([*steps, self.fill_or_free_the_disk])
        command, has_to_work = step()
        if has_to_work:
            await command
        else:
            with pytest.raises(HomeAssistantError):
                await command
        await sleep(0.5)
        if not self.is_full:
            self.stored = deepcopy(self.model)
        return step.__name__

    async def check(self):
        site, model = self.site, self.model
        assert state(self.hass, MODE) == model.mode
        assert model.mode == "kept_unlocked" or not site.reader.output_on
        for card in CARDS:
            site.events.clear()
            site.entry.runtime_data.scans.handle(CARD, card)
            await sleep(0.1)
            assert [(e["reason"], e["person"]) for e in site.events] == [
                model.answer(card)
            ]
        await sleep(0.3)
        card = self.chance.choice(list(CARDS))
        opens = model.answer(card)[0] == "card" and model.mode == "normal"
        was_on = site.reader.output_on
        assert (await site.show(CARDS[card], 2.1))[0] == opens
        assert site.reader.output_on == was_on
        assert ("access_store_unwritable" in repairs(self.hass)) == self.is_full


@pytest.mark.parametrize("seed", range(4))
async def test_the_service_does_what_the_model_does(hass, empty, resident, seed):
    await empty.add("door", **FRONT, open_time=0.2)
    life, done = Life(hass, empty, resident, seed), []
    with life.disk:
        for _ in range(STEPS):
            done.append(await life.step())
            await life.check()
    assert {"restart", "reload", "fill_or_free_the_disk"} <= set(done)
