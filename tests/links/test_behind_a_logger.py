"""Pulsar meters and receivers on the serial port of a logger."""

import asyncio

from homeassistant.config_entries import ConfigEntryState
from homeassistant.data_entry_flow import InvalidData
import pytest

from demo.home_assistant import free_port
from simulators.pulsar import Receiver
from simulators.pulsar_meter import Meter, household
from simulators.rtu import Logger
from simulators.rtu.parameters import Param
from simulators.rtu.transparent import wired_to
from tests.common import (
    act,
    add_entry,
    our_log,
    reconfigure,
    repairs,
    set_options,
    start_flow,
    state,
    statistic,
    submit,
)
from tests.families.rtu.conftest import HOUR, IMEI, KEY, add_logger

PORT = f"rtu://{IMEI}"
TOTAL, OVERDUE = "sensor.pulsar_00000777_water", "binary_sensor.pulsar_00000777_overdue"


class Basement:
    """A logger with two meters on its port."""

    def __init__(self, hass, model="rtu602", firmware=None, imei=IMEI):
        self.meters = [Meter(n, histories={1: household(3, n)}) for n in (777, 778)]
        self.logger = logger = Logger(imei, KEY.encode(), model, revision="1.12")
        if firmware:
            logger.set_text(Param.FIRMWARE, firmware)
        self.requests, self.port, self._online = [], free_port(), None
        exchange = wired_to(logger, self.meters)
        logger.serial_device = lambda data: self.requests.append(data) or exchange(data)

    def open_port(self, baudrate=9600):
        self.logger.set_number(Param.TRANSPARENT, 1)
        self.logger.set_number(Param.SERIAL_BAUDRATE, baudrate)

    async def come(self, transport="tcp", wait=20):
        calling = self.logger.keep_calling("127.0.0.1", self.port, transport)
        self._online = asyncio.create_task(calling)
        await asyncio.sleep(wait)

    async def go(self):
        if self._online:
            self._online.cancel()
            await asyncio.wait([self._online])
            await asyncio.sleep(2)


@pytest.fixture
async def site(hass, recorder, clock, socket_enabled, request):
    site = Basement(hass, *getattr(request, "param", ()))
    site.entry = await add_logger(hass, site.port)
    yield site
    await site.go()


async def add_meter(hass, address="777", wait=120):
    entry = await add_entry(hass, "pulsar_meter", device=PORT, address=address)
    await asyncio.sleep(wait)
    return entry


async def hours_of(hass, address="00000777"):
    return await statistic(hass, f"fieldlink:pulsar_meter_{address}_1")


def dial(meter):
    return pytest.approx(meter.histories[1].total(), abs=0.02)


@pytest.mark.parametrize(
    ("site", "packets"),
    [
        (("rtu602",), {4}),
        (("rtu800",), {4}),
        (("rtu602", "RTU600.04.0017"), {2}),
        (("rtu602", "RTU600.03.0030"), {2}),
    ],
    indirect=["site"],
)
@pytest.mark.parametrize("transport", ["tcp", "udp"])
async def test_two_meters_get_their_totals_and_archives(
    hass, site, packets, transport, caplog
):
    site.open_port()
    await site.come(transport)
    for address in ("777", "778"):
        await add_meter(hass, address)
        assert len(await hours_of(hass, address.zfill(8))) >= 70
    assert float(state(hass, TOTAL)) == dial(site.meters[0])
    (call,) = site.logger.calls
    sent = map(site.logger.open_frame, call.received_frames)
    assert {record[1] for record in sent if record[0] == 5} == packets
    assert [meter.writes for meter in site.meters] == [[], []]
    assert (repairs(hass), our_log(caplog)) == ([], [])
    assert state(hass, f"event.rtu_{IMEI}_serial_data") == "unknown"


async def test_it_is_polled_hourly(hass, site):
    site.open_port()
    await site.come()
    await add_meter(hass, wait=600)
    site.requests.clear()
    await asyncio.sleep(HOUR - 700)
    assert site.requests == []
    await asyncio.sleep(5 * HOUR)
    assert 5 <= len(site.requests) <= 5 * 8


async def test_a_logger_that_is_away_is_no_fault(hass, site, caplog):
    site.open_port()
    await site.come()
    entry = await add_meter(hass)
    before = state(hass, TOTAL), len(await hours_of(hass))
    await site.go()
    await asyncio.sleep(2 * HOUR)
    assert (state(hass, TOTAL), state(hass, OVERDUE)) == (before[0], "off")
    await asyncio.sleep(2 * HOUR)
    assert state(hass, OVERDUE) == "on"
    for each in (site.entry, entry):
        await hass.config_entries.async_reload(each.entry_id)
    assert float(state(hass, TOTAL)) == pytest.approx(float(before[0]), abs=0.05)
    await asyncio.sleep(6 * HOUR)
    await site.come(wait=120)
    assert (float(state(hass, TOTAL)), state(hass, OVERDUE)) == (
        dial(site.meters[0]),
        "off",
    )
    assert len(await hours_of(hass)) == before[1] + 10
    assert our_log(caplog) == []


async def test_a_call_that_breaks_during_the_archive(hass, site):
    site.open_port()
    await site.come()
    exchange = site.logger.serial_device

    def break_once(data):
        if len(site.requests) == 14:
            site.logger.hang_up()
        return exchange(data)

    site.logger.serial_device = break_once
    await add_meter(hass, wait=600)
    assert (len(site.logger.calls), len(await hours_of(hass)) >= 70) == (2, True)


async def test_a_silent_meter_costs_little_and_spares_its_neighbour(hass, site):
    site.open_port()
    await site.come()
    for address in ("777", "778"):
        await add_meter(hass, address)
    silent = site.meters.pop(0)
    await asyncio.sleep(HOUR)
    site.requests.clear()
    await asyncio.sleep(6 * HOUR)
    assert (state(hass, TOTAL), state(hass, OVERDUE)) == ("unavailable", "on")
    assert sum(request[:4].hex() == "00000777" for request in site.requests) <= 12
    assert float(state(hass, TOTAL.replace("777", "778"))) > 0
    site.meters.append(silent)
    await asyncio.sleep(HOUR + 60)
    assert state(hass, OVERDUE) == "off"


async def test_the_picker_lists_the_loggers_that_have_a_port(hass, site):
    plain = Logger("860000000000009", KEY.encode(), revision="1.12")
    await add_logger(hass, site.port, plain.imei)
    await plain.call("127.0.0.1", site.port)
    await site.come()
    form = await start_flow(
        hass, "pulsar_meter", device=f" RTU://{plain.imei}", address="7"
    )
    assert form["errors"] == {"device": "logger_has_no_port"}
    listed = form["data_schema"].schema["device"].config["options"]
    loggers = [each for each in listed if each["value"].startswith("rtu")]
    assert loggers == [{"value": PORT, "label": f"RTU {IMEI}"}]
    for device, error in (
        ("rtu://860000000000017", "logger_unknown"),
        ("rtu://86", "invalid_device"),
    ):
        form = await start_flow(hass, "pulsar", device=device)
        assert form["errors"] == {"device": error}


@pytest.mark.parametrize("family", ["umka200", "terminal", "iridium"])
async def test_only_pulsar_devices_can_be_there(hass, site, family):
    form = await start_flow(hass, family, device=PORT)
    assert form["errors"] == {"device": "logger_line_unfit"}


@pytest.mark.parametrize(
    ("parameter", "value", "error"),
    [(121, 2400, "logger_other_speed"), (122, 1, "logger_other_format")],
)
async def test_the_form_mends_the_port_of_a_connected_logger(
    hass, site, parameter, value, error
):
    site.open_port()
    site.logger.set_number(parameter, value)
    await site.come()
    form = await start_flow(hass, "pulsar_meter", device=PORT, address="777")
    assert (form["step_id"], form["errors"]) == (
        "pulsar_meter_channel",
        {"base": error},
    )
    assert (await submit(hass, form, {}))["type"] == "create_entry"
    await asyncio.sleep(10)
    assert float(state(hass, TOTAL)) == dial(site.meters[0])


async def test_a_meter_is_added_to_a_sleeping_logger_whose_port_is_off(hass, site):
    await site.come()
    form = await start_flow(hass, "pulsar_meter", device=PORT, address="777")
    assert form["errors"] == {"base": "logger_channel_off"}
    form = await submit(hass, form, {})
    assert form["step_id"] == "pulsar_meter_away"
    entry = (await submit(hass, form, {}))["result"]
    await add_meter(hass, "778", wait=HOUR)
    assert (entry.state, state(hass, TOTAL)) == (ConfigEntryState.LOADED, None)
    await site.come(wait=200)
    assert float(state(hass, TOTAL)) == dial(site.meters[0])
    assert len(await hours_of(hass, "00000778")) >= 70


async def test_what_needs_an_answer_waits_for_the_logger(hass, site):
    site.open_port()
    await site.come()
    entry = await add_meter(hass)
    await site.go()
    data = dict(entry.data)
    form = await reconfigure(hass, entry, device=PORT, address="778")
    assert form["errors"] == {"base": "logger_away"}
    form = await reconfigure(hass, entry, device=PORT, address="777")
    assert (await submit(hass, form, {}))["reason"] == "reconfigure_successful"
    assert entry.data == data


async def test_a_full_queue_is_named(hass, site):
    await site.come()
    for _ in range(48):
        await act(hass, "rtu_read_parameter", site.entry, parameter="0")
    form = await start_flow(hass, "pulsar_meter", device=PORT, address="777")
    assert (await submit(hass, form, {}))["errors"] == {"base": "rtu_queue_full"}


@pytest.mark.parametrize("is_there", [True, False])
async def test_a_receiver(hass, site, is_there):
    site.meters[:] = [receiver := Receiver()]
    receiver.hear(5001, bytes(9), receiver.clock)
    site.open_port()
    if is_there:
        await site.come()
    form = await start_flow(hass, "pulsar", device=PORT, address="12345678")
    assert form["step_id"] == ("pulsar_follow" if is_there else "pulsar_away")
    await submit(hass, form, {"transmitters": ["5001"]} if is_there else {})
    await (asyncio.sleep(20) if is_there else site.come())
    assert state(hass, "sensor.pulsar_12345678_transmitters") == "1"
    site.requests.clear()
    await asyncio.sleep(3 * HOUR)
    assert len(site.requests) <= 12


async def test_the_meters_follow_a_logger_that_is_replaced(hass, site):
    site.open_port()
    await site.come()
    entry = await add_meter(hass)
    await site.go()
    site.logger = Logger("860000000000009", KEY.encode(), "rtu800", revision="1.12")
    site.logger.serial_device = wired_to(site.logger, site.meters)
    fields = {
        "imei": site.logger.imei,
        "port": site.port,
        "listen_address": "127.0.0.1",
    }
    await submit(hass, await reconfigure(hass, site.entry, **fields), {})
    await asyncio.sleep(5 * HOUR)
    await site.come()
    assert (entry.data["device"], repairs(hass)) == (
        f"rtu://{fields['imei']}",
        ["logger_port"],
    )
    form = await reconfigure(hass, entry, device=entry.data["device"], address="777")
    await submit(hass, await submit(hass, form, {}), {})
    await site.come()
    assert (float(state(hass, TOTAL)), repairs(hass)) == (dial(site.meters[0]), [])
    await hass.config_entries.async_remove(site.entry.entry_id)
    await asyncio.sleep(400)
    assert (state(hass, TOTAL), repairs(hass)) == ("unavailable", ["logger_port"])


async def test_a_port_that_is_turned_off_later_is_named(hass, site, caplog):
    site.open_port()
    await site.come()
    await add_meter(hass, wait=400)
    await act(hass, "rtu_set_serial_mode", site.entry, baudrate=2400)
    await asyncio.sleep(20)
    assert state(hass, TOTAL) == "unavailable"
    assert any("parameter 121" in line for line in our_log(caplog))
    await act(hass, "rtu_set_serial_mode", site.entry)
    await asyncio.sleep(20)
    assert float(state(hass, TOTAL)) == dial(site.meters[0])


async def test_a_meter_that_moves_behind_a_logger_is_polled_hourly(hass, site, new_bus):
    bus = new_bus(site.meters[0], baudrate=9600)
    entry = await add_entry(hass, "pulsar_meter", device=await bus.serve_tcp())
    await set_options(hass, entry, "pulsar_meter_behaviour", {"poll_interval": 10})
    site.open_port()
    await site.come()
    await reconfigure(hass, entry, device=PORT, address="777")
    await asyncio.sleep(120)
    site.requests.clear()
    await asyncio.sleep(HOUR / 2)
    assert site.requests == []
    with pytest.raises(InvalidData):
        await set_options(hass, entry, "pulsar_meter_behaviour", {"poll_interval": 60})


async def test_a_connection_that_keeps_breaking_costs_few_requests(hass, site):
    await site.come()
    await submit(
        hass,
        await submit(
            hass, await start_flow(hass, "pulsar_meter", device=PORT, address="999"), {}
        ),
        {},
    )
    for _ in range(40):
        await site.come(wait=3)
        await site.go()
    assert len(site.requests) == 1
