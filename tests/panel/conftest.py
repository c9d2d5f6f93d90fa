import asyncio
from contextvars import copy_context
import json
import logging

from homeassistant.components.websocket_api import ActiveConnection
from homeassistant.components.websocket_api.http import WebSocketAdapter
from homeassistant.helpers.json import json_dumps
from homeassistant.setup import async_setup_component
import pytest
from pytest_homeassistant_custom_component.common import CLIENT_ID

from custom_components.fieldlink.const import DOMAIN
from tests.access.conftest import empty, resident, site  # noqa: F401
from tests.common import until
from tests.families.rtu.conftest import (  # noqa: F401
    HOUR,
    add_logger,
    describe,
    dial_in,
    logger,
    port,
)
from tests.reliability.conftest import building, wired  # noqa: F401


def column(rows, name):
    return [row[name] for row in rows]


def pick(row, names):
    return tuple(row[name] for name in names.split())


def is_russian(text):
    return any("а" <= letter <= "я" for letter in text)


class Panel:
    """A browser's connection to Home Assistant's handling of commands."""

    def __init__(self, hass, user, token):
        self.user, self.language, self.received = user, "en", []
        self._results, self._events = {}, {}
        # A connection makes itself the current one, as in the task of its socket.
        self._context = copy_context()
        log = WebSocketAdapter(logging.getLogger(__name__), {"connid": 1})
        self.connection = self._context.run(
            ActiveConnection, log, hass, self._receive, user, token, None
        )

    def _receive(self, sent):
        message = json.loads(json_dumps(sent) if isinstance(sent, dict) else sent)
        self.received.append(message)
        if message["type"] == "event":
            self._events[message["id"]].append(message["event"])
        else:
            self._results[message["id"]].set_result(message)

    async def send(self, message):
        number = len(self._results) + 1
        self._results[number] = asyncio.get_running_loop().create_future()
        self._events[number] = []
        message = json.loads(json.dumps({"id": number, **message}))
        self._context.run(self.connection.async_handle, message)
        return await self._results[number]

    async def call(self, command, /, **fields):
        own = {"type": f"{DOMAIN}/{command}", "language": self.language}
        return await self.send(own | fields)

    async def ask(self, command, /, **fields):
        answer = await self.call(command, **fields)
        assert answer["success"], answer["error"]
        return answer["result"]

    async def error(self, command, /, **fields):
        """The command's error, which has a whole message."""
        answer = await self.call(command, **fields)
        assert not answer["success"], answer["result"]
        assert " " in answer["error"]["message"]
        assert "{" not in answer["error"]["message"]
        return answer["error"]

    async def refusal(self, command, /, **fields):
        """The error's code, and then its fields."""
        error = await self.error(command, **fields)
        return error["code"], *error["fields"]

    async def subscribe(self, command, /, **fields):
        answer = await self.call(command, **fields)
        assert answer["success"], answer["error"]
        await asyncio.sleep(0.01)
        return Feed(self, answer["id"], self._events[answer["id"]])


class Feed:
    """The events of one subscription."""

    def __init__(self, panel, number, events):
        self.events, self._panel, self._number = events, panel, number

    def take(self):
        """The events since the last call."""
        taken, self.events[:] = list(self.events), []
        return taken

    async def next(self):
        await until(lambda: self.events, within=90, step=0.1)
        return self.events.pop(0)

    async def end(self):
        message = {"type": "unsubscribe_events", "subscription": self._number}
        assert (await self._panel.send(message))["success"]
        await asyncio.sleep(0.01)


@pytest.fixture
async def connect(hass, caplog):
    """Connects a user. Afterwards, nothing has raised unexpectedly."""
    await hass.auth.async_create_user("Owner")
    panels = []

    async def connect(name="Manager", group="system-admin"):
        await async_setup_component(hass, DOMAIN, {})
        # As the real server does, so that views can be added once it has started.
        hass.http.app.router.freeze = lambda: None
        user = await hass.auth.async_create_user(name, group_ids=[group])
        token = await hass.auth.async_create_refresh_token(user, CLIENT_ID)
        panels.append(Panel(hass, user, token))
        return panels[-1]

    yield connect
    for each in panels:
        each.connection.async_handle_close()
    await asyncio.sleep(0)
    errors = (r for r in caplog.get_records("call") if r.levelno >= logging.ERROR)
    assert [error.getMessage() for error in errors if error.exc_info] == []


@pytest.fixture
async def panel(connect):
    return await connect()


@pytest.fixture
def fetch(hass_client_no_auth):
    async def fetch(url):
        response = await (await hass_client_no_auth()).get(url)
        assert response.status == 200
        return await response.read()

    return fetch


@pytest.fixture
async def entry(recorder, hass, port):  # noqa: F811
    """A logger whose first input is a water meter with 10 litres a pulse."""
    await hass.config.async_set_time_zone("UTC")
    entry = await add_logger(hass, port)
    await describe(hass, entry)
    return entry


@pytest.fixture
def count(clock, logger, dial_in):  # noqa: F811
    """Let some time pass for each count or set of counts, and have the logger call."""

    async def count(*all_counts, step=HOUR):
        for each in all_counts:
            counts = [*each, 0, 0, 0] if isinstance(each, tuple) else [each, 0, 0, 0]
            clock.jump_wall_clock(step)
            logger.log_reading(logger.now // HOUR * HOUR, counts[:4])
        await dial_in()
        await asyncio.sleep(5)

    return count
