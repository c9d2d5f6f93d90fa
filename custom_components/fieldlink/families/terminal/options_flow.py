"""A controller's options form."""

from typing import Any

from homeassistant.config_entries import ConfigFlowResult
from homeassistant.const import UnitOfTime
import probatio

from ...base.forms.fields import PASSWORD, choice, number_box, pick, with_defaults
from ...base.forms.flow import OptionSteps, UserInput, show_form
from ...base.runtime.parsing import parse_key
from ...const import CONF_POLL_INTERVAL, CONF_SYNC_CLOCK
from ...links.errors import InputError
from ...protocols.terminal.clock import Encoding
from ...protocols.terminal.keys import HASHES
from .entities import MEASURES
from .settings import (
    ANALOG_KEYS,
    CONF_CLOCK_ENCODING,
    CONF_GSM_ON_FLAGS,
    CONF_HASH,
    CONF_PULSING,
    CONF_SECRET,
    CONF_TEMPERATURE_SCALE,
    DEFAULTS,
)

_SECRET_SIZE = 16
_FIELDS: dict[str, Any] = {
    CONF_POLL_INTERVAL: number_box(0.2, 60, 0.1, UnitOfTime.SECONDS),
    CONF_TEMPERATURE_SCALE: choice(("16", "10", "100", "2", "1"), "temperature_scale"),
    **dict.fromkeys(ANALOG_KEYS, choice(MEASURES, "analog_measures")),
    CONF_PULSING: pick({str(n): str(n) for n in range(1, 9)}, multiple=True),
    CONF_SYNC_CLOCK: bool,
    CONF_CLOCK_ENCODING: choice(("auto", *Encoding), "clock_encoding"),
    CONF_GSM_ON_FLAGS: number_box(0, 255),
    CONF_HASH: choice(HASHES, "terminal_hash"),
}


class TerminalOptionsFlow(OptionSteps):
    """A controller's options, in one form."""

    defaults = DEFAULTS

    async def async_step_terminal(
        self, user_input: UserInput = None
    ) -> ConfigFlowResult:
        error = None
        if user_input is not None:
            changed = dict(user_input)
            try:
                if secret := changed.pop(CONF_SECRET, ""):
                    changed[CONF_SECRET] = parse_key(secret, _SECRET_SIZE).hex()
            except InputError as err:
                error = err
            else:
                return self.save(changed)
        fields = with_defaults(_FIELDS, self.current)
        fields[probatio.Optional(CONF_SECRET)] = PASSWORD
        return show_form(self, "terminal", fields, user_input, error)

    async_step_init = async_step_terminal
