"""The list of all that was entered for a meter, in which any of it can be undone."""

from collections.abc import Collection, Iterable, Mapping
from typing import Any, NamedTuple

from homeassistant.core import HomeAssistant
from probatio import Optional

from ...base.forms.fields import pick
from ..editing import Correction
from ..model.configured import ConfiguredMeter
from ..roster import Roster
from ..views.history import history_of
from ..views.labels import signed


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
        items = history_of(hass, roster, configured, corrections)
        by_key = {f"{item.sort}_{item.id}": item for item in items}
        self._labels = {
            key: signed(hass, item.label, item.entered, item.withdrawn)
            for key, item in by_key.items()
        }
        self._ticked = {key for key, item in by_key.items() if not item.withdrawn}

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
