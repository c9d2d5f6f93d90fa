import asyncio
from contextlib import AsyncExitStack
import gc
import io
import json
import logging
import os
from pathlib import Path
import random
from threading import Event
from unittest.mock import patch

from aiohttp import FormData
from homeassistant.components import file_upload
from homeassistant.components.recorder.tasks import RecorderTask, SynchronizeTask
from homeassistant.helpers.entity import Entity
from hypothesis import settings
import pytest
from pytest_homeassistant_custom_component.syrupy import HomeAssistantSnapshotExtension
import time_machine

# Imported first, so that the test plugin's own `custom_components` does not win.
import custom_components.fieldlink  # noqa: F401
from simulators.wire import Bus

from .clock import START, Clock

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.hookimpl(trylast=True)
def pytest_configure():
    """Spare the tests a log line for each query, set-up and entity."""
    talkative = ("components.recorder", "helpers.entity_registry", "loader", "setup")
    for name in ("sqlalchemy.engine", *(f"homeassistant.{n}" for n in talkative)):
        logging.getLogger(name).setLevel(logging.WARNING)
    # The plugin collects after each module anyway.
    gc.set_threshold(20_000)


def pytest_generate_tests(metafunc):
    """Give a test that asks for `vector` each one of its module's VECTORS file."""
    if "vector" not in metafunc.fixturenames:
        return
    if folder := os.environ.get("FIELDLINK_VECTORS"):
        vectors = json.loads((Path(folder) / metafunc.module.VECTORS).read_text())
        cases = [pytest.param(vector, id=vector["name"]) for vector in vectors]
    else:
        skip = pytest.mark.skip(reason="FIELDLINK_VECTORS names no folder of vectors")
        cases = [pytest.param(None, marks=skip)]
    metafunc.parametrize("vector", cases)


@pytest.fixture
async def clock(configure_event_loop, enable_event_loop_debug):
    loop = asyncio.get_running_loop()
    # Debug mode records a stack for every callback, and simulated hours have millions.
    loop.set_debug(False)
    # Home Assistant spreads its timers at random.
    random.seed(0)
    with time_machine.travel(START, tick=False) as traveller:
        clock = Clock(loop, traveller)
        yield clock
        clock.stop()


@pytest.fixture
def hass_config_dir(tmp_path):
    return str(tmp_path)


@pytest.fixture
def upload_file(hass_client, tmp_path, monkeypatch):
    """Uploads bytes as a browser does, and gives their id."""
    # Home Assistant empties this folder, which tests that run side by side would share.
    monkeypatch.setattr(file_upload, "TEMP_DIR_NAME", tmp_path / "uploads")

    async def upload_file(content):
        data = FormData()
        data.add_field("file", io.BytesIO(content), filename="list")
        response = await (await hass_client()).post("/api/file_upload", data=data)
        return (await response.json())["file_id"]

    return upload_file


@pytest.fixture
async def cleanup(clock, socket_enabled):
    """Closes simulators, after Home Assistant has let go of them."""
    async with AsyncExitStack() as stack:
        yield stack


@pytest.fixture
def mock_recorder_before_hass(cleanup, async_test_recorder):
    """The plugin's hook for what must be there before `hass`."""


@pytest.fixture
def persistent_database():
    """In memory, the recorder's readers and its writer would share one connection."""
    return True


class Reached(Event, RecorderTask):
    """Is set once the recorder has done all that was queued before it."""

    def run(self, _):
        self.set()


@pytest.fixture
async def recorder(hass, async_test_recorder, clock):
    """A real recorder, for whose thread the clock waits. It keeps only statistics."""

    def queue_and_hold_the_clock(task):
        done = hass.loop.create_future()
        clock.busy.add(done)
        done.add_done_callback(clock.busy.discard)
        queue_task(task)
        queue_task(SynchronizeTask(done))
        if clock.is_in_step:
            queue_task(reached := Reached())
            reached.wait()

    clock.busy.add("start or stop")
    async with async_test_recorder(hass) as instance:
        instance.set_enable(False)
        queue_task, instance.queue_task = instance.queue_task, queue_and_hold_the_clock
        clock.busy.discard("start or stop")
        yield instance
        clock.busy.add("start or stop")
        instance.queue_task = queue_task
    clock.busy.clear()


@pytest.fixture
def full_recorder(recorder):
    """The recorder, which now keeps states and events too."""
    recorder.set_enable(True)
    return recorder


@pytest.fixture
def hass(hass, enable_custom_integrations):
    return hass


@pytest.fixture
def all_entities():
    """New devices start with every entity enabled. It has to come before them."""
    with patch.object(Entity, "entity_registry_enabled_default", True):
        yield


@pytest.fixture
def new_bus(cleanup):
    def make(*devices, **settings):
        bus = Bus(*devices, **settings)
        cleanup.push_async_callback(bus.close)
        return bus

    return make


@pytest.fixture
def snapshot(snapshot):
    return snapshot.use_extension(HomeAssistantSnapshotExtension)
