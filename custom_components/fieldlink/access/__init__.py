"""Doors and people: cards open the outputs of the device families.

A reader's event reaches the coordinator, which gives it to `scans`. That decides from
the store's copy in memory, and has the door release its output. Forms, actions and
the panel ask the service. Each line uses only those above it.

    model/        doors, people, groups and log entries as values, and their rules
    references    how they name an entity, so that it outlasts a rename
    news          the signal that tells the panel what to read again
    store/        the SQLite file with its copy in memory, and what subentries hold
    log           writing and reading the access log, which `log_text` puts in words
    activity      the lines in Home Assistant's Activity
    doors/        the running doors, which own their outputs
    people/       changing people, enrolling cards, and the people who are shown
    device_edits  renaming and disabling a door or a person by their device
    scans         from a card to the doors at its reader
    directory     searching people, and a manager's edits of one or many
    service       everything that can be asked
    forms/        the entry's flow and options, and the forms of a door and a person
    actions       the actions

- A door's *mode* says how it treats cards, and a *reason* why it opened or did not.
- A door is *released* while its output lets it open, which is off if it is *inverted*.
- The *roster* is all that the store holds but the log, as *records*.
- A person who is *shown* has a subentry and a device.
- An *enrolment* collects the cards that are shown while a person is being edited.
"""

from homeassistant.const import Platform

from ..base.family import Family
from .coordinator import AccessCoordinator
from .forms.door_flow import DoorFlow
from .forms.flow import AccessFlow
from .forms.options_flow import AccessOptionsFlow
from .forms.person_flow import PersonFlow
from .model.doors import DOOR, PERSON
from .people.shown import TITLES

DOORS_AND_PEOPLE = Family(
    coordinator=AccessCoordinator,
    flow=AccessFlow,
    options_flow=AccessOptionsFlow,
    subentry_flows={DOOR: DoorFlow, PERSON: PersonFlow},
    secrets=frozenset({TITLES}),
    platforms=(
        Platform.BINARY_SENSOR,
        Platform.EVENT,
        Platform.LOCK,
        Platform.SELECT,
        Platform.SENSOR,
        Platform.SWITCH,
    ),
)
