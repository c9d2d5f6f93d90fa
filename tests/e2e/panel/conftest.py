"""The sample building, started once on each version of Home Assistant."""

from contextlib import AsyncExitStack
import os

import pytest
import pytest_asyncio

from demo.building import Building
from demo.home_assistant import HomeAssistant, free_port

from ..browser.conftest import chromium
from .helpers import House, visit

LANGUAGES = {"oldest": "ru", "newest": "en"}

shared = pytest_asyncio.fixture(scope="package", loop_scope="package")
per_test = pytest_asyncio.fixture(loop_scope="package")


@shared
async def browser():
    async with chromium() as browser:
        yield browser


@pytest.fixture(scope="package", params=LANGUAGES)
def version(request):
    return request.param


@shared
async def house(version, tmp_path_factory):
    variable, language = f"FIELDLINK_{version.upper()}", LANGUAGES[version]
    python, folder = os.environ[variable], tmp_path_factory.mktemp(version)
    async with (
        AsyncExitStack() as devices,
        HomeAssistant(python, folder, free_port()) as home,
    ):
        home.install()
        await home.start()
        building = Building()
        await building.set_up(home, devices)
        # Only now, so that the sample has the same names in both languages.
        await home.command("config/core/update", language=language)
        house = House(home, building, variable, language)
        yield house
    assert house.take_complaints() == []


@shared
async def tab(browser, house):
    """One for all tests, since loading Home Assistant's frontend takes seconds."""
    async with visit(browser, house.home, house.variable, house.language) as manager:
        yield manager


@per_test
async def manager(tab, house, expected_warnings):
    """At the overview. A test may expect a warning that comes any number of times."""
    await tab.go("")
    yield tab
    found = house.take_complaints()
    assert tab.take_faults() == []
    assert [c for c in found if not any(part in c for part in expected_warnings)] == []


@per_test
async def silent_reader(house, expected_warnings):
    """The boiler room's, which has lost its power."""
    reader = house.readers[-1]
    expected_warnings.append("nothing answers")
    reader.powered = False
    yield reader
    reader.powered = True
    await house.home.reaches("lock.boiler_room", "locked")
