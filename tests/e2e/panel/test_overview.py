"""Each thing that needs attention appears, and leads to its place."""

from playwright.async_api import expect
import pytest

from .helpers import FRONT, YARD, midnight

pytestmark = pytest.mark.asyncio(loop_scope="package")


async def follow_concern(manager, subject, *texts):
    link = manager.role("region", f"overview.{subject}").get_by_role("link")
    for text in texts:
        link = link.filter(has_text=manager.text(text))
    await expect(link).to_be_visible()
    await manager.miss("overview.all_well")
    await manager.picture(f"panel_overview_{subject}")
    await link.click()


async def at_device(manager, imei):
    await manager.page.wait_for_url("**/config/devices/device/*")
    await expect(manager.page.get_by_text(imei).first).to_be_visible()


async def all_is_well(manager):
    await manager.go("")
    await manager.see("overview.all_well")


async def test_all_is_well(manager):
    await all_is_well(manager)
    await manager.picture("panel_overview")


async def test_an_alarm(manager, house):
    logger = house.loggers[20]
    logger.log_leak()
    await house.call_in(20)
    leak = "entity.event.alarm.state_attributes.alarm.state.leak"
    await follow_concern(manager, "alarms", leak, "Flat 20")
    await at_device(manager, logger.imei)
    logger.log_leak(wet=False)
    await house.call_in(20)
    await all_is_well(manager)


async def test_a_low_battery(manager, house):
    logger = house.loggers[21]
    logger.set_battery(2800)
    await house.call_in(21)
    await follow_concern(manager, "batteries", "Flat 21")
    await at_device(manager, logger.imei)
    logger.set_battery(3600)
    await house.call_in(21)
    await all_is_well(manager)


async def test_a_door_that_is_locked_down(manager):
    await manager.open("doors")
    await manager.press("doors.lock_down", of=YARD)
    await manager.confirm("doors.ask_lock_down", "doors.lock_down", name=YARD)
    await manager.open("overview")
    await follow_concern(manager, "doors", YARD, "common.door_locked_down")
    await manager.part("region", FRONT).see("doors.locked")
    await manager.press("doors.end_lockdown", of=YARD)
    await manager.confirm("doors.ask_end_lockdown", "doors.end_lockdown")
    await all_is_well(manager)


async def test_a_meter_that_is_due_for_verification(manager, house):
    async def verify_by(day):
        await manager.press("meters.edit_details")
        async with manager.dialog("meters.edit_details", "common.save") as dialog:
            await dialog.fill("meters.verify_by", day)

    name = "Flat 22 hot water"
    await manager.find("meters", name)
    await verify_by(house.day(80))
    await manager.open("overview")
    await follow_concern(manager, "verification", name)
    await manager.at(name)
    await manager.see("warnings.verify")
    await verify_by(house.day(2000))
    await all_is_well(manager)


async def test_a_balance_that_is_off(manager, house):
    name = "Whole house hot water"
    await house.home.call(
        "fieldlink.meter_correct",
        entity_id=await house.sensor(name),
        start=str(midnight(house.day(45))),
        end=str(midnight(house.day(55))),
        amount=0,
    )
    await manager.open("lines")
    await manager.open("overview")
    await follow_concern(manager, "balances", name)
    await manager.at(name)
    corrections = manager.role("region", "corrections.title")
    await corrections.get_by_role("button", name=manager.text("meters.undo")).click()
    await manager.confirm("meters.ask_undo", "meters.undo")
    await all_is_well(manager)


async def test_a_silent_device(manager, silent_reader):
    cause = "exceptions.no_reply.message"
    await follow_concern(manager, "devices", silent_reader.serial, cause)
    await manager.at("pages.lines")
    await expect(manager.rows()).to_have_count(1)
    await expect(manager.rows(silent_reader.serial, "lines.silent")).to_be_visible()
