"""Digests of frames are pruned, and a recording from long ago still books nothing."""

import pytest

from tests.common import act, call, in_journal, state

from .conftest import HOUR, entity, on, replay

MONTH = 30 * 24 * HOUR
READINGS = "SELECT * FROM readings"


@pytest.fixture
def months(clock, logger, dial_in):
    async def months(count):
        for _ in range(count):
            clock.jump_wall_clock(MONTH)
            logger.log_reading(
                logger.now // HOUR * HOUR, [logger.now // HOUR - 400_000, 0, 0, 0]
            )
            await dial_in()

    return months


def states(hass):
    return {
        each.entity_id: (each.state, each.attributes)
        for each in hass.states.async_all()
    }


async def test_the_digests_of_years_do_not_pile_up(hass, entry, months):
    query = "SELECT count(*) FROM notes"
    await months(6)
    after_half_a_year = await in_journal(hass, query)
    await months(30)
    assert await in_journal(hass, query) == after_half_a_year


@on("rtu602")
@pytest.mark.parametrize("behind", [0, 2 * HOUR, 26 * 12 * MONTH])
async def test_a_recording_from_long_ago_books_nothing(
    hass, entry, logger, port, dial_in, months, alarms, behind
):
    await months(2)
    logger.set_slow_clock(behind)
    logger.log_reading(logger.now, [100_370, 0, 0, 0])
    logger.log_leak()
    await act(hass, "rtu_read_parameter", entry, parameter="clock")
    recorded = await dial_in()
    logger.log_leak(wet=False)
    await months(8)
    await call(hass, "turn_on", entity("switch", "output_1"))
    before = states(hass), await in_journal(hass, READINGS)
    (told, *_) = (
        f for f in recorded.sent_frames if logger.open_frame(f)[:2] == b"\7\1"
    )
    telemetry, *rest = recorded.sent_frames
    for frames in (recorded.sent_frames, (telemetry, told, told, *rest), rest):
        answers = {logger.open_frame(frame)[0] for frame in await replay(port, *frames)}
        # Acknowledgements and questions for the time, but no write.
        assert answers <= {4, 6, 9}
    assert (states(hass), await in_journal(hass, READINGS)) == before
    assert len(alarms) == 2


async def test_our_own_clock_being_far_ahead_lets_no_recording_in(
    hass, clock, entry, logger, port, dial_in, months
):
    await months(1)
    logger.log_reading(logger.now, [100_370, 0, 0, 0])
    recorded = await dial_in()
    for jump in (7 * MONTH, -7 * MONTH + 48 * HOUR, 48 * HOUR):
        clock.jump_wall_clock(jump)
        await dial_in()
    before = states(hass), await in_journal(hass, READINGS)
    await replay(port, *recorded.sent_frames)
    assert (states(hass), await in_journal(hass, READINGS)) == before
    query = "SELECT count(*) FROM notes"
    await months(6)
    after_half_a_year = await in_journal(hass, query)
    await months(6)
    assert await in_journal(hass, query) <= after_half_a_year


@on("rtu602")
async def test_a_clock_that_falls_back_among_pruned_frames_is_mended(
    hass, entry, logger, dial_in, months
):
    await months(10)
    right = logger.now
    logger.set_slow_clock(6 * MONTH)
    await call(hass, "turn_on", entity("switch", "output_1"))
    await dial_in()
    assert (logger.now >= right, state(hass, entity("switch", "output_1"))) == (
        True,
        "on",
    )
