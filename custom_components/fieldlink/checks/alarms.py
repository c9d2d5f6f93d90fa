"""The check for alarms that are raised."""

from collections.abc import Iterable
from typing import Any, ClassVar, override

from homeassistant.core import CALLBACK_TYPE, State, callback
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.dispatcher import async_dispatcher_connect
import probatio

from ..base.entities.alarm_tracker import (
    SIGNAL_RAISED,
    SIGNAL_STANDING,
    NamedAlarm,
    standing_alarms,
)
from ..base.entities.alarms import KINDS, RAISED
from ..base.forms.fields import checked_list, one_of
from .check import Check, Finding, Watch

ALARM_KIND = one_of({kind: kind for kind in KINDS})


class AlarmCheck(Check):
    """Finds the alarms of the target's devices, and of its meters and inputs.

    Its trigger also fires for an alarm that was over before it arrived.
    """

    trigger, action = "alarm_active", "check_alarms"
    options: ClassVar[dict[Any, Any]] = {
        probatio.Optional("alarms", default=list): checked_list(ALARM_KIND)
    }

    @override
    async def async_find(self) -> list[Finding]:
        return self._findings(standing_alarms(self._hass))

    @override
    def listen(self, watch: Watch) -> list[CALLBACK_TYPE]:
        @callback
        def on_raised(alarm: NamedAlarm) -> None:
            for finding in self._findings([alarm]):
                # It may have ended and begun again within one second.
                watch.forget(finding.subject)
                watch.tell(finding)

        return [
            async_dispatcher_connect(self._hass, SIGNAL_RAISED, on_raised),
            async_dispatcher_connect(self._hass, SIGNAL_STANDING, watch.look_soon),
        ]

    def _findings(self, alarms: Iterable[NamedAlarm]) -> list[Finding]:
        aim, kinds = self._aim(), set(map(ALARM_KIND, self._options["alarms"]))
        # Any entity that is named stands for its device.
        named = filter(None, map(er.async_get(self._hass).async_get, aim.named))
        devices = {known.device_id for known in named}
        found = []
        for attributes, entity, sources in alarms:
            if (
                entity is None
                or entity.disabled
                or entity.entity_id in aim.left_out
                or attributes["alarm"] not in (kinds or KINDS)
            ):
                continue
            if entity.device_id in devices or any(map(aim.reaches, (entity, *sources))):
                subject = f"{entity.id} {attributes['alarm']} {attributes['source']}"
                at, entity_id = attributes["occurred_at"], entity.entity_id
                found.append(Finding(subject, at, entity_id, attributes))
        return found

    @override
    def state_of(self, finding: Finding) -> State | None:
        """The event entity shows the latest event, which may be of another alarm."""
        if (state := super().state_of(finding)) is None:
            return None
        attributes = {**state.attributes, **finding.facts, "event_type": RAISED}
        return State(state.entity_id, state.state, attributes)
