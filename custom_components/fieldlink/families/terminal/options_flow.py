"""A controller's options form."""

from typing import Any

from homeassistant.config_entries import ConfigFlowResult
from homeassistant.const import UnitOfTime
import probatio

from ...base.forms.fields import PASSWORD, choice, number_box, pick, with_defaults
from ...base.forms.flow import OptionSteps, UserInput, show_form
from ...base.runtime.parsing import parse_key
from ...links.errors import InputError
from ...protocols.terminal.clock import Encoding
from ...protocols.terminal.keys import HASHES
from ...protocols.terminal.models import MAINS
from .entities import MEASURES
from .settings import CONF_SECRET, TerminalSettings

_SECRET_SIZE = 16
_FIELDS: dict[str, Any] = {
    "poll_interval": number_box(0.2, 60, 0.1, UnitOfTime.SECONDS),
    "temperature_scale": choice(("16", "10", "100", "2", "1"), "temperature_scale"),
    **{f"analog_{n}": choice(MEASURES, "analog_measures") for n in range(1, MAINS)},
    "pulsing_transistors": pick({str(n): str(n) for n in range(1, 9)}, multiple=True),
    "sync_clock": bool,
    "clock_encoding": choice(("auto", *Encoding), "clock_encoding"),
    "gsm_on_flags": number_box(0, 255),
    "hash": choice(HASHES, "terminal_hash"),
}


class TerminalOptionsFlow(OptionSteps[TerminalSettings]):
    """A controller's options, in one form."""

    settings_type = TerminalSettings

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
        fields = with_defaults(_FIELDS, vars(self.settings))
        fields[probatio.Optional(CONF_SECRET)] = PASSWORD
        return show_form(self, "terminal", fields, user_input, error)

    async_step_init = async_step_terminal
