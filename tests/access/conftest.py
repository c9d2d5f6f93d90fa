import asyncio
from contextlib import asynccontextmanager
from operator import itemgetter

from homeassistant.core import Context
from homeassistant.helpers import device_registry as dr
import pytest

from custom_components.fieldlink.access.service import AccessService
from simulators.umka200 import Reader
from tests.common import add_entry, as_shown, call, device_id, record_events, submit

CARD = "event.umka200_11111111_card"
OUTPUT = "switch.umka200_11111111_output"
INPUT = "binary_sensor.umka200_11111111_input"
LOCK, MODE = "lock.front", "select.front_mode"
CONTACT, BUTTON = "binary_sensor.contact", "binary_sensor.button"
SUSPENDED = "switch.alice_suspended"
ALICE_ID, BOB_ID = "56-5A-57-7C-1F", "75-00-85-37-37"
ALICE, BOB = bytes.fromhex("565A577C1F"), bytes.fromhex("7500853737")
FRONT = {"name": "Front", "readers": [CARD], "output": OUTPUT}


async def call_as(hass, user, action, entity_id, **fields):
    domain, data = entity_id.partition(".")[0], {"entity_id": entity_id, **fields}
    await hass.services.async_call(domain, action, data, True, Context(user.id))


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
        return await self.submit(form, **as_shown(form, **changes))

    def person(self, name):
        (found,) = AccessService.of(self.hass).store.roster.people_named(name)
        return found

    def cards(self, name):
        return [card.text for card in self.person(name).cards]

    async def act(self, action, user=None, **fields):
        """Call one of our actions, as that user or else as an automation."""
        services = self.hass.services
        answers = services.supports_response("fieldlink", action) != "none"
        context = Context(user and user.id)
        return await services.async_call(
            "fieldlink", action, fields, True, context, None, answers
        )

    async def log(self, *columns, **filters):
        """These columns of the log, oldest first."""
        entries = (await self.act("access_log", **filters))["entries"][::-1]
        return list(map(itemgetter(*columns), entries))

    async def set_mode(self, mode):
        await call(self.hass, "select_option", MODE, option=mode)

    def update_device(self, name, **changes):
        device = device_id(self.hass, self.entry, name)
        dr.async_get(self.hass).async_update_device(device, **changes)

    @asynccontextmanager
    async def stopped(self):
        """Unload the entry, and start it again with nothing left in memory."""
        await self.hass.config_entries.async_unload(self.entry.entry_id)
        yield
        AccessService.of(self.hass).forget()
        await self.hass.config_entries.async_setup(self.entry.entry_id)
        await asyncio.sleep(2)

    async def show(self, uid=ALICE, wait=4):
        """Whether the door opened, and the reasons that it gave."""
        self.events.clear()
        self.reader.output_history.clear()
        self.reader.present("rfid_125", uid)
        await asyncio.sleep(wait)
        opened = any(on for _, on in self.reader.output_history)
        return opened, *(event["reason"] for event in self.events)

    async def restart(self):
        async with self.stopped():
            await self.hass.config_entries.async_reload(self.reader_entry.entry_id)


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
async def resident(hass):
    """A user who may control every entity, and is no administrator."""
    await hass.auth.async_create_user("Owner")
    return await hass.auth.async_create_user("Resident", group_ids=["system-users"])


@pytest.fixture
async def site(hass, empty):
    for entity_id in (CONTACT, BUTTON):
        hass.states.async_set(entity_id, "off")
    await empty.add("door", **FRONT, contact=CONTACT, exit_button=BUTTON)
    await empty.add("person", name="Alice", cards=["56:5a:57:7c:1f"], doors=[LOCK])
    return empty
