"""Another device in the place of an entry's own."""

import asyncio

from homeassistant.helpers import entity_registry as er
import pytest

from custom_components.fieldlink.repairs import async_create_fix_flow
from simulators.terminal import Controller
from simulators.umka200 import Reader
from tests.common import (
    act,
    add_entry,
    call,
    device_id,
    fix_repair,
    reconfigure,
    repairs,
    state,
    submit,
    until,
)

KINDS = {
    "umka200": (
        lambda n: Reader(serial=f"{n:08}"),
        19200,
        "switch.umka200_00000001_output",
    ),
    "terminal": (
        lambda n: Controller(serial=bytes([n] * 10)),
        115200,
        "switch.terminal_010101_relay_1",
    ),
}


def is_on(device):
    return (
        device.output_on if isinstance(device, Reader) else device.outputs.relays == 1
    )


def ids(hass, entry):
    entities = er.async_entries_for_config_entry(er.async_get(hass), entry.entry_id)
    return device_id(hass, entry), {(e.id, e.entity_id, e.unique_id) for e in entities}


class Site:
    async def add(self, number):
        bus = self.new_bus(self.make(number), baudrate=self.baudrate)
        entry = await add_entry(self.hass, self.family, device=await bus.serve_tcp())
        await asyncio.sleep(2)
        return bus, entry

    async def swap(self, number):
        self.bus.devices[:] = [self.make(number)]
        self.bus.drop_connections()
        await asyncio.sleep(5)


@pytest.fixture(params=KINDS)
async def site(request, hass, new_bus):
    site = Site()
    site.hass, site.new_bus, site.family = hass, new_bus, request.param
    site.make, site.baudrate, site.switch = KINDS[request.param]
    site.bus, site.entry = await site.add(1)
    return site


@pytest.mark.parametrize("way", ["repair", "repair after a restart", "reconfigure"])
async def test_after_a_yes_the_new_device_has_the_old_ids(hass, site, way):
    entry, before = site.entry, ids(hass, site.entry)
    for number in (2, 3):
        await site.swap(number)
        if way.endswith("restart"):
            await hass.config_entries.async_reload(entry.entry_id)
        assert (state(hass, site.switch), repairs(hass)) == (
            "unavailable",
            ["device_replaced"],
        )
        if way == "reconfigure":
            result = await reconfigure(hass, entry, device=entry.data["device"])
            assert (await submit(hass, result, {}))[
                "reason"
            ] == "reconfigure_successful"
        else:
            await fix_repair(hass, "device_replaced")
        await until(lambda: state(hass, site.switch) == "off", 10)
        await call(hass, "turn_on", site.switch)
        assert (is_on(site.bus.devices[0]), repairs(hass)) == (True, [])
        assert ids(hass, entry) == before


async def test_the_old_device_can_be_added_again_beside_its_replacement(hass, site):
    await site.swap(2)
    await fix_repair(hass, "device_replaced")
    _, again = await site.add(1)
    assert len(ids(hass, again)[1]) == len(ids(hass, site.entry)[1])
    assert not ids(hass, again)[1] & ids(hass, site.entry)[1]


async def test_a_device_with_an_entry_of_its_own_replaces_nothing(hass, site):
    await site.swap(2)
    await site.add(2)
    assert (await fix_repair(hass, "device_replaced"))["reason"] == "refused"
    result = await reconfigure(hass, site.entry, device=site.entry.data["device"])
    assert result["reason"] == "another_device"


async def test_a_device_that_got_an_entry_while_the_dialog_was_open_replaces_nothing(
    hass, site
):
    _, other = await site.add(3)
    await site.swap(2)
    dialog = await reconfigure(hass, site.entry, device=site.entry.data["device"])
    flow = hass.config_entries.flow.async_get(dialog["flow_id"])
    hass.config_entries.async_update_entry(
        other, unique_id=flow["context"]["unique_id"]
    )
    assert (await submit(hass, dialog, {}))["reason"] == "another_device"


async def test_a_yes_is_for_the_device_that_was_named(hass, site, issue_registry):
    await site.swap(2)
    (issue,) = issue_registry.issues.values()
    flow = await async_create_fix_flow(hass, issue.issue_id, issue.data)
    flow.hass, flow.issue_id = hass, issue.issue_id
    await site.swap(3)
    assert (await flow.async_step_confirm({}))["reason"] == "outdated"
    await site.swap(1)
    assert (state(hass, site.switch), repairs(hass)) == ("off", [])


@pytest.mark.parametrize("own_name", [None, "Gate 1"])
async def test_a_default_name_follows_and_the_users_own_stays(hass, site, own_name):
    if own_name:
        hass.config_entries.async_update_entry(site.entry, title=own_name)
    await site.swap(2)
    await fix_repair(hass, "device_replaced")
    default = {"umka200": "UMKa200 00000002", "terminal": "Terminal 020202"}
    assert site.entry.title == (own_name or default[site.family])
    assert device_id(hass, site.entry)


@pytest.mark.parametrize("site", ["umka200"], indirect=True)
async def test_a_new_reader_gets_the_settings_of_the_old_one(hass, site):
    pull = "select.umka200_00000001_input_pull"
    await call(hass, "select_option", pull, option="down")
    await act(
        hass, "umka200_set_lls", site.entry, slot="extra_1", address=7, format="full"
    )
    slots = await act(hass, "umka200_get_lls", site.entry)
    await asyncio.sleep(1)
    await site.swap(2)
    (new,) = site.bus.devices
    assert new.pull_up
    await fix_repair(hass, "device_replaced")
    assert (new.pull_up, state(hass, pull)) == (False, "down")
    assert await act(hass, "umka200_get_lls", site.entry) == slots
    new.pull_up = True
    await hass.config_entries.async_reload(site.entry.entry_id)
    assert new.pull_up
