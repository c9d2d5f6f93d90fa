"""One Home Assistant and one browser for each language."""

from contextlib import AsyncExitStack, asynccontextmanager
import os
import re

from playwright.async_api import async_playwright, expect
import pytest
import pytest_asyncio

from demo.home_assistant import HomeAssistant, free_port

from ..conftest import complaints
from .user import User, read_words

TIMEOUT_MS = 30_000
# Routes cover the pages; these cover what Chromium asks for by itself.
OFFLINE = [
    "--no-proxy-server",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]

per_language = pytest_asyncio.fixture(scope="module", loop_scope="module")


@asynccontextmanager
async def chromium():
    expect.set_options(timeout=TIMEOUT_MS)
    async with async_playwright() as playwright:
        browser = await playwright.chromium.launch(
            executable_path=os.environ["FIELDLINK_CHROMIUM"], args=OFFLINE
        )
        yield browser
        await browser.close()


@pytest.fixture(scope="module", params=["en", "ru"])
def language(request):
    return request.param


@per_language
async def devices(language):
    """Keeps simulators running until Home Assistant has stopped."""
    async with AsyncExitStack() as stack:
        yield stack


@per_language
async def home(language, devices, tmp_path_factory):
    python, folder = os.environ["FIELDLINK_NEWEST"], tmp_path_factory.mktemp(language)
    async with HomeAssistant(python, folder, free_port()) as home:
        home.install()
        await home.start()
        # Names of entities and devices come in the server's language.
        await home.command("config/core/update", language=language)
        yield home
    assert complaints(home.log) == []


@per_language
async def user(home, language):
    async with chromium() as browser:
        page = await browser.new_page(
            base_url=home.url,
            locale=language,
            timezone_id="Europe/Moscow",
            viewport={"width": 1200, "height": 900},
            reduced_motion="reduce",
            service_workers="block",
        )
        page.set_default_timeout(TIMEOUT_MS)
        # Home Assistant would fetch from the internet any logo that it lacks.
        has_logo = (home.folder / "custom_components/fieldlink/brand").is_dir()
        ours = "(?!integration/fieldlink/)" if has_logo else ""
        outside = re.compile(rf"^(?!{re.escape(home.url)}/)|/api/brands/{ours}")
        await page.route(outside, lambda route: route.abort())
        user = User(page, language, read_words(home, language))
        await user.log_in()
        yield user
