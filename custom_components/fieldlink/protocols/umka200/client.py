"""Talks to one reader on a line."""

import asyncio
from collections.abc import Callable
from contextlib import suppress

from ...links.errors import NoReplyError, after_a_write
from ...links.station import Station
from . import adm20, native
from .framing import Addressed, Command
from .models import Card, Status, TagAnswer, Technology

# One command for each table: no example shows that two give a card the same id.
_TAKE_CARD = {
    Technology.RFID_125: native.TAKE_CARD_125,
    Technology.RFID_1356: adm20.TAKE_CARD_1356,
    Technology.IBUTTON: native.TAKE_IBUTTON,
}
_COMMAND_ATTEMPTS = 3
_TAG_POLL = 0.5
_TAG_GRACE = 2.0


class Umka200Client:
    """Runs any command of `native` or `adm20` against one address."""

    def __init__(self, station: Station, address: int) -> None:
        self.station = station
        self.address = address

    async def poll[T](self, command: Command[T], attempts: int = 1) -> T:
        request = Addressed(self.address, command)
        return await self.station.ask(request, attempts=attempts)

    async def run[T](self, command: Command[T], attempts: int = _COMMAND_ATTEMPTS) -> T:
        """Go ahead of all polls."""
        request = Addressed(self.address, command)
        return await self.station.ask(request, urgent=True, attempts=attempts)

    async def is_there(
        self, attempts: int = 1, on_late: Callable[[], None] | None = None
    ) -> bool:
        """Whether a ping is answered in time. `on_late` hears of a later answer."""
        try:
            await self.station.ask(
                Addressed(self.address, adm20.PING),
                attempts=attempts,
                silence_is_normal=True,
                on_late=lambda _: on_late() if on_late else None,
            )
        except NoReplyError:
            return False
        return True

    async def take_card(
        self,
        technology: Technology,
        on_late: Callable[[Card], None] | None = None,
        *,
        may_be_silent: bool = False,
    ) -> Card | None:
        """Take the oldest card out of a table. A lost reply loses that card.

        `on_late` gets a card whose reply comes after the time-out.
        """

        def late(card: Card | None) -> None:
            if on_late and card and card.technology is technology:
                on_late(card)

        request = Addressed(self.address, _TAKE_CARD[technology])
        card = await self.station.ask(
            request, silence_is_a_loss=not may_be_silent, on_late=late
        )
        return card if card and card.technology is technology else None

    async def ask_tag(
        self, dev_eui: bytes, text: str, timeout: int, *, at_once: bool
    ) -> TagAnswer:
        """Send a radio tag a command, and wait for its answer or the time-out."""
        command = native.send_to_tag(dev_eui, text, timeout, at_once=at_once)
        # Never repeated: the tag might carry it out twice.
        await self.run(command, attempts=1)
        with after_a_write(), suppress(TimeoutError):
            async with asyncio.timeout(timeout + _TAG_GRACE):
                while True:
                    await asyncio.sleep(_TAG_POLL)
                    answer = await self.poll(native.GET_TAG_ANSWER, _COMMAND_ATTEMPTS)
                    if answer.status is not Status.RUNNING:
                        return answer
        return TagAnswer(Status.TIMEOUT, "")
