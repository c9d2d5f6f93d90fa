"""The driver of one output, on a relay that notes each write."""

from asyncio import create_task, sleep

import pytest

from custom_components.fieldlink.base.runtime.outputs import (
    async_end_pulses,
    has_pending_off,
)
from custom_components.fieldlink.links.errors import (
    LinkError,
    NoReplyError,
    RefusedError,
)
from tests.common import our_log, repair_facts, tracebacks

from .relay import FLAG, Relay


@pytest.fixture
async def relay(hass):
    return Relay(hass)


async def test_a_pulse_is_stored_before_its_on_and_can_only_be_prolonged(relay):
    driver = relay.driver
    assert (driver.owner, driver.is_interlocked, driver.is_due(99)) == (
        None,
        False,
        False,
    )
    assert (driver.is_beginning, driver.is_ending) == (False, False)
    await driver.async_pulse(3)
    assert has_pending_off(relay.state)
    assert [driver.is_due(), driver.is_due(2.9), driver.is_due(3)] == [
        False,
        False,
        True,
    ]
    await sleep(1)
    await driver.async_pulse(1.5)
    await sleep(1.5)
    await driver.async_pulse(1)
    await sleep(0.9)
    assert not driver.is_due()
    await sleep(9)
    assert relay.writes == [(0, True), (1, True), (2.5, True), (3.5, False)]
    assert relay.phases == [(True, False, True)] * 3 + [(False, True, True)]
    assert (driver.is_beginning, driver.is_ending, relay.state.data) == (
        False,
        False,
        {FLAG: False},
    )
    assert not has_pending_off(relay.state)


async def test_an_output_that_is_switched_for_good_stays_so(relay):
    await relay.driver.async_pulse(3)
    await relay.driver.async_set(True)
    await relay.driver.async_pulse(3)
    await sleep(9)
    await relay.driver.async_set(False)
    assert relay.writes == [(0, True), (0, True), (9, False)]


async def test_a_pulse_is_timed_from_its_write_if_the_family_tells_of_that(relay):
    relay.delay = 1
    holding = create_task(relay.driver.async_hold(False, 3))
    await sleep(0.5)
    relay.driver.note_sent(relay.start + 0.25)
    await holding
    await sleep(9)
    await relay.driver.async_hold(True, 3)
    await sleep(9)
    assert relay.writes == [(0, False), (3.25, True), (10, True), (14, False)]
    assert relay.state.data == {}


@pytest.mark.parametrize("ends_on", [False, True])
async def test_an_end_that_fails_is_tried_until_confirmed_even_after_a_restart(
    hass, relay, ends_on
):
    relay.errors = [
        NoReplyError(1),
        LinkError("gone"),
        RefusedError("no"),
        *[LinkError("gone")] * 9,
    ]
    with pytest.raises(NoReplyError):
        await relay.driver.async_hold(not ends_on, 60)
    await sleep(1.3)
    await relay.tasks.async_stop()
    assert relay.writes == [
        (0, not ends_on),
        (0, ends_on),
        (0.25, ends_on),
        (1.25, ends_on),
    ]
    assert relay.state.data == {FLAG: "on" if ends_on else True}
    restarted = Relay(hass, relay.state)
    await sleep(1)
    assert (restarted.writes, relay.state.data) == ([(0, ends_on)], {FLAG: False})
    restarted.driver.end_at(ends_on, restarted.start + 99)
    restarted.driver.store_debt()
    await sleep(1)
    assert has_pending_off(relay.state)


async def test_an_end_now_raises_and_is_still_owed(relay):
    relay.availability.set(False)
    for command in (
        relay.driver.async_hold(True, 1),
        relay.driver.async_pulse(1),
        relay.driver.async_set(True),
    ):
        with pytest.raises(LinkError):
            await command
    assert relay.writes == []
    with pytest.raises(LinkError):
        await relay.driver.async_end_now(True)
    await sleep(1)
    relay.availability.set(True)
    await relay.driver.async_end_now(False)
    relay.driver.end_at(True, relay.start + 9)
    relay.driver.end_at(True, relay.start + 2)
    await sleep(20)
    assert relay.writes == [(0, True), (1, False), (2, True)]


async def test_the_third_refusal_in_a_row_raises_a_repair(hass, relay, caplog):
    for _ in range(2):
        relay.errors = [RefusedError("no")] * 4
        relay.driver.end_at(False, 0)
        await sleep(1.5)
        assert repair_facts(hass) == []
        await sleep(1)
        assert repair_facts(hass) == [("output_stuck", "error", "Device")]
        await sleep(2)
        assert repair_facts(hass) == []
    assert our_log(caplog) == ["An output of Device stays on after its pulse"] * 2


@pytest.mark.parametrize(("failures", "is_ended"), [(8, True), (9, False)])
async def test_an_entry_that_stops_tries_to_end_its_pulses_for_two_seconds(
    relay, failures, is_ended
):
    await relay.driver.async_hold(True, 60)
    await relay.tasks.async_stop()
    relay.errors = [LinkError("gone")] * failures
    assert await async_end_pulses([relay.driver]) is is_ended
    await sleep(1)
    assert relay.writes[1:] == [(n / 4, False) for n in range(9)]
    assert has_pending_off(relay.state) is not is_ended


async def test_an_idle_output_owes_nothing_when_its_entry_stops(relay):
    assert await async_end_pulses([relay.driver])
    await sleep(1)
    assert (relay.writes, relay.state.data) == ([], {})


async def test_an_end_that_keeps_raising_is_tried_again_and_named_in_a_repair(
    hass, relay, caplog
):
    relay.errors = [ValueError()] * 3
    relay.driver.end_at(False, 0)
    await sleep(5)
    assert [key for key, *_ in repair_facts(hass)] == ["keeps_failing"]
    await sleep(5)
    assert (len(relay.writes), relay.driver.owes_off, len(tracebacks(caplog))) == (
        4,
        False,
        1,
    )
