import asyncio

import pytest

from simulators.rtu import Logger
from tests.common import act, call, fails_with, options_flow, set_options, state

from .conftest import HOUR, IMEI, KEY, add_logger, entity, log_counts, on, outcomes

OUTPUT = entity("switch", "output_2")
PENDING = entity("sensor", "pending_commands")


def asked(call):
    return [(number, value) for number, value in call.writes if number not in (1, 55)]


async def test_a_call_with_nothing_to_do_is_short(entry, logger, dial_in):
    logger.clock_offset = -500
    call = await dial_in()
    assert ([number for number, _ in call.writes], call.reads) == ([1, 55], [])
    assert abs(logger.clock_offset) < 1.5


async def test_the_clock_can_be_left_alone(hass, entry, dial_in):
    await set_options(hass, entry, "rtu_behaviour", {"sync_clock": False})
    assert [number for number, _ in (await dial_in()).writes] == [55]


async def test_leave_to_sleep_waits_for_the_backlog(entry, logger, dial_in):
    logger.end_cuts_backlog, logger.backlog_pause = True, 2
    log_counts(logger, list(range(200)))
    assert ((await dial_in()).ended_by, logger.pending) == ("server", [])


@on("rtu602", revision="1.6")
async def test_an_output_is_pending_until_the_logger_confirms(
    hass, entry, logger, dial_in, results
):
    await call(hass, "turn_off", OUTPUT)
    await call(hass, "turn_on", OUTPUT)
    await hass.config_entries.async_reload(entry.entry_id)
    shown = hass.states.get(OUTPUT)
    assert (shown.state, shown.attributes["pending"], state(hass, PENDING)) == (
        "unknown",
        "on",
        "1",
    )
    await dial_in()
    assert (logger.output_history, state(hass, OUTPUT), state(hass, PENDING)) == (
        [(2, True)],
        "on",
        "0",
    )
    assert outcomes(results) == ["cancelled", "done"]
    logger.set_output(2, False)
    await dial_in()
    assert state(hass, OUTPUT) == "off"
    await call(hass, "turn_on", OUTPUT)
    await dial_in()
    assert state(hass, OUTPUT) == "on"


@pytest.mark.parametrize("noticed_first", [True, False])
async def test_a_stale_output_command_expires_but_a_setting_waits(
    hass, clock, entry, logger, dial_in, results, noticed_first
):
    await call(hass, "turn_on", OUTPUT)
    await call(hass, "set_value", entity("number", "log_interval"), value=900)
    clock.jump_wall_clock(27 * HOUR)
    await asyncio.sleep(61 * noticed_first)
    await dial_in()
    assert (logger.output_history, outcomes(results)) == ([], ["expired", "done"])
    assert state(hass, entity("number", "log_interval")) == "900"


@on("rtu602", revision="1.6")
async def test_a_refusal_is_shown_with_its_reason(
    hass, entry, logger, dial_in, results
):
    del logger.params[177]
    await call(hass, "turn_on", OUTPUT)
    await dial_in()
    assert (results[0]["event_type"], results[0]["reason"]) == ("failed", "unsupported")
    assert state(hass, OUTPUT) is None


async def test_only_what_is_harmless_is_repeated_after_a_lost_answer(
    hass, entry, logger, dial_in, results
):
    await call(hass, "turn_on", OUTPUT)
    await call(hass, "press", entity("button", "restart"))
    logger.faults.lose_replies = 99
    await dial_in()
    logger.faults.lose_replies = 0
    await dial_in()
    assert (logger.restarts, outcomes(results)) == (1, ["unconfirmed", "done"])


@pytest.mark.parametrize(
    ("action", "fields", "writes"),
    [
        ("set_schedule", {"period": "Daily", "time": "08:30"}, {46: "fe01", 45: "00"}),
        (
            "set_schedule",
            {"period": "monthly", "time": "0:00", "days": "1, 15", "confirm": True},
            {46: "0000", 47: "0140000000", 45: "02"},
        ),
        ("set_input_type", {"input": 6, "type": "off"}, {98: "05"}),
        (
            "set_thresholds",
            {"input": 2, "low": 4000, "high": "20 000"},
            {165: "a00f0000", 161: "204e0000", 157: "01"},
        ),
        ("write_parameter", {"parameter": 48, "value": "-3"}, {48: "fd"}),
        ("write_parameter", {"parameter": "input_type_1", "value": "0x03"}, {93: "03"}),
        (
            "write_parameter",
            {"parameter": " Server_Port", "value": 301, "confirm": True},
            {8: "3330310000000000"},
        ),
        (
            "write_parameter",
            {"parameter": 222, "value": "54:0B", "confirm": True},
            {222: "540b"},
        ),
    ],
)
async def test_actions_write_what_they_say(
    hass, entry, dial_in, results, action, fields, writes
):
    assert (await act(hass, f"rtu_{action}", entry, **fields))["status"] == "pending"
    assert asked(await dial_in()) == [(n, bytes.fromhex(v)) for n, v in writes.items()]
    assert outcomes(results) == ["done"] * len(writes)


@pytest.mark.parametrize(
    ("action", "fields", "error"),
    [
        *(
            ("read_parameter", {"parameter": n}, "rtu_secret_parameter")
            for n in (3, 6, 9, 10, 12, 70, 73, 150)
        ),
        *(
            (
                "write_parameter",
                {"parameter": n, "value": "1234", "confirm": True},
                "rtu_secret_parameter",
            )
            for n in (3, 100, 101, 149, 151)
        ),
        *(
            ("write_parameter", {"parameter": n, "value": 0}, "rtu_needs_confirmation")
            for n in (4, 7, 34, 60, 63, 69, 112, 194, 210, 230)
        ),
        ("write_parameter", {"parameter": 0, "value": 59}, "whole_number_out_of_range"),
        ("write_parameter", {"parameter": 0, "value": "60,5"}, "invalid_whole_number"),
        ("write_parameter", {"parameter": 13, "value": "x"}, "rtu_read_only"),
        ("write_parameter", {"parameter": 76, "value": "восемь"}, "rtu_bad_text"),
        (
            "write_parameter",
            {"parameter": 47, "value": "ff", "confirm": True},
            "rtu_bad_size",
        ),
        ("read_parameter", {"parameter": 300}, "rtu_unknown_parameter"),
        ("set_input_type", {"input": 5, "type": "counter"}, "rtu_type_does_not_fit"),
        (
            "set_schedule",
            {"period": "weekly", "time": "1:00", "days": [8]},
            "rtu_bad_days",
        ),
        (
            "set_schedule",
            {"period": "weekly", "time": "1:00", "days": 1},
            "rtu_needs_confirmation",
        ),
        ("set_thresholds", {"input": 1, "low": 2, "high": 1}, "range_backwards"),
        ("request_archive", {"start": "2030-01-01 00:00"}, "range_backwards"),
        ("request_archive", {"start": "yesterday"}, "invalid_date"),
        ("send_serial", {"data": 12}, "invalid_hex"),
        ("send_serial", {"data": "00" * 1011}, "wrong_amount_of_data"),
    ],
)
async def test_bad_input_queues_nothing(hass, entry, action, fields, error):
    with fails_with(error):
        await act(hass, f"rtu_{action}", entry, **fields)
    assert state(hass, PENDING) == "0"


async def test_the_queue_is_bounded_and_can_be_emptied(hass, entry, dial_in, results):
    for _ in range(50):
        await act(hass, "rtu_read_parameter", entry, parameter=0)
    with fails_with("rtu_queue_full"):
        await call(hass, "turn_on", OUTPUT)
    await act(hass, "rtu_cancel_commands", entry)
    assert ((await dial_in()).reads, outcomes(results)) == ([], ["cancelled"] * 50)


async def test_a_deleted_entry_leaves_no_command_behind(
    hass, entry, port, logger, dial_in
):
    await call(hass, "turn_on", OUTPUT)
    await hass.config_entries.async_remove(entry.entry_id)
    await add_logger(hass, port)
    await dial_in()
    assert logger.output_history == []


async def test_a_read_can_wait_for_the_call(hass, entry, dial_in):
    read = asyncio.create_task(
        act(hass, "rtu_read_parameter", entry, parameter="imei", wait=60)
    )
    await dial_in()
    assert await read == {
        "status": "done",
        "id": 1,
        "command": "read",
        "parameter": "imei",
        "value": IMEI,
    }


async def test_the_transparent_channel(hass, entry, port, results):
    logger = Logger(IMEI, KEY.encode(), "rtu602", serial_device=lambda data: data[::-1])
    await act(
        hass, "rtu_set_serial_mode", entry, baudrate=2400, parity="even", stop_bits=2
    )
    online = asyncio.create_task(logger.call("127.0.0.1", port))
    await asyncio.sleep(1)
    assert (await act(hass, "rtu_send_serial", entry, data="01 02 0a"))[
        "reply"
    ] == "0a 02 01"
    await act(hass, "rtu_send_serial", entry, data="0405", numbered=False)
    await online
    assert [logger.number(n) for n in (121, 122, 123)] == [2400, 1, 2]
    assert outcomes(results) == ["done", "done", "unconfirmed"]
    assert hass.states.get(entity("event", "serial_data")).attributes["data"] == "05 04"


@pytest.mark.parametrize("protect", ["lock", "require_password"])
@on("rtu602", revision="1.6")
async def test_a_protected_logger_takes_commands_and_stays_protected(
    hass, entry, logger, dial_in, protect
):
    getattr(logger, protect)("sesame")
    logger.clock_offset = -500
    await set_options(hass, entry, "rtu_behaviour", {"settings_password": "sesame"})
    await call(hass, "turn_on", OUTPUT)
    await dial_in()
    assert (logger.output_history, abs(logger.clock_offset) < 2) == ([(2, True)], True)
    await set_options(hass, entry, "rtu_behaviour", {"settings_password": "wrong"})
    await call(hass, "turn_off", OUTPUT)
    await dial_in()
    assert (
        hass.states.get(entity("event", "command_result")).attributes["reason"]
        == "locked"
    )


async def test_secrets_are_sent_from_the_options_and_shown_nowhere(
    hass, entry, logger, dial_in, results
):
    logger.require_password("old")
    await set_options(hass, entry, "rtu_behaviour", {"settings_password": "old"})
    for fields, error in (
        ({"parameter": "sim_pin_1", "value": "7391"}, "rtu_needs_confirmation"),
        ({"parameter": "sim_pin_1", "value": "73", "confirm": True}, "rtu_bad_pin"),
        (
            {"parameter": "lock_password", "value": "x" * 32, "confirm": True},
            "rtu_bad_text",
        ),
    ):
        form = await options_flow(hass, entry, "rtu_secret", fields)
        assert list(form["errors"].values()) == [error]
    for name, value in (("sim_pin_1", " 7391"), ("settings_password", "newer")):
        result = await options_flow(
            hass,
            entry,
            "rtu_secret",
            {"parameter": name, "value": value, "confirm": True},
        )
        assert result["reason"] == "rtu_queued"
    shown = repr(hass.states.async_all())
    await dial_in()
    assert (logger.params[3], entry.options["settings_password"]) == (b"7391", "newer")
    assert outcomes(results) == ["done", "done"]
    assert "7391" not in shown + repr(results)
    result = await options_flow(
        hass, entry, "rtu_behaviour", {"settings_password": "пароль"}
    )
    assert result["errors"] == {"settings_password": "rtu_bad_text"}
    await hass.config_entries.async_unload(entry.entry_id)
    assert (await options_flow(hass, entry, "rtu_secret"))["reason"] == "not_loaded"


async def test_a_logger_that_only_says_hello_still_gets_its_commands(
    hass, entry, logger, dial_in
):
    logger.params[69] = b"\1"
    for action in ("turn_on", "turn_off"):
        await call(hass, action, OUTPUT)
        assert (await dial_in()).ended_by == "server"
    assert logger.output_history == [(2, True), (2, False)]
    assert state(hass, entity("binary_sensor", "leak_5")) == "unknown"


async def test_the_writes_of_one_action_stop_at_a_failure(
    hass, entry, logger, dial_in, results
):
    logger.faults.results = {47: 2}
    await act(
        hass,
        "rtu_set_schedule",
        entry,
        period="weekly",
        time="8:00",
        days=1,
        confirm=True,
    )
    assert [number for number, _ in asked(await dial_in())] == [46, 47]
    assert outcomes(results) == ["done", "failed", "cancelled"]


async def test_a_slow_disk_does_not_send_the_logger_to_sleep(
    entry, logger, dial_in, monkeypatch
):
    journal = entry.runtime_data.store.journal
    write = journal.async_write

    async def slow_write(written):
        await asyncio.sleep(4)
        await write(written)

    monkeypatch.setattr(journal, "async_write", slow_write)
    logger.end_cuts_backlog = True
    log_counts(logger, list(range(200)))
    assert ((await dial_in()).ended_by, logger.pending) == ("server", [])
