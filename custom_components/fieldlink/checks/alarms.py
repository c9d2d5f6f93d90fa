"""The check for alarms that are raised."""

from collections.abc import Iterable, Iterator
from typing import Any, ClassVar, override

from homeassistant.core import CALLBACK_TYPE, HomeAssistant, State, callback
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
from .check import Aim, Check, Finding, Watch

ALARM_KIND = one_of({kind: kind for kind in KINDS})


def within(
    hass: HomeAssistant, aim: Aim, alarms: Iterable[NamedAlarm]
) -> Iterator[NamedAlarm]:
    """The alarms that a target reaches, by their device or by their source."""
    # Any entity that is named stands for its device.
    named = filter(None, map(er.async_get(hass).async_get, aim.named))
    devices = {known.device_id for known in named}
    for alarm in alarms:
        own = alarm.own_entities
        concerned = (*own, *alarm.source_entities)
        if aim.left_out.isdisjoint(known.entity_id for known in concerned) and (
            any(known.device_id in devices for known in own)
            or any(map(aim.reaches, concerned))
        ):
            yield alarm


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
        return [
            Finding(
                f"{entity.id} {attributes['alarm']} {attributes['source']}",
                attributes["occurred_at"],
                entity.entity_id,
                attributes,
            )
            for attributes, entity, *_ in within(self._hass, aim, alarms)
            if entity
            and not entity.disabled
            and attributes["alarm"] in (kinds or KINDS)
        ]

    @override
    def state_of(self, finding: Finding) -> State | None:
        """The event entity shows the latest event, which may be of another alarm."""
        if (state := super().state_of(finding)) is None:
            return None
        attributes = {**state.attributes, **finding.facts, "event_type": RAISED}
        return State(state.entity_id, state.state, attributes)
