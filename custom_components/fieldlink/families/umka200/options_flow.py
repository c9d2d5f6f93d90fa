"""A reader's options form."""

from typing import Any

from homeassistant.config_entries import ConfigEntryState, ConfigFlowResult
from homeassistant.const import UnitOfTime
import probatio

from ...base.forms.fields import PASSWORD, choice, number_box, pick, with_defaults
from ...base.forms.flow import OptionSteps, UserInput, show_form
from ...links.errors import InputError
from ...protocols.umka200.models import Technology
from .settings import (
    CONF_AWAY_AFTER,
    CONF_HOLD_OFF,
    CONF_RADIO_TAGS,
    CONF_REGISTER_UNKNOWN,
    CONF_REPLY_TIMEOUT,
    CONF_TAG_PASSWORD,
    CONF_TECHNOLOGIES,
    DEFAULTS,
    parse_dev_eui,
)


class Umka200OptionsFlow(OptionSteps):
    """A reader's options, in one form."""

    defaults = DEFAULTS

    async def async_step_umka200(
        self, user_input: UserInput = None
    ) -> ConfigFlowResult:
        error = None
        if user_input is not None:
            try:
                tags = sorted(set(map(parse_dev_eui, user_input[CONF_RADIO_TAGS])))
            except InputError as err:
                error = err
            else:
                changes = user_input | {CONF_RADIO_TAGS: tags}
                return self.save(changes, clearable=[CONF_TAG_PASSWORD])
        values = user_input or self.config_entry.options
        return show_form(self, "umka200", self._fields(), values, error)

    async_step_init = async_step_umka200

    def _fields(self) -> dict[Any, Any]:
        options = self.current
        tags = {dev_eui: dev_eui for dev_eui in options[CONF_RADIO_TAGS]}
        if self.config_entry.state is ConfigEntryState.LOADED:
            heard = self.config_entry.runtime_data.radio_tags.heard
            tags |= {eui: f"{eui} ({beacon.rssi} dBm)" for eui, beacon in heard.items()}
        fields = {
            CONF_TECHNOLOGIES: choice(Technology, "technology", multiple=True),
            CONF_HOLD_OFF: number_box(0.3, 60, 0.1, UnitOfTime.SECONDS),
            CONF_REGISTER_UNKNOWN: bool,
            CONF_RADIO_TAGS: pick(tags, multiple=True, typed=True),
            CONF_AWAY_AFTER: number_box(5, 86400, unit=UnitOfTime.SECONDS),
            CONF_REPLY_TIMEOUT: number_box(0.05, 3, 0.01, UnitOfTime.SECONDS),
        }
        return with_defaults(fields, options) | {
            probatio.Optional(CONF_TAG_PASSWORD): PASSWORD
        }
