import asyncio
from datetime import timedelta

from homeassistant.components.recorder.models import StatisticMeanType
from homeassistant.components.recorder.statistics import async_add_external_statistics
from homeassistant.util import dt as dt_util
import pytest

from tests.common import statistic
from tests.families.rtu.conftest import HOUR, STATISTIC, describe, entity

LEAK = "Water ran all night: Water 1 (RTU 863703030668235), at least 10 L/h"
LEAKING, DRY = (1, 2, 1, 1), (9, 0, 9, 9)


class Night:
    """The coming night, of which a logger has readings."""

    def __init__(self, site):
        self.site = site
        self.midnight = dt_util.start_of_local_day() + timedelta(days=1)

    async def until(self, hour):
        passed = (dt_util.now() - self.midnight).total_seconds()
        await asyncio.sleep(hour * HOUR - passed)

    async def upload(self, pulses, second=DRY, hours=range(5)):
        for hour in hours:
            at = int(self.midnight.timestamp()) + (hour + 1) * HOUR
            counts = [600 + sum(each[:hour]) for each in (pulses, second)]
            self.site.logger.log_reading(at, [*counts, 0, 0])
        await self.site.call_in()
        await asyncio.sleep(5)


@pytest.fixture
async def night(building, owner):
    await building.keep_only("rtu")
    await building.upload_three_hours()
    return Night(building)


@pytest.mark.parametrize("inputs", [{}, {"meter": STATISTIC}], ids=["all", "one"])
@pytest.mark.parametrize(("pulses", "told"), [(LEAKING, [LEAK]), (DRY, [])])
async def test_it_tells_once_at_its_time(owner, night, pulses, told, inputs):
    await owner.save("night_flow", **inputs)
    await night.until(9)
    await night.upload(pulses)
    await night.until(9.9)
    assert owner.read() == []
    await night.until(10.05)
    assert owner.read() == told
    await night.site.call_in()
    await night.until(35)
    assert owner.read() == []


async def test_when_it_is_saved_and_run_by_hand(owner, night):
    await night.until(7)
    await night.upload(LEAKING)
    await owner.save("night_flow")
    await owner.run_by_hand("night_flow")
    await night.until(11)
    assert owner.read() == [LEAK] * 2


async def test_at_start(owner, night):
    await owner.save("night_flow")
    await night.until(9)
    await night.upload(LEAKING)
    await owner.stop()
    await night.until(12)
    await owner.start()
    assert owner.read() == [LEAK]


async def test_when_the_logger_calls_late(owner, night):
    await owner.save("night_flow")
    await night.until(15)
    await night.upload(LEAKING)
    await asyncio.sleep(60)
    assert owner.read() == [LEAK]


async def test_use_that_is_only_spread_over_the_night_is_no_leak(owner, night):
    await night.until(7)
    await night.upload((90, 0, 0, 0), hours=(0, 4))
    await owner.save("night_flow")
    assert owner.read() == []


async def test_it_keeps_to_the_water_of_its_areas(
    hass, owner, night, entity_registry, area_registry
):
    await describe(hass, night.site.entries["rtu"], "gas", "2")
    flats = [area_registry.async_create(f"Flat {n}").id for n in (1, 2)]
    entity_registry.async_update_entity(entity("sensor", "water_1"), area_id=flats[0])
    await night.until(7)
    await night.upload(LEAKING, second=(9, 9, 9, 9))
    for inputs, told in (
        ({}, 1),
        ({"areas": flats}, 1),
        ({"areas": flats[1:]}, 0),
        ({"meter": "fieldlink:gone"}, 0),
        ({"litres": 11}, 0),
    ):
        await owner.save("night_flow", **inputs)
        assert owner.read() == [LEAK.replace("), at", ") (Flat 1), at")] * told


async def test_it_still_serves_the_statistic_of_another_integration(hass, owner, night):
    metadata = {
        "statistic_id": "other:well",
        "source": "other",
        "name": None,
        "unit_of_measurement": "m³",
        "unit_class": "volume",
        "has_sum": True,
        "mean_type": StatisticMeanType.NONE,
    }
    await night.until(7)
    hours = [
        {"start": night.midnight + timedelta(hours=n), "sum": n / 50} for n in range(6)
    ]
    async_add_external_statistics(hass, metadata, hours)
    assert len(await statistic(hass, "other:well")) == 6
    await owner.save("night_flow", meter="other:well")
    await asyncio.sleep(5)
    assert owner.read() == ["Water ran all night: other:well, at least 20 L/h"]
