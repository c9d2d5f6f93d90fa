"""A reader's options form."""

from typing import Any

from homeassistant.config_entries import ConfigEntryState, ConfigFlowResult
from homeassistant.const import UnitOfTime
import probatio

from ...base.forms.fields import PASSWORD, choice, number_box, pick, with_defaults
from ...base.forms.flow import OptionSteps, UserInput, show_form
from ...links.errors import InputError
from ...protocols.umka200.models import Technology
from .settings import CONF_TAG_PASSWORD, Umka200Settings, parse_dev_eui


class Umka200OptionsFlow(OptionSteps[Umka200Settings]):
    """A reader's options, in one form."""

    settings_type = Umka200Settings

    async def async_step_umka200(
        self, user_input: UserInput = None
    ) -> ConfigFlowResult:
        error = None
        if user_input is not None:
            try:
                tags = sorted(set(map(parse_dev_eui, user_input["radio_tags"])))
            except InputError as err:
                error = err
            else:
                changes = user_input | {"radio_tags": tags}
                return self.save(changes, clearable=[CONF_TAG_PASSWORD])
        values = user_input or self.config_entry.options
        return show_form(self, "umka200", self._fields(), values, error)

    async_step_init = async_step_umka200

    def _fields(self) -> dict[Any, Any]:
        tags = {dev_eui: dev_eui for dev_eui in self.settings.radio_tags}
        if self.config_entry.state is ConfigEntryState.LOADED:
            heard = self.config_entry.runtime_data.radio_tags.heard
            tags |= {eui: f"{eui} ({beacon.rssi} dBm)" for eui, beacon in heard.items()}
        fields = {
            "technologies": choice(Technology, "technology", multiple=True),
            "hold_off": number_box(0.3, 60, 0.1, UnitOfTime.SECONDS),
            "register_unknown": bool,
            "radio_tags": pick(tags, multiple=True, typed=True),
            "away_after": number_box(5, 86400, unit=UnitOfTime.SECONDS),
            "reply_timeout": number_box(0.05, 3, 0.01, UnitOfTime.SECONDS),
        }
        return with_defaults(fields, vars(self.settings)) | {
            probatio.Optional(CONF_TAG_PASSWORD): PASSWORD
        }
