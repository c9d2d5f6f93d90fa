"""The people who hold cards, and finding a card's holder."""

from homeassistant.core import HomeAssistant
from homeassistant.util import dt as dt_util

from ...base.entities.cards import CardKey, CardNumber, card_keys
from ...base.entities.device import Device
from ...base.runtime.supervisor import part
from ..model import PersonSettings, Rights
from ..references import is_on, resolve
from ..store import SubentryState
from .entities import LAST_ACCESS, SUSPENDED


@part
class Person:
    """One person's rights, suspension and last access."""

    _hass: HomeAssistant
    _settings: PersonSettings
    _device: Device
    _state: SubentryState

    def __post_init__(self) -> None:
        self.name = self._settings.name
        self.cards = [CardNumber.parse(text) for text in self._settings.cards]
        if self._device.value(SUSPENDED) is None:
            self._device.publish(SUSPENDED, self._state.get(SUSPENDED, False))
        if last := self._state.get(LAST_ACCESS.key):
            at = dt_util.utc_from_timestamp(last["at"])
            self._device.publish(LAST_ACCESS.key, at, {"door": last["door"]})

    @property
    def has_lost_schedule(self) -> bool:
        reference = self._settings.schedule
        return bool(reference) and resolve(self._hass, reference) is None

    def rights(self) -> Rights:
        schedule = self._settings.schedule
        return Rights(
            doors=self._settings.doors,
            is_suspended=bool(self._device.value(SUSPENDED)),
            valid_from=self._settings.valid_from,
            valid_until=self._settings.valid_until,
            is_in_schedule=is_on(self._hass, schedule) if schedule else True,
        )

    async def async_suspend(self, suspended: bool) -> None:
        """Suspend at once, even on a full disk. A suspension ends only once stored."""
        if suspended:
            self._device.publish(SUSPENDED, True)
            await self._state.async_try_set(SUSPENDED, True)
        else:
            await self._state.async_set(SUSPENDED, None)
        self._device.publish(SUSPENDED, suspended)

    async def async_record_access(self, door: str) -> None:
        now = dt_util.utcnow()
        self._device.publish(LAST_ACCESS.key, now, {"door": door})
        last = {"at": now.timestamp(), "door": door}
        await self._state.async_try_set(LAST_ACCESS.key, last)


class People:
    """Every person by subentry id, with an index of their cards."""

    def __init__(self) -> None:
        self.by_id: dict[str, Person] = {}
        self._holders: dict[CardKey, set[str]] = {}

    def put(self, subentry_id: str, person: Person) -> None:
        self.remove(subentry_id)
        self.by_id[subentry_id] = person
        for key in (key for card in person.cards for key in card.keys):
            self._holders.setdefault(key, set()).add(subentry_id)

    def remove(self, subentry_id: str) -> None:
        if person := self.by_id.pop(subentry_id, None):
            for key in (key for card in person.cards for key in card.keys):
                self._holders[key].discard(subentry_id)

    def holder_of(self, uid: bytes) -> Person | None:
        """The one person who has this card. A card that fits two is nobody's."""
        holders = {i for key in card_keys(uid) for i in self._holders.get(key, ())}
        return self.by_id[holders.pop()] if len(holders) == 1 else None
