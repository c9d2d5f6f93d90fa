"""The panel in Chromium, on a large building. Times end when the screen shows it."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
import os
import random
import time
from urllib.parse import quote

from playwright.async_api import Page, async_playwright

from demo.home_assistant import PASSWORD, USERNAME
from simulators.umka200 import Reader

from .harness import Figure, in_other_process, percentile, until
from .iridium import Buses
from .large_building import PEOPLE, LargeBuilding, card_of, large_building, settled

_CARDS, _ROUNDS = 40, 5
# Each page, and what shows that it can be used.
_PAGES = {
    "Overview": ("", ".concerns li"),
    "Doors": ("doors", "fieldlink-log td"),
    "People": ("people", "fieldlink-people td"),
    "a person": ("people/person?id=S777", "fieldlink-log td"),
    "Meters": ("meters", "fieldlink-meters td"),
    "a meter": ("meters/meter?id=rtu_863703030000007_input_1_count", "canvas"),
    "Lines": ("lines", "fieldlink-lines td"),
}
_COSTS = "meters", "fieldlink-meters td:nth-child(8):not(.blank)"
# Each search: its page and field, what is typed, and what its first row then has.
_SEARCHES = (
    ("people", "text", "sample 7777", "Sample 7777"),
    ("people", "text", "flat 499", "Sample 499"),
    ("people", "text", "0005004321", "Sample 4321"),
    ("people", "text", "076,29263", "Sample 9999"),
    ("doors", "person", "Sample 777", "Sample 777"),
    ("doors", "card", "0005004321", "Sample 4321"),
    ("meters", "text", "meter 1999", "Meter 1999"),
    ("lines", "text", "863703030000499", "863703030000499"),
)
# Acts, and gives the Unix milliseconds before that and once the result is drawn.
_TIMED = """async (panel, [path, field, typed, selector, text]) => {
  const root = panel.shadowRoot, began = Date.now();
  const frame = () => new Promise(requestAnimationFrame);
  if (path !== null) {
    history.pushState(null, "", `/fieldlink/${path}`);
    dispatchEvent(new Event("location-changed"));
  }
  if (field) {
    const input = root.querySelector(`#filter-${field}`);
    input.value = typed;
    input.dispatchEvent(new Event("input"));
  }
  do {
    await frame();
    if (Date.now() > began + 60000) throw new Error(`${selector} has no ${text}`);
  } while (!root.querySelector(selector)?.textContent.includes(text));
  await new Promise((drawn) => setTimeout(drawn));
  return [began, Date.now()];
}"""
_FIRST_ROW = "tbody tr:not(.group)"


async def _timed(
    page: Page,
    selector: str,
    text: str = "",
    *,
    path: str | None = None,
    typed: tuple[str, str] = ("", ""),
) -> list[float]:
    panel = page.locator("fieldlink-panel")
    times: list[float] = await panel.evaluate(_TIMED, [path, *typed, selector, text])
    return times


async def _opening(page: Page, path: str, selector: str) -> float:
    await _timed(page, "fieldlink-import", path="people/import")
    await asyncio.sleep(1)
    began, ended = await _timed(page, selector, path=path)
    return ended - began


@asynccontextmanager
async def _browser(url: str) -> AsyncIterator[Page]:
    async with async_playwright() as playwright:
        browser = await playwright.chromium.launch(
            executable_path=os.environ["FIELDLINK_CHROMIUM"],
            args=["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
        )
        page = await browser.new_page(
            base_url=url, locale="en", service_workers="block"
        )
        await page.goto("/fieldlink/people/import")
        await page.locator("input[name=username]").fill(USERNAME)
        await page.locator("input[name=password]").fill(PASSWORD)
        await page.keyboard.press("Enter")
        await page.locator("fieldlink-panel nav a").first.wait_for(timeout=120_000)
        await asyncio.sleep(10)
        yield page
        await browser.close()


async def _pages(page: Page) -> AsyncIterator[Figure]:
    yield Figure(
        "Meters with their costs, the first time", await _opening(page, *_COSTS), "ms"
    )
    for name, shown in _PAGES.items():
        slowest = max([await _opening(page, *shown) for _ in range(_ROUNDS)])
        yield Figure(f"opening {name}, worst of {_ROUNDS}", slowest, "ms", at_most=1000)
    began = time.monotonic()
    await page.goto("/fieldlink/people")
    await page.locator("fieldlink-people td").first.wait_for()
    yield Figure(
        "People after a reload of all Home Assistant", time.monotonic() - began, "s"
    )


async def _searches(page: Page) -> AsyncIterator[Figure]:
    times = []
    for path, field, typed, found in _SEARCHES * _ROUNDS:
        await _opening(page, path, _FIRST_ROW)
        await asyncio.sleep(1)
        began, ended = await _timed(page, _FIRST_ROW, found, typed=(field, typed))
        times.append((ended - began, f"{path}: {typed}"))
    p95 = percentile([took for took, _ in times], 0.95)
    yield Figure("a search, p95", p95, "ms", at_most=200)
    yield Figure("a search, worst", max(times)[0], "ms", baseline=max(times)[1])


async def _passages(page: Page, reader: Reader) -> Figure:
    await _opening(page, "doors", _FIRST_ROW)
    chance, times = random.Random(1), []
    for person in chance.sample(range(PEOPLE), _CARDS):
        tag_id = card_of(person).hex("-").upper()
        shown = asyncio.create_task(_timed(page, _FIRST_ROW, tag_id))
        await asyncio.sleep(chance.uniform(0.5, 1))
        began = 1000 * time.time()
        reader.present("rfid_125", card_of(person))
        times.append((await shown)[1] - began)
    return Figure(
        "card to its line in the log, p95", percentile(times, 0.95), "ms", at_most=300
    )


async def _door_delay(reader: Reader, buses: Buses) -> tuple[float, int]:
    """Milliseconds from a card to the output, p95, and the broadcasts meanwhile."""
    chance, delays, broadcasts = random.Random(1), list[float](), 0
    for person in chance.sample(range(PEOPLE), _CARDS):
        flood = asyncio.ensure_future(buses.saturate())
        await asyncio.sleep(chance.uniform(1, 1.5))
        reader.output_history.clear()
        began = time.monotonic()
        reader.present("rfid_125", card_of(person))
        await until(lambda: reader.output_on)
        delays.append(1000 * (reader.output_history[0][0] - began))
        broadcasts += (await flood)[0]
        await until(lambda: not reader.output_on)
    return percentile(delays, 0.95), broadcasts


async def _full_bus(page: Page, building: LargeBuilding) -> AsyncIterator[Figure]:
    home, (reader, *_) = building
    async with in_other_process(Buses) as buses:
        url = await buses.serve_slcan()
        await home.add_entry("iridium", device=url)
        await settled(home)
        await _opening(page, "people", _FIRST_ROW)
        unwatched, _ = await _door_delay(reader, buses)
        await _opening(page, f"lines/frames?id={quote(url, safe='')}", ".frames")
        reconnects: list[str] = []
        page.on("websocket", lambda socket: reconnects.append(socket.url))
        watched, broadcasts = await _door_delay(reader, buses)
        counts = await page.locator(".frames > .muted").inner_text()
    yield Figure("card to output beside a full bus, p95", unwatched, "ms")
    yield Figure("  while that is watched", watched, "ms", at_most=unwatched + 25)
    baseline = f"{broadcasts:,} broadcasts; the page says: {counts}"
    yield Figure(
        "  connections lost", len(reconnects), "", at_most=0, baseline=baseline
    )


async def measure() -> AsyncIterator[Figure]:
    """The figures."""
    async with large_building() as building, _browser(building.home.url) as page:
        for figures in (_pages(page), _searches(page)):
            async for figure in figures:
                yield figure
        yield await _passages(page, building.readers[0])
        async for figure in _full_bus(page, building):
            yield figure
