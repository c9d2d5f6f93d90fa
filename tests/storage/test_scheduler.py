"""The order in which a crowd's work is done."""

import asyncio

from custom_components.fieldlink.storage.scheduler import WriteScheduler


async def test_it_stays_crowded_until_the_last_in_line_is_done():
    turns, seen = WriteScheduler(), []

    async def work():
        async with turns.after_changes():
            await asyncio.sleep(0)
        seen.append(turns.is_crowded)

    await asyncio.gather(work(), work(), work())
    assert seen == [True, True, False]


async def test_work_that_is_cancelled_in_line_leaves_no_crowd():
    turns = WriteScheduler()

    async def work():
        async with turns.after_changes():
            pass

    async with turns.after_changes():
        waiting = asyncio.create_task(work())
        await asyncio.sleep(0)
        waiting.cancel()
        await asyncio.wait([waiting])
    assert not turns.is_crowded
