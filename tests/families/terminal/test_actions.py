import asyncio
from datetime import datetime

import pytest

from tests.common import act, call, fails_with, options_flow, set_options

from .conftest import RELAY

FIRST = datetime(2026, 1, 1)  # noqa: DTZ001


@pytest.mark.parametrize("empty", [0x00, 0xFF])
@pytest.mark.parametrize("total", [0, 1, 2, 786, 16383, 16384, 16385, 40000])
async def test_the_head_of_the_log_takes_at_most_16_reads(
    hass, controller, entry, total, empty
):
    controller.empty_slot = empty
    controller.fill_log(total, FIRST, 60)
    log = await act(hass, "terminal_read_log", entry, count=1)
    assert [record["number"] for record in log["records"]] == [total][:total]
    assert len(controller.log_reads) <= 16


@pytest.mark.parametrize("padded", [False, True])
async def test_a_period_of_the_log_across_the_seam(hass, controller, add, padded):
    controller.pads_replies, controller.temperatures[0] = padded, None
    entry = await add()
    controller.fill_log(17000, FIRST, 60)
    log = await act(
        hass,
        "terminal_read_log",
        entry,
        start="2026-01-12 09:02",
        end="2026-01-12 09:05",
    )
    assert [record["number"] for record in log["records"]] == [
        16383,
        16384,
        16385,
        16386,
    ]
    first = log["records"][0]
    assert (first["time"], first["temperature_1"], first["relay_1"]) == (
        "2026-01-12T09:02:00+00:00",
        None,
        False,
    )
    assert ("probe_fault_1" in first["flags"], log["truncated"]) == (True, False)
    with fails_with("range_backwards"):
        await act(
            hass, "terminal_read_log", entry, start="2026-01-02", end="2026-01-01"
        )


async def test_reading_the_log_holds_up_no_command(hass, controller, entry):
    controller.fill_log(5000, FIRST, 60)
    reading = asyncio.create_task(
        act(hass, "terminal_read_log", entry, start="2025-01-01")
    )
    await asyncio.sleep(1)
    with fails_with("terminal_log_busy"):
        await act(hass, "terminal_read_log", entry)
    began = hass.loop.time()
    await call(hass, "turn_on", RELAY)
    assert hass.loop.time() - began < 0.06
    assert (len((await reading)["records"]), (await reading)["truncated"]) == (
        1000,
        True,
    )


@pytest.mark.parametrize("unsolicited", [False, True])
@pytest.mark.parametrize("echo", [False, True])
async def test_rs232(hass, controller, bus, add, unsolicited, echo):
    controller.rs232_unsolicited, bus.echo = unsolicited, echo
    entry, data = await add(), bytes(range(130))
    await act(hass, "terminal_send_rs232", entry, data=data.hex())
    assert b"".join(controller.rs232_sent) == data
    assert await act(hass, "terminal_receive_rs232", entry) == {"data": ""}
    controller.rs232_receive(data)
    await asyncio.sleep(2)
    assert await act(hass, "terminal_receive_rs232", entry) == {"data": data.hex(" ")}


@pytest.mark.parametrize(
    ("theirs", "ours"),
    [
        ("public_secret", "sha1_public_secret"),
        ("secret_public", "sha1_secret_public"),
        ("hmac", "hmac_sha1"),
    ],
)
async def test_the_key_commands(hass, controller, entry, theirs, ours):
    controller.keys.construction = theirs
    with fails_with("terminal_no_secret"):
        await act(hass, "terminal_authenticate", entry)
    assert (await options_flow(hass, entry, {"secret": "short"}))["errors"] == {
        "secret": "invalid_key"
    }
    await set_options(hass, entry, {"secret": "0123456789abcdef", "hash": ours})
    with fails_with("terminal_hash_refused"):
        await act(hass, "terminal_set_timeouts", entry, timeout=1, wait=2)
    await set_options(hass, entry, {"secret": controller.keys.secret.hex(" ")})
    await set_options(hass, entry, {})
    await asyncio.gather(*(act(hass, "terminal_authenticate", entry) for _ in range(3)))
    assert controller.authenticated
    await act(hass, "terminal_set_timeouts", entry, timeout=0x0123, wait=0x4567)
    assert await act(hass, "terminal_get_timeouts", entry) == {
        "timeout": 0x0123,
        "wait": 0x4567,
    }
    await act(hass, "terminal_end_session", entry)
    assert not controller.authenticated
    assert not controller.keys.violations


async def test_a_new_secret_needs_confirmation_and_is_kept(hass, controller, entry):
    with fails_with("terminal_needs_confirmation"):
        await act(hass, "terminal_create_secret", entry)
    assert (15, 1) not in controller.commands
    made = await act(hass, "terminal_create_secret", entry, confirm=True)
    assert (
        made["secret"].lower()
        == entry.options["secret"]
        == controller.keys.secret.hex()
    )
    await act(hass, "terminal_authenticate", entry)
    assert controller.authenticated
