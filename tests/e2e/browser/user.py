"""Someone at the browser, who finds things by the words of their language."""

import json
import os
from pathlib import Path
import re

from playwright.async_api import expect

from demo.home_assistant import PASSWORD, USERNAME

INTEGRATIONS = "ui.panel.config.integrations"
SQUARE_DIALOGS = "dialog { border-radius: 0 !important }"


def _flat(tree, prefix=""):
    for key, value in tree.items():
        if isinstance(value, dict):
            yield from _flat(value, f"{prefix}{key}.")
        else:
            yield prefix + key, value


def read_words(home, language, version="FIELDLINK_NEWEST"):
    """Our strings and the frontend's, whose keys start with `ui.` or `panel.`."""
    environment = Path(os.environ[version]).parent.parent
    (frontend,) = environment.glob("lib/*/site-packages/hass_frontend")
    files = [
        *frontend.glob(f"static/translations/**/{language}-{'?' * 32}.json"),
        home.folder / f"custom_components/fieldlink/translations/{language}.json",
    ]
    return dict(pair for f in files for pair in _flat(json.loads(f.read_bytes())))


class User:
    """Arguments named `key` are keys of the translation files."""

    def __init__(self, page, language, words):
        self.page = page
        self.language = language
        self.words = words
        self.dialog = page.locator("dialog-data-entry-flow")

    def text(self, key, **placeholders):
        return self.words[key].format(**placeholders)

    async def picture(self, name, of=None):
        """Save the screen once it stops changing, if pictures are wanted."""
        if not (folder := os.environ.get("FIELDLINK_PICTURES")):
            return
        await expect(self.page.locator("ha-spinner:visible")).to_have_count(0)
        path, before = Path(folder, self.language, f"{name}.png"), None
        for _ in range(10):
            now = await (of or self.page).screenshot(path=path, style=SQUARE_DIALOGS)
            if now == before:
                return
            before = now

    async def press(self, key):
        button = self.page.get_by_role("button", name=self.text(key), exact=True)
        await button.last.click()

    async def see(self, key, **placeholders):
        text = self.page.get_by_text(self.text(key, **placeholders))
        await expect(text.filter(visible=True).first).to_be_visible()

    async def log_in_at(self, path, username=USERNAME):
        await self.page.goto(path)
        await self.page.locator("input[name=username]").fill(username)
        await self.page.locator("input[name=password]").fill(PASSWORD)
        await self.press("ui.panel.page-authorize.form.next")

    async def log_in(self):
        await self.log_in_at("/config/integrations/dashboard")
        await self.see(f"{INTEGRATIONS}.add_integration")

    async def start_adding(self, family, *, has_fields=True):
        await self.page.goto("/config/integrations/dashboard")
        await self.press(f"{INTEGRATIONS}.add_integration")
        search = self.page.locator("dialog-add-integration")
        await search.locator("input").first.fill("Fieldlink")
        await search.get_by_text("Fieldlink (").first.click()
        await self.see("config.step.user.title")
        await self.picture("add", self.dialog.get_by_role("dialog"))
        await self.choose(f"config.step.user.menu_options.{family}")
        await self.see(f"config.step.{family}.title")
        if has_fields:
            await expect(self.dialog.locator("ha-form")).to_be_visible()
        await self.picture(f"{family}_form")

    async def choose(self, key):
        await self.dialog.get_by_text(self.text(key), exact=True).click()

    def field(self, key, **placeholders):
        label = self.text(key, **placeholders)
        return self.dialog.locator("ha-selector, ha-form-string").filter(
            has=self.page.get_by_text(re.compile(rf"^\s*{re.escape(label)}\W*$"))
        )

    async def fill(self, key, value, **placeholders):
        await self.field(key, **placeholders).locator("input").fill(value)

    async def type_choice(self, key, value):
        """Type into a list that also takes what it does not offer."""
        await self.field(key).locator("ha-picker-field").click()
        picker = self.page.locator("ha-picker-combo-box")
        await picker.locator("input").fill(value)
        await picker.get_by_text(value).click()
        await expect(picker).to_be_hidden()

    async def type_port(self, key, value):
        """Type into Home Assistant's serial port picker."""
        field = self.dialog.locator("ha-selector-serial_port")
        await expect(field).to_contain_text(self.text(key))
        await field.locator("ha-picker-field").click()
        manually = self.text("ui.components.selectors.serial_port.enter_manually")
        await self.page.locator("ha-picker-combo-box").get_by_text(manually).click()
        typed = field.locator("ha-input input")
        # It takes the focus a frame after it appears, even from another field.
        await expect(typed).to_be_focused()
        await typed.fill(value)

    async def configure(self, title):
        """Open an entry's options."""
        await self.page.goto("/config/integrations/integration/fieldlink")
        entry = self.page.locator("ha-config-entry-row").filter(has_text=title)
        configure = self.text(f"{INTEGRATIONS}.config_entry.configure")
        await entry.get_by_role("button", name=configure).click()

    async def reach(self, step):
        """Wait for a step of the options."""
        await self.see(f"options.step.{step}.title")
        await self.picture(f"options_{step}")

    async def submit(self):
        words = (self.text(f"ui.common.{word}") for word in ("submit", "next"))
        await self.dialog.get_by_role(
            "button", name=re.compile("|".join(words))
        ).click()

    async def submit_and_fail(self, family, error, **placeholders):
        await self.submit()
        await self.see(f"config.error.{error}", **placeholders)
        await self.picture(f"{family}_error")

    async def finish(self, name):
        words = (
            self.text(f"{INTEGRATIONS}.config_flow.{word}")
            for word in ("finish", "finish_skip")
        )
        button = self.dialog.get_by_role("button", name=re.compile("|".join(words)))
        await expect(button).to_be_visible()
        await self.picture(f"{name}_done")
        await button.click()
        await expect(button).to_be_hidden()

    async def open_device(self, name):
        await self.page.goto("/config/integrations/integration/fieldlink")
        rows = self.page.locator("ha-config-entry-device-row")
        await rows.get_by_role("button", name=name).click()
        await expect(self.page.locator("ha-device-entities-card").first).to_be_visible()

    async def switch(self, name):
        row = self.page.locator("hui-toggle-entity-row").filter(
            has=self.page.get_by_text(name, exact=True)
        )
        await row.locator("ha-switch").click()
        await expect(row.get_by_role("switch")).to_be_checked()

    async def save_automation(self, name=None):
        """Save it. One from a blueprint has a name already."""
        await self.press("ui.common.save")
        if name:
            dialog = self.page.locator("ha-dialog-automation-save")
            await dialog.locator("input").first.fill(name)
            await dialog.get_by_role("button", name=self.text("ui.common.save")).click()
        await expect(self.page).to_have_url(re.compile(r"edit/\d+"))
