import asyncio
import time

import pytest

from simulators.umka200 import Reader
from simulators.umka200.cards import UID_SIZES
from tests.access.conftest import ALICE, ALICE_ID, BOB, BOB_ID, CONTACT
from tests.common import add_entry, device_id
from tests.imports.conftest import rows_of

from .conftest import column, is_russian, pick

DAY = 86400


async def doors(panel, names="mode is_locked"):
    return [pick(door, names) for door in await panel.ask("doors/list")]


async def log(panel, name="event", **filters):
    return column((await panel.ask("doors/log", **filters))["entries"], name)


@pytest.fixture
def front(site):
    return site.subentry("Front").subentry_id


@pytest.fixture
async def back(hass, site, new_bus):
    """The line of a second door."""
    bus = new_bus(Reader(1, 19200, "22222222"))
    await add_entry(hass, "umka200", device=await bus.serve_tcp())
    await asyncio.sleep(1)
    await site.add(
        "door",
        name="Back",
        readers=["event.umka200_22222222_card"],
        output="switch.umka200_22222222_output",
    )
    return bus


async def test_a_door_is_shown_as_it_stands(hass, site, panel, front):
    assert await panel.ask("doors/list") == [
        {
            "id": front,
            "device_id": device_id(hass, site.entry, "Front"),
            "name": "Front",
            "mode": "normal",
            "is_locked": True,
            "is_open": False,
            "unlocked_until": None,
            "is_scheduled": False,
            "is_disabled": False,
            "alarms": [],
        }
    ]
    hass.states.async_set(CONTACT, "on")
    await asyncio.sleep(5)
    assert await doors(panel, "is_open alarms") == [(True, ["door_forced"])]


async def test_a_door_opens_for_its_time_or_for_another(site, panel, front):
    await panel.ask("doors/command", command="open", doors=[front])
    assert await doors(panel) == [("normal", False)]
    await asyncio.sleep(4)
    assert await doors(panel) == [("normal", True)]
    await panel.ask("doors/unlock_for", door=front, seconds=20)
    until = pytest.approx(time.time() + 20, abs=1)
    await asyncio.sleep(18)
    assert await doors(panel, "is_locked unlocked_until") == [(False, until)]
    await asyncio.sleep(4)
    assert await doors(panel, "is_locked unlocked_until") == [(True, None)]
    assert await log(panel, "user", reason="granted") == ["Manager"] * 2
    await panel.ask("doors/command", command="keep_unlocked")
    assert await doors(panel) == [("kept_unlocked", False)]
    await panel.ask("doors/command", command="end_lockdown")
    assert await doors(panel) == [("kept_unlocked", False)]
    await panel.ask("doors/command", command="lock")
    assert await doors(panel) == [("normal", True)]


async def test_a_bad_command_moves_no_door(site, panel, front):
    site.reader.output_history.clear()
    assert await panel.refusal("doors/unlock_for", door=front, seconds=0) == (
        "number_out_of_range",
        "seconds",
    )
    for named in ([], ["gone"]):
        error = await panel.error("doors/command", command="open", doors=named)
        assert error["code"] == "not_a_door"
    assert site.reader.output_history == []


async def test_only_its_own_command_ends_a_lockdown(site, panel, front):
    await panel.ask("doors/command", command="lock_down", doors=[front])
    for command in ("open", "keep_unlocked"):
        refusal = await panel.refusal("doors/command", command=command)
        assert refusal == ("door_locked_down",)
    refusal = await panel.refusal("doors/unlock_for", door=front, seconds=5)
    assert refusal == ("door_locked_down",)
    await panel.ask("doors/command", command="lock")
    assert await doors(panel) == [("locked_down", True)]
    assert await site.show() == (False, "locked_down")
    await panel.ask("doors/command", command="end_lockdown")
    assert await site.show() == (True, "card")


async def test_an_unreachable_door_does_not_hold_up_a_lockdown(site, back, panel):
    await panel.ask("doors/command", command="keep_unlocked")
    back.freeze()
    site.reader.output_history.clear()
    asking = asyncio.create_task(panel.ask("doors/command", command="lock_down"))
    await asyncio.sleep(0.2)
    assert [on for _, on in site.reader.output_history] == [False]
    assert await doors(panel, "name mode") == [
        ("Back", "locked_down"),
        ("Front", "locked_down"),
    ]
    await asking
    back.thaw()
    await asyncio.sleep(30)
    assert await doors(panel) == [("locked_down", True)] * 2


async def test_a_passage_is_news_at_once(hass, site, panel):
    await asyncio.sleep(2)
    news = await panel.subscribe("overview/news")
    await asyncio.sleep(5)
    assert news.take() == [{"topics": []}]
    await site.show(wait=0.3)
    assert {t for event in news.take() for t in event["topics"]} == {"doors", "log"}
    assert (await log(panel, "person", reason="card")) == ["Alice"]
    await asyncio.sleep(5)
    assert news.take() == [{"topics": ["doors"]}]
    await panel.ask("people/edit", values={"name": "Bob"})
    assert "people" in (await news.next())["topics"]
    await news.end()
    news.take()
    await site.show()
    assert news.take() == []


async def test_the_log_is_read_in_pages(site, panel):
    for number in range(110):
        await panel.ask("people/edit", values={"name": f"Tenant {number}"})
    pages, before = [], None
    while before or not pages:
        page = await panel.ask("doors/log", person="Tenant", before=before)
        pages.append(column(page["entries"], "person"))
        before = page["older"]
        await panel.ask("people/edit", values={"name": f"Tenant new {len(pages)}"})
    assert list(map(len, pages)) == [50, 50, 10]
    names = [name for page in pages for name in page]
    assert names == [f"Tenant {number}" for number in reversed(range(110))]


async def test_the_log_is_filtered(hass, site, back, panel, front, clock):
    await hass.config.async_set_time_zone("Asia/Vladivostok")
    await site.show(ALICE)
    clock.jump_wall_clock(3 * 3600)
    await site.show(BOB)
    alice = site.person("Alice").id
    for filters, cards in (
        ({"door": front, "reason": "granted"}, [ALICE_ID]),
        ({"door": site.subentry("Back").subentry_id, "reason": "granted"}, []),
        ({"reason": "refused"}, [BOB_ID]),
        ({"reason": "unknown_card"}, [BOB_ID]),
        ({"person": " ali ", "door": front}, [ALICE_ID]),
        ({"person_id": alice, "door": front}, [ALICE_ID]),
        ({"person_id": "Alice"}, []),
        ({"card": "087,31775", "door": front}, [ALICE_ID]),
        ({"start": "2026-12-02"}, [BOB_ID]),
        ({"end": "01.12.2026", "reason": "refused"}, []),
        ({"start": "2026-12-01", "end": "2026-12-01", "reason": "card"}, [ALICE_ID]),
    ):
        assert await log(panel, "card", **filters) == cards, filters


@pytest.mark.parametrize("command", ["doors/log", "doors/log_file"])
async def test_a_bad_filter_is_refused_at_its_field(site, panel, command):
    assert await panel.refusal(command, card="?") == ("invalid_card", "card")
    assert await panel.refusal(command, start="soon") == ("invalid_day", "start")
    assert await panel.refusal(command, end="2026-02-30") == ("invalid_day", "end")
    refusal = await panel.refusal(command, start="2026-12-02", end="2026-12-01")
    assert refusal[:2] == ("range_backwards", "end")


async def test_an_unknown_card_can_be_given_from_its_line(site, panel):
    await site.show(BOB)
    (line,) = (await panel.ask("doors/log", reason="refused"))["entries"]
    assert pick(line, "can_give granted door person") == (True, False, "Front", None)
    assert "133,14135" in line["card_label"]
    alice = site.person("Alice").id
    await panel.ask("people/edit", person=alice, cards={"added": [line["card"]]})
    assert await log(panel, "can_give", reason="refused") == [False]
    assert await site.show(BOB) == (True, "card")
    assert await log(panel, "person_id", reason="granted") == [alice]
    await panel.ask("people/remove", people=[alice])
    (line,) = (await panel.ask("doors/log", reason="granted"))["entries"]
    assert pick(line, "person person_id") == ("Alice", None)


async def test_every_kind_of_card_can_be_given(site, panel):
    kinds = [(kind, size) for kind, sizes in UID_SIZES.items() for size in sizes]
    for number, (kind, size) in enumerate(kinds, 1):
        site.reader.present(kind, bytes([number] * size))
        await asyncio.sleep(2)
    assert await log(panel, "can_give", reason="refused") == [True] * len(kinds)


async def test_the_log_is_in_the_users_language(site, panel):
    await site.show()
    english = await panel.ask("doors/reasons")
    passages = {each["id"] for each in english if each["is_passage"]}
    assert ("card" in passages, "card_given" in passages) == (True, False)
    assert [each for each in english if "selector." in each["name"]] == []
    panel.language = "ru"
    assert all(map(is_russian, column(await panel.ask("doors/reasons"), "name")))
    assert all(map(is_russian, await log(panel)))
    (detail,) = await log(panel, "detail", reason="person_added")
    assert (is_russian(detail), "Front" in detail) == (True, True)


async def test_the_filtered_log_is_a_file(site, panel, fetch):
    await site.show(ALICE)
    await site.show(BOB)
    (row,) = rows_of(await fetch(await panel.ask("doors/log_file", reason="granted")))
    assert pick(row, "Door Person") == ("Front", "Alice")


async def test_an_unlock_for_a_time_ends_kept_unlocked(site, panel, front):
    await panel.ask("doors/command", command="keep_unlocked")
    site.reader.output_history.clear()
    await panel.ask("doors/unlock_for", door=front, seconds=300)
    await asyncio.sleep(290)
    assert await doors(panel) == [("normal", False)]
    await asyncio.sleep(20)
    assert [on for _, on in site.reader.output_history] == [False]


@pytest.mark.parametrize("was_locked", [True, False])
async def test_a_lockdowns_end_unlocks_only_as_the_page_has_said(
    hass, site, panel, was_locked
):
    hass.states.async_set("schedule.hours", "on")
    await site.change("door", "Front", unlock_schedule="schedule.hours")
    for command in ["lock"] * was_locked + ["lock_down"]:
        await panel.ask("doors/command", command=command)
    await site.restart()
    assert await doors(panel, "is_scheduled") == [(not was_locked,)]
    await panel.ask("doors/command", command="end_lockdown")
    await asyncio.sleep(5)
    assert site.reader.output_on is not was_locked
    for level in ("off", "on"):
        hass.states.async_set("schedule.hours", level)
        await asyncio.sleep(5)
    assert site.reader.output_on
