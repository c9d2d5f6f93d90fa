"""The commands of the panel's frame and of its overview."""

import asyncio
from collections.abc import AsyncGenerator
from contextlib import ExitStack

from homeassistant.config_entries import (
    SIGNAL_CONFIG_ENTRY_CHANGED,
    ConfigEntry,
    ConfigEntryChange,
)
from homeassistant.core import callback
from homeassistant.helpers.dispatcher import async_dispatcher_connect

from ..access.model.doors import ACCESS
from ..access.news import SIGNAL_NEWS
from ..const import DOMAIN
from ..families import family_of
from ..meters import MeterSteps
from ..meters.service import running_service
from ..status.attention import concerns
from ..status.lines import enabled_entries
from .commands import Commands, Request

COMMANDS = Commands("overview")
_ENTRIES = "entries"
# After each piece of news, what follows is gathered for so long.
_GATHER_TIME = 0.05


@COMMANDS.answer("pages")
async def _pages(request: Request) -> list[str]:
    families = [family_of(entry) for entry in enabled_entries(request.hass)]
    has_access = any(family.key == ACCESS for family in families)
    pages = {
        "overview": True,
        "doors": has_access,
        "people": has_access,
        "meters": any(
            issubclass(f.options_flow or object, MeterSteps) for f in families
        ),
        "lines": any(family.coordinator.line_kind for family in families),
    }
    return [page for page, has_something in pages.items() if has_something]


@COMMANDS.feed("news")
async def _news(request: Request) -> AsyncGenerator[object]:
    """The topics that should be read again. The first event has none."""
    hass, topics, has_news = request.hass, set[str](), asyncio.Event()

    @callback
    def on_news(topic: str) -> None:
        topics.add(topic)
        has_news.set()

    @callback
    def on_entry(_: ConfigEntryChange, entry: ConfigEntry) -> None:
        if entry.domain == DOMAIN:
            on_news(_ENTRIES)

    with ExitStack() as stack:
        stack.callback(async_dispatcher_connect(hass, SIGNAL_NEWS, on_news))
        stack.callback(
            async_dispatcher_connect(hass, SIGNAL_CONFIG_ENTRY_CHANGED, on_entry)
        )
        while True:
            news = sorted(topics)
            topics.clear()
            has_news.clear()
            yield {"topics": news}
            await asyncio.sleep(_GATHER_TIME)
            await has_news.wait()


@COMMANDS.answer("concerns")
async def _concerns(request: Request) -> object:
    with request.in_words():
        return [concern._asdict() for concern in concerns(request.hass)]


@COMMANDS.answer("balances")
async def _balances(request: Request) -> object:
    meters = running_service(request.hass)
    found = await meters.building.async_imbalances() if meters else []
    return [imbalance._asdict() for imbalance in found]
