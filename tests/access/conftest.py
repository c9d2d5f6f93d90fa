import asyncio

import pytest

from simulators.umka200 import Reader
from tests.common import add_entry, record_events, submit

CARD = "event.umka200_11111111_card"
OUTPUT = "switch.umka200_11111111_output"
INPUT = "binary_sensor.umka200_11111111_input"
LOCK, MODE = "lock.front", "select.front_mode"
CONTACT, BUTTON = "binary_sensor.contact", "binary_sensor.button"
ALICE, BOB = bytes.fromhex("565A577C1F"), bytes.fromhex("7500853737")
FRONT = {"name": "Front", "readers": [CARD], "output": OUTPUT}


class Site:
    """One reader, and the entry for doors and people."""

    def __init__(self, hass, reader, bus):
        self.hass, self.reader, self.bus = hass, reader, bus
        self.flows = hass.config_entries.subentries
        self.events = record_events(hass, "event.front_access")
        self.alarms = record_events(hass, "event.front_alarm")

    def subentry(self, name):
        (found,) = (s for s in self.entry.subentries.values() if s.title == name)
        return found

    async def open_form(self, kind, name=None):
        context = {"source": "user"}
        if name:
            context = {
                "source": "reconfigure",
                "subentry_id": self.subentry(name).subentry_id,
            }
        return await self.flows.async_init((self.entry.entry_id, kind), context=context)

    async def submit(self, form, **fields):
        return await submit(self.hass, form, fields, flows=self.flows)

    async def add(self, kind, **fields):
        result = await self.submit(await self.open_form(kind), **fields)
        assert result["type"] == "create_entry", result

    async def change(self, kind, title, **changes):
        """Submit the form as it opens, but for the changes. None empties a field."""
        form = await self.open_form(kind, title)
        shown = {
            str(key): (key.description or {}).get("suggested_value")
            for key in form["data_schema"].schema
        }
        fields = {k: v for k, v in (shown | changes).items() if v is not None}
        return await self.submit(form, **fields)

    async def show(self, uid=ALICE, wait=4):
        """Whether the door opened, and the reasons that it gave."""
        self.events.clear()
        self.reader.output_history.clear()
        self.reader.present("rfid_125", uid)
        await asyncio.sleep(wait)
        opened = any(on for _, on in self.reader.output_history)
        return opened, *(event["reason"] for event in self.events)

    async def restart(self):
        for entry in (self.entry, self.reader_entry):
            await self.hass.config_entries.async_reload(entry.entry_id)
        await asyncio.sleep(2)


@pytest.fixture
async def empty(hass, new_bus):
    reader = Reader()
    site = Site(hass, reader, new_bus(reader))
    site.reader_entry = await add_entry(
        hass, "umka200", device=await site.bus.serve_tcp()
    )
    site.entry = await add_entry(hass, "access")
    await asyncio.sleep(0.5)
    return site


@pytest.fixture
async def site(hass, empty):
    for entity_id in (CONTACT, BUTTON):
        hass.states.async_set(entity_id, "off")
    await empty.add("door", **FRONT, contact=CONTACT, exit_button=BUTTON)
    await empty.add("person", name="Alice", cards=["56:5a:57:7c:1f"], doors=[LOCK])
    return empty
