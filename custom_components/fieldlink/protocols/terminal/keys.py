"""The key commands. What the key protects, and how the hash is made, is unpublished."""

import asyncio
from collections.abc import Callable
from hashlib import sha1
import hmac
import struct

from ...links.errors import NoReplyError
from . import commands
from .client import TerminalClient

HASHES: dict[str, Callable[[bytes, bytes], bytes]] = {
    "sha1_public_secret": lambda public, secret: sha1(public + secret).digest(),
    "sha1_secret_public": lambda public, secret: sha1(secret + public).digest(),
    "hmac_sha1": lambda public, secret: hmac.digest(secret, public, "sha1"),
}
# The board allows one challenge a second, and doubles the wait for each early request.
_CHALLENGE_PAUSE = 1.1
_LONGEST_PAUSE = 70.0
# In the order in which the specification prints them.
_TIMEOUTS = struct.Struct(">HH")


class Keys:
    """One controller's key commands, one at a time."""

    def __init__(self, client: TerminalClient) -> None:
        self._client = client
        self._now = asyncio.get_running_loop().time
        self._lock = asyncio.Lock()
        self._pause = _CHALLENGE_PAUSE
        # Whoever had the board before us may just have asked.
        self._asked_at = self._now()

    async def authenticate(self, secret: bytes, construction: str) -> None:
        async with self._lock:
            digest = HASHES[construction](await self._challenge(), secret)
            await self._client.run(commands.submit_hash(digest))

    async def get_timeouts(self) -> tuple[int, int]:
        timeout, wait = _TIMEOUTS.unpack(
            await self._client.read_twice(commands.GET_TIMEOUTS)
        )
        return timeout, wait

    async def set_timeouts(
        self, timeouts: tuple[int, int], secret: bytes, construction: str
    ) -> None:
        async with self._lock:
            digest = HASHES[construction](await self._challenge(), secret)
            await self._client.run(
                commands.set_timeouts(_TIMEOUTS.pack(*timeouts), digest)
            )

    async def _challenge(self) -> bytes:
        await asyncio.sleep(self._asked_at + self._pause - self._now())
        try:
            challenge = await self._client.run(commands.GET_CHALLENGE)
        except NoReplyError:
            self._pause = min(2 * self._pause, _LONGEST_PAUSE)
            raise
        finally:
            self._asked_at = self._now()
        self._pause = _CHALLENGE_PAUSE
        return challenge
