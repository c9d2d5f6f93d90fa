"""The list of all that was entered for a meter, in which any of it can be undone."""

from collections.abc import Collection, Iterable, Mapping
from typing import Any, NamedTuple

from homeassistant.core import HomeAssistant
from probatio import Optional

from ...base.forms.fields import pick
from ...base.runtime.text import translated
from ..editing import Correction
from ..model.changes import undoable
from ..model.configured import ConfiguredMeter
from ..model.entries import Detail
from ..roster import Roster
from .labels import correction_label, entry_label, signed

_ENTRIES_LISTED = 200


class Review(NamedTuple):
    """The ids that were unticked, and those that were ticked again."""

    withdrawn: Collection[int]
    restored: Collection[int]


class HistoryForm:
    """A meter's entries as the form was opened. Only a changed tick counts."""

    def __init__(
        self,
        hass: HomeAssistant,
        roster: Roster,
        configured: ConfiguredMeter,
        corrections: Iterable[Correction],
    ) -> None:
        self.configured = configured
        entries, unit = (
            undoable(configured.settings)[-_ENTRIES_LISTED:],
            configured.quantity.unit,
        )
        names = {
            each.value: roster.heading(sensor, None).name
            for each in entries
            if isinstance(each, Detail) and each.name == "parent"
            if (sensor := roster.sensor(each.value))
        }
        holding = {e.id: e for era in configured.settings.eras for e in era.entries}
        listed: list[tuple[str, str, Any]] = []
        for entry in entries:
            label = entry_label(hass, holding.get(entry.id, entry), unit, names)
            if not (entry.withdrawn or entry.id in holding):
                label = translated(hass, "common.entry_resting", entry=label)
            listed.append((f"entry_{entry.id}", label, entry))
        for each in corrections:
            amount = f"{round(each.amount, 6):.12g} {unit or ''}".strip()
            label = correction_label(hass, each.start, each.stop, amount)
            listed.append((f"correction_{each.id}", label, each))
        listed.sort(key=lambda item: item[2].entered.at)
        self._labels = {
            key: signed(hass, label, each.entered, each.withdrawn)
            for key, label, each in reversed(listed)
        }
        self._ticked = {key for key, _, each in listed if not each.withdrawn}

    def fields(self) -> dict[Any, Any]:
        ticked = [key for key in self._labels if key in self._ticked]
        choices = pick(self._labels, multiple=True, is_list=True)
        return (
            {Optional("kept_entries", default=ticked): choices} if self._labels else {}
        )

    def parse(self, typed: Mapping[str, Any], sort: str) -> Review:
        """What has changed of the entries, or of the corrections."""
        ticked = set(typed.get("kept_entries", ()))
        withdrawn, restored = (
            {int(key.rpartition("_")[2]) for key in keys if key.startswith(sort)}
            for keys in (self._ticked - ticked, ticked - self._ticked)
        )
        return Review(withdrawn, restored)
