"""What all pages share: links, phones, keys, themes, rights and restarts."""

import re

from playwright.async_api import expect
import pytest

from demo.home_assistant import PASSWORD

from ..waiting import eventually
from .helpers import DESKTOP, FRONT, RESIDENTS, YARD, Card, visit

pytestmark = pytest.mark.asyncio(loop_scope="package")

# The elements that scroll sideways.
TOO_WIDE = """panel =>
  [document.documentElement, ...panel.shadowRoot.querySelectorAll("*")]
  .filter(each => each.checkVisibility() && !each.matches("input, textarea, select"))
  .filter(each => each === document.documentElement
    || /auto|scroll/.test(getComputedStyle(each).overflowX))
  .filter(each => each.scrollWidth > each.clientWidth + 1)
  .map(each => each.cloneNode().outerHTML)"""
# From 0 to 255: the text's, and that of the nearest background.
BRIGHTNESS = """element => {
  const parts = colour => colour.match(/[\\d.]+/g).map(Number);
  const mean = ([red, green, blue]) => (red + green + blue) / 3;
  const behind = each => parts(getComputedStyle(each).backgroundColor);
  let ground = element;
  while (behind(ground)[3] === 0)
    ground = ground.parentElement ?? ground.getRootNode().host;
  return [mean(parts(getComputedStyle(element).color)), mean(behind(ground))];
}"""


async def tour(manager):
    """Open every page, and yield its name once it has its content."""

    async def filled(name):
        await expect(manager.rows().first).to_be_visible()
        await manager.miss("common.loading")
        return name

    await manager.miss("common.loading")
    yield "overview"
    for page in ("doors", "lines"):
        await manager.open(page)
        yield await filled(page)
    watch = manager.root.get_by_role("link", name=manager.text("frames.watch"))
    await watch.last.click()
    await manager.see("frames.pause")
    yield await filled("frames")
    for page, record, name, other in (
        ("people", "person", "Sample Resident 10", "groups"),
        ("meters", "meter", "Flat 1 cold water", "statement"),
    ):
        await manager.open(page)
        yield await filled(page)
        await manager.follow(f"{other}.title")
        await manager.at(f"{other}.title")
        yield await filled(other)
        await manager.find(page, name)
        yield await filled(record)
        await manager.go(f"{page}/import")
        await manager.at(f"sheets.import_{page}")
        yield f"import_{page}"


async def test_a_cold_load_of_a_deep_link(manager, browser, house):
    name = "Flat 2 hot water"
    await manager.find("meters", name)
    path = manager.page.url.partition("/fieldlink")[2]
    async with visit(
        browser, house.home, house.variable, house.language, path
    ) as other:
        await other.at(name)
        await expect(other.role("img", "chart.title")).to_be_visible()


async def test_a_phone(manager):
    page = manager.page
    await page.set_viewport_size({"width": 360, "height": 740})
    try:
        await expect(manager.role("button", "common.menu")).to_be_visible()
        too_wide = {}
        async for name in tour(manager):
            await manager.picture(f"panel_phone_{name}")
            if found := await manager.root.evaluate(TOO_WIDE):
                too_wide[name] = found
        assert too_wide == {}
        entry = page.locator("ha-sidebar").get_by_role("link", name="Fieldlink")
        await expect(entry).not_to_be_in_viewport()
        await manager.press("common.menu")
        await entry.click()
        await manager.at("pages.overview")
    finally:
        await page.set_viewport_size(DESKTOP)


async def test_the_dark_theme(manager):
    async def is_dark():
        title = manager.root.get_by_role("heading", level=1)
        text, ground = await title.evaluate(BRIGHTNESS)
        return ground < 64 and text > 192

    assert not await is_dark()
    await manager.page.emulate_media(color_scheme="dark")
    try:
        await eventually(is_dark)
        async for name in tour(manager):
            await manager.picture(f"panel_dark_{name}")
            assert await is_dark(), name
    finally:
        await manager.page.emulate_media(color_scheme="light")


async def test_adding_a_person_by_keyboard_alone(manager, house):
    keyboard, card = manager.page.keyboard, Card.new()

    async def tab_to(target):
        await expect(target).to_be_visible()
        for _ in range(60):
            if await target.evaluate("each => each.matches(':focus')"):
                return
            await keyboard.press("Tab")
        raise AssertionError(f"The keyboard does not reach {target}")

    for link in (
        manager.tabs.role("link", "pages.people"),
        manager.role("link", "people.add"),
    ):
        await tab_to(link)
        await keyboard.press("Enter")
    for key, text in (("people.name", "Kira Keys"), ("cards.number", card.printed)):
        await tab_to(manager.field(key))
        await keyboard.type(text)
    await tab_to(manager.field(RESIDENTS))
    await keyboard.press("Space")
    await tab_to(manager.role("button", "common.save"))
    await keyboard.press("Enter")
    await manager.at("Kira Keys")
    assert await house.tries(card) == "opened"


async def test_an_ordinary_user_has_no_panel(manager, browser, house):
    home, entry = house.home, re.compile(r"^\s*Fieldlink\s*$")
    await expect(
        manager.page.locator("ha-sidebar").get_by_text(entry).first
    ).to_be_visible()
    made = await home.command(
        "config/auth/create", name="Olga", group_ids=["system-users"]
    )
    await home.command(
        "config/auth_provider/homeassistant/create",
        user_id=made["user"]["id"],
        username="olga",
        password=PASSWORD,
    )
    async with visit(
        browser, home, house.variable, house.language, "/doors", "olga"
    ) as olga:
        sidebar = olga.page.locator("ha-sidebar")
        await expect(sidebar.get_by_text("Olga").first).to_be_visible()
        await expect(sidebar.get_by_text(entry)).to_have_count(0)
        await expect(olga.root).to_have_count(0)


async def test_a_restart(manager, house):
    card, reader = await house.add_person("Rita Restart"), house.reader(FRONT)
    await house.shut(FRONT)
    await manager.open("doors")
    await manager.part("region", FRONT).see("doors.locked")
    await manager.page.evaluate("window.isSamePage = true")
    switched = len(reader.output_history)
    await house.home.stop()
    try:
        await manager.see("common.stale")
        await manager.press("doors.unlock", of=FRONT)
        await manager.see("common.not_sent")
        await manager.picture("panel_stale")
    finally:
        await house.home.start()
    await manager.miss("common.stale")
    await house.home.reaches("lock.yard_gate", "locked")
    assert await house.tries(card, YARD) == "opened"
    await expect(manager.rows("Rita Restart", YARD)).to_be_visible()
    assert len(reader.output_history) == switched
    await manager.press("doors.unlock", of=FRONT)
    await eventually(lambda: len(reader.output_history) > switched)
    assert await manager.page.evaluate("window.isSamePage")
    # Home Assistant's frontend raises some on any page while its server is away.
    manager.forget_the_frontends_errors()
