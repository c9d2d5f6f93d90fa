"""Locks and frees an output that has lost its door, whenever it can be reached."""

from collections.abc import Mapping

from homeassistant.core import HomeAssistant
from homeassistant.helpers import entity_registry as er

from ...base.entities.shielding import shield, unshield
from ...base.runtime.state_file import StateFile
from ...base.runtime.supervisor import part
from .output import find_output

_OUTPUTS = "outputs"
"""In the state file: whether each output that may be released is inverted."""
_OLD_LIST = "off_due"
"""Where release 0.2.0 stored the outputs that were still to be locked."""


@part
class OutputList:
    """Remembers the doors' outputs, so that none stays released when its door goes."""

    _hass: HomeAssistant
    _state: StateFile

    def __post_init__(self) -> None:
        data = self._state.data
        self._outputs: dict[str, bool] = dict.fromkeys(data.get(_OLD_LIST, ()), False)
        self._outputs |= data.get(_OUTPUTS, {})

    def follow(self, owned: Mapping[str, bool]) -> None:
        """Take the outputs that doors have now, and whether each is inverted."""
        hass, outputs = self._hass, {**self._outputs, **owned}
        for reference in owned:
            shield(hass, reference)
        for reference in outputs.keys() - owned.keys():
            unshield(hass, reference)
            if output := find_output(hass, reference):
                output.driver.owner = None
                if not output.driver.is_interlocked:
                    output.driver.end_at(outputs[reference], 0)
                    output.driver.store_debt()
            if output or er.async_get(hass).async_get(reference) is None:
                del outputs[reference]
        if outputs != self._outputs or _OLD_LIST in self._state.data:
            self._outputs = outputs
            self._state.update_soon({_OUTPUTS: outputs, _OLD_LIST: None})
