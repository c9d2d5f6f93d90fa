"""The doors' commands, and their log."""

from datetime import datetime, timedelta

from playwright.async_api import expect
import pytest

from ..waiting import eventually
from .helpers import BOILER, FRONT, RESIDENTS, STAFF, YARD, Card

pytestmark = pytest.mark.asyncio(loop_scope="package")

REASON = "selector.access_reason.options"
# No timer can fire between the click and the look.
IS_ANSWERED_AT_ONCE = """async opener => {
  const root = opener.getRootNode();
  opener.click();
  await root.querySelector("fieldlink-dialog").updateComplete;
  const answer = root.querySelector("dialog .primary");
  const { x, y, width, height } = answer.getBoundingClientRect();
  return root.elementFromPoint(x + width / 2, y + height / 2) === answer;
}"""


async def test_unlocking(manager, house):
    reader, door = house.reader(FRONT), manager.part("region", FRONT)
    await house.shut(FRONT)
    await manager.open("doors")
    await door.see("doors.locked")
    switched = len(reader.output_history)
    await door.press("doors.unlock", of=FRONT)
    await eventually(lambda: len(reader.output_history) == switched + 2)
    await door.see("doors.locked")

    await door.press("doors.unlock_for", of=FRONT)
    async with manager.dialog("doors.ask_unlock", "doors.unlock", name=FRONT) as dialog:
        await dialog.choose("doors.how_long", "doors.minutes", count=30)
    await eventually(lambda: reader.output_on)
    await door.see("doors.unlocked")
    await door.see("doors.unlocked_until", time="")
    (entry,) = await house.log(reasons=["remote"], limit=1)
    assert (entry["user"], entry["detail"]) == ("Demo", {"duration": 1800})
    await manager.picture("panel_doors")

    await door.press("doors.lock", of=FRONT)
    await eventually(lambda: not reader.output_on)
    await door.see("doors.locked")


async def test_a_double_click_does_not_answer_a_question(manager):
    await manager.open("doors")
    opener = manager.role("button", "doors.unlock_for", of=FRONT)
    assert not await opener.evaluate(IS_ANSWERED_AT_ONCE)
    await manager.confirm("doors.ask_unlock", "common.cancel", name=FRONT)


async def test_a_door_follows_what_is_done_elsewhere(manager, house):
    door = manager.part("region", YARD)
    await manager.open("doors")
    await door.see("doors.locked")
    await house.home.call(
        "fieldlink.door_unlock", entity_id="lock.yard_gate", duration=600
    )
    await door.see("doors.unlocked")
    await house.shut(YARD)
    await door.see("doors.locked")


async def test_locking_down(manager, house):
    card = await house.add_person("Lena Lockdown", [STAFF])
    await manager.open("doors")
    await manager.press("doors.lock_down", of=FRONT)
    await manager.confirm("doors.ask_lock_down", "doors.lock_down", name=FRONT)
    await manager.part("region", FRONT).see("doors.locked_down")
    assert await house.tries(card, FRONT) == "locked_down"

    await manager.press("doors.lock_down_all")
    await manager.confirm("doors.ask_lock_down_all", "common.cancel")
    assert await house.tries(card, YARD) == "opened"
    await manager.press("doors.lock_down_all")
    await manager.confirm("doors.ask_lock_down_all", "doors.lock_down")
    assert await house.tries(card, BOILER) == "locked_down"
    await manager.picture("panel_lockdown")

    await manager.press("doors.end_lockdown", of=FRONT)
    await manager.confirm("doors.ask_end_lockdown", "doors.end_lockdown")
    assert await house.tries(card, FRONT) == "opened"
    await manager.part("region", YARD).see("doors.locked_down")
    await manager.press("doors.end_all")
    await manager.confirm("doors.ask_end_lockdown", "doors.end_lockdown")
    assert await house.tries(card, YARD) == "opened"


async def test_the_log_is_live_and_is_filtered(manager, house):
    log = manager.part("region", "log.title")
    anna, boris = [await house.add_person(f"{n} Logged") for n in ("Anna", "Boris")]
    await manager.open("doors")
    await expect(log.rows("Boris Logged").first).to_be_visible()
    first = datetime.fromisoformat((await house.show(anna, FRONT))["at"])
    clock = f"{first:%H:%M:%S}" if house.language == "ru" else f"{first:%-I:%M:%S}"
    await expect(log.rows("Anna", FRONT, clock.removeprefix("0"))).to_be_visible()
    await house.show(anna, BOILER)
    await house.show(boris, BOILER)
    last = datetime.fromisoformat((await house.show(boris, YARD))["at"])

    await log.fill("log.person", "Logged")
    await log.choose("log.event", "log.all_granted")
    await expect(log.rows()).to_contain_text([YARD, FRONT])
    await expect(log.rows()).to_have_count(2)
    await log.choose("log.door", BOILER)
    await log.see("common.nothing_found")
    await log.choose("log.event", f"{REASON}.another_door")
    await expect(log.rows()).to_have_count(2)
    await log.fill("log.card", "no card")
    await log.see("exceptions.invalid_card.message", value="no card")
    await log.fill("log.card", anna.pair)
    await expect(log.rows()).to_have_count(1)
    await log.fill("common.last_day", first.date() - timedelta(1))
    await log.see("common.nothing_found")
    await log.fill("common.last_day", "")
    await expect(log.rows()).to_have_count(1)
    await log.fill("common.first_day", last.date() + timedelta(1))
    await log.see("common.nothing_found")
    await log.fill("common.first_day", first.date())
    await log.fill("common.last_day", last.date())

    await manager.page.reload()
    await expect(log.rows()).to_contain_text(["Anna Logged"])
    await expect(log.rows()).to_have_count(1)
    for key, value in (
        ("log.person", "Logged"),
        ("log.card", anna.pair),
        ("log.event", "another_door"),
        ("common.first_day", str(first.date())),
        ("common.last_day", str(last.date())),
    ):
        await expect(log.field(key)).to_have_value(value)
    await expect(log.field("log.door").locator(":checked")).to_have_text(BOILER)
    await manager.picture("panel_log")
    _, row = await log.download("common.download")
    assert {BOILER, "Anna Logged", manager.text(f"{REASON}.another_door")} <= {*row}

    await log.field("common.last_day").press("Backspace")
    await log.see("common.bad_date")
    await log.follow("common.clear_filters")
    await expect(log.root.locator("input:invalid")).to_have_count(0)
    await expect(log.rows()).to_have_count(50)
    await expect(log.field("log.person")).to_have_value("")
    await log.press("log.older")
    await expect(log.rows()).to_have_count(100)
    await house.show(boris, FRONT)
    await expect(log.rows()).to_have_count(101)


async def test_an_unknown_card_is_given_to_a_person(manager, house):
    card, name = Card.new(), "Sample Resident 143"
    await manager.open("doors")
    assert await house.tries(card) == "unknown_card"
    await manager.press("log.give", of=card.tag)
    async with manager.dialog("cards.give_title", "cards.give") as dialog:
        await dialog.press("cards.give")
        await dialog.see("cards.choose_person")
        await dialog.fill("cards.find_person", name)
        await dialog.root.get_by_role("radio", name=name).check()
        await manager.picture("panel_give_card")
    await expect(manager.role("button", "log.give", of=card.tag)).to_have_count(0)
    assert await house.tries(card) == "opened"
    assert (await house.log(card=card.tag))[0]["person"] == name


async def test_an_unknown_card_is_given_to_somebody_new(manager, house):
    card = Card.new()
    await manager.open("doors")
    assert await house.tries(card) == "unknown_card"
    await manager.press("log.give", of=card.tag)
    await manager.follow("cards.give_to_new")
    await expect(manager.field("cards.number")).to_have_value(card.tag)
    await manager.fill("people.name", "Nina Newcomer")
    await manager.field(RESIDENTS).check()
    await manager.press("common.save")
    await manager.at("Nina Newcomer")
    assert await house.tries(card) == "opened"
