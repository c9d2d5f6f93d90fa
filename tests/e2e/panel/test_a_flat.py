"""One flat with one logger. It runs first, while no building takes the machine."""

import os

from playwright.async_api import expect
import pytest

from demo.home_assistant import HomeAssistant, free_port
from simulators.rtu import Logger

from ..conftest import complaints
from .helpers import visit

pytestmark = pytest.mark.asyncio(loop_scope="package")


async def test_a_flat_has_a_small_panel(browser, tmp_path):
    variable, logger, port = "FIELDLINK_NEWEST", Logger(), free_port()
    async with HomeAssistant(os.environ[variable], tmp_path, free_port()) as home:
        home.install()
        await home.start()
        fields = {"imei": logger.imei, "key": logger.key.decode(), "port": port}
        await home.add_entry("rtu", listen_address="127.0.0.1", **fields)
        async with visit(browser, home, variable, "en") as manager:
            pages = [
                manager.text(f"pages.{p}") for p in ("overview", "meters", "lines")
            ]
            await expect(manager.tabs.root.get_by_role("link")).to_have_text(pages)
            await manager.open("lines")
            await expect(manager.rows(logger.imei, "lines.waiting")).to_be_visible()
            await logger.call("127.0.0.1", port)
            await expect(manager.rows(logger.imei, "lines.good")).to_be_visible()
            await manager.open("meters")
            await manager.see("meters.none")
            await manager.see("meters.none_advice")
            await manager.picture("panel_flat")
            await manager.follow("common.open_settings")
            await manager.page.wait_for_url("**/integration/fieldlink")
    assert complaints(home.log) == []
