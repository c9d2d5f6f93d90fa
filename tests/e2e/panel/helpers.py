"""A manager at the panel, and the house in which the effects are checked."""

from contextlib import asynccontextmanager, suppress
from datetime import date, datetime, time, timedelta
from itertools import count
import re
from typing import NamedTuple
from zoneinfo import ZoneInfo

from playwright.async_api import expect

from demo.building import DOORS, as_file, rows_of
from demo.home_assistant import USERNAME

from ..browser.conftest import TIMEOUT_MS
from ..browser.user import User, read_words
from ..conftest import complaints
from ..waiting import eventually

FRONT, YARD, BOILER = DOORS
RESIDENTS, STAFF = "Sample residents", "Sample staff"
ZONE = ZoneInfo("Europe/Moscow")
# Even its minutes differ from Home Assistant's.
BROWSER_ZONE = "America/St_Johns"
DESKTOP = {"width": 1280, "height": 900}
# A reader ignores the same card for a little less.
REPEAT_TIME = 3
# Home Assistant says this of every platform when its language is changed.
LANGUAGE_NOTICE = "Failed to load integration for translation: Invalid domain"
SCRIPT, OUTSIDE = "/fieldlink_static/", "A request to the outside"
NAVIGATE = """url => {
  history.pushState(null, "", url);
  dispatchEvent(new CustomEvent("location-changed"));
}"""

_serials = count(1)


class Card(NamedTuple):
    uid: bytes

    @classmethod
    def new(cls):
        return cls(b"\x75" + (5_000_000 + next(_serials)).to_bytes(4))

    @property
    def tag(self):
        return self.uid.hex("-").upper()

    @property
    def printed(self):
        return f"{int.from_bytes(self.uid[1:]):010}"

    @property
    def pair(self):
        return f"{self.uid[2]:03},{int.from_bytes(self.uid[3:]):05}"


class House:
    """The simulators and Home Assistant's actions, which are behind the page."""

    def __init__(self, home, building, variable, language):
        self.home, self.variable, self.language = home, variable, language
        self.readers, self.loggers = building.readers, building.meters.loggers
        self.header, *self.sheet = rows_of(building.meters.sheet)
        self.first_day = date.fromisoformat(self.sheet[0][11])
        self._complaints_taken = 0

    def take_complaints(self):
        found = complaints(self.home.log)[self._complaints_taken :]
        self._complaints_taken += len(found)
        return [each for each in found if LANGUAGE_NOTICE not in each]

    def reader(self, door):
        return self.readers[DOORS.index(door)]

    async def add_person(self, name, groups=(RESIDENTS,)):
        card = Card.new()
        await self.home.call(
            "fieldlink.person_set", name=name, cards=[card.tag], groups=groups
        )
        return card

    async def log(self, **wanted):
        return (await self.home.ask("fieldlink.access_log", **wanted))["entries"]

    async def show(self, card, door=FRONT):
        """Show a card until the reader takes it, and return the log's entry."""
        known = len(await self.log(card=card.tag))

        async def news():
            entries = await self.log(card=card.tag)
            return len(entries) > known and entries[0]

        for _ in range(10):
            self.reader(door).present("rfid_125", card.uid)
            with suppress(TimeoutError):
                return await eventually(news, REPEAT_TIME)
        raise AssertionError(f"{card.tag} was not read")

    async def tries(self, card, door=FRONT):
        """Return "opened" if the door's output came on, or else the reason why not."""
        reader = self.reader(door)
        await self.shut(door)
        switched = len(reader.output_history)
        entry = await self.show(card, door)
        if not entry["granted"]:
            assert len(reader.output_history) == switched
            return entry["reason"]
        await eventually(lambda: len(reader.output_history) > switched)
        await self.shut(door)
        return "opened"

    async def shut(self, door):
        if self.reader(door).output_on:
            lock = f"lock.{door.lower().replace(' ', '_')}"
            await self.home.call("lock.lock", entity_id=lock)
            await eventually(lambda: not self.reader(door).output_on)

    async def call_in(self, flat):
        await self.loggers[flat].call("127.0.0.1", int(self.sheet[0][2]))

    def day(self, number):
        """A day of the readings, of which at least the first 62 are whole."""
        return self.first_day + timedelta(number)

    def cold_water(self, flat, start, end):
        """The cubic metres that a flat's logger has counted between two midnights."""
        counts = {
            event.at: int.from_bytes(event.items[0][1], "little")
            for event in self.loggers[flat].archive
        }
        first, last = (counts[midnight(day).timestamp()] for day in (start, end))
        return (last - first) / 100

    async def sensor(self, name):
        entities = await self.home.command("config/entity_registry/list")
        return next(e["entity_id"] for e in entities if e["original_name"] == name)

    async def report(self, name, start, end):
        """A meter's line in a statement."""
        period = {"start": str(midnight(start)), "end": str(midnight(end))}
        report = await self.home.ask(
            "fieldlink.meter_report", entity_id=await self.sensor(name), **period
        )
        return report["meters"][0]


def title(reader):
    return f"UMKa200 {reader.serial}"


def midnight(day):
    return datetime.combine(day, time(), ZONE)


class Part:
    """A part of the page. A `key` is one of the translation files, or a plain name."""

    def __init__(self, user, root):
        self.user, self.page, self.root = user, user.page, root

    def text(self, key, **facts):
        for known in (f"config_panel.{key}", key):
            if known in self.user.words:
                return self.user.text(known, **facts)
        assert not re.fullmatch(r"\w+(\.\w+)+", key), f"There is no string {key}"
        return key

    def role(self, role, key, *, of=None, **facts):
        name = self.text(key, **facts) + (f": {of}" if of else "")
        return self.root.get_by_role(role, name=name, exact=True)

    def part(self, role, key, **facts):
        return Part(self.user, self.role(role, key, **facts))

    def field(self, key, **facts):
        labelled = self.root.get_by_label(self.text(key, **facts), exact=True)
        return labelled.and_(self.page.locator("input, select, textarea"))

    def rows(self, *keys):
        """The rows of figures that have all these texts."""
        rows = self.root.get_by_role("row").filter(has=self.page.get_by_role("cell"))
        for key in keys:
            rows = rows.filter(has_text=self.text(key))
        return rows

    async def press(self, key, **facts):
        await self.role("button", key, **facts).click()

    async def follow(self, key, **facts):
        await self.role("link", key, **facts).first.click()

    async def fill(self, key, value, **facts):
        await self.field(key, **facts).fill(str(value))

    async def choose(self, key, choice, **facts):
        await self.field(key).select_option(label=self.text(choice, **facts))

    async def see(self, key, **facts):
        text = self.root.get_by_text(self.text(key, **facts))
        await expect(text.filter(visible=True).first).to_be_visible()

    async def miss(self, key, **facts):
        await expect(self.root.get_by_text(self.text(key, **facts))).to_have_count(0)

    async def see_fact(self, key, value):
        term = self.root.get_by_role("term").filter(has_text=self.text(key))
        await expect(term.locator("xpath=following-sibling::*")).to_have_text(value)

    async def see_error(self, field, key, **facts):
        """It stands beside the field, which a screen reader is told too."""
        message = re.compile(re.escape(self.text(key, **facts)))
        await expect(field).to_have_accessible_description(message)

    async def download(self, key):
        async with self.page.expect_download() as download:
            await self.press(key)
        return rows_of((await (await download.value).path()).read_bytes())


class Manager(Part):
    """The whole panel. It notes what goes wrong in the browser."""

    def __init__(self, user, url):
        super().__init__(user, user.page.locator("fieldlink-panel"))
        self.picture, self._url, self._faults = user.picture, url, []
        self.tabs = self.part("navigation", "Fieldlink")
        self.page.on(
            "pageerror", lambda error: self._faults.append(error.stack or error.message)
        )
        self.page.on("console", self._on_console)
        self.page.on("request", self._on_request)

    def _on_console(self, message):
        if message.type == "error" and SCRIPT in message.location["url"]:
            self._faults.append(f"{SCRIPT}: {message.text}")

    def _on_request(self, request):
        is_ours = self.page.url.startswith(f"{self._url}/fieldlink")
        if is_ours and not request.url.removeprefix("blob:").startswith(self._url):
            self._faults.append(f"{OUTSIDE}: {request.url}")

    def forget_the_frontends_errors(self):
        """Keep only the panel's own, and requests to the outside."""
        self._faults = [f for f in self._faults if SCRIPT in f or OUTSIDE in f]

    def take_faults(self):
        faults, self._faults = self._faults, []
        return faults

    def amount(self, value, decimals=3):
        text = f"{value:,.{decimals}f}"
        is_russian = self.user.language == "ru"
        return text.replace(",", " ").replace(".", ",") if is_russian else text

    def figure(self, text):
        text = text.replace(",", "." if self.user.language == "ru" else "")
        return float(re.sub(r"[^\d.]", "", text) or 0)

    async def go(self, path):
        await self.page.evaluate(NAVIGATE, f"/fieldlink/{path}".rstrip("/"))
        await expect(self.tabs.root).to_be_visible()

    async def at(self, key):
        await expect(self.role("heading", key).first).to_be_visible()

    async def open(self, page):
        await self.tabs.follow(f"pages.{page}")
        await self.at(f"pages.{page}")

    async def find(self, page, name):
        """Open a person or a meter."""
        await self.open(page)
        await self.fill("common.search", name)
        await self.follow(name)
        await self.at(name)

    @asynccontextmanager
    async def dialog(self, title, action, **facts):
        """Fill in a dialog, and then submit it."""
        dialog = self.part("dialog", title, **facts)
        await expect(dialog.root).to_be_visible()
        yield dialog
        await dialog.press(action)
        await expect(dialog.root).to_be_hidden()

    async def confirm(self, title, action, **facts):
        async with self.dialog(title, action, **facts):
            pass

    async def upload(self, rows):
        file = {"name": "list.csv", "mimeType": "text/csv", "buffer": as_file(rows)}
        labels = (self.text(f"sheets.{key}") for key in ("choose", "choose_another"))
        await self.root.get_by_label(re.compile("|".join(labels))).set_input_files(file)

    async def export(self):
        await self.press("sheets.export")
        async with self.dialog("sheets.export", "common.close") as dialog:
            return await dialog.download("sheets.csv")


@asynccontextmanager
async def visit(browser, home, variable, language, path="", username=USERNAME):
    """Log in with a browser that has nothing stored."""
    async with await browser.new_context(
        base_url=home.url,
        locale=language,
        timezone_id=BROWSER_ZONE,
        viewport=DESKTOP,
        reduced_motion="reduce",
        service_workers="block",
    ) as context:
        context.set_default_timeout(TIMEOUT_MS)
        page = await context.new_page()
        # Home Assistant would fetch logos from the internet. A route ends all caching.
        tools = await context.new_cdp_session(page)
        await tools.send("Network.enable")
        await tools.send("Network.setBlockedURLs", {"urls": ["*/api/brands/*"]})
        user = User(page, language, read_words(home, language, variable))
        manager = Manager(user, home.url)
        await user.log_in_at(f"/fieldlink{path}", username)
        await expect(page.locator("ha-sidebar")).to_be_visible()
        yield manager
        assert manager.take_faults() == []
