"""Doors and people: cards open the outputs of the device families.

A reader's event reaches the coordinator, which gives it to the service. That finds the
card's holder, and each door at that reader decides by the model and pulses its output.
Forms and entities ask the service too. Each line uses only those above it.

    model       doors and people as plain values, their rules, and the decision
    references  how they name an entity, so that it outlasts a rename
    store       where they are kept: subentries, and the entry's state file
    doors/      the running doors and people, their outputs, contacts and entities
    service     everything that can be asked of them
    forms/      the entry's flow, and the forms of a door and of a person

- A door's *mode* says how it treats cards, and a *reason* why it opened or did not.
- An *enrolment* collects the cards that are shown while a person is being edited.
"""

from homeassistant.const import Platform

from ..base.family import Family
from .coordinator import AccessCoordinator
from .forms.door_flow import DoorFlow
from .forms.flow import AccessFlow
from .forms.person_flow import PersonFlow
from .model import DOOR, PERSON

DOORS_AND_PEOPLE = Family(
    coordinator=AccessCoordinator,
    flow=AccessFlow,
    subentry_flows={DOOR: DoorFlow, PERSON: PersonFlow},
    platforms=(
        Platform.EVENT,
        Platform.LOCK,
        Platform.SELECT,
        Platform.SENSOR,
        Platform.SWITCH,
    ),
)
