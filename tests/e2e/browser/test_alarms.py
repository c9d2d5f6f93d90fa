"""The blueprints with their defaults, across a restart with a hot cabinet."""

from playwright.async_api import expect
import pytest

from simulators.terminal import Controller
from simulators.wire import Bus

from ..waiting import eventually

pytestmark = pytest.mark.asyncio(loop_scope="module")

MAINS_FLAG = 1 << 5
WORDS = {
    "en": ("Fan curve", "Notify of an alarm", "Mains failure"),
    "ru": (
        "Вентилятор по температуре",
        "Уведомить о тревоге",
        "Неисправность сети 220 В",
    ),
}


async def test_a_hot_cabinet_without_mains_is_found_at_start(user, devices, home):
    page, (fan_curve, alarm, mains) = user.page, WORDS[user.language]
    controller = Controller(serial=bytes.fromhex("4f21a7").rjust(10, b"\1"))
    controller.temperatures[0] = 22.0
    bus = await devices.enter_async_context(Bus(controller, baudrate=115200))
    entry = await home.add_entry("terminal", device=await bus.serve_tcp())
    (cabinet,) = await home.devices(entry)

    async def use_blueprint(name):
        await page.goto("/config/blueprint/dashboard")
        await page.get_by_text(name, exact=True).click()
        await expect(page.locator("blueprint-automation-editor")).to_be_visible()

    async def pick(place, entity):
        await page.locator("ha-selector-entity ha-picker-field").nth(place).click()
        picker = page.locator("ha-picker-combo-box")
        name = user.text(f"entity.{entity}.name", number=1)
        await picker.get_by_text(name, exact=True).click()
        await expect(picker).to_be_hidden()

    await use_blueprint(fan_curve)
    await pick(0, "sensor.temperature")
    await pick(1, "fan.fan")
    await user.picture("fan_curve")
    await user.save_automation()
    await use_blueprint(alarm)
    await user.picture("alarm_blueprint")
    await user.save_automation()
    assert controller.outputs.fans[0] == 0

    await page.goto("about:blank")
    await home.stop()
    controller.temperatures[0] = 45.0
    controller.flags |= MAINS_FLAG
    await home.start()

    await eventually(lambda: controller.outputs.fans[0] == 80)
    await page.goto("/config/integrations/dashboard")
    await page.locator("ha-sidebar #sidebar-notifications").click()
    notices = page.locator("persistent-notification-item ha-markdown")
    await expect(notices).to_have_text([f"{mains}: {cabinet}"])
    await user.picture("notification")
