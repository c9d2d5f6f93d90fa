"""The devices of each line, and its frames."""

import re

from playwright.async_api import expect
import pytest

from .helpers import BOILER, YARD, Card, title

pytestmark = pytest.mark.asyncio(loop_scope="package")

# How a reader's reply with a card begins. Its other six bytes are hidden.
CARD_READ = "09 c8 89 00 00"


async def test_devices_and_the_cause_of_a_fault(manager, house, silent_reader):
    await manager.open("lines")
    await manager.see("lines.listener")
    await expect(manager.rows(title(house.readers[0]), "lines.good")).to_be_visible()
    fault = ("lines.silent", "exceptions.no_reply.message")
    await expect(manager.rows(title(silent_reader), *fault)).to_be_visible()
    await manager.picture("panel_lines")
    await manager.fill("common.search", "Flat 33")
    await expect(manager.rows(house.loggers[33].imei, "lines.good")).to_be_visible()
    await manager.fill("common.search", "")
    await manager.field("lines.faults_only").check()
    await expect(manager.rows()).to_have_count(1)
    silent_reader.powered = True
    await manager.see("common.nothing_found")


async def test_frames(manager, house):
    first, second = Card.new(), Card.new()
    await manager.open("lines")
    line = manager.root.get_by_role("region").filter(has_text=title(house.readers[0]))
    await line.get_by_role("link", name=manager.text("frames.watch")).click()
    await expect(manager.rows("common.frame_sent").first).to_be_visible()
    await manager.picture("panel_frames")
    await manager.fill("frames.filter", "c8 89 +6")
    await expect(manager.rows("common.frame_sent")).to_have_count(0)
    await house.show(first)
    await expect(manager.rows(title(house.readers[0]), CARD_READ).first).to_be_visible()
    await manager.press("frames.pause")
    await manager.see("frames.paused")
    shown = await manager.rows().count()
    _, *rows = await manager.download("common.download")
    assert [CARD_READ in row[-1] for row in rows] == [True] * shown

    await house.show(second, YARD)
    seen = manager.root.get_by_text(
        re.compile(manager.text("frames.seen", count=r"\d"))
    )
    await expect(seen).not_to_have_text(await seen.inner_text())
    await expect(manager.rows()).to_have_count(shown)
    await manager.press("frames.resume")
    await expect(manager.rows().first).to_contain_text(title(house.reader(YARD)))
    await manager.choose("lines.device", title(house.reader(BOILER)))
    await expect(manager.rows(title(house.reader(YARD)))).to_have_count(0)


async def test_a_loggers_frames_show_no_key(manager, house):
    logger = house.loggers[30]
    await manager.open("lines")
    line = manager.root.get_by_role("region").filter(
        has_text=manager.text("lines.listener")
    )
    await line.get_by_role("link", name=manager.text("frames.watch")).click()
    await manager.fill("frames.filter", logger.imei)
    await house.call_in(30)
    await expect(manager.rows("common.frame_received").first).to_be_visible()
    content = str(await manager.download("common.download")).lower()
    for key in (logger.key.decode(), logger.key.hex(" "), logger.key.hex()):
        assert key not in content
