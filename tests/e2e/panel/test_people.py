"""People, their cards and their groups."""

import asyncio

from playwright.async_api import expect
import pytest

from .helpers import BOILER, FRONT, RESIDENTS, STAFF, YARD, Card

pytestmark = pytest.mark.asyncio(loop_scope="package")


async def finds(manager, text, *names):
    await manager.fill("common.search", "nobody at all")
    await manager.see("people.nobody_found")
    await manager.fill("common.search", text)
    await expect(manager.rows()).to_have_count(len(names))
    await expect(manager.rows()).to_contain_text(list(names))


async def test_searching(manager, house):
    name = "Пётр Searched"
    card = await house.add_person(name)
    await manager.open("people")
    await expect(manager.rows()).to_have_count(50)
    await manager.picture("panel_people")
    for text in ("петр", card.tag, card.uid.hex(), card.printed, card.pair):
        await finds(manager, text, name)
    await finds(manager, "250,10020", "Sample Resident 20")

    await manager.press("people.find_by_card")
    await manager.see("cards.waiting")
    await house.show(card, BOILER)
    await expect(manager.field("common.search")).to_have_value(card.tag)
    await expect(manager.rows()).to_contain_text([name])
    await expect(manager.rows()).to_have_count(1)


async def test_adding_with_an_error_and_a_name_that_is_markup(manager, house):
    name, card = "<img src=x onerror=alert(1)>", Card.new()
    await manager.open("people")
    await manager.follow("people.add")
    await manager.press("common.save")
    await manager.see_error(manager.field("people.name"), "common.required")
    await manager.fill("people.name", name)
    await manager.fill("people.note", name)
    await manager.fill("cards.number", "no card")
    await manager.field(YARD).check()
    await manager.press("common.save")
    number, error = manager.field("cards.number"), "exceptions.invalid_card.message"
    await manager.see_error(number, error, value="no card")
    await expect(number).to_have_value("no card")
    await expect(manager.field("people.name")).to_have_value(name)
    await manager.picture("panel_person_error")
    await number.fill(card.printed)
    await manager.press("common.save")
    await manager.at(name)
    assert await house.tries(card, YARD) == "opened"
    assert await house.tries(card, FRONT) == "another_door"

    for page in ("doors", "people"):
        await manager.open(page)
        if page == "people":
            await manager.fill("common.search", "onerror")
        await expect(manager.role("link", name).first).to_be_visible()
        await expect(manager.root.locator("img")).to_have_count(0)
    await manager.follow(name)
    await manager.press("common.delete")
    await manager.confirm("people.ask_delete", "common.delete", name=name)
    await manager.at("pages.people")
    assert await house.tries(card, YARD) == "withdrawn_card"


async def test_editing_never_overwrites_a_newer_value(manager, house):
    name, note = "Edith Edited", manager.field("people.note")
    card = await house.add_person(name)
    await manager.find("people", name)
    await note.fill("Mine")
    await manager.field(STAFF).check()
    await house.home.call("fieldlink.person_set", name=name, note="Theirs")
    await manager.press("common.save")
    await manager.see_error(note, "people.newer_value", value="Theirs")
    await expect(note).to_have_value("Mine")
    assert await house.tries(card, BOILER) == "another_door"

    await manager.press("common.save")
    await manager.see("common.saved")
    assert await house.tries(card, BOILER) == "opened"
    await manager.page.reload()
    await expect(note).to_have_value("Mine")


async def test_enrolling_and_replacing_a_lost_card(manager, house):
    name, spare, new = "Lev Loser", Card.new(), Card.new()
    lost = await house.add_person(name)
    await manager.find("people", name)
    await manager.press("cards.add")
    async with manager.dialog("cards.add", "cards.give") as dialog:
        await dialog.press("cards.show")
        await dialog.see("cards.waiting")
        assert await house.tries(spare) == "enrolment"
        await expect(dialog.field("cards.number")).to_have_value(spare.tag)
        await manager.picture("panel_enrol")
    assert await house.tries(spare, YARD) == "opened"

    await manager.press("cards.replace", of=lost.tag)
    async with manager.dialog("cards.replace_title", "cards.replace") as dialog:
        await dialog.fill("cards.number", new.pair)
    assert await house.tries(lost) == "withdrawn_card"
    assert await house.tries(new) == "opened"
    await manager.press("cards.withdraw", of=spare.tag)
    await manager.confirm("cards.ask_withdraw", "cards.withdraw", card=spare.tag)
    assert await house.tries(spare, BOILER) == "withdrawn_card"
    await manager.open("people")
    await manager.fill("common.search", lost.printed)
    await manager.see("cards.withdrawn_from", name=name)


async def test_a_held_key_does_not_give_a_lost_card_back(manager, house):
    name, keyboard = "Lola Loser", manager.page.keyboard
    lost = await house.add_person(name)
    await manager.find("people", name)
    await manager.press("cards.withdraw", of=lost.tag)
    await manager.confirm("cards.ask_withdraw", "cards.withdraw", card=lost.tag)
    await manager.press("cards.add")
    async with manager.dialog("cards.add", "cards.give") as dialog:
        await dialog.fill("cards.number", lost.tag)
        await keyboard.down("Enter")
        await dialog.see(
            "exceptions.card_was_withdrawn.message", value=lost.tag, name=name
        )
        await asyncio.sleep(1)
        await keyboard.down("Enter")
        await keyboard.up("Enter")
        assert await house.tries(lost) == "withdrawn_card"
    assert await house.tries(lost) == "opened"


async def test_suspending_and_the_passages(manager, house):
    name, passages = "Susan Suspended", manager.part("region", "log.of_person")
    card, other = await house.add_person(name), await house.add_person("Otto Other")
    await manager.find("people", name)
    await manager.press("people.suspend")
    await manager.confirm("people.ask_suspend", "people.suspend", name=name)
    assert await house.tries(card, FRONT) == "suspended"
    await manager.press("people.resume")
    await manager.see("standings.active")
    await house.show(other, BOILER)
    assert await house.tries(card, YARD) == "opened"
    await expect(passages.rows(card.tag, YARD)).to_be_visible()
    refusal = "selector.access_reason.options.suspended"
    await expect(passages.rows(refusal, FRONT)).to_be_visible()
    await expect(passages.rows(other.tag)).to_have_count(0)
    await manager.picture("panel_person")


async def test_groups_and_changing_many(manager, house):
    async def change_all(operation, group=None):
        await manager.open("people")
        await finds(manager, "Plumber", *names)
        await manager.field("common.select_page").check()
        await manager.press("many.change")
        dialog = manager.part("dialog", "many.title", count=2)
        await dialog.choose("many.what", operation)
        if group:
            await dialog.choose("groups.group", group)
        await dialog.press("many.apply")
        if not group:
            await manager.confirm(operation, "many.apply")
        await expect(dialog.root).to_be_hidden()

    group, names = "Fitters", ("Anton Plumber", "Boris Plumber")
    anton, boris = [await house.add_person(name, []) for name in names]
    await manager.open("people")
    await manager.follow("groups.title")
    await manager.press("groups.add")
    async with manager.dialog("groups.add", "common.save") as dialog:
        await dialog.fill("groups.name", group)
        await dialog.field(BOILER).check()
    await change_all("many.join", group)
    for card in (anton, boris):
        assert await house.tries(card, BOILER) == "opened"

    await manager.follow("groups.title")
    await manager.press("common.edit", of=group)
    async with manager.dialog("groups.edit", "common.save") as dialog:
        await dialog.field(YARD).check()
    assert await house.tries(anton, YARD) == "opened"
    await manager.picture("panel_groups")
    await manager.follow("people.total", count=2)
    await expect(manager.rows()).to_contain_text(list(names))
    await manager.follow("groups.title")
    await manager.press("common.delete", of=group)
    await manager.confirm("groups.ask_delete", "common.delete", name=group)
    assert await house.tries(boris, YARD) == "another_door"

    await change_all("many.suspend")
    for card in (anton, boris):
        assert await house.tries(card, FRONT) == "suspended"


async def test_import_and_export(manager, house):
    first, second = Card.new(), Card.new()
    rows = [["Name", "Cards", "Groups"], ["Ida Imported", first.printed, RESIDENTS]]
    await manager.open("people")
    await manager.follow("sheets.import")
    await manager.upload([*rows, ["Ivan Imported", first.printed, STAFF]])
    await manager.see("sheets.errors", count=1)
    await manager.see("exceptions.sheet_card_twice.message", value=first.printed, row=2)
    await expect(manager.role("button", "sheets.import")).to_have_count(0)
    await manager.picture("panel_import_errors")

    await manager.upload([*rows, ["Ivan Imported", second.printed, STAFF]])
    await manager.see_fact("sheets.will_be_added", "2")
    await manager.picture("panel_import_preview")
    assert await house.tries(first, YARD) == "unknown_card"
    await manager.press("sheets.import")
    await manager.see("sheets.done")
    assert await house.tries(first, FRONT) == "opened"
    assert await house.tries(second, BOILER) == "opened"

    await manager.follow("sheets.show_people")
    people = {row[1]: row for row in await manager.export()}
    assert {second.printed, STAFF} <= {*people["Ivan Imported"]}
    assert "Sample Employee 150" in people
