"""What the subentries hold: a door's settings, or the id of a person who is shown."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import asdict
from datetime import date
from typing import Any

from homeassistant.config_entries import ConfigEntry, ConfigSubentry

from ...links.errors import InputError
from ..model.doors import (
    DOOR,
    HELD_OPEN_TIMES,
    OPEN_TIMES,
    PERSON,
    DoorSettings,
    DoorState,
    Mode,
    check_seconds,
)
from ..model.names import fitted
from ..model.people import Card, LastAccess, Person, distinct_cards

PERSON_ID = "person_id"
_UNREADABLE = (ValueError, LookupError, TypeError, AttributeError, InputError)
_DOOR_TYPES: dict[str, type | tuple[type, ...]] = {
    "readers": (list, tuple),
    **dict.fromkeys(("inverted", "lock_on_close"), bool),
    **dict.fromkeys(("open_time", "held_open_time"), (int, float)),
    **dict.fromkeys(("output", "contact", "exit_button", "unlock_schedule"), str),
}
OLD_STATE = ("mode", "suspended", "last_access")
"""What release 0.2.0 kept in the state file, under `<subentry id>.<name>`."""


def stored_door(subentry: ConfigSubentry) -> DoorSettings | None:
    """The door that a subentry holds. None if it is damaged."""
    data = {k: v for k, v in subentry.data.items() if k in _DOOR_TYPES}
    with suppress(*_UNREADABLE):
        door = DoorSettings(name=subentry.title, **data)
        is_typed = all(isinstance(data[key], _DOOR_TYPES[key]) for key in data)
        if is_typed and all(isinstance(reader, str) for reader in door.readers):
            check_seconds(door.open_time, OPEN_TIMES)
            check_seconds(door.held_open_time, HELD_OPEN_TIMES)
            return door
    return None


def stored_doors(entry: ConfigEntry) -> dict[str, DoorSettings]:
    """The sound doors, by subentry id."""
    doors = {s.subentry_id: stored_door(s) for s in entry.get_subentries_of_type(DOOR)}
    return {key: door for key, door in doors.items() if door}


def door_data(door: DoorSettings) -> dict[str, Any]:
    """What a door's subentry holds beside its title, which is the name."""
    return {k: v for k, v in asdict(door).items() if k != "name" and v is not None}


def person_id_of(subentry: ConfigSubentry) -> str:
    """Whose subentry this is. A person from release 0.2.0 has its id."""
    return str(subentry.data.get(PERSON_ID, subentry.subentry_id))


def person_subentries(entry: ConfigEntry) -> dict[str, ConfigSubentry]:
    """The subentries of the people who are shown, by person id."""
    return {person_id_of(each): each for each in entry.get_subentries_of_type(PERSON)}


def old_person(
    subentry: ConfigSubentry, state: Mapping[str, Any], *, suspend: bool
) -> Person | None:
    """The person that release 0.2.0 kept in a subentry. None if they are damaged."""
    key, data = subentry.subentry_id, subentry.data
    with suppress(*_UNREADABLE):
        first, last = (
            date.fromisoformat(data[name]) if name in data else None
            for name in ("valid_from", "valid_until")
        )
        return Person(
            id=key,
            name=fitted(subentry.title) or key,
            cards=distinct_cards(map(Card.parse, _texts(data.get("cards", [])))),
            doors=tuple(_texts(data.get("doors", []))),
            schedule=next(_texts([data["schedule"]])) if "schedule" in data else None,
            valid_from=first,
            valid_until=last,
            suspended=suspend or state.get(f"{key}.suspended", False) is not False,
        )
    return None


def old_last_access(person_id: str, state: Mapping[str, Any]) -> LastAccess | None:
    """A person's last passage, as release 0.2.0 stored it."""
    with suppress(*_UNREADABLE):
        stored = state[f"{person_id}.last_access"]
        return LastAccess(float(stored["at"]), str(stored["door"]))
    return None


def old_door_state(door_id: str, state: Mapping[str, Any]) -> DoorState | None:
    """The mode that release 0.2.0 stored. A damaged one may have been a lockdown."""
    if (mode := state.get(f"{door_id}.mode")) is None:
        return None
    return DoorState(mode=Mode(mode) if mode in list(Mode) else Mode.LOCKED_DOWN)


def _texts(items: object) -> Iterator[str]:
    if not isinstance(items, list | tuple) or not all(type(i) is str for i in items):
        raise TypeError(items)
    return iter(items)
