"""The options of the entry: its groups, and how long the log is kept."""

from typing import Any

from homeassistant.config_entries import OptionsFlow
from homeassistant.const import CONF_NAME, UnitOfTime
from probatio import Optional, Required

from ...base.forms.fields import number_box, pick
from ...base.forms.flow import Result, UserInput, show_form
from ...base.runtime.caller import browser_caller
from ...base.runtime.errors import Attempt
from ...links.errors import InputError
from ..model.log import LOG_DAYS
from ..model.people import Change, Group, Values
from ..references import is_lost, reference_to, resolve
from ..service import AccessService, AccessSettings
from .flow import DOORS, SCHEDULE, door_change, locks_of

_GROUP = "group"


class AccessOptionsFlow(OptionsFlow):
    """The menu `access`, and a step for each of its choices."""

    _opened = Group(id="")
    _has_warned = False

    async def async_step_access(self, user_input: UserInput = None) -> Result:
        with Attempt():
            steps = ["access_add_group", "access_log"]
            if self._service.groups:
                steps[1:1] = "access_change_group", "access_remove_group"
            return self.async_show_menu(step_id="access", menu_options=steps)
        return self.async_abort(reason="not_loaded")

    async_step_init = async_step_access

    async def async_step_access_add_group(self, user_input: UserInput = None) -> Result:
        return await self.async_step_access_group()

    async def async_step_access_change_group(
        self, user_input: UserInput = None
    ) -> Result:
        with Attempt():
            if group := self._service.groups.get((user_input or {}).get(_GROUP, "")):
                self._opened = group
                return await self.async_step_access_group()
        return self._choose_group("access_change_group")

    async def async_step_access_group(self, user_input: UserInput = None) -> Result:
        old, service = self._opened, self._service
        with Attempt() as attempt:
            if user_input is not None:
                change = self._change(user_input)
                await service.directory.async_edit_group(
                    old.id, change, browser_caller()
                )
                return self._done()
        fields = {
            Required(CONF_NAME): str,
            Optional("doors"): DOORS,
            Optional("schedule"): SCHEDULE,
        }
        values = user_input or {
            CONF_NAME: old.name or None,
            "doors": locks_of(service, old.doors),
            "schedule": resolve(self.hass, old.schedule),
        }
        return show_form(self, "access_group", fields, values, attempt.error)

    async def async_step_access_remove_group(
        self, user_input: UserInput = None
    ) -> Result:
        with Attempt():
            if user_input is not None:
                group_id = user_input[_GROUP]
                await self._service.async_remove_group(group_id, browser_caller())
                return self._done()
        return self._choose_group("access_remove_group")

    async def async_step_access_log(self, user_input: UserInput = None) -> Result:
        if user_input is not None:
            return self.async_create_entry(
                data={**self.config_entry.options, **user_input}
            )
        days = Required(
            "log_days", default=AccessSettings.of(self.config_entry).log_days
        )
        return show_form(
            self, "access_log", {days: number_box(*LOG_DAYS, 1, UnitOfTime.DAYS)}
        )

    @property
    def _service(self) -> AccessService:
        return AccessService.of(self.hass, self.config_entry)

    def _done(self) -> Result:
        return self.async_create_entry(data=self.config_entry.options)

    def _choose_group(self, step_id: str) -> Result:
        with Attempt():
            groups = sorted(self._service.groups.values(), key=lambda group: group.name)
            field = Required(_GROUP, description={"suggested_value": ""})
            choice = pick({group.id: group.name for group in groups}, clearable=True)
            return show_form(self, step_id, {field: choice})
        return self.async_abort(reason="not_loaded")

    def _change(self, typed: dict[str, Any]) -> Change:
        old, values = self._opened, Values()
        schedule = reference_to(self.hass, typed.get("schedule", "")) or None
        if is_lost(self.hass, old.schedule) and not (schedule or self._has_warned):
            self._has_warned = True
            raise InputError("schedule_was_deleted")
        if typed[CONF_NAME] != old.name:
            values["name"] = typed[CONF_NAME]
        if schedule != old.schedule:
            values["schedule"] = schedule
        return Change(values=values, doors=door_change(self._service, old.doors, typed))
