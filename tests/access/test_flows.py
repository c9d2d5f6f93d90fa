import asyncio
from asyncio import sleep
from dataclasses import replace
import html

from homeassistant.data_entry_flow import InvalidData
import pytest

from custom_components.fieldlink.access.service import AccessService
from custom_components.fieldlink.access.store.subentries import stored_door
from custom_components.fieldlink.links.errors import InputError
from tests.common import add_entry, shown_repairs, submit

from .conftest import ALICE, BOB, CARD, CONTACT, FRONT, INPUT, LOCK

BOB_ID = "75-00-85-37-37"


async def test_there_is_one_entry_and_a_door_needs_a_reader(hass):
    entry = await add_entry(hass, "access")
    assert (entry.title, entry.supports_options) == ("Doors and people", False)
    menu = await hass.config_entries.flow.async_init(
        "fieldlink", context={"source": "user"}
    )
    assert (await submit(hass, menu, {"next_step_id": "access"}))[
        "reason"
    ] == "access_exists"
    context = {"source": "reconfigure", "entry_id": entry.entry_id}
    result = await hass.config_entries.flow.async_init("fieldlink", context=context)
    assert result["reason"] == "access_has_no_settings"
    result = await hass.config_entries.subentries.async_init(
        (entry.entry_id, "door"), context={"source": "user"}
    )
    assert result["reason"] == "no_readers"


@pytest.mark.parametrize("kind", ["door", "person"])
async def test_a_form_that_is_submitted_unchanged_changes_nothing(hass, site, kind):
    await site.change("door", "Front", open_time="1,5", held_open_time=7)
    await site.change(
        "person",
        "Alice",
        cards=["087:31775", " ", "0008730423"],
        schedule="schedule.x",
        valid_until="2030-01-01",
    )
    name = {"door": "Front", "person": "Alice"}[kind]
    before = dict(site.subentry(name).data)
    assert (await site.change(kind, name))["reason"] == "reconfigure_successful"
    assert site.subentry(name).data == before
    assert site.subentry("Alice").data["cards"] == ["087,31775", "0008730423"]


@pytest.mark.parametrize(
    ("fields", "error"),
    [
        ({"name": " "}, "invalid_name"),
        ({"name": " front "}, "name_taken"),
        ({"readers": []}, "door_needs_reader"),
        ({"exit_button": CARD}, "not_an_exit_button"),
        ({"exit_button": "event.front_access"}, "not_an_exit_button"),
        ({"exit_button": CONTACT, "contact": CONTACT}, "not_an_exit_button"),
        ({"exit_button": INPUT}, "output_taken"),
    ],
)
async def test_a_door_that_cannot_work_is_refused(site, fields, error):
    form = await site.submit(
        await site.open_form("door"), **FRONT | {"name": "Back"} | fields
    )
    assert list(form["errors"].values()) == [error]


async def test_a_persons_switch_is_no_output(site):
    with pytest.raises(InvalidData):
        await site.change("door", "Front", output="switch.alice_suspended")


@pytest.mark.parametrize(
    ("changes", "error"),
    [
        ({"output": "switch.alice_suspended"}, "not_a_door_output"),
        ({"readers": ["event.front_access"]}, "door_needs_reader"),
        ({"open_time": 0}, "number_out_of_range"),
    ],
)
async def test_the_service_keeps_the_rules_that_the_form_has_as_pickers(
    hass, site, changes, error
):
    front = site.subentry("Front")
    with pytest.raises(InputError) as caught:
        AccessService.of(hass, site.entry).check_door(
            replace(stored_door(front), **changes), front.subentry_id
        )
    assert caught.value.key == error


@pytest.mark.parametrize(
    ("fields", "error"),
    [
        ({"cards": ["<b>"]}, "invalid_card"),
        ({"cards": ["56 5A 57 7C 1F"]}, "card_taken"),
        ({"cards": ["1515682847"]}, "card_taken"),
        ({"cards": ["0005733407"]}, "card_taken"),
        ({"cards": ["087,31775", "01-02-57-7C-1F"]}, "card_ambiguous"),
        ({"cards": [f"{n:08x}" for n in range(51)]}, "too_many_cards"),
        ({"doors": ["lock.other"]}, "not_a_door"),
        ({"valid_from": "2027-01-02", "valid_until": "2027-01-01"}, "range_backwards"),
    ],
)
async def test_a_person_who_cannot_be_right_is_refused(site, fields, error):
    form = await site.submit(
        await site.open_form("person"), **{"name": "Bob", "cards": [BOB_ID]} | fields
    )
    assert list(form["errors"].values()) == [error]
    assert form["description_placeholders"].get("other", "Alice") == "Alice"


@pytest.mark.parametrize("name", ["J. Smith", "Cabinet No. 1 (hall)"])
async def test_an_error_has_a_name_as_it_is(site, name):
    await site.add("person", name=name, cards=[BOB_ID])
    form = await site.submit(await site.open_form("person"), name="Eve", cards=[BOB_ID])
    assert form["errors"] == {"cards": "card_taken"}
    assert form["description_placeholders"]["other"] == name


async def test_a_repair_has_a_name_as_it_is_and_no_markup(hass, site, entity_registry):
    name = "Cabinet No. 1 (hall) [x](y)"
    await site.change("door", "Front", name=name)
    entity_registry.async_remove(CARD)
    await asyncio.sleep(3)
    ((title, description),) = shown_repairs(hass)
    assert name in title
    assert "[x]" not in description
    assert name in html.unescape(description)


async def test_a_card_that_is_shown_while_the_form_is_open_is_enrolled(site):
    form = await site.open_form("person")
    for number in range(1, 12):
        await site.show(number.to_bytes(5), 0.3)
    assert (await site.show(BOB))[0] is False
    assert await site.show(ALICE) == (True, "card")
    form = await site.submit(form, name="Bob", doors=[LOCK])
    assert (await site.submit(form))["data"]["cards"] == [BOB_ID]
    assert await site.show(BOB) == (True, "card")


async def test_a_passer_by_is_not_enrolled_beside_a_typed_card(site):
    form = await site.open_form("person")
    await site.show(BOB)
    form = await site.submit(form, name="Carol", cards=["01-02-03-04"])
    assert (await site.submit(form))["data"]["cards"] == ["01-02-03-04"]


@pytest.mark.parametrize("fields", [{}, {"reader": CARD, "cards": ["01-02-03-04"]}])
async def test_a_card_that_is_asked_for_opens_no_door(site, fields):
    form, fields = await site.open_form("person"), {"name": "Bob", **fields}

    async def ask(uid):
        result = await site.flows.async_configure(form["flow_id"], fields)
        assert result["step_id"] == "show_card"
        if uid:
            assert await site.show(uid) == (False,)
        else:
            await sleep(61)
        result = await site.flows.async_configure(form["flow_id"])
        return await site.submit(result) if uid else result

    assert (await ask(None))["errors"] == {"base": "no_card_shown"}
    assert (await ask(ALICE))["errors"] == {"cards": "card_taken"}
    assert (await ask(BOB))["data"]["cards"] == [*fields.get("cards", ()), BOB_ID]


async def test_closing_the_dialog_gives_cards_back_to_the_doors(site):
    form = await site.open_form("person")
    await site.flows.async_configure(form["flow_id"], {"name": "Bob"})
    site.flows.async_abort(form["flow_id"])
    assert await site.show() == (True, "card")
