import asyncio
from asyncio import sleep
from dataclasses import replace
from functools import partial
import html

from homeassistant.data_entry_flow import InvalidData
import pytest

from custom_components.fieldlink.access.service import AccessService
from custom_components.fieldlink.links.errors import InputError
from simulators.umka200 import Reader
from tests.common import (
    add_entry,
    as_shown,
    full_disk,
    options_flow,
    repairs,
    set_options,
    shown_repairs,
    submit,
)

from .conftest import ALICE, ALICE_ID, BOB, BOB_ID, CARD, CONTACT, FRONT, INPUT, LOCK


async def test_there_is_one_entry_and_a_door_needs_a_reader(hass):
    entry = await add_entry(hass, "access")
    assert (entry.title, entry.supports_options) == ("Doors and people", True)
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
    before = dict(site.subentry(name).data), site.person("Alice"), await site.log("at")
    assert (await site.change(kind, name))["reason"] == "reconfigure_successful"
    assert (
        site.subentry(name).data,
        site.person("Alice"),
        await site.log("at"),
    ) == before
    assert site.cards("Alice") == ["087,31775", "0008730423"]


@pytest.mark.parametrize(
    ("fields", "error"),
    [
        ({"name": " "}, "invalid_name"),
        ({"name": " front "}, "name_taken"),
        ({"readers": []}, "door_needs_reader"),
        ({"exit_button": CARD}, "not_an_exit_button"),
        ({"exit_button": "event.front_access"}, "not_an_exit_button"),
        ({"exit_button": CONTACT, "contact": CONTACT}, "not_an_exit_button"),
        ({"lock_on_close": True}, "door_needs_contact"),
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
        ({"exit_button": "sensor.x"}, "not_an_exit_button"),
        ({"open_time": 0}, "number_out_of_range"),
    ],
)
async def test_the_service_keeps_the_rules_that_the_form_has_as_pickers(
    hass, site, changes, error
):
    service, front = AccessService.of(hass), site.subentry("Front").subentry_id
    with pytest.raises(InputError) as caught:
        service.checked_door(replace(service.doors()[front], **changes), front)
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
        ({"name": "Alice "}, "name_taken"),
        ({"note": "x" * 1001}, "invalid_note"),
        ({"valid_until": "31.02.2027"}, "invalid_day"),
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


def ticked(form):
    (field,) = form["data_schema"].schema
    return field.default()


async def test_a_card_that_is_shown_while_the_form_is_open_is_enrolled(site):
    form = await site.open_form("person")
    for number in range(1, 12):
        await site.show(number.to_bytes(5), 0.3)
    assert await site.show(BOB) == (False,)
    assert await site.show(ALICE) == (True, "card")
    form = await site.submit(form, name="Bob", doors=[LOCK])
    offered = form["data_schema"].schema["cards"].config["options"]
    assert (len(offered), offered[-1]["label"]) == (
        10,
        f"{BOB_ID} (0008730423; 133,14135), at UMKa200 11111111",
    )
    await site.submit(form)
    assert await site.show(BOB) == (True, "card")
    assert await site.log("reason", card=BOB_ID) == ["enrolment", "card_given", "card"]


async def test_a_form_that_was_left_open_hides_no_stranger_for_long(site):
    await site.open_form("person")
    await sleep(301)
    assert await site.show(BOB) == (False, "unknown_card")


async def test_a_withdrawn_card_that_nobody_asked_for_is_refused_and_not_ticked(site):
    await site.change("person", "Alice", cards=[])
    form = await site.open_form("person")
    assert await site.show() == (False, "withdrawn_card")
    form = await site.submit(form, name="Bob", doors=[LOCK])
    (offer,) = form["data_schema"].schema["cards"].config["options"]
    assert (ticked(form), offer["label"].endswith("withdrawn from Alice")) == ([], True)
    await site.submit(form, cards=[ALICE_ID])
    assert (await site.show(), site.events[0]["person"]) == ((True, "card"), "Bob")


async def test_a_passer_by_is_not_enrolled_beside_a_typed_card(site):
    form = await site.open_form("person")
    await site.show(BOB)
    form = await site.submit(form, name="Carol", cards=["01-02-03-04"])
    assert (await site.submit(form))["description"] == "card_not_enrolled"
    assert site.cards("Carol") == ["01-02-03-04"]


async def test_a_change_says_when_a_card_that_was_shown_is_not_enrolled(site):
    form = await site.open_form("person", "Alice")
    await site.show(BOB)
    result = await site.submit(await site.submit(form, **as_shown(form)))
    assert (result["reason"], result["description_placeholders"]["cards"]) == (
        "card_not_enrolled",
        BOB_ID,
    )


async def test_a_card_that_is_typed_and_shown_is_one_card(site):
    form = await site.open_form("person")
    await site.show(BOB)
    await site.submit(
        await site.submit(form, name="Bob", cards=["0008730423"], doors=[LOCK])
    )
    form = await site.open_form("person", "Bob")
    assert as_shown(form)["cards"] == [BOB_ID]
    assert "0008730423" in form["description_placeholders"]["cards"]
    await site.submit(form, **as_shown(form, cards=[]))
    assert await site.show(BOB) == (False, "withdrawn_card")


@pytest.mark.parametrize("fields", [{}, {"reader": CARD, "cards": ["01-02-03-04"]}])
async def test_a_card_that_is_asked_for_opens_no_door(site, fields):
    form, fields = await site.open_form("person"), {"name": "Bob", **fields}
    go_on = partial(site.flows.async_configure, form["flow_id"])
    assert (await go_on(fields))["progress_action"] == "show_card_at"
    await sleep(61)
    assert (await go_on())["errors"] == {"base": "no_card_shown"}
    await go_on(fields)
    assert await site.show(ALICE) == (True, "card")
    step = await go_on()
    assert (step["progress_action"], step["description_placeholders"]["other"]) == (
        "show_another_card",
        "Alice",
    )
    await sleep(61)
    assert (await go_on())["errors"] == {"cards": "card_taken"}
    await go_on(fields)
    assert await site.show(BOB) == (False,)
    await site.submit(await go_on())
    assert site.cards("Bob") == [*fields.get("cards", ()), BOB_ID]


async def test_a_stranger_at_another_reader_is_refused_during_an_enrolment(hass, site):
    site.bus.devices.append(Reader(2, serial="22222222"))
    await add_entry(hass, "umka200", device=site.reader_entry.data["device"], address=2)
    form = await site.open_form("person")
    fields = {"name": "Bob", "reader": "event.umka200_22222222_card"}
    await site.flows.async_configure(form["flow_id"], fields)
    assert await site.show(BOB) == (False, "unknown_card")
    site.flows.async_abort(form["flow_id"])


async def test_a_card_that_was_given_away_meanwhile_is_refused(site):
    form = await site.open_form("person")
    await site.show(BOB)
    form = await site.submit(form, name="Bob")
    await site.act("person_set", name="Carol", cards=BOB_ID)
    assert (await site.submit(form))["errors"] == {"cards": "card_taken"}


async def test_a_removal_holds_when_the_step_that_waits_is_closed(site):
    form = await site.open_form("person", "Alice")
    fields = as_shown(form, cards=[], reader=CARD)
    await site.flows.async_configure(form["flow_id"], fields)
    site.flows.async_abort(form["flow_id"])
    assert await site.show() == (False, "withdrawn_card")


async def test_an_older_form_applies_only_what_it_has_changed(site):
    person, door = [
        await site.open_form(*a) for a in (("person", "Alice"), ("door", "Front"))
    ]
    await site.change(
        "person", "Alice", cards=[BOB_ID], doors=[], valid_from="2020-01-01"
    )
    await site.change("door", "Front", open_time=9, inverted=True, exit_button=None)
    await site.submit(person, **as_shown(person, note="Flat 7"))
    await site.submit(door, **as_shown(door, held_open_time=50))
    alice, front = site.person("Alice"), site.subentry("Front").data
    assert (site.cards("Alice"), alice.doors, str(alice.valid_from), alice.note) == (
        [BOB_ID],
        (),
        "2020-01-01",
        "Flat 7",
    )
    keys = ("open_time", "inverted", "exit_button", "held_open_time")
    assert [front.get(key) for key in keys] == [9, True, None, 50]


@pytest.mark.parametrize("step", ["door", "person", "shown"])
async def test_a_form_does_not_bring_back_what_was_deleted(hass, site, step):
    kind, name = ("door", "Front") if step == "door" else ("person", "Alice")
    form = await site.open_form(kind, name)
    if step == "shown":
        await site.show(BOB)
        form = await site.submit(form, **as_shown(form))
    hass.config_entries.async_remove_subentry(
        site.entry, site.subentry(name).subentry_id
    )
    assert (await site.submit(form, **as_shown(form)))["reason"] == "deleted_meanwhile"


@pytest.mark.parametrize("emptied", [None, ""])
async def test_a_day_can_be_emptied(site, emptied):
    await site.change(
        "person", "Alice", valid_from="01.01.2020", valid_until="2020-02-01"
    )
    assert await site.show() == (False, "expired")
    await site.change("person", "Alice", valid_from=emptied, valid_until=emptied)
    assert (await site.show(), site.person("Alice").valid_from) == (
        (True, "card"),
        None,
    )


async def test_a_full_disk_withdraws_a_card_and_says_that_none_was_given(site):
    with full_disk():
        form = await site.change("person", "Alice", cards=[BOB_ID])
    assert (form["errors"], site.cards("Alice")) == (
        {"base": "access_stored_in_part"},
        [],
    )
    await site.submit(form, **as_shown(form))
    assert site.cards("Alice") == [BOB_ID]


async def test_forms_say_when_the_entry_is_not_running(hass, site):
    await site.act("group_set", name="Staff")
    change, remove = [
        await options_flow(hass, site.entry, f"access_{verb}_group")
        for verb in ("change", "remove")
    ]
    person = await site.open_form("person")
    await site.show(BOB)
    person = await site.submit(person, name="Bob")
    (group,) = AccessService.of(hass).groups
    await hass.config_entries.async_unload(site.entry.entry_id)
    assert (await site.open_form("person"))["reason"] == "not_running"
    assert (await site.submit(person))["errors"] == {"base": "access_not_running"}
    assert (await options_flow(hass, site.entry))["reason"] == "not_loaded"
    for form in (change, remove):
        result = await submit(
            hass, form, {"group": group}, flows=hass.config_entries.options
        )
        assert result["reason"] == "not_loaded"


async def test_groups_are_added_changed_and_deleted_in_the_options(
    hass, site, entity_registry
):
    night = entity_registry.async_get_or_create(
        "schedule", "schedule", "night"
    ).entity_id
    hass.states.async_set(night, "off")
    await set_options(
        hass, site.entry, "access_add_group", {"name": "Staff", "doors": [LOCK]}
    )
    form = await options_flow(hass, site.entry, "access_add_group", {"name": "staff "})
    assert form["errors"] == {"name": "name_taken"}
    (group,) = AccessService.of(hass).groups
    form = await site.change(
        "person", "Alice", doors=[], groups=[group], schedule=night
    )
    assert form["errors"] == {"schedule": "schedule_needs_doors"}
    await site.submit(form, **as_shown(form, schedule=None))
    assert await site.show() == (True, "card")
    change = ("access_change_group", {"group": group})
    fields = {"name": "Guards", "doors": [LOCK]}
    await set_options(hass, site.entry, *change, fields | {"schedule": night})
    assert await site.show() == (False, "outside_schedule")
    entity_registry.async_remove(night)
    hass.states.async_remove(night)
    assert (await site.show(), repairs(hass)) == (
        (False, "schedule_unavailable"),
        ["schedule_missing"],
    )
    form = await options_flow(hass, site.entry, *change, fields)
    assert form["errors"] == {"schedule": "schedule_was_deleted"}
    await set_options(hass, site.entry, *change, fields, fields)
    assert (await site.show(), repairs(hass)) == ((True, "card"), [])
    await set_options(hass, site.entry, "access_remove_group", {"group": group})
    assert await site.show() == (False, "another_door")
    result = await submit(hass, form, fields, flows=hass.config_entries.options)
    assert result["errors"] == {"base": "not_a_group"}


async def test_closing_the_dialog_gives_cards_back_to_the_doors(site):
    form = await site.open_form("person")
    await site.flows.async_configure(form["flow_id"], {"name": "Bob"})
    site.flows.async_abort(form["flow_id"])
    assert await site.show() == (True, "card")
