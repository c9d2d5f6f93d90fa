"""The dashboard's view of the meters, made of Home Assistant's own cards."""

from typing import Any

from .exhibit import Card
from .home_assistant import HomeAssistant

_PARTS = ("this_month", "last_month", "continuous_flow", "no_flow")
_MOST_METERS = 12


async def meters_view(home: HomeAssistant) -> dict[str, Any]:
    """A section for each of the first meters that have a unit, of whichever family."""
    entity_ids = {
        entity["unique_id"]: entity["entity_id"]
        for entity in await home.command("config/entity_registry/list")
        if entity["platform"] == "fieldlink"
    }
    states = {state["entity_id"]: state for state in await home.command("get_states")}
    sections = []
    for unique_id, entity_id in entity_ids.items():
        parts = [entity_ids.get(f"{unique_id}_{part}") for part in _PARTS]
        attributes = states.get(entity_id, {}).get("attributes", {})
        if any(parts) and "statistic_id" in attributes:
            cards = [
                {"type": "heading", "heading": attributes["friendly_name"]},
                _daily_bars(attributes["statistic_id"]),
                _figures([entity_id, *filter(None, parts)]),
            ]
            sections.append({"type": "grid", "cards": cards})
    return {
        "title": "Meters",
        "path": "meters",
        "type": "sections",
        "sections": sections[:_MOST_METERS],
    }


def _daily_bars(statistic_id: str) -> Card:
    return {
        "type": "statistics-graph",
        "entities": [statistic_id],
        "chart_type": "bar",
        "period": "day",
        "stat_types": ["change"],
        "days_to_show": 30,
        "hide_legend": True,
    }


def _figures(entity_ids: list[str]) -> Card:
    rows = [{"entity": each, "name": {"type": "entity"}} for each in entity_ids]
    return {"type": "entities", "entities": rows}
