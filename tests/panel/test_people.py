import asyncio

from homeassistant.helpers import device_registry as dr, entity_registry as er
from homeassistant.setup import async_setup_component
import pytest

from custom_components.fieldlink.access.service import AccessService
from tests.access.conftest import ALICE, ALICE_ID, BOB, BOB_ID, CARD
from tests.common import full_disk

from .conftest import column, is_russian, pick


async def add(panel, name, cards=(), doors=(), groups=(), **values):
    lists = {"cards": cards, "doors": doors, "groups": groups}
    return await panel.ask(
        "people/edit",
        values={"name": name, **values},
        **{key: {"added": items} for key, items in lists.items()},
    )


async def found(panel, text="", name="name", **filters):
    answer = await panel.ask("people/search", text=text, **filters)
    return column(answer["people"], name)


async def groups(panel):
    return (await panel.ask("people/choices"))["groups"]


@pytest.fixture
def alice(site):
    return site.person("Alice").id


@pytest.fixture
def front(site):
    return site.subentry("Front").subentry_id


@pytest.fixture
async def bob(site, panel, front):
    return await add(panel, "Bob", [BOB_ID], [front])


@pytest.fixture
async def staff(site, panel, front):
    await panel.ask(
        "people/edit_group", values={"name": "Staff"}, doors={"added": [front]}
    )
    return (await groups(panel))[0]["id"]


async def test_a_person_is_added_and_gets_in(site, panel, front):
    bob = await add(panel, " Bob ", [BOB_ID], [front], valid_until="31.12.2026")
    assert await site.show(BOB) == (True, "card")
    person = await panel.ask("people/get", person=bob)
    assert person.pop("last_access")["door"] == "Front"
    assert person == {
        "id": bob,
        "name": "Bob",
        "note": "",
        "cards": [{"id": BOB_ID, "name": f"{BOB_ID} (0008730423; 133,14135)"}],
        "doors": [front],
        "groups": [],
        "schedule": "",
        "valid_from": "",
        "valid_until": "2026-12-31",
        "suspended": False,
        "is_disabled": False,
        "standing": "active",
    }
    assert await site.log("reason", "user", person="Bob") == [
        ("person_added", "Manager"),
        ("card_given", "Manager"),
        ("card", None),
    ]


async def test_people_are_found_by_words(site, panel, alice):
    await add(panel, "Пётр Иванов", note="Flat 10")
    await add(panel, "Иван Петров", note="Flat 2")
    for text, names in (
        ("", ["Alice", "Иван Петров", "Пётр Иванов"]),
        ("  ALI ", ["Alice"]),
        ("иванов петр", ["Пётр Иванов"]),
        ("flat 2", ["Иван Петров"]),
        (alice, ["Alice"]),
        ("nobody", []),
    ):
        assert await found(panel, text) == names, text


async def test_a_card_is_found_in_any_notation(site, panel, bob):
    carol = await add(panel, "Carol", ["001,00002"])
    for text in (ALICE_ID, "565a577c1f", "56:5A:57:7C:1F", "0005733407", "087,31775"):
        assert await found(panel, text) == ["Alice"], text
    assert await found(panel, "0A-00-01-00-02", "id") == [carol]
    assert await found(panel, "087,31776") == []


async def test_a_withdrawn_card_finds_who_had_it(site, panel, alice):
    change = {"removed": [ALICE_ID], "added": [BOB_ID]}
    await panel.ask("people/edit", person=alice, cards=change)
    assert ((await site.show(ALICE))[0], (await site.show(BOB))[0]) == (False, True)
    answer = await panel.ask("people/search", text="087,31775")
    assert pick(answer, "total withdrawn_from") == (1, ["Alice"])
    await panel.ask("people/remove", people=[alice])
    answer = await panel.ask("people/search", text="087,31775")
    assert pick(answer, "people withdrawn_from") == ([], ["Alice"])


async def test_each_standing_has_its_people(site, panel, front, staff):
    people = {
        "active": {"groups": [staff]},
        "suspended": {"doors": [front], "suspended": True},
        "expired": {"doors": [front], "valid_until": "2026-11-01"},
        "not_yet_valid": {"doors": [front], "valid_from": "2027-01-01"},
        "no_card": {"doors": [front], "cards": []},
        "no_door": {},
    }
    for number, (name, fields) in enumerate(people.items(), 1):
        await add(panel, f"is {name}", **{"cards": [f"001,{number:05}"]} | fields)
    for name in people:
        assert await found(panel, "is", standing=name) == [f"is {name}"]
    assert await found(panel, group=staff) == ["is active"]
    site.update_device("Alice", disabled_by=dr.DeviceEntryDisabler.USER)
    await asyncio.sleep(1)
    (person,) = (await panel.ask("people/search", text="Alice"))["people"]
    assert pick(person, "standing suspended is_disabled") == ("suspended", False, True)


async def test_many_people_come_in_pages(site, panel):
    ids = [await add(panel, f"Flat {number}") for number in range(60)]
    assert await panel.ask("people/ids", text="flat") == ids
    for asked, page, shown in ((0, 0, ids[:50]), (1, 1, ids[50:]), (7, 1, ids[50:])):
        answer = await panel.ask("people/search", text="flat", page=asked)
        assert pick(answer, "total page pages") == (60, page, 2)
        assert column(answer["people"], "id") == shown


async def test_an_error_names_its_field_and_changes_nothing(site, panel, bob):
    before = await panel.ask("people/get", person=bob)
    backwards = {"valid_from": "2027-02-01", "valid_until": "2027-01-01"}
    for change, code, field in (
        ({"values": {"name": " "}}, "invalid_name", "name"),
        ({"values": {"name": "alice"}}, "name_taken", "name"),
        ({"values": {"note": "x" * 1001}}, "invalid_note", "note"),
        ({"values": {"valid_from": "soon"}}, "invalid_day", "valid_from"),
        ({"values": backwards}, "range_backwards", "valid_until"),
        ({"values": {"schedule": "schedule.gone"}}, "not_a_schedule", "schedule"),
        ({"cards": {"added": ["?"], "removed": [BOB_ID]}}, "invalid_card", "cards"),
        ({"cards": {"added": ["087,31775"]}}, "card_taken", "cards"),
        ({"doors": {"added": ["gone"]}}, "not_a_door", "doors"),
        ({"groups": {"added": ["gone"]}}, "not_a_group", "groups"),
    ):
        error = await panel.error("people/edit", person=bob, **change)
        assert (error["code"], field in error["fields"]) == (code, True)
        panel.language = "ru"
        error = await panel.error("people/edit", person=bob, **change)
        assert is_russian(error["message"])
        panel.language = "en"
    assert await panel.ask("people/get", person=bob) == before


async def test_a_stale_edit_is_refused_only_for_the_same_field(site, panel, alice):
    def edit(name, seen, new):
        return {"person": alice, "values": {name: new}, "expected": {name: seen}}

    await panel.ask("people/edit", **edit("note", "", "Flat 7"))
    refusal = await panel.refusal("people/edit", **edit("note", "", "Flat 8"))
    assert refusal == ("changed_meanwhile", "note")
    await panel.ask("people/edit", **edit("note", "", "Flat 7"))
    await panel.ask("people/edit", **edit("name", "Alice", " Alice  Smith "))
    person = await panel.ask("people/get", person=alice)
    assert pick(person, "name note") == ("Alice Smith", "Flat 7")


async def test_of_two_edits_at_once_only_the_first_holds(site, panel, alice):
    await panel.ask("people/edit", person=alice, values={"valid_until": "2026-12-31"})
    answers = await asyncio.gather(
        *(
            panel.call(
                "people/edit",
                person=alice,
                values={"valid_until": day},
                expected={"valid_until": "2026-12-31"},
            )
            for day in ("2027-01-31", "2030-01-31")
        )
    )
    assert column(answers, "success") == [True, False]
    assert await found(panel, name="valid_until") == ["2027-01-31"]


async def test_a_stale_edit_brings_back_no_card_and_no_person(site, panel, alice):
    stale = {"person": alice, "values": {"name": "Al"}, "cards": {"added": [BOB_ID]}}
    await panel.ask("people/edit", person=alice, cards={"removed": [ALICE_ID]})
    await panel.ask("people/edit", **stale)
    assert site.cards("Al") == [BOB_ID]
    await panel.ask("people/remove", people=[alice])
    assert await panel.refusal("people/edit", **stale) == ("person_deleted",)
    assert await panel.refusal("people/get", person=alice) == ("person_deleted",)
    await panel.ask("people/edit_many", people=[alice], values={"name": "Al"})
    assert await found(panel) == []


async def test_groups_are_managed(hass, site, panel, front, staff):
    hours = {"schedule": {"hours": {"name": "Hours"}}}
    await async_setup_component(hass, "schedule", hours)
    await add(panel, "Bob", [BOB_ID], groups=[staff])
    assert await site.show(BOB) == (True, "card")
    choices = await panel.ask("people/choices")
    assert choices["doors"] == [{"id": front, "name": "Front"}]
    assert choices["readers"] == [{"id": CARD, "name": "UMKa200 11111111"}]
    ((schedule, name),) = (each.values() for each in choices["schedules"])
    values = {"name": "Cleaners", "schedule": schedule}
    await panel.ask("people/edit_group", group=staff, values=values)
    (group,) = await groups(panel)
    assert pick(group, "name schedule members") == ("Cleaners", schedule, 1)
    assert (name, (await site.show(BOB))[0]) == ("Hours", False)
    stale = {"group": staff, "values": {"name": "Crew"}, "expected": {"name": "Staff"}}
    refusal = await panel.refusal("people/edit_group", **stale)
    assert refusal == ("changed_meanwhile", "name")
    refusal = await panel.refusal("people/edit_group", values={"name": "cleaners"})
    assert refusal == ("name_taken", "name")
    await panel.ask("people/remove_group", group=staff)
    assert (await panel.error("people/edit_group", **stale))["code"] == "not_a_group"
    assert await groups(panel) == []
    assert await found(panel, "Bob", "standing") == ["no_door"]


async def test_many_are_changed_all_or_none(site, panel, alice, bob, staff):
    await panel.ask("people/edit", person=bob, values={"valid_from": "2026-11-15"})
    both = {"people": [alice, bob, "gone"], "groups": {"added": [staff]}}
    error = await panel.error(
        "people/edit_many", **both, values={"valid_until": "2026-11-01"}
    )
    assert (error["code"], error["message"][:5]) == ("range_backwards", "Bob: ")
    for change, refusal in (
        ({"values": {"schedule": "schedule.gone"}}, ("not_a_schedule", "schedule")),
        (
            {"values": {"valid_from": "2026-10-01"}, "expected": {"valid_from": ""}},
            ("changed_meanwhile", "valid_from"),
        ),
    ):
        assert await panel.refusal("people/edit_many", **both, **change) == refusal
    assert await found(panel, group=staff) == []
    await panel.ask("people/edit_many", **both, values={"suspended": True})
    assert await found(panel, group=staff, standing="suspended") == ["Alice", "Bob"]
    assert await site.show() == (False, "suspended")
    assert await site.log("user", reasons=["person_suspended"]) == ["Manager"] * 2


async def test_a_shown_person_follows_and_goes(hass, site, panel, alice, bob):
    await panel.ask("people/edit_many", people=[alice], values={"suspended": True})
    assert hass.states.get("switch.alice_suspended").state == "on"
    await panel.ask("people/remove", people=[alice, bob])
    await asyncio.sleep(2)
    assert [each.title for each in site.entry.subentries.values()] == ["Front"]
    assert hass.states.get("switch.alice_suspended") is None
    await site.restart()
    assert await found(panel) == []


async def test_a_full_disk_grants_nothing_and_still_takes_away(
    site, panel, alice, bob, staff
):
    with full_disk():
        grant = {"people": [alice, bob], "groups": {"added": [staff]}}
        assert "disk" in (await panel.error("people/edit_many", **grant))["message"]
        assert await found(panel, group=staff) == []
        refusal = await panel.refusal("people/remove", people=[alice])
        assert refusal == ("access_stored_in_part",)
        assert (await site.show())[0] is False
    await asyncio.sleep(70)
    await site.restart()
    assert await found(panel) == ["Bob"]


async def test_a_card_is_shown_for_a_search(site, panel):
    feed = await panel.subscribe("people/shown_card", reader=CARD)
    assert await site.show() == (True, "card")
    assert await found(panel, (await feed.next())["card"]) == ["Alice"]


async def test_an_enrolled_card_opens_no_door(site, panel, alice):
    feed = await panel.subscribe("people/enrolled_card", person=alice)
    assert (await site.show(ALICE))[0] is False
    card = await feed.next()
    assert pick(card, "card reader former_holder") == (
        ALICE_ID,
        "UMKa200 11111111",
        None,
    )
    assert "087,31775" in card["label"]
    assert await site.show(ALICE) == (True, "card")
    await panel.ask("people/edit", person=alice, cards={"removed": [ALICE_ID]})
    feed = await panel.subscribe("people/enrolled_card")
    await site.show(ALICE)
    assert (await feed.next())["former_holder"] == "Alice"


async def test_unsubscribing_ends_an_enrolment(hass, site, panel, alice):
    feed = await panel.subscribe("people/enrolled_card", person=alice)
    await feed.end()
    assert await site.show(ALICE) == (True, "card")
    assert (feed.events, AccessService.of(hass).enrolments) == ([], [])


async def test_a_taken_card_is_not_enrolled(site, panel, bob):
    feed = await panel.subscribe("people/enrolled_card", person=bob, reader=CARD)
    await site.show(ALICE)
    error = (await feed.next())["error"]
    assert (error["code"], "Alice" in error["message"]) == ("card_taken", True)


async def test_a_wait_for_a_card_ends_after_a_minute(site, panel):
    names = ("people/shown_card", "people/enrolled_card")
    for feed in [await panel.subscribe(name) for name in names]:
        assert (await feed.next())["error"]["code"] == "no_card_came"


async def test_a_number_finds_its_own_flat(site, panel):
    for name, note in (("Anna 7", "Flat 17"), ("Boris", "Flat 7"), ("Vera", "Flat 70")):
        await add(panel, name, note=note)
    assert await found(panel, "flat 7") == ["Boris"]
    assert await found(panel, "7") == ["Anna 7", "Boris"]
    assert await found(panel, "vera 7") == ["Vera"]
    assert await found(panel, "(7 [") == []


async def test_a_lost_card_comes_back_only_on_purpose(site, panel, alice):
    for spelling in (ALICE_ID, "087,31775"):
        cards = {"added": [spelling], "removed": [ALICE_ID]}
        refusal = await panel.refusal("people/edit", person=alice, cards=cards)
        assert refusal == ("card_replaces_itself", "cards")
    await panel.ask("people/edit", person=alice, cards={"removed": [ALICE_ID]})
    back = {"person": alice, "cards": {"added": ["087,31775"]}}
    assert await panel.refusal("people/edit", **back) == ("card_was_withdrawn", "cards")
    assert await site.show() == (False, "withdrawn_card")
    await panel.ask("people/edit", **back, reissues=True)
    assert await site.show() == (True, "card")


async def test_a_door_behind_a_deleted_schedule_is_no_door(hass, site, panel, alice):
    registry = er.async_get(hass)
    hours = registry.async_get_or_create("schedule", "schedule", "hours").entity_id
    await site.act("person_set", name="Alice", schedule=hours)
    assert await found(panel, name="standing") == ["active"]
    registry.async_remove(hours)
    assert await found(panel, name="standing") == ["no_door"]
