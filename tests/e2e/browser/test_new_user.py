"""From the Add integration button to something useful, for each family."""

from itertools import accumulate
import random
import re
import time
from zoneinfo import ZoneInfo

from playwright.async_api import expect
import pytest

from demo.home_assistant import free_port
from demo.meters import meters_view
from simulators.iridium import IridiumBus, samples
from simulators.pulsar import Receiver
from simulators.rtu import InputType, Logger
from simulators.terminal import Controller
from simulators.umka200 import Reader
from simulators.wire import Bus

from ..test_umka200 import TAKE_CARD
from ..waiting import eventually

pytestmark = pytest.mark.asyncio(loop_scope="module")

IMEI, KEY = "863703030668235", "yuyuyuyuopopopop"
HOUR = 3600
# Pulses of ten litres in every four hours of four weeks.
PULSES = random.Random(1).choices(range(13), k=28 * 6)
MOSCOW = ZoneInfo("Europe/Moscow")
WATER = "ui.panel.config.energy.water"


async def test_a_card_arrives_in_the_tags_panel(user, devices):
    reader = Reader()
    bus = await devices.enter_async_context(Bus(reader))
    await user.start_adding("umka200")
    await user.type_port("config.step.umka200.data.device", await bus.serve_tcp())
    await user.fill("config.step.umka200.data.address", "7")
    await user.submit_and_fail("umka200", "no_reply")
    await user.fill("config.step.umka200.data.address", "1")
    await user.submit()
    await user.finish("umka200")
    await user.open_device("UMKa200 11111111")
    await user.picture("umka200_device")

    await user.page.goto("/config/tags")
    await user.see("ui.panel.config.tag.add_tag")
    # Cards from before the first poll are thrown away.
    await eventually(lambda: sum(entry.request == TAKE_CARD for entry in bus.log) > 1)
    reader.present("rfid_125", bytes.fromhex("7500853737"))
    await expect(user.page.get_by_text("75-00-85-37-37").first).to_be_visible()
    await user.picture("tags")

    await user.configure("UMKa200 11111111")
    await user.reach("umka200")
    await user.submit()
    await user.finish("umka200_options")


async def test_a_controller_switches_a_relay(user, devices):
    controller = Controller(
        serial=bytes.fromhex("4f21a7").rjust(10, b"\1"), zone=MOSCOW
    )
    bus = await devices.enter_async_context(Bus(controller, baudrate=115200))
    await user.start_adding("terminal")
    await user.type_choice("config.step.terminal.data.device", "/dev/ttyMISSING")
    await user.submit_and_fail("terminal", "port_missing", device="/dev/ttyMISSING")
    await user.type_choice("config.step.terminal.data.device", await bus.serve_tcp())
    await user.submit()
    await user.finish("terminal")

    await user.open_device("4F21A7")
    await user.switch(user.text("entity.switch.relay.name", number=1))
    await eventually(lambda: controller.outputs.relays == 1)
    await user.picture("terminal_device")

    await user.configure("4F21A7")
    await user.reach("terminal")
    await user.submit()
    await user.finish("terminal_options")


async def test_a_bus_is_searched_and_switches_a_relay(user, devices):
    relays = samples.relay_module(outputs=4)
    bus = await devices.enter_async_context(IridiumBus())
    await user.start_adding("iridium")
    address = await bus.serve_gateway_tcp()
    await user.type_port("config.step.iridium.data.device", address)
    await user.submit_and_fail("iridium", "iridium_nothing_found")
    for device in (relays, samples.dimmer(), samples.climate_sensor()):
        bus.add(device)
    await user.submit()
    await expect(user.dialog.get_by_text(relays.name)).to_be_visible()
    await user.picture("iridium_found")
    await user.submit()
    await user.finish("iridium")

    await user.open_device(relays.name)
    await user.switch("Relay 1")
    await eventually(lambda: relays.tags[101].value)
    await user.picture("device")

    await user.configure(user.text("common.iridium_bus"))
    await user.reach("iridium")
    await user.choose("options.step.iridium.menu_options.iridium_device")
    await user.reach("iridium_device")
    await user.dialog.get_by_text(relays.name).click()
    await user.submit()
    await user.reach("iridium_point")
    await user.submit()
    await user.reach("iridium_entity")
    await user.submit()
    await user.finish("iridium_options")


async def test_a_radio_meter_is_found_by_its_dial(user, devices, home):
    receiver = Receiver(zone=MOSCOW)
    receiver.hear(5001, b"\x44\x99" + (123456).to_bytes(4, "little"), receiver.clock)
    receiver.hear(5002, bytes(9), receiver.clock, rssi=20)
    bus = await devices.enter_async_context(Bus(receiver, baudrate=9600))
    await user.start_adding("pulsar")
    await user.type_port("config.step.pulsar.data.device", await bus.serve_tcp())
    await user.fill("config.step.pulsar.data.address", "1234567890")
    await user.submit_and_fail("pulsar", "pulsar_invalid_address")
    await user.fill("config.step.pulsar.data.address", "12345678")
    await user.submit()
    await user.dialog.get_by_text("5001").click()
    await user.picture("pulsar_follow")
    await user.submit()
    await user.finish("pulsar")

    async def has_a_message():
        states = await home.command("get_states")
        return any(
            "5001" in s["entity_id"]
            and s["attributes"].get("device_class") == "timestamp"
            and s["state"] not in ("unknown", "unavailable")
            for s in states
        )

    await eventually(has_a_message)
    await user.configure("Pulsar 12345678")
    await user.reach("pulsar")
    await user.choose("options.step.pulsar.menu_options.pulsar_reading")
    await user.fill("options.step.pulsar_reading.data.dial", "123,456")
    await user.reach("pulsar_reading")
    await user.submit()
    await user.reach("pulsar_match")
    await user.submit()
    await user.reach("pulsar_field")
    await user.submit()
    await user.reach("pulsar_preview")
    await user.choose("options.step.pulsar_preview.menu_options.pulsar_save")
    await user.finish("pulsar_options")
    await user.open_device("5001")
    await expect(user.page.get_by_text(re.compile("123[.,]456")).first).to_be_visible()
    await user.picture("pulsar_device")


def logger_with_weeks_of_readings():
    logger = Logger(IMEI, KEY.encode())
    for number in (2, 3, 4):
        logger.set_input_type(number, InputType.OFF)
    start = (int(time.time()) // HOUR - 4 * len(PULSES)) * HOUR
    for step, count in enumerate(accumulate(PULSES, initial=18234)):
        logger.log_reading(start + 4 * step * HOUR, [count, 0, 0, 0])
    return logger


async def test_a_meter_reaches_the_energy_dashboard(user, home):
    page, port = user.page, free_port()
    name = {"en": "Cold water", "ru": "Холодная вода"}[user.language]
    await user.start_adding("rtu")
    await user.fill("config.step.rtu.data.imei", IMEI[:-1])
    await user.fill("config.step.rtu.data.key", KEY)
    await user.fill("config.step.rtu.data.port", str(port))
    await user.fill("config.step.rtu.data.listen_address", "127.0.0.1")
    await user.submit_and_fail("rtu", "rtu_bad_imei")
    await user.fill("config.step.rtu.data.imei", IMEI)
    await user.submit()
    await user.finish("rtu")
    await logger_with_weeks_of_readings().call("127.0.0.1", port)

    await user.configure(IMEI)
    await user.reach("rtu")
    await user.choose("options.step.rtu.menu_options.rtu_input")
    await user.reach("rtu_input")
    await user.submit()
    await user.fill("options.step.rtu_meter.data.name", name)
    await user.picture("rtu_meter")
    await user.submit()
    await user.finish("rtu_meter")

    total = sum(PULSES) / 100

    async def imported():
        return total in (await home.sums(f"fieldlink:rtu_{IMEI}_1")).values()

    await eventually(imported)
    await page.goto("/config/energy/water")
    await page.get_by_role("link", name=user.text(f"{WATER}.add_water_source")).click()
    await page.locator("ha-statistic-picker ha-picker-field").first.click()
    choice = page.locator("ha-picker-combo-box").get_by_text(name, exact=True)
    await expect(choice.first).to_be_visible()
    await user.picture("energy_picker")
    await choice.first.click()
    await user.press("ui.common.save")
    await expect(page.locator("ha-statistic-picker").first).to_be_hidden()

    await page.goto("/energy")
    await user.press("ui.components.date-range-picker.select_date_range")
    await user.press("ui.components.date-range-picker.ranges.now-30d")
    shown = f"{total:g} m³".replace(".", "," if user.language == "ru" else ".")
    row = page.get_by_role("row", name=name)
    await expect(row).to_contain_text(shown)
    await user.picture("energy")
    await user.open_device(IMEI)
    await user.picture("rtu_device")

    await user.configure(IMEI)
    await user.choose("options.step.rtu.menu_options.meter_replace")
    await user.fill("options.step.meter_replace.data.first_reading", "0,05 m3")
    await user.picture("meter_replace")
    await user.submit()
    await user.finish("meter_replace")
    await user.configure(IMEI)
    await user.choose("options.step.rtu.menu_options.rtu_input")
    await user.reach("rtu_input")
    await user.submit()
    await user.see("options.step.rtu_meter.data.change_from")
    await user.picture("rtu_meter_again")
    await user.submit()
    await user.finish("rtu_meter")

    path = "all-meters"
    await home.command("lovelace/dashboards/create", url_path=path, title="Meters")
    config = {"views": [await meters_view(home)]}
    await home.command("lovelace/config/save", url_path=path, config=config)
    await page.goto(f"/{path}")
    figures = page.locator("hui-entities-card").filter(has_text=name)
    await expect(figures).to_contain_text(re.compile("0[.,]050"))
    await expect(page.locator("hui-statistics-graph-card canvas").first).to_be_visible()
    await user.picture("meters")
