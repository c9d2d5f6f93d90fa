"""The check for water that ran in every hour of the night."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from typing import Any, ClassVar, override

from homeassistant.const import Platform, UnitOfVolume
from homeassistant.core import HomeAssistant
from homeassistant.helpers import config_validation as cv, entity_registry as er
from homeassistant.util import dt as dt_util
from homeassistant.util.unit_conversion import VolumeConverter
import probatio

from ..base.entities.names import with_area
from ..base.runtime.text import as_plain, translated
from ..const import DOMAIN, HOUR
from ..links.errors import FieldlinkError
from ..meters.roster import Running
from ..meters.service import hold_meters, running_meters
from .check import Check, Finding


def _between(kind: type, lowest: int, highest: int) -> probatio.All[Any]:
    return probatio.All(probatio.Coerce(kind), probatio.Range(lowest, highest))


class NightFlowCheck(Check):
    """Finds the water meters that ran all through the last night.

    A meter is judged when hourly readings cover the night, however late they come.
    Its trigger turns to the next night at the time `check_at`.
    """

    trigger, action = "night_flow", "check_night_flow"
    options: ClassVar[dict[Any, Any]] = {
        probatio.Optional("first_hour", default=1): _between(int, 0, 12),
        probatio.Optional("hours", default=4): _between(int, 2, 12),
        probatio.Optional("litres", default=5): _between(float, 1, 100_000),
        probatio.Optional("check_at", default="10:00:00"): cv.time,
        probatio.Optional("statistic_id", default=""): cv.string,
    }

    def __init__(
        self, hass: HomeAssistant, target: Mapping[str, Any], options: Mapping[str, Any]
    ) -> None:
        super().__init__(hass, target, options)
        self._night: date | None = None
        self._found: dict[str, Finding] = {}
        self._judged_by: dict[str, object] = {}
        """The figures that each meter had when it was last looked at."""

    @override
    async def async_find(self) -> list[Finding]:
        self._turn_to_last_night()
        assert self._night
        hours, statistic_id = self._hours(self._night), self._options["statistic_id"]
        due = [
            each
            for each in self._meters()
            if self._judged_by.get(each.meter.sensor_id) is not each.summary
        ]
        # The journal reports its own trouble, and the next look tries again.
        with suppress(FieldlinkError):
            if due:
                await self._async_judge(due, hours)
        if statistic_id and not statistic_id.startswith(f"{DOMAIN}:"):
            await self._async_judge_statistic(statistic_id, hours)
        return list(self._found.values())

    def _turn_to_last_night(self) -> None:
        """Begin with the last that is over, and take each next one at its time."""
        now = dt_util.now()
        today, is_first = now.date(), self._night is None
        is_over = self._hours(today)[-1] <= now.timestamp()
        is_due = is_over and (is_first or now.time() >= self._options["check_at"])
        night = today if is_due else today - timedelta(days=1)
        if self._night not in (night, today):
            self._night, self._found, self._judged_by = night, {}, {}

    def _hours(self, night: date) -> list[int]:
        """The times at which its hours begin, and its end."""
        zone = dt_util.get_default_time_zone()
        start = datetime.combine(night, time(self._options["first_hour"]), zone)
        return [
            int(start.timestamp()) + n * HOUR for n in range(self._options["hours"] + 1)
        ]

    def _meters(self) -> list[Running]:
        """The water meters in the target, and the one with the statistic."""
        aim, registry = self._aim(), er.async_get(self._hass)
        statistic_id, chosen = self._options["statistic_id"], []
        for each in running_meters(self._hass):
            if (
                each.summary is None
                or each.configured.quantity.unit not in VolumeConverter.VALID_UNITS
            ):
                continue
            entity_id = registry.async_get_entity_id(
                Platform.SENSOR, DOMAIN, each.meter.sensor_id
            )
            sensor = registry.async_get(entity_id or "")
            is_named = (
                entity_id in aim.named or each.summary.statistic_id == statistic_id
            )
            is_reached = sensor and aim.reaches(sensor) and not sensor.disabled
            if is_named or (
                is_reached
                and each.configured.kind == "water"
                and not (aim.is_all and statistic_id)
            ):
                chosen.append(each)
        return chosen

    async def _async_judge(self, meters: list[Running], hours: Sequence[int]) -> None:
        asked = [(each.configured, each.summary) for each in meters]
        async with hold_meters(self._hass) as service:
            uses = await service.async_measured_use([c for c, _ in asked], hours)
            for (configured, summary), use in zip(asked, uses, strict=True):
                sensor_id, unit = configured.meter.sensor_id, configured.quantity.unit
                self._judged_by[sensor_id] = summary
                if use and (sensor := service.roster.sensor(sensor_id)):
                    heading = service.roster.heading(sensor, configured)
                    litres = VolumeConverter.converter_factory(
                        unit, UnitOfVolume.LITERS
                    )
                    name = with_area(heading.name, heading.area)
                    self._judge(sensor_id, sensor.entity_id, name, [*map(litres, use)])

    async def _async_judge_statistic(self, key: str, hours: Sequence[int]) -> None:
        """Judge another integration's meter, of which only the recorder knows."""
        hass = self._hass
        asked = {
            "statistic_ids": key,
            "start_time": dt_util.utc_from_timestamp(hours[0]),
            "end_time": dt_util.utc_from_timestamp(hours[-1]),
            "period": "hour",
            "types": ["change"],
            "units": {"volume": UnitOfVolume.LITERS},
        }
        answer: Any = await hass.services.async_call(
            "recorder", "get_statistics", asked, blocking=True, return_response=True
        )
        flows = [row.get("change") or 0 for row in answer["statistics"].get(key, ())]
        if len(flows) >= self._options["hours"]:
            state = hass.states.get(key)
            entity_id, name = (key, state.name) if state else (None, key)
            self._judge(key, entity_id, name, flows)

    def _judge(
        self, subject: str, entity_id: str | None, name: str, litres: list[float]
    ) -> None:
        flows = [round(each, 1) for each in litres]
        self._found.pop(subject, None)
        if min(flows) >= self._options["litres"]:
            texts = {"name": as_plain(name), "litres": f"{min(flows):.0f}"}
            message = translated(self._hass, "common.night_flow", **texts)
            facts = {"message": message, "name": name, "flows": flows}
            self._found[subject] = Finding(subject, self._night, entity_id, facts)
