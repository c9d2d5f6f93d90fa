import asyncio

import pytest

from demo.home_assistant import free_port
from simulators.rtu import Logger
from tests.clock import START
from tests.common import add_entry, record_events, set_options

IMEI = "863703030668235"
KEY = "yuyuyuyuopopopop"
STATISTIC = f"fieldlink:rtu_{IMEI}_1"
HOUR = 3600
NOON = int(START.timestamp()) // HOUR * HOUR


def on(*models, revision="1.12"):
    """Run a test with each of these models as its logger."""
    loggers = [(model, revision) for model in models]
    return pytest.mark.parametrize("logger", loggers, indirect=True, ids=models)


def outcomes(results):
    return [result["event_type"] for result in results]


def entity(platform, name):
    return f"{platform}.rtu_{IMEI}_{name}"


def log_counts(logger, counts, *, end=NOON, step=HOUR):
    """Archive counts of input 1, the last of them at `end`."""
    for index, count in enumerate(counts, 1 - len(counts)):
        logger.log_reading(end + index * step, [count, 0, 0, 0])


async def add_logger(hass, port, imei=IMEI, key=KEY):
    return await add_entry(
        hass, "rtu", imei=imei, key=key, port=port, listen_address="127.0.0.1"
    )


async def describe(hass, entry, kind="water", number="1", **fields):
    await set_options(hass, entry, "rtu_input", {"input": number, "kind": kind}, fields)


async def replay(port, *frames):
    """Send recorded frames, and return all that comes back."""
    reader, writer = await asyncio.open_connection("127.0.0.1", port)
    writer.write(b"".join(frames))
    await asyncio.sleep(20)
    writer.write_eof()
    answer = await reader.read()
    writer.close()
    return [frame + b"\xc2" for frame in answer.split(b"\xc2") if frame]


@pytest.fixture
def port(socket_enabled):
    return free_port()


@pytest.fixture
def logger(clock, request):
    """An RTU102 of revision 1.6, unless the test names a model and a revision."""
    model, revision = getattr(request, "param", ("rtu102", "1.6"))
    return Logger(IMEI, KEY.encode(), model, revision=revision)


@pytest.fixture
async def entry(hass, port):
    return await add_logger(hass, port)


@pytest.fixture
def dial_in(logger, port):
    async def dial_in(transport="tcp"):
        await asyncio.sleep(1)
        call = await logger.call("127.0.0.1", port, transport)
        await asyncio.sleep(2)
        return call

    return dial_in


@pytest.fixture
def alarms(hass):
    return record_events(hass, entity("event", "alarm"))


@pytest.fixture
def results(hass):
    return record_events(hass, entity("event", "command_result"))
