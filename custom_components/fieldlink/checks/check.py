"""What all checks share: their target, their findings, and telling each one once."""

from abc import ABC, abstractmethod
import asyncio
from collections.abc import Callable, Hashable, Mapping
from typing import Any, ClassVar, NamedTuple

from homeassistant.const import CONF_EXCLUDE, ENTITY_MATCH_ALL
from homeassistant.core import CALLBACK_TYPE, HomeAssistant, State, callback
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.start import async_at_started
from homeassistant.helpers.target import (
    TargetSelection,
    async_extract_referenced_entity_ids,
)
from homeassistant.util import slugify

from ..base.runtime.errors import ExceptionLog
from ..base.runtime.supervisor import is_set_within
from ..const import DOMAIN

# Devices need a moment to find that what they had stored has ended.
_SETTLE_TIME = 2.0
# Nothing tells when an entity comes into a target, or when it is time to look.
_INTERVAL = 60.0


class Finding(NamedTuple):
    """One case of trouble."""

    subject: str
    """What is in trouble."""
    occasion: Hashable
    """Another value for the same subject is another case."""
    entity_id: str | None
    facts: Mapping[str, Any]
    """These have a `message` for the user."""

    @property
    def variables(self) -> dict[str, Any]:
        key = slugify(f"{DOMAIN} {self.subject} {self.occasion or ''}")
        return {**self.facts, "entity_id": self.entity_id, "notification_id": key}


class Aim:
    """What a target reaches now. An empty one reaches everything."""

    def __init__(self, hass: HomeAssistant, target: Mapping[str, Any]) -> None:
        # Newer releases of Home Assistant let a target have exceptions.
        chosen, others = map(
            TargetSelection, ({**target}, target.get(CONF_EXCLUDE) or {})
        )
        reached, left_out = (
            async_extract_referenced_entity_ids(hass, each, primary_entities_only=False)
            for each in (chosen, others)
        )
        self.is_all = not chosen.has_any_target or ENTITY_MATCH_ALL in chosen.entity_ids
        self.named = reached.referenced
        self.devices = reached.referenced_devices
        self._entities = reached.referenced | reached.indirectly_referenced
        self.left_out = left_out.referenced | left_out.indirectly_referenced

    def reaches(self, entity: er.RegistryEntry) -> bool:
        """Whether an entity is in the target, by itself or with its device."""
        is_in = entity.entity_id in self._entities or entity.device_id in self.devices
        return (self.is_all or is_in) and entity.entity_id not in self.left_out


class Check(ABC):
    """Looks for one sort of trouble within a target."""

    trigger: ClassVar[str]
    action: ClassVar[str]
    options: ClassVar[Mapping[Any, Any]] = {}
    """The schema of its options."""

    def __init__(
        self, hass: HomeAssistant, target: Mapping[str, Any], options: Mapping[str, Any]
    ) -> None:
        self._hass = hass
        self._target = target
        self._options = options

    @abstractmethod
    async def async_find(self) -> list[Finding]:
        """All the cases that stand now."""

    def listen(self, watch: Watch) -> list[CALLBACK_TYPE]:
        """Tell a watch what cannot wait for its next look, until these are called."""
        return []

    def state_of(self, finding: Finding) -> State | None:
        """A finding's `to_state`, which actions made for a state trigger can use."""
        return self._hass.states.get(finding.entity_id or "")

    def _aim(self) -> Aim:
        return Aim(self._hass, self._target)


class Watch:
    """Runs a check for one automation, and tells it each finding once."""

    def __init__(
        self, hass: HomeAssistant, check: Check, on_finding: Callable[[Finding], object]
    ) -> None:
        self._hass = hass
        self._check = check
        self._on_finding = on_finding
        self._told: dict[str, Hashable] = {}
        self._is_due = asyncio.Event()
        self._stops: list[Callable[[], object]] = [*check.listen(self)]
        self._stops.append(async_at_started(hass, self._start))

    def stop(self) -> None:
        while self._stops:
            self._stops.pop()()

    def tell(self, finding: Finding) -> None:
        """Tell a finding, unless that has been done."""
        if self._told.get(finding.subject, self) != finding.occasion:
            self._told[finding.subject] = finding.occasion
            self._on_finding(finding)

    def forget(self, subject: str) -> None:
        """A subject's trouble is over, so the next is news."""
        self._told.pop(subject, None)

    @callback
    def look_soon(self) -> None:
        self._is_due.set()

    @callback
    def _start(self, hass: HomeAssistant) -> None:
        task = hass.async_create_background_task(self._async_run(), f"{DOMAIN} check")
        self._stops.append(task.cancel)

    async def _async_run(self) -> None:
        log = ExceptionLog(f"{DOMAIN}.{self._check.trigger}")
        while True:
            await asyncio.sleep(_SETTLE_TIME)
            self._is_due.clear()
            with log.contained("checking"):
                for finding in await self._check.async_find():
                    self.tell(finding)
            await is_set_within(self._is_due, _INTERVAL - _SETTLE_TIME)
