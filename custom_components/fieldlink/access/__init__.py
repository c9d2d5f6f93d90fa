"""Doors and people: cards open the outputs of the device families."""

from homeassistant.const import Platform

from ..base.family import Family
from .coordinator import AccessCoordinator
from .forms.door_flow import DoorFlow
from .forms.flow import AccessFlow
from .forms.person_flow import PersonFlow
from .settings import DOOR, PERSON

DOORS_AND_PEOPLE = Family(
    key=AccessFlow.family,
    coordinator=AccessCoordinator,
    flow=AccessFlow,
    options_flow=None,
    subentry_flows={DOOR: DoorFlow, PERSON: PersonFlow},
    platforms=(
        Platform.EVENT,
        Platform.LOCK,
        Platform.SELECT,
        Platform.SENSOR,
        Platform.SWITCH,
    ),
    actions=(),
)
