import asyncio
import inspect


async def eventually(condition, timeout=30):
    """Another process has its own clock, so here we can only wait."""
    async with asyncio.timeout(timeout):
        while True:
            result = condition()
            if inspect.isawaitable(result):
                result = await result
            if result:
                return result
            await asyncio.sleep(0.1)
