"""All that was entered for a meter and can be undone, in the user's words."""

from collections.abc import Iterable
from typing import Literal, NamedTuple

from homeassistant.core import HomeAssistant

from ...base.runtime.text import translated
from ..figures.corrections import Correction
from ..model.changes import undoable
from ..model.configured import ConfiguredMeter
from ..model.entries import TYPE_NAMES, Detail, Signature
from ..roster import Roster
from .labels import correction_label, entry_label

_ENTRIES_LISTED = 200


class HistoryItem(NamedTuple):
    """An entry or a correction. Each sort counts its own ids."""

    sort: Literal["entry", "correction"]
    id: int
    type: str
    label: str
    entered: Signature
    withdrawn: Signature | None


def history_of(
    hass: HomeAssistant,
    roster: Roster,
    configured: ConfiguredMeter,
    corrections: Iterable[Correction],
) -> list[HistoryItem]:
    """The latest items, newest first."""
    entries = undoable(configured.settings)[-_ENTRIES_LISTED:]
    unit, items = configured.quantity.unit, []
    names = {
        each.value: roster.heading(sensor, None).name
        for each in entries
        if isinstance(each, Detail) and each.name == "parent"
        if (sensor := roster.sensor(each.value))
    }
    holding = {e.id: e for era in configured.settings.eras for e in era.entries}
    for entry in entries:
        label = entry_label(hass, holding.get(entry.id, entry), unit, names)
        if not (entry.withdrawn or entry.id in holding):
            label = translated(hass, "common.entry_resting", entry=label)
        kind, signatures = TYPE_NAMES[type(entry)], (entry.entered, entry.withdrawn)
        items.append(HistoryItem("entry", entry.id, kind, label, *signatures))
    for each in corrections:
        amount = f"{round(each.amount, 6):.12g} {unit or ''}".strip()
        label = correction_label(hass, each.start, each.stop, amount)
        signatures = each.entered, each.withdrawn
        items.append(
            HistoryItem("correction", each.id, "correction", label, *signatures)
        )
    return sorted(items, key=lambda item: item.entered.at)[::-1]
