"""Triggers on cards, alarms and doors."""

import asyncio
from collections.abc import Callable, Mapping
from typing import Any, ClassVar, override

from homeassistant.const import ATTR_ENTITY_ID, CONF_OPTIONS, Platform
from homeassistant.core import CALLBACK_TYPE, Context, HomeAssistant, State
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.automation import DomainSpec
from homeassistant.helpers.trigger import (
    ENTITY_STATE_TRIGGER_SCHEMA,
    NotTriggeredReasonReporter,
    StatelessEntityTriggerBase,
    Trigger,
    TriggerActionRunner,
    TriggerNotTriggeredReporter,
)
import probatio

from .access.model import DENIED, GRANTED
from .base.entities import alarms, cards
from .base.forms.fields import one_of
from .base.runtime.errors import translated_errors
from .const import DOMAIN

_NO_VARIABLES = ("friendly_name", "event_types", "icon")


def _with_list(option: str, validate: Callable[[Any], object]) -> probatio.Schema:
    """A trigger's schema with one optional list, whose items stay as they are typed."""

    def check(item: object) -> object:
        try:
            with translated_errors():
                validate(item)
        except HomeAssistantError as err:
            raise probatio.Invalid(str(err)) from err
        return item

    items = probatio.All(probatio.EnsureList(), [check])
    options = {probatio.Optional(option, default=list): items}
    return ENTITY_STATE_TRIGGER_SCHEMA.extend(
        {probatio.Required(CONF_OPTIONS, default=dict): options}
    )


class EventTrigger(StatelessEntityTriggerBase):
    """Fires on one type of event from our event entities, with its attributes."""

    event_type: ClassVar[str]
    _domain_specs = {Platform.EVENT: DomainSpec()}  # noqa: RUF012

    def is_wanted(self, attributes: Mapping[str, Any]) -> bool:
        """Whether an event of the right type passes the options."""
        return True

    @override
    def entity_filter(self, entities: set[str]) -> set[str]:
        registry = er.async_get(self._hass)
        named = self._target.get(ATTR_ENTITY_ID, ())
        found = set[str]()
        for known in filter(None, map(registry.async_get, entities)):
            if known.platform != DOMAIN:
                continue
            if self._can_fire(known):
                found.add(known.entity_id)
            elif known.device_id and known.entity_id in named:
                # The picker cannot tell a door's lock or access from its alarm.
                beside = er.async_entries_for_device(registry, known.device_id)
                found.update(each.entity_id for each in beside if self._can_fire(each))
        return found

    def _can_fire(self, known: er.RegistryEntry) -> bool:
        return self.event_type in (known.capabilities or {}).get("event_types", ())

    @override
    def is_valid_state(
        self, state: State, report_not_triggered: NotTriggeredReasonReporter
    ) -> bool:
        is_of_type = state.attributes.get("event_type") == self.event_type
        return is_of_type and self.is_wanted(state.attributes)

    @override
    async def async_attach_runner(
        self,
        run_action: TriggerActionRunner,
        did_not_trigger: TriggerNotTriggeredReporter | None = None,
    ) -> CALLBACK_TYPE:
        def run_with_attributes(
            extra_trigger_payload: dict[str, Any],
            description: str,
            context: Context | None = None,
        ) -> asyncio.Task[Any]:
            attributes = extra_trigger_payload["to_state"].attributes
            variables = {k: v for k, v in attributes.items() if k not in _NO_VARIABLES}
            return run_action(variables | extra_trigger_payload, description, context)

        return await super().async_attach_runner(run_with_attributes, did_not_trigger)


class CardScanned(EventTrigger):
    """A card was shown to a reader."""

    event_type = cards.SCANNED
    _schema = _with_list("cards", cards.CardNumber.parse)

    @override
    def is_wanted(self, attributes: Mapping[str, Any]) -> bool:
        uid, listed = cards.uid_of(attributes["tag_id"]), self._options["cards"]
        return not listed or any(cards.CardNumber.parse(c).matches(uid) for c in listed)


class CardRemoved(CardScanned):
    """A card was taken off a reader."""

    event_type = cards.REMOVED


_ALARM_KIND = one_of({kind: kind for kind in alarms.KINDS})


class AlarmRaised(EventTrigger):
    """An alarm began."""

    event_type = alarms.RAISED
    _schema = _with_list("alarms", _ALARM_KIND)

    @override
    def is_wanted(self, attributes: Mapping[str, Any]) -> bool:
        listed = self._options["alarms"]
        return not listed or attributes["alarm"] in map(_ALARM_KIND, listed)


class AlarmCleared(AlarmRaised):
    """An alarm ended."""

    event_type = alarms.CLEARED


class AccessGranted(EventTrigger):
    """A door opened for a card or its exit button."""

    event_type = GRANTED


class AccessDenied(EventTrigger):
    """A door stayed shut."""

    event_type = DENIED


TRIGGERS: dict[str, type[Trigger]] = {
    "card_scanned": CardScanned,
    "card_removed": CardRemoved,
    "alarm_raised": AlarmRaised,
    "alarm_cleared": AlarmCleared,
    "access_granted": AccessGranted,
    "access_denied": AccessDenied,
}


async def async_get_triggers(hass: HomeAssistant) -> dict[str, type[Trigger]]:
    """Return the triggers."""
    return TRIGGERS
