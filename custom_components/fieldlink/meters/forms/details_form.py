"""The form of what a manager knows about a meter."""

from collections.abc import Mapping
from typing import Any

from homeassistant.helpers import selector
from probatio import Optional

from ...base.runtime.parsing import reading_field
from ..model.changes import MeterChange, detail_of, require_described
from ..model.configured import ConfiguredMeter
from ..model.entries import DetailName
from ..model.typed import TEXT_DETAILS
from ..roster import Roster


class DetailsForm:
    """A meter's details as the form was opened. Only what is changed there counts."""

    def __init__(self, roster: Roster, configured: ConfiguredMeter) -> None:
        require_described(configured)
        self.configured = configured
        own = roster.sensor(configured.meter.sensor_id)
        parent = roster.sensor(detail_of(configured, "parent") or "")
        self._has_sensor = own is not None
        self._parents = {
            sensor.entity_id: sensor.unique_id
            for sensor_id, running in roster.running.items()
            if running.configured.is_utility
            and running.configured.quantity.unit == configured.quantity.unit
            and (sensor := roster.sensor(sensor_id))
            and sensor is not own
        } | ({parent.entity_id: parent.unique_id} if parent else {})
        self.values: dict[str, Any] = {
            n: detail_of(configured, n) for n in TEXT_DETAILS
        }
        self.values["area"] = own and own.area_id
        self.values["parent"] = parent and parent.entity_id

    def fields(self) -> dict[Any, Any]:
        fields: dict[Any, Any] = {}
        if self._has_sensor:
            fields[Optional("area")] = selector.AreaSelector()
        # The day is text, as a date field cannot be emptied.
        fields |= {Optional(name): selector.TextSelector() for name in TEXT_DETAILS}
        if self._parents:
            choices = selector.EntitySelectorConfig(
                include_entities=list(self._parents)
            )
            fields[Optional("parent")] = selector.EntitySelector(choices)
        return fields

    def parse(self, typed: Mapping[str, Any]) -> MeterChange:
        """What the submitted form asks for."""
        details: dict[DetailName, Any] = {}
        for name in TEXT_DETAILS:
            with reading_field(name):
                if (value := TEXT_DETAILS[name](typed.get(name))) != (
                    self.values[name] or ""
                ):
                    details[name] = value
        if (parent := typed.get("parent")) != self.values["parent"]:
            details["parent"] = self._parents.get(parent or "", "")
        area = typed.get("area")
        return MeterChange(
            details=details, area=None if area == self.values["area"] else area or ""
        )
