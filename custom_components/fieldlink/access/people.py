"""The people who hold cards, and finding a card's holder."""

from datetime import date

from homeassistant.config_entries import ConfigSubentry
from homeassistant.const import STATE_OFF, STATE_ON
from homeassistant.core import HomeAssistant
from homeassistant.util import dt as dt_util

from ..base.entities.cards import CardNumber, Mark, marks_of
from ..base.entities.device import Device
from .decision import Rights
from .doors.entities import LAST_ACCESS, SUSPENDED
from .doors.memory import Memory
from .settings import (
    CONF_CARDS,
    CONF_DOORS,
    CONF_SCHEDULE,
    CONF_VALID_FROM,
    CONF_VALID_UNTIL,
    resolve,
)


class Person:
    """One person's rights, suspension and last access."""

    def __init__(
        self,
        hass: HomeAssistant,
        subentry: ConfigSubentry,
        device: Device,
        memory: Memory,
    ) -> None:
        self.name = subentry.title
        self.cards = [CardNumber.parse(text) for text in subentry.data[CONF_CARDS]]
        self._hass = hass
        self._data = subentry.data
        self._device = device
        self._memory = memory
        if device.value(SUSPENDED) is None:
            device.publish(SUSPENDED, memory.get(SUSPENDED, False))
        if last := memory.get(LAST_ACCESS.key):
            at = dt_util.utc_from_timestamp(last["at"])
            device.publish(LAST_ACCESS.key, at, {"door": last["door"]})

    @property
    def has_lost_schedule(self) -> bool:
        reference = self._data.get(CONF_SCHEDULE)
        return bool(reference) and resolve(self._hass, reference) is None

    def rights(self) -> Rights:
        data = self._data
        valid_from, valid_until = (
            date.fromisoformat(data[key]) if key in data else None
            for key in (CONF_VALID_FROM, CONF_VALID_UNTIL)
        )
        return Rights(
            doors=data[CONF_DOORS],
            is_suspended=bool(self._device.value(SUSPENDED)),
            valid_from=valid_from,
            valid_until=valid_until,
            is_in_schedule=self._is_in_schedule(),
        )

    async def async_suspend(self, suspended: bool) -> None:
        """A suspension holds at once, even on a full disk. Its end has to be stored."""
        if suspended:
            self._device.publish(SUSPENDED, True)
            await self._memory.async_try_set(SUSPENDED, True)
        else:
            await self._memory.async_set(SUSPENDED, None)
        self._device.publish(SUSPENDED, suspended)

    async def async_note_access(self, door: str) -> None:
        now = dt_util.utcnow()
        self._device.publish(LAST_ACCESS.key, now, {"door": door})
        last = {"at": now.timestamp(), "door": door}
        await self._memory.async_try_set(LAST_ACCESS.key, last)

    def _is_in_schedule(self) -> bool | None:
        if CONF_SCHEDULE not in self._data:
            return True
        entity_id = resolve(self._hass, self._data[CONF_SCHEDULE])
        state = self._hass.states.get(entity_id) if entity_id else None
        return {STATE_ON: True, STATE_OFF: False}.get(state.state) if state else None


class People:
    """Every person by subentry id, with an index of their cards."""

    def __init__(self) -> None:
        self.by_id: dict[str, Person] = {}
        self._holders: dict[Mark, set[str]] = {}

    def put(self, subentry_id: str, person: Person) -> None:
        self.remove(subentry_id)
        self.by_id[subentry_id] = person
        for mark in (mark for card in person.cards for mark in card.marks):
            self._holders.setdefault(mark, set()).add(subentry_id)

    def remove(self, subentry_id: str) -> None:
        if person := self.by_id.pop(subentry_id, None):
            for mark in (mark for card in person.cards for mark in card.marks):
                self._holders[mark].discard(subentry_id)

    def holder_of(self, uid: bytes) -> Person | None:
        """The one person who has this card. A card that fits two is nobody's."""
        holders = {i for mark in marks_of(uid) for i in self._holders.get(mark, ())}
        return self.by_id[holders.pop()] if len(holders) == 1 else None
