"""A receiver's options: whom to follow, which readings to take, and how to poll."""

from collections.abc import Mapping
from itertools import chain
from typing import Any, override

from homeassistant.config_entries import ConfigEntryState
from homeassistant.const import UnitOfTime
from homeassistant.helpers import device_registry as dr
from probatio import Optional, Required

from ...base.forms.fields import TYPED_NUMBER, choice, number_box, pick
from ...base.forms.flow import Result, UserInput, show_form
from ...base.runtime.caller import browser_caller
from ...base.runtime.errors import Attempt
from ...base.runtime.text import as_text, translated
from ...const import CONF_OVERDUE_AFTER, CONF_SYNC_CLOCK
from ...links.errors import FieldlinkError, InputError
from ...meters import Editor, Meter, MeterSettings, MeterSteps, PriceChange, PriceFields
from ...protocols.pulsar.fields import Match
from ...protocols.pulsar.kinds import Sample
from ...protocols.pulsar.records import Listed
from ..pulsar_line import poll_field
from . import field_form
from .definitions import (
    async_load_field,
    async_samples,
    async_save_field,
    following,
    twin_of,
)
from .field_kind import describe_kind, with_kind
from .readings import QUANTITIES, all_fields, layout_of, owner_of
from .settings import CONF_FIELDS, CONF_TRANSMITTERS, FieldSettings, PulsarSettings

_BEHAVIOUR = {
    CONF_OVERDUE_AFTER: number_box(1, 2400, unit=UnitOfTime.HOURS),
    CONF_SYNC_CLOCK: bool,
}


class PulsarOptionsFlow(MeterSteps[PulsarSettings]):
    """A receiver's options.

    A reading goes from `reading` or `edit` by `match` and `field` to `preview`.
    """

    settings_type = PulsarSettings
    _listing: Mapping[int, Listed]
    _number: str | None = None
    _field: FieldSettings
    _prices: PriceFields
    _price_change: PriceChange
    _typed: Mapping[str, Any] = {}
    _saved: FieldSettings
    _samples: list[Sample]
    _matches: list[Match]

    @override
    def meters(self) -> list[Meter]:
        fields = all_fields(self.settings).values()
        return [field.meter for field in chain(*fields) if field.meter]

    async def async_step_pulsar(self, user_input: UserInput = None) -> Result:
        offered = {
            "pulsar_follow": True,
            "pulsar_reading": self.settings.transmitters,
            "pulsar_edit": self.settings.fields,
            **dict.fromkeys(self.meter_menu(), True),
            "pulsar_behaviour": True,
        }
        steps = [step for step, applies in offered.items() if applies]
        return self.async_show_menu(step_id="pulsar", menu_options=steps)

    async_step_init = async_step_pulsar

    async def async_step_pulsar_behaviour(self, user_input: UserInput = None) -> Result:
        return self.edit(
            "pulsar_behaviour",
            poll_field(self.config_entry.data) | _BEHAVIOUR,
            user_input,
        )

    async def async_step_pulsar_follow(self, user_input: UserInput = None) -> Result:
        entry = self.config_entry
        error: FieldlinkError | None = None
        if user_input is not None:
            try:
                chosen = user_input[CONF_TRANSMITTERS]
                moved = entry.runtime_data.feeds.successors
                return self.save(
                    following(self.hass, entry, self._listing, chosen, moved)
                )
            except InputError as err:
                error = err
        elif entry.state is not ConfigEntryState.LOADED:
            return self.async_abort(reason="not_loaded")
        else:
            try:
                self._listing = await entry.runtime_data.async_listing()
            except FieldlinkError as err:
                self._listing, error = entry.runtime_data.listing or {}, err
        fields = field_form.transmitter_field(
            self.hass, self._listing, self.settings.transmitters
        )
        return show_form(self, "pulsar_follow", fields, user_input, error)

    async def async_step_pulsar_reading(self, user_input: UserInput = None) -> Result:
        with Attempt() as attempt:
            if user_input is not None:
                address, kind = user_input["transmitter"], user_input["kind"]
                self._field = field_form.blank_field(self.hass, address, kind)
                self._prices = PriceFields(self.hass, MeterSettings())
                self._samples = await async_samples(self.hass, address)
                if not user_input.get("dial", "").strip():
                    return await self.async_step_pulsar_field()
                dial, unit = user_input["dial"], QUANTITIES[kind].unit
                self._matches = await self.hass.async_add_executor_job(
                    field_form.matches, self._samples, dial, unit
                )
                return await self.async_step_pulsar_match()
        names = self._transmitter_names()
        fields = {
            Required("transmitter", default=next(iter(names))): pick(names),
            Required("kind", default="water"): choice(QUANTITIES, "meter_kind"),
            Optional("dial"): TYPED_NUMBER,
        }
        return show_form(self, "pulsar_reading", fields, user_input, attempt.error)

    async def async_step_pulsar_match(self, user_input: UserInput = None) -> Result:
        if user_input is not None:
            layout, place = self._matches[int(user_input["match"])]
            self._field = field_form.with_layout(self._field, layout)
            self._field["message"] = {"body": self._samples[place].body.hex()}
            return await self.async_step_pulsar_field()
        labels = {
            str(rank): field_form.label(self.hass, layout, self._samples[place].body)
            for rank, (layout, place) in enumerate(self._matches)
        }
        fields = {Required("match", default="0"): pick(labels)}
        return show_form(self, "pulsar_match", fields)

    async def async_step_pulsar_edit(self, user_input: UserInput = None) -> Result:
        known, hass, entry = self.settings.fields, self.hass, self.config_entry
        with Attempt() as attempt:
            if user_input is not None:
                number = self._number = user_input["field"]
                if user_input["remove"]:
                    kept = {key: field for key, field in known.items() if key != number}
                    return self.save({CONF_FIELDS: kept})
                self._field, prices = await async_load_field(hass, entry, number)
                self._prices = PriceFields(hass, prices)
                self._samples = await async_samples(hass, self._field["transmitter"])
                return await self.async_step_pulsar_field()
        labels = {n: f"{f['name']} ({f['transmitter']})" for n, f in known.items()}
        fields = {
            Required("field", default=next(iter(labels))): pick(labels),
            Required("remove", default=False): bool,
        }
        return show_form(self, "pulsar_edit", fields, user_input, attempt.error)

    async def async_step_pulsar_field(self, user_input: UserInput = None) -> Result:
        field, unit = self._field, QUANTITIES[self._field["kind"]].unit
        with Attempt() as attempt:
            if user_input is not None:
                followed = self.settings.transmitters.get(field["transmitter"], field)
                new = field_form.updated(field, user_input, followed.get("descriptor"))
                self._price_change = self._prices.parse_checked(user_input, unit)
                self._field, self._typed = new, user_input
                return await self.async_step_pulsar_preview()
        return show_form(
            self,
            "pulsar_field",
            field_form.fields(field, self._prices),
            user_input or self._typed,
            attempt.error,
            body=field_form.dump(self._sample_body()),
            unit=unit or "1",
        )

    async def async_step_pulsar_preview(self, user_input: UserInput = None) -> Result:
        others = {n: f for n, f in self.settings.fields.items() if n != self._number}
        self._saved, own = await self.hass.async_add_executor_job(
            with_kind, self._field, self._samples, list(others.values())
        )
        value = layout_of(self._field).value(own[-1].body) if own else None
        kind = describe_kind(self.hass, self._field, own, len(self._samples))
        if (twin := twin_of(self.settings, self._saved, self._number)) is not None:
            name = as_text(others[twin]["name"])
            kind += " " + translated(self.hass, "common.kind_known", name=name)
        unit = QUANTITIES[self._field["kind"]].unit or ""
        shown = translated(self.hass, "common.no_value")
        return self.async_show_menu(
            step_id="pulsar_preview",
            menu_options=["pulsar_save", "pulsar_field"],
            description_placeholders={
                "value": shown if value is None else f"{value:.12g} {unit}".strip(),
                "kind": kind,
            },
        )

    async def async_step_pulsar_save(self, user_input: UserInput = None) -> Result:
        entry, field = (
            self.config_entry,
            (self._saved, self._price_change, self._number),
        )
        by = Editor(browser_caller().user or "")
        try:
            return self.save(await async_save_field(self.hass, entry, *field, by))
        except FieldlinkError:
            return self.async_abort(reason="storage_failed")

    def _sample_body(self) -> bytes:
        body = self._field.get("message", {}).get("body")
        return bytes.fromhex(body) if body else self._samples[-1].body

    def _transmitter_names(self) -> dict[str, str]:
        followed = self.settings.transmitters
        devices = dr.async_entries_for_config_entry(
            dr.async_get(self.hass), self.config_entry.entry_id
        )
        names = {
            identifier: device.name_by_user or device.name
            for device in devices
            for _, identifier in device.identifiers
        }
        return {each: names.get(owner_of(each)) or each for each in followed}
