"""From an empty Home Assistant to an open door and an alarm, with no YAML."""

from datetime import UTC, datetime

from playwright.async_api import expect
import pytest

from simulators.umka200 import Reader
from simulators.wire import Bus

from ..waiting import eventually

pytestmark = pytest.mark.asyncio(loop_scope="module")

CARD = bytes.fromhex("7500853737")
NAMES = {"en": ("Front door", "Anna"), "ru": ("Вход", "Анна")}
EDITOR = "ui.panel.config.automation.editor"


async def open_form(user, kind):
    await user.page.goto("/config/integrations/integration/fieldlink")
    await user.press(f"config_subentries.{kind}.initiate_flow.user")
    await user.see(f"config_subentries.{kind}.step.user.title")
    return f"config_subentries.{kind}.step.user.data"


async def choose_entity(user, field, name):
    await field.locator("ha-picker-field, ha-button").last.click()
    picker = user.page.locator("ha-picker-combo-box")
    await picker.get_by_text(name, exact=True).first.click()
    await expect(picker).to_be_hidden()


async def test_an_enrolled_card_opens_a_door(user, devices):
    door, person = NAMES[user.language]
    reader = user.reader = Reader()
    bus = await devices.enter_async_context(Bus(reader))
    await user.start_adding("umka200")
    await user.type_port("config.step.umka200.data.device", await bus.serve_tcp())
    await user.submit()
    await user.finish("door_reader")
    await user.start_adding("access", has_fields=False)
    await user.submit()
    await user.finish("access")

    fields = await open_form(user, "door")
    await user.fill(f"{fields}.name", door)
    for field, entity in (
        ("readers", "event.card"),
        ("output", "switch.output"),
        ("contact", "binary_sensor.input"),
    ):
        name = user.text(f"entity.{entity}.name")
        await choose_entity(user, user.field(f"{fields}.{field}"), name)
    await user.picture("door_form")
    await user.submit()
    await user.finish("door")

    fields = await open_form(user, "person")
    await user.fill(f"{fields}.name", person)
    await choose_entity(user, user.field(f"{fields}.doors"), door)
    await user.picture("person_form")
    await user.submit()
    await user.see(
        "config_subentries.person.progress.show_card_at", reader="UMKa200 11111111"
    )
    reader.present("rfid_125", CARD)
    await expect(user.dialog.get_by_text("75-00-85-37-37")).to_be_visible()
    await user.picture("person_card")
    await user.submit()
    await user.finish("person")
    assert reader.output_history == []

    await user.open_device(door)
    # The same card counts again once it has been away for the hold-off.
    await user.page.wait_for_timeout(2500)
    reader.present("rfid_125", CARD)
    await eventually(lambda: [on for _, on in reader.output_history] == [True, False])
    activity = f"{person} {user.text('common.opened', door=door)}"
    await expect(user.page.get_by_text(activity)).to_be_visible()
    await user.picture("door_device")


async def test_the_whole_activity_has_one_line_for_a_passage(user, home):
    door, person = NAMES[user.language]
    await user.page.wait_for_timeout(2500)
    began = datetime.now(UTC).isoformat()
    user.reader.output_history.clear()
    user.reader.present("rfid_125", CARD)
    await eventually(lambda: len(user.reader.output_history) == 2)
    await user.page.wait_for_timeout(2500)
    (line,) = await home.command("logbook/get_events", start_time=began)
    assert (line["name"], line["message"]) == (
        person,
        user.text("common.opened", door=door),
    )


async def test_a_forced_door_runs_an_automation(user, home):
    page, (door, _) = user.page, NAMES[user.language]
    hall = await home.command("config/area_registry/create", name="Hall")
    devices = await home.command("config/device_registry/list")
    (device_id,) = (device["id"] for device in devices if device["name"] == door)
    await home.command(
        "config/device_registry/update", device_id=device_id, area_id=hall["area_id"]
    )
    await page.goto("/config/automation/edit/new")

    async def add(kind, search, name):
        await user.press(f"{EDITOR}.{kind}.add")
        dialog = page.locator("add-automation-element-dialog")
        await dialog.locator("input").first.fill(search)
        choice = dialog.get_by_text(name).first
        await expect(choice).to_be_visible()
        await user.picture(f"search_{kind}")
        await choice.click()
        await user.press("ui.components.target-picker.add_target")

    async def target(search, name):
        picker = page.locator("ha-picker-combo-box")
        await picker.locator("input").fill(search)
        await picker.get_by_text(name, exact=True).first.click()
        await expect(picker).to_be_hidden()

    raised = user.text("triggers.alarm_raised.name")
    await add("triggers", raised.lower(), raised)
    await target("Hall", "Hall")
    sidebar = page.locator("ha-automation-sidebar")
    await sidebar.locator("ha-checkbox").first.click()
    await sidebar.locator("ha-selector-state ha-picker-field").first.click()
    kinds = page.locator("ha-picker-combo-box")
    forced, held_open = (
        user.text(f"entity.sensor.active_alarm.state.door_{kind}")
        for kind in ("forced", "held_open")
    )
    await expect(kinds.locator("ha-combo-box-item")).to_have_text([forced, held_open])
    await kinds.get_by_text(forced).click()
    await user.picture("alarm_trigger")
    pulse = user.text("services.pulse.name")
    await add("actions", pulse, pulse)
    await target("UMKa200 11111111", user.text("entity.switch.output.name"))
    await user.picture("alarm_action")
    await user.save_automation("Forced")
    await home.reaches("automation.forced", "on")

    user.reader.output_history.clear()
    user.reader.input_set = True
    await eventually(lambda: user.reader.output_on)
