"""What a family shows in the demo."""

from abc import ABC, abstractmethod
from collections.abc import Awaitable, Callable
from contextlib import AsyncExitStack
from typing import Any

from .home_assistant import HomeAssistant

type Card = dict[str, Any]
type Control = Callable[[], Awaitable[object]]


class Exhibit(ABC):
    """A family's simulated devices, its entry, and its part of the dashboard."""

    title: str

    def __init__(self) -> None:
        self.controls: dict[str, Control] = {}

    @abstractmethod
    async def set_up(self, home: HomeAssistant, stack: AsyncExitStack) -> list[Card]:
        """Start the simulators and add them through the config flow."""

    @abstractmethod
    async def live(self) -> None:
        """Keep the devices lively, for ever."""

    def button(self, name: str, icon: str, control: Control) -> Card:
        """A dashboard button that acts on a simulator."""
        self.controls[name] = control
        press = {"perform_action": "rest_command.simulate", "data": {"control": name}}
        return {
            "type": "button",
            "name": name,
            "icon": icon,
            "tap_action": {"action": "perform-action", **press},
            "grid_options": {"columns": 4, "rows": 2},
        }


def tiles(*entity_ids: str) -> list[Card]:
    """A tile for each entity, without its device's name."""
    return [
        {"type": "tile", "entity": entity_id, "name": {"type": "entity"}}
        for entity_id in entity_ids
    ]
