import pytest

from .building import Building


@pytest.fixture
async def wired(recorder, hass, tmp_path, cleanup):
    """The devices are there, and Home Assistant knows none of them."""
    building = Building(hass, tmp_path, cleanup)
    await building.serve()
    return building


@pytest.fixture
async def building(wired):
    await wired.add_entries()
    return wired
