import asyncio
from datetime import date, datetime
import logging
import socket
from unittest.mock import patch

from homeassistant.helpers import area_registry as ar, entity_registry as er
import pytest

from custom_components.fieldlink.base.entry.settings import NewEntry
from custom_components.fieldlink.const import DOMAIN
from custom_components.fieldlink.links.errors import InputError
from custom_components.fieldlink.meters.batch import MeterBatch
from custom_components.fieldlink.meters.model.typed import parse_marked_weight
from demo.home_assistant import free_port
from simulators.pulsar_meter import Meter, household
from simulators.rtu import InputType
from tests.common import (
    add_entry,
    fails_with,
    full_disk,
    reconfigure,
    repairs,
    state,
    statistic,
)
from tests.families.rtu.conftest import (
    HOUR,
    IMEI,
    KEY,
    NOON,
    STATISTIC,
    describe,
    entity,
    log_counts,
)
from tests.meters.conftest import moment, on_meter, report
from tests.reliability.building import Building

from .conftest import as_csv, as_xlsx, counts, places, rows_of, speak

COLD = entity("sensor", "cold")
OTHER = "863703030668243"


def table(*rows):
    header = list(dict.fromkeys(key for row in rows for key in row))
    return [header, *([row.get(key, "") for key in header] for row in rows)]


def area_of(hass, entity_id):
    area = ar.async_get(hass).async_get_area(
        er.async_get(hass).async_get(entity_id).area_id or ""
    )
    return area and area.name


def entries(hass):
    return hass.config_entries.async_entries(DOMAIN)


@pytest.fixture
async def cold(hass, recorder, port):
    await hass.config.async_set_time_zone("UTC")
    return {
        "IMEI": IMEI,
        "Key": KEY,
        "Port": port,
        "Listen address": "127.0.0.1",
        "Input": 1,
        "Name": "Cold",
        "Kind": "water",
        "Pulse weight": "10 L",
        "Reading": "100,5",
        "Reading date": "01.12.2026 10:00",
        "Price": "50 ₽",
        "Area": "Flat 1",
        "Account": "000101",
        "Serial": "00417733",
        "Verify by": "2030-01-31",
        "Parent": "",
    }


@pytest.fixture
def power():
    row = {"IMEI": IMEI, "Input": "Вход 2", "Name": "Power", "Kind": "Электроэнергия"}
    return row | {"Pulse weight": "800 имп/кВт·ч", "Area": "flat 1"}


async def test_a_reading_is_applied_once_its_counts_arrive(
    hass, cold, power, sheets, logger, dial_in, caplog
):
    caplog.set_level(logging.DEBUG)
    rows = table(cold, power)
    tried = await sheets.meters(rows, dry_run=True)
    assert (counts(tried), entries(hass), ar.async_get(hass).areas.data) == (
        (2, 0, 0),
        [],
        {},
    )
    assert await sheets.meters(rows) == tried
    assert [
        area_of(hass, e)
        for e in (COLD, f"{COLD}_this_month", entity("sensor", "power"))
    ] == ["Flat 1"] * 3
    log_counts(logger, [1000, 1010], end=NOON - 3 * HOUR)
    await dial_in()
    await asyncio.sleep(10)
    for back, count in ((2, 1030), (1, 1060), (0, 1100)):
        logger.log_reading(NOON - back * HOUR, [count, 1600 - 800 * back, 0, 0])
    await dial_in()
    row = await report(hass, NOON - 2 * HOUR, NOON, COLD)
    assert (row["start_reading"], row["end_reading"], row["use"], row["cost"]) == (
        100.5,
        101.2,
        0.7,
        35,
    )
    assert (row["area"], row["account"], row["serial"]) == (
        "Flat 1",
        "000101",
        "00417733",
    )
    assert (state(hass, COLD), state(hass, entity("sensor", "power"))) == (
        "101.2",
        "2.0",
    )
    dials = await statistic(hass, STATISTIC, "state")
    assert [round(dial, 3) for dial in dials.values()] == [
        100.2,
        100.3,
        100.5,
        100.8,
        101.2,
    ]
    options = dict(entries(hass)[0].options)
    assert counts(await sheets.meters(rows)) == (0, 0, 2)
    assert entries(hass)[0].options == options
    assert repairs(hass) == []
    assert [k for k in (KEY, KEY.encode().hex()) if k in caplog.text] == []


@pytest.mark.parametrize("language", ["en", "ru"])
@pytest.mark.parametrize("ending", ["csv", "xlsx"])
async def test_an_export_of_every_family_comes_back_unchanged(
    hass, recorder, tmp_path, cleanup, sheets, language, ending
):
    site = Building(hass, tmp_path, cleanup)
    await site.serve()
    await site.add_entries()
    await site.keep_only("pulsar", "pulsar_meter", "rtu")
    radio = "sensor.transmitter_5001_water"
    rows = table(
        {
            "IMEI": IMEI,
            "Input": 2,
            "Kind": "heat",
            "Pulse weight": "3 imp/Gcal",
            "Price": "2345.1234567",
            "Reading": "1.5",
            "Name": "=1+1",
        },
        {
            "Entity": radio,
            "Kind": "water",
            "Account": "000101",
            "Area": "1/2",
            "Parent": "00000777",
        },
    )
    assert counts(await sheets.meters(rows)) == (1, 1, 0)
    assert area_of(hass, radio) == "1/2"
    await speak(hass, language)
    before = [(dict(e.data), dict(e.options)) for e in entries(hass)]
    content = await sheets.export("meters", ending)
    outcome = await sheets.meters(content)
    assert (counts(outcome), outcome["notes"], outcome["ignored_columns"]) == (
        (0, 0, 5),
        [],
        [],
    )
    assert [(dict(e.data), dict(e.options)) for e in entries(hass)] == before
    exported = str(rows_of(content))
    assert [k for k in (KEY, KEY.encode().hex()) if k in exported] == []
    assert "000101" in exported


async def test_all_errors_come_at_once_and_none_has_a_key(hass, cold, power, sheets):
    taken = socket.create_server(("127.0.0.1", free_port()))
    rows = table(
        cold | {"Pulse weight": "0,01", "Price": "-1", "Verify by": KEY},
        power | {"Key": KEY[::-1], "Input": 14, "Reading": "x"},
        power | {"Input": 1},
        power | {"IMEI": "8,63703E+14", "Kind": "steam"},
        power | {"IMEI": ""},
        power | {"IMEI": OTHER, "Kind": ""},
        cold | {"IMEI": "1" * 15, "Key": KEY[1:], "Port": KEY, "Pulse weight": ""},
        cold
        | {
            "IMEI": "2" * 15,
            "Port": taken.getsockname()[1],
            "Reading date": "2027-01-01",
        },
        power | {"Input": 3, "Name": "A", "Parent": "B"},
        power | {"Input": 4, "Name": "B", "Parent": "A"},
        power | {"Input": "IN1", "Parent": "Cold"},
        power | {"Input": "in2", "Parent": "Nobody"},
        cold | {"Input": "S", "Name": "C", "Parent": "A"},
    )
    with taken:
        outcome = await sheets.meters(rows)
    assert sorted(places(outcome)) == [
        *((2, "Price"), (2, "Pulse weight"), (2, "Verify by")),
        *((3, "Input"), (3, "Key"), (3, "Reading"), (4, "Input")),
        *((5, "IMEI"), (5, "Kind"), (6, "IMEI"), (7, "Key"), (7, "Kind")),
        *((8, "Key"), (8, "Port"), (8, "Pulse weight")),
        *((9, "Port"), (9, "Reading date"), (10, "Parent"), (11, "Parent")),
        *((12, "Parent"), (13, "Parent"), (14, "Parent")),
    ]
    assert [k for k in (KEY, KEY[::-1], KEY[1:]) if k in str(outcome)] == []
    assert (entries(hass), ar.async_get(hass).areas.data) == ([], {})


async def test_a_sheet_changes_what_it_says_and_leaves_the_rest(
    hass, cold, sheets, logger, dial_in
):
    common = cold | {"Input": 2, "Name": "Common", "Serial": "", "Area": ""}
    await sheets.meters(table(cold | {"Parent": "common"}, common))
    log_counts(logger, [0, 100, 200])
    await dial_in()
    ids = {"IMEI": IMEI, "Input": 1}
    same = ids | {"Account": 101, "Pulse weight": 0.01, "Price": 50, "Reading": None}
    rows = table(same)
    rows[0][3] = "Цена импульса, м³"
    assert counts(await sheets.meters(as_xlsx(rows))) == (0, 0, 1)
    assert (await report(hass, NOON - 2 * HOUR, NOON, COLD))["parent"] == entity(
        "sensor", "common"
    )
    changed = ids | {
        "Pulse weight": "1 л",
        "Price": "60",
        "Account": "",
        "Area": "-",
        "Parent": "",
    }
    outcome = await sheets.meters(table(changed))
    assert (counts(outcome), places(outcome, "notes")) == (
        (0, 1, 0),
        [(2, "Pulse weight"), (2, "Price")],
    )
    row = await report(hass, NOON - 2 * HOUR, NOON, COLD)
    assert (row["use"], row["cost"], row["serial"]) == (0.2, 12, "00417733")
    assert (row["account"], row["area"], row["parent"]) == (None, None, None)
    assert counts(await sheets.meters(table(changed))) == (0, 0, 1)


@pytest.mark.parametrize(
    "slips",
    [
        [{"Reading date": "01.12.2026 11:00"}],
        [{"Reading date": "12.01.2026"}],
        [{"Reading": "1005"}],
        [{"Reading": "1005", "Reading date": "01.12.2026 09:00"}],
        [{}, {"Reading": "1000", "Reading date": ""}],
        [{"Reading": "7"}, {"Reading date": "01.12.2026 11:00"}, {"Kind": "gas"}],
    ],
)
async def test_the_mended_file_undoes_a_slip(
    hass, cold, sheets, logger, dial_in, slips
):
    for number, slip in enumerate(slips):
        await sheets.meters(table(cold | slip))
        if not number:
            log_counts(logger, [0, 100, 200, 300])
            await dial_in()
    assert counts(await sheets.meters(table(cold))) == (0, 1, 0)
    row = await report(hass, NOON - 3 * HOUR, NOON, COLD)
    assert (row["start_reading"], row["end_reading"], row["use"]) == (99.5, 102.5, 3)
    assert state(hass, COLD) == "102.5"
    assert counts(await sheets.meters(table(cold))) == (0, 0, 1)


async def test_a_row_sets_only_the_dial_of_its_own_meter(
    hass, cold, sheets, logger, dial_in
):
    await sheets.meters(table(cold))
    log_counts(logger, [0, 100, 200])
    await dial_in()
    told = {"at": moment(NOON - HOUR), "first_reading": 0.05, "serial": "9"}
    await on_meter(hass, "meter_replace", COLD, **told)
    for serial in ("9", cold["Serial"], ""):
        row = cold | {"Serial": serial, "Reading": "7", "Reading date": "01.12.2026"}
        assert places(await sheets.meters(table(row))) == [(2, "Reading date")]
    new = cold | {"Serial": "9", "Reading": "0,05", "Reading date": "01.12.2026"}
    new["Verify by"] = ""
    assert counts(await sheets.meters(table(new))) == (0, 0, 1)
    await sheets.meters(
        table(new | {"Reading": "0,07", "Reading date": "01.12.2026 11:00"})
    )
    row = await report(hass, NOON - 2 * HOUR, NOON, COLD)
    assert (row["start_reading"], row["end_reading"]) == (100.5, 1.07)


async def test_a_sheet_from_before_a_dated_change_of_kind_leaves_it(hass, cold, sheets):
    await sheets.meters(table(cold))
    await describe(hass, entries(hass)[0], "gas", change="from_date")
    outcome = await sheets.meters(table(cold))
    assert (counts(outcome), places(outcome, "notes")) == ((0, 0, 1), [(2, "Kind")])
    half = table(cold | {"Kind": "gas"})
    assert places(await sheets.meters(half)) == [(2, "Reading date")]


@pytest.mark.parametrize(
    ("header", "fits"),
    [
        *((f"Цена, {end}", True) for end in ("руб./м³", "₽ за куб. м", "руб. с НДС")),
        *((f"Reading ({end})", True) for end in ("m3", "m³/kWh", "current")),
        *(
            (f"Price ({end})", False)
            for end in ("коп.", "old", "руб/1000 м³", "EUR/MWh")
        ),
        *((f"Reading, {end}", False) for end in ("L", "тыс. м³", "gal", "previous")),
    ],
)
async def test_the_end_of_a_header_has_to_fit(cold, sheets, header, fits):
    row = {key: cell for key, cell in cold.items() if key not in ("Price", "Reading")}
    outcome = await sheets.meters(table(row | {header: 5}), dry_run=True)
    assert places(outcome) == ([] if fits else [(2, header)])


async def test_units_in_headers_and_kinds_in_words(cold, sheets):
    header = [
        "IMEI",
        "Input",
        "Услуга",
        "Вес импульса",
        "Показание, Гкал",
        "Цена, руб./Гкал",
    ]
    await sheets.meters(table(cold))
    rows = [header, [IMEI, 2, "Отопление", "1000", "12,5", "2500"]]
    rows += [[IMEI, 3, "Электроэнергия (ввод, магазин)", "1600", "5 кВт·ч", ""]]
    assert counts(await sheets.meters(rows)) == (2, 0, 0)
    weights = {row["Pulse weight"] for row in rows_of(await sheets.export("meters"))}
    assert weights == {"10 L", "1000 imp/Gcal", "1600 imp/kWh"}
    rows = [header, [IMEI, 4, "ГВС", "10", "1", "2"], [IMEI, "S", "Тепло (вода)", "10"]]
    wrong = [(2, "Показание, Гкал"), (2, "Цена, руб./Гкал"), (3, "Услуга")]
    assert sorted(places(await sheets.meters(rows))) == wrong


async def test_rows_of_a_known_logger_have_to_agree(cold, sheets):
    await sheets.meters(table(cold))
    rows = table(cold, cold | {"Input": 2, "Port": free_port()})
    assert places(await sheets.meters(rows)) == [(3, "Port")]


async def test_a_parent_goes_by_the_names_of_the_file(hass, cold, sheets):
    def rows(first, second):
        child = cold | {"Parent": "Main"}
        named = ((first, "Main"), (second, "Other"))
        return table(
            child,
            *(cold | {"Input": n, "Name": name, "Serial": ""} for n, name in named),
        )

    await sheets.meters(rows(2, 3))
    assert counts(await sheets.meters(rows(3, 2))) == (0, 3, 0)
    outcome = await sheets.meters(rows(4, 2))
    assert (counts(outcome), places(outcome, "notes")) == ((1, 1, 1), [(3, "Name")])
    assert counts(await sheets.meters(rows(4, 2))) == (0, 0, 3)


async def test_a_later_price_holds_from_its_day(hass, cold, sheets, logger, dial_in):
    await sheets.meters(table(cold))
    log_counts(logger, [0, 100, 200], end=NOON - 12 * HOUR + HOUR)
    await dial_in()
    await sheets.meters(table(cold | {"Price": "70"}))
    assert (await report(hass, NOON - 13 * HOUR, NOON - 11 * HOUR, COLD))["cost"] == 120


@pytest.mark.parametrize("column", ["Serial", "Pulse weight"])
async def test_a_sheet_from_before_an_exchange_leaves_the_new_meter(
    hass, cold, sheets, logger, dial_in, column
):
    await sheets.meters(table(cold))
    log_counts(logger, [0, 100, 200])
    await dial_in()
    told = {"at": moment(NOON - HOUR), "first_reading": 0, "weight": 1, "serial": "9"}
    await on_meter(hass, "meter_replace", COLD, **told)
    del cold[column]
    outcome = await sheets.meters(table(cold))
    assert (counts(outcome), len(outcome["notes"])) == ((0, 0, 1), 1)
    row = await report(hass, NOON - 2 * HOUR, NOON, COLD)
    assert (row["use"], row["serial"]) == (1.1, "9")


async def test_a_logger_gets_another_key_and_keeps_to_its_inputs(
    hass, cold, sheets, logger, dial_in
):
    await sheets.meters(table(cold | {"Key": KEY[::-1]}))
    assert counts(await sheets.meters(table(cold))) == (0, 1, 0)
    logger.set_input_type(2, InputType.TEMPERATURE)
    log_counts(logger, [0, 100, 200])
    await dial_in()
    assert state(hass, COLD) == "102.5"
    more = table(cold | {"Input": 2}, cold | {"Input": "IN1"})
    assert places(await sheets.meters(more)) == [(2, "Input"), (3, "Input")]
    third = cold | {"Input": 3, "Name": "Hot", "Key": "", "Port": ""}
    assert counts(await sheets.meters(table(third))) == (1, 0, 0)
    assert area_of(hass, entity("sensor", "hot_last_month")) == "Flat 1"


async def test_a_logger_that_was_replaced_is_not_added_again(hass, cold, sheets):
    await sheets.meters(table(cold))
    fields = {"imei": OTHER, "port": cold["Port"], "listen_address": "127.0.0.1"}
    form = await reconfigure(hass, entries(hass)[0], **fields)
    await hass.config_entries.flow.async_configure(form["flow_id"], {})
    await hass.async_block_till_done()
    assert places(await sheets.meters(table(cold))) == [(2, "IMEI")]
    assert counts(await sheets.meters(table(cold | {"IMEI": OTHER}))) == (0, 0, 1)


async def test_a_doubtful_imei_is_taken_with_a_note(cold, sheets):
    outcome = await sheets.meters(as_xlsx(table(cold | {"IMEI": int(IMEI) + 1})))
    assert (counts(outcome), places(outcome, "notes")) == ((1, 0, 0), [(2, "IMEI")])


async def test_an_import_that_was_cut_off_is_completed(hass, cold, sheets):
    rows, add = (
        table(cold, cold | {"IMEI": OTHER, "Area": "Flat 2"}),
        NewEntry.async_add,
    )

    async def add_and_die(new, hass):
        await add(new, hass)
        raise asyncio.CancelledError

    with (
        patch.object(NewEntry, "async_add", add_and_die),
        pytest.raises(asyncio.CancelledError),
    ):
        await sheets.meters(rows)
    assert counts(await sheets.meters(rows)) == (1, 1, 0)
    assert [area_of(hass, f"sensor.rtu_{n}_cold") for n in (IMEI, OTHER)] == [
        "Flat 1",
        "Flat 2",
    ]
    assert counts(await sheets.meters(rows)) == (0, 0, 2)


async def test_nothing_is_added_on_a_full_disk_or_after_another_change(
    hass, cold, sheets
):
    with full_disk(), fails_with("storage_failed"):
        await sheets.meters(table(cold))
    assert entries(hass) == []
    await sheets.meters(table(cold))
    store = MeterBatch.async_store

    async def after_a_new_price(*args):
        await on_meter(hass, "meter_set_price", COLD, price=7)
        await store(*args)

    with (
        patch.object(MeterBatch, "async_store", after_a_new_price),
        fails_with("meter_changed_meanwhile"),
    ):
        await sheets.meters(table(cold | {"Name": "Other"}))


async def test_the_meters_of_a_stopped_entry(hass, cold, power, sheets):
    await sheets.meters(table(cold))
    await hass.config_entries.async_unload(entries(hass)[0].entry_id)
    assert places(await sheets.meters(table(power))) == [(2, "Area")]
    assert counts(
        await sheets.meters(table(cold | {"Area": "Flat 2", "Price": 9}))
    ) == (0, 1, 0)
    (row,) = rows_of(await sheets.export("meters", "xlsx"))
    assert (row["Area"], row["Price"], row["Pulse weight"], row["Key"]) == (
        "Flat 2",
        9,
        "10 L",
        None,
    )
    assert (row["Reading"], row["Reading date"]) == (
        100.5,
        datetime.fromisoformat("2026-12-01 10:00"),
    )
    assert row["Verify by"].date() == date(2030, 1, 31)


async def test_wired_meters_are_asked_what_they_are(hass, recorder, sheets, new_bus):
    meters = [
        Meter(n, histories={1: household(2, total=5)}, jitter=0) for n in (101, 102)
    ]
    device = await new_bus(*meters, baudrate=9600).serve_tcp()
    first = {"Device": device.removeprefix("socket://"), "Address": 101, "Kind": "ХВС"}
    first |= {"Name": "Cold", "Area": "Flat 1", "Price": 5, "Serial": "", "Reading": 3}
    bad = table(
        first | {"Kind": "gas"},
        first | {"Address": 102, "Input": 5},
        first | {"Address": 103},
        first | {"Address": 104, "Device": ""},
        first | {"Address": ""},
        *(
            first | {"Address": n, "Device": f"127.0.0.1:{port}"}
            for port in [free_port()]
            for n in (105, 106)
        ),
    )
    assert places(await sheets.meters(bad)) == [
        *((2, "Kind"), (3, "Input"), (4, "Address"), (5, "Device"), (6, "Address")),
        *((7, "Device"), (8, "Device")),
    ]
    assert entries(hass) == []
    await add_entry(hass, "pulsar_meter", device=device, address="102")
    rows = as_csv(table(first, {"Device": device, "Address": "00000102"}))
    outcome = await sheets.meters(rows)
    assert (counts(outcome), places(outcome, "notes")) == ((1, 0, 1), [(2, "Reading")])
    await asyncio.sleep(30)
    assert entries(hass)[1].data == entries(hass)[0].data | {"address": "00000101"}
    assert float(state(hass, "sensor.pulsar_00000101_cold")) > 0
    assert area_of(hass, "sensor.pulsar_00000101_cold") == "Flat 1"
    assert counts(await sheets.meters(rows)) == (0, 0, 2)
    assert [meter.writes for meter in meters] == [[], []]


async def test_a_silent_line_is_not_asked_for_each_meter(hass, sheets, new_bus):
    device = await (bus := new_bus(baudrate=9600)).serve_tcp()
    outcome = await sheets.meters(
        table(*({"Device": device, "Address": n} for n in range(1, 50)))
    )
    assert len(places(outcome)) == 49
    assert len({entry.request[:4] for entry in bus.log}) <= 3


@pytest.mark.parametrize(
    ("kind", "typed", "weight"),
    [
        *(
            ("water", t, 0.01)
            for t in ("10", 10.0, "10 л/имп", "0,01 м³", "0.01 m3/pulse")
        ),
        *(
            ("gas", t, 0.01)
            for t in ("100 imp/m³", "1 imp = 10 L", "1 имп. = 0,01 куб. м")
        ),
        *(
            ("electricity", t, 0.001)
            for t in ("1000", "1 000 imp/kWh", "1 Wh/imp", "0.001 kWh")
        ),
        ("heat_gcal", "1 Mcal", 0.001),
    ],
)
def test_a_weight_is_typed_as_on_the_meter(kind, typed, weight):
    assert parse_marked_weight(typed, kind) == pytest.approx(weight)


@pytest.mark.parametrize(
    ("kind", "typed"),
    [
        ("water", "0,1"),
        ("water", "800 imp/kWh"),
        ("electricity", "3.200"),
        ("heat", "0 kWh"),
    ],
)
def test_a_weight_that_is_not_clear_is_refused(kind, typed):
    with pytest.raises(InputError):
        parse_marked_weight(typed, kind)
