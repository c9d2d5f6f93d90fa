"""The option steps of every family that has meters."""

from abc import abstractmethod
from collections.abc import Awaitable, Callable
from functools import partial, partialmethod
import time
from typing import Any, ClassVar

from homeassistant.helpers import selector
from homeassistant.util import dt as dt_util
from probatio import Optional, Required

from ...base.entry.settings import EntrySettings
from ...base.forms.fields import TYPED_NUMBER, choice, pick
from ...base.forms.flow import OptionSteps, Result, UserInput, show_form
from ...base.runtime.errors import Attempt
from ...base.runtime.text import as_text
from ...links.errors import FieldlinkError
from ..model.configured import ConfiguredMeter
from ..model.meter import KINDS, Meter
from ..model.typed import parse_amount, parse_exchange, parse_field
from ..service import MeterService, hold_meters
from .meter_form import local_text, parse_change, settings_fields, typed_moment

_AS_STORED = "stored"
_MOMENT = selector.DateTimeSelector()

type MeterChoices = dict[str, ConfiguredMeter]
type Page = Callable[[Any, MeterService, MeterChoices, UserInput], Awaitable[Result]]


class MeterSteps[S: EntrySettings](OptionSteps[S]):
    """Sets up, replaces and corrects meters. A family lists them in `meters`."""

    choose_step: ClassVar[str] = "meter_choose"
    settings_step: ClassVar[str] = "meter_settings"
    _chosen: str
    _kind: str

    @abstractmethod
    def meters(self) -> list[Meter]:
        """The entry's meters that count something."""

    def meter_menu(self) -> list[str]:
        """The steps for the family's menu."""
        steps = [self.choose_step, "meter_replace", "meter_correct"]
        return steps if self.meters() else []

    async def _async_run(self, page: Page, typed: UserInput = None) -> Result:
        if not (meters := self.meters()):
            return self.async_abort(reason="not_loaded")
        # A meter goes by its number if each has its own.
        is_numbered = len({meter.number for meter in meters} - {None}) == len(meters)
        try:
            async with hold_meters(self.hass, self.config_entry) as service:
                choices = {
                    str(m.number) if is_numbered else m.key: service.configured(m)
                    for m in meters
                }
                return await page(self, service, choices, typed)
        except FieldlinkError:
            return self.async_abort(reason="storage_failed")

    async def _async_choose(
        self, service: MeterService, choices: MeterChoices, typed: UserInput
    ) -> Result:
        if typed is not None:
            self._chosen, self._kind = typed["input"], typed.get("kind", _AS_STORED)
            configured = choices[self._chosen]
            if configured.meter.kind or self._kind == _AS_STORED:
                is_known = configured.meter.kind or configured.settings.revision
                self._kind = configured.kind if is_known else "water"
            return await self._async_settings(service, choices, None)
        fields = _which_meter(choices)
        if not all(configured.meter.kind for configured in choices.values()):
            # The form cannot follow the choice of an input, so "as stored" stands in.
            kinds = list(KINDS)
            if any(configured.settings.revision for configured in choices.values()):
                kinds.insert(0, _AS_STORED)
            key = Required("kind", default=kinds[0])
            fields[key] = choice(kinds, "meter_kind")
        return show_form(self, self.choose_step, fields)

    async def _async_settings(
        self, service: MeterService, choices: MeterChoices, typed: UserInput
    ) -> Result:
        configured = choices[self._chosen]
        with Attempt() as attempt:
            if typed is not None:
                change = parse_change(configured, self._kind, typed)
                await service.async_change(self.config_entry, configured.meter, change)
                return self.save({})
        return show_form(
            self,
            self.settings_step,
            settings_fields(configured, self._kind),
            typed,
            attempt.error,
            number=configured.meter.input_name,
            meter=as_text(configured.name),
            unit=KINDS[self._kind].unit or "1",
        )

    async def _async_replace(
        self, service: MeterService, choices: MeterChoices, typed: UserInput
    ) -> Result:
        with Attempt() as attempt:
            if typed is not None:
                configured, at = choices[typed["input"]], typed_moment(typed, "at")
                exchange = parse_exchange(typed, configured)
                await service.async_replace(
                    self.config_entry, configured.meter, at, exchange
                )
                return self.save({})
        fields = _which_meter(choices) | {
            Required("at", default=local_text(time.time())): _MOMENT,
            Required("first_reading", default="0"): TYPED_NUMBER,
            Optional("final_reading"): TYPED_NUMBER,
            Optional("weight"): TYPED_NUMBER,
        }
        return show_form(self, "meter_replace", fields, typed, attempt.error)

    async def _async_correct(
        self, service: MeterService, choices: MeterChoices, typed: UserInput
    ) -> Result:
        with Attempt() as attempt:
            if typed is not None:
                configured = choices[typed["input"]]
                amount_of = partial(parse_amount, unit=configured.quantity.unit)
                await service.async_correct(
                    configured.meter,
                    typed_moment(typed, "start"),
                    typed_moment(typed, "end"),
                    parse_field(typed, "amount", amount_of),
                )
                return self.save({})
        midnight = local_text(dt_util.start_of_local_day().timestamp())
        fields = _which_meter(choices) | {
            Required("start", default=midnight): _MOMENT,
            Required("end", default=local_text(time.time())): _MOMENT,
            Optional("amount"): TYPED_NUMBER,
        }
        made = [
            f"- {as_text(configured.name)}: {local_text(span.start)} –"
            f" {local_text(span.stop)}, {round(span.amount, 6):.12g}"
            for configured in choices.values()
            for span in await service.async_corrections(configured.meter)
        ]
        listed = "\n".join(made) or "—"
        return show_form(
            self, "meter_correct", fields, typed, attempt.error, corrections=listed
        )

    async_step_meter_choose = partialmethod(_async_run, _async_choose)
    async_step_meter_settings = partialmethod(_async_run, _async_settings)
    async_step_meter_replace = partialmethod(_async_run, _async_replace)
    async_step_meter_correct = partialmethod(_async_run, _async_correct)


def _which_meter(choices: MeterChoices) -> dict[Any, Any]:
    labels = {}
    for key, configured in choices.items():
        numbered = f"{configured.meter.input_name}: {configured.label}"
        labels[key] = numbered if key.isdecimal() else configured.name
    return {Required("input", default=next(iter(labels))): pick(labels)}
