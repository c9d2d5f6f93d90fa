"""Triggers on cards, alarms and doors, and on what the checks find."""

import asyncio
from collections.abc import Callable, Collection, Mapping
from typing import Any, ClassVar, override

from homeassistant.const import CONF_EXCLUDE, CONF_OPTIONS, CONF_TARGET, Platform
from homeassistant.core import CALLBACK_TYPE, Context, HomeAssistant, State
from homeassistant.helpers import config_validation as cv, entity_registry as er
from homeassistant.helpers.automation import DomainSpec
from homeassistant.helpers.target import (
    TargetSelection,
    async_extract_referenced_entity_ids,
)
from homeassistant.helpers.trigger import (
    ENTITY_STATE_TRIGGER_SCHEMA,
    NotTriggeredReasonReporter,
    StatelessEntityTriggerBase,
    Trigger,
    TriggerActionRunner,
    TriggerConfig,
    TriggerNotTriggeredReporter,
)
from homeassistant.helpers.typing import ConfigType
import probatio

from .access.model.decision import DENIED, GRANTED, Reason
from .access.references import device_of, has_event, readers_of_door
from .base.entities import alarms, cards
from .base.entities.alarm_tracker import named_alarm
from .base.forms.fields import checked_list, one_of
from .checks import CHECKS
from .checks.alarms import ALARM_KIND, within
from .checks.check import Aim, Check, Finding, Watch
from .const import DOMAIN

_NO_VARIABLES = ("friendly_name", "event_types", "icon", "device_class")


def _with_list(option: str, validate: Callable[[Any], object]) -> probatio.Schema:
    """A trigger's schema with one optional list."""
    options = {probatio.Optional(option, default=list): checked_list(validate)}
    return ENTITY_STATE_TRIGGER_SCHEMA.extend(
        {probatio.Required(CONF_OPTIONS, default=dict): options}
    )


class EventTrigger(StatelessEntityTriggerBase):
    """Fires on one type of event from our event entities, with its attributes.

    A door and its readers stand for each other.
    """

    event_type: ClassVar[str]
    counterpart: ClassVar[str | None] = None
    """An event type of the devices that stand for others."""
    _domain_specs = {Platform.EVENT: DomainSpec()}  # noqa: RUF012
    _aimed_at: Collection[str] = ()
    _counterparts: Collection[str] = ()
    _excluded: Collection[str] = ()

    def is_wanted(self, attributes: Mapping[str, Any]) -> bool:
        """Whether an event of the right type passes the options."""
        return True

    def is_aimed_at(self, state: State) -> bool:
        """Whether the target reaches an event."""
        return state.entity_id in self._aimed_at or any(
            self.comes_by(state, device_id) for device_id in self._counterparts
        )

    def comes_by(self, state: State, device_id: str) -> bool:
        """Whether an event concerns that counterpart."""
        return False

    @override
    def entity_filter(self, entities: set[str]) -> set[str]:
        registry = er.async_get(self._hass)
        target = TargetSelection(self._target)
        # Newer releases of Home Assistant let a target have exceptions.
        exceptions = TargetSelection(self._target.get(CONF_EXCLUDE) or {})
        left_out = async_extract_referenced_entity_ids(
            self._hass, exceptions, primary_entities_only=False
        )
        self._excluded = left_out.referenced | left_out.indirectly_referenced
        chosen = [
            k for k in map(registry.async_get, entities) if k and k.platform == DOMAIN
        ]
        # Any entity of a door or a reader stands for its device.
        devices = (k.device_id for k in chosen if k.entity_id in target.entity_ids)
        named = {*filter(None, devices), *target.device_ids}
        beside = [
            known
            for device_id in named
            for known in er.async_entries_for_device(registry, device_id)
            if known.entity_id not in self._excluded
        ]
        self._aimed_at = {
            k.entity_id for k in (*chosen, *beside) if has_event(k, self.event_type)
        }
        # An area that has such events of its own does not reach into others.
        others = beside if self._aimed_at else (*chosen, *beside)
        self._counterparts = {
            k.device_id
            for k in others
            if k.device_id and has_event(k, self.counterpart)
        }
        if not self._counterparts:
            return set(self._aimed_at)
        # Which readers a door has can change without a word from the registries.
        return {
            k.entity_id
            for k in registry.entities.values()
            if has_event(k, self.event_type)
        }

    @override
    def is_valid_state(
        self, state: State, report_not_triggered: NotTriggeredReasonReporter
    ) -> bool:
        if (
            state.entity_id in self._excluded
            or state.attributes.get("reader") in self._excluded
        ):
            return False
        is_of_type = state.attributes.get("event_type") == self.event_type
        return (
            is_of_type and self.is_wanted(state.attributes) and self.is_aimed_at(state)
        )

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

    event_type, counterpart = cards.SCANNED, GRANTED
    _schema = _with_list("cards", cards.CardNumber.parse)

    @override
    def is_wanted(self, attributes: Mapping[str, Any]) -> bool:
        uid, listed = cards.uid_of(attributes["tag_id"]), self._options["cards"]
        return not listed or any(cards.CardNumber.parse(c).matches(uid) for c in listed)

    @override
    def comes_by(self, state: State, device_id: str) -> bool:
        return state.entity_id in readers_of_door(self._hass, device_id)


class CardRemoved(CardScanned):
    """A card was taken off a reader."""

    event_type = cards.REMOVED


class AlarmRaised(EventTrigger):
    """An alarm began. The target may have its device, or only its meter or input."""

    event_type = alarms.RAISED
    _schema = _with_list("alarms", ALARM_KIND)

    @override
    def is_wanted(self, attributes: Mapping[str, Any]) -> bool:
        listed = self._options["alarms"]
        return not listed or attributes["alarm"] in map(ALARM_KIND, listed)

    @override
    def entity_filter(self, entities: set[str]) -> set[str]:
        known = er.async_get(self._hass).entities.values()
        return {each.entity_id for each in known if has_event(each, self.event_type)}

    @override
    def is_aimed_at(self, state: State) -> bool:
        hass, known = self._hass, er.async_get(self._hass).async_get(state.entity_id)
        alarm = named_alarm(hass, known.device_id if known else None, state.attributes)
        return alarm is not None and any(within(hass, Aim(hass, self._target), [alarm]))


class AlarmCleared(AlarmRaised):
    """An alarm ended."""

    event_type = alarms.CLEARED


_GRANT, _REFUSAL = (
    one_of({reason.value: reason for reason in Reason if reason.is_grant == is_grant})
    for is_grant in (True, False)
)


class AccessGranted(EventTrigger):
    """A door opened for a card, its exit button or a user."""

    event_type, counterpart = GRANTED, cards.SCANNED
    _schema = _with_list("reasons", _GRANT)
    _reason = staticmethod(_GRANT)

    @override
    def is_wanted(self, attributes: Mapping[str, Any]) -> bool:
        listed = self._options["reasons"]
        return not listed or attributes["reason"] in map(self._reason, listed)

    @override
    def comes_by(self, state: State, device_id: str) -> bool:
        reader = device_of(self._hass, state.attributes.get("reader") or "")
        return reader is not None and reader.id == device_id


class AccessDenied(AccessGranted):
    """A door stayed shut."""

    event_type = DENIED
    _schema = _with_list("reasons", _REFUSAL)
    _reason = staticmethod(_REFUSAL)


class CheckTrigger(Trigger):
    """Fires once for each finding of a check, also for one from before its time."""

    check: ClassVar[type[Check]]

    def __init__(self, hass: HomeAssistant, config: TriggerConfig) -> None:
        super().__init__(hass, config)
        self._config = config

    @classmethod
    @override
    async def async_validate_config(
        cls, hass: HomeAssistant, config: ConfigType
    ) -> ConfigType:
        schema = {
            probatio.Optional(CONF_TARGET): cv.TARGET_FIELDS,
            probatio.Required(CONF_OPTIONS, default=dict): cls.check.options,
        }
        return dict(probatio.Schema(schema)(config))

    @override
    async def async_attach_runner(
        self,
        run_action: TriggerActionRunner,
        did_not_trigger: TriggerNotTriggeredReporter | None = None,
    ) -> CALLBACK_TYPE:
        config = self._config
        check = self.check(self._hass, config.target or {}, config.options or {})

        def run(finding: Finding) -> None:
            variables = finding.variables | {"to_state": check.state_of(finding)}
            run_action(variables, finding.facts["message"])

        return Watch(self._hass, check, run).stop


TRIGGERS: dict[str, type[Trigger]] = {
    "card_scanned": CardScanned,
    "card_removed": CardRemoved,
    "alarm_raised": AlarmRaised,
    "alarm_cleared": AlarmCleared,
    "access_granted": AccessGranted,
    "access_denied": AccessDenied,
    **{c.trigger: type(c.__name__, (CheckTrigger,), {"check": c}) for c in CHECKS},
}


async def async_get_triggers(hass: HomeAssistant) -> dict[str, type[Trigger]]:
    """Return the triggers."""
    return TRIGGERS
