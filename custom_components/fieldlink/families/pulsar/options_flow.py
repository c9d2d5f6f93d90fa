"""A receiver's options: whom to follow, which readings to take, and how to poll."""

from dataclasses import asdict
from typing import Any, override

from homeassistant.config_entries import ConfigEntryState, ConfigFlowResult
from homeassistant.const import CONF_NAME, UnitOfTime
from homeassistant.helpers import device_registry as dr
import probatio

from ...base.forms.fields import TYPED_NUMBER, choice, number_box, pick, with_defaults
from ...base.forms.flow import UserInput, show_form
from ...base.runtime.text import as_text, translated
from ...const import CONF_OVERDUE_AFTER, CONF_POLL_INTERVAL, CONF_SYNC_CLOCK, FOR_EVER
from ...links.errors import FieldlinkError, InputError
from ...meters import Meter, MeterSteps, hold_meter_store
from ...protocols.pulsar.fields import Match
from ...protocols.pulsar.kinds import Sample
from . import field_form
from .field_ids import async_register_field
from .field_kind import describe_kind, with_kind
from .readings import (
    QUANTITIES,
    Field,
    channel_of,
    fields_of,
    layout_of,
    meaning_of,
    sample_of,
)
from .settings import CONF_FIELDS, CONF_TRANSMITTERS, DEFAULTS
from .sorting import RECENT_MESSAGES
from .transmitter import source_of
from .transmitter_form import TransmitterForm

_BEHAVIOUR = {
    CONF_POLL_INTERVAL: number_box(5, 86400, unit=UnitOfTime.SECONDS),
    CONF_OVERDUE_AFTER: number_box(1, 2400, unit=UnitOfTime.HOURS),
    CONF_SYNC_CLOCK: bool,
}


class PulsarOptionsFlow(MeterSteps):
    """A receiver's options.

    A reading goes from `reading` or `edit` by `match` and `field` to `preview`.
    """

    defaults = DEFAULTS
    _form: TransmitterForm
    _number: str | None = None
    _field: dict[str, Any]
    _saved: dict[str, Any]
    _samples: list[Sample]
    _matches: list[Match]

    @override
    def meters(self) -> list[Meter]:
        options = self.current
        return [
            field.meter
            for address in options[CONF_TRANSMITTERS]
            for field in fields_of(address, options)
            if field.meter
        ]

    async def async_step_pulsar(self, user_input: UserInput = None) -> ConfigFlowResult:
        offered = {
            "pulsar_follow": True,
            "pulsar_reading": self.current[CONF_TRANSMITTERS],
            "pulsar_edit": self.current[CONF_FIELDS],
            **dict.fromkeys(self.meter_menu(), True),
            "pulsar_behaviour": True,
        }
        steps = [step for step, applies in offered.items() if applies]
        return self.async_show_menu(step_id="pulsar", menu_options=steps)

    async_step_init = async_step_pulsar

    async def async_step_pulsar_behaviour(
        self, user_input: UserInput = None
    ) -> ConfigFlowResult:
        if user_input is not None:
            return self.save(user_input)
        fields = with_defaults(_BEHAVIOUR, self.current)
        return show_form(self, "pulsar_behaviour", fields)

    async def async_step_pulsar_follow(
        self, user_input: UserInput = None
    ) -> ConfigFlowResult:
        entry = self.config_entry
        error: FieldlinkError | None = None
        if user_input is not None:
            try:
                return self.save(self._form.options(user_input))
            except InputError as err:
                error = err
        elif entry.state is not ConfigEntryState.LOADED:
            return self.async_abort(reason="not_loaded")
        else:
            try:
                listing = await entry.runtime_data.async_listing()
            except FieldlinkError as err:
                listing, error = entry.runtime_data.listing or {}, err
            self._form = TransmitterForm(self.hass, listing, entry)
        fields = self._form.fields()
        return show_form(self, "pulsar_follow", fields, user_input, error)

    async def async_step_pulsar_reading(
        self, user_input: UserInput = None
    ) -> ConfigFlowResult:
        error = None
        if user_input is not None:
            kind = user_input["kind"]
            self._field = {
                CONF_NAME: translated(self.hass, f"common.reading_{kind}"),
                "transmitter": user_input["transmitter"],
                "kind": kind,
            }
            try:
                await self._async_read_samples()
                if not user_input.get("dial", "").strip():
                    return await self.async_step_pulsar_field()
                self._matches = await self.hass.async_add_executor_job(
                    field_form.matches,
                    self._samples,
                    user_input["dial"],
                    QUANTITIES[kind].unit,
                )
                return await self.async_step_pulsar_match()
            except FieldlinkError as err:
                error = err
        names = self._transmitter_names()
        fields = {
            probatio.Required("transmitter", default=next(iter(names))): pick(names),
            probatio.Required("kind", default="water"): choice(
                QUANTITIES, "meter_kind"
            ),
            probatio.Optional("dial"): TYPED_NUMBER,
        }
        return show_form(self, "pulsar_reading", fields, user_input, error)

    async def async_step_pulsar_match(
        self, user_input: UserInput = None
    ) -> ConfigFlowResult:
        if user_input is not None:
            layout, place = self._matches[int(user_input["match"])]
            message = {"body": self._samples[place].body.hex()}
            self._field |= {**asdict(layout), "message": message}
            return await self.async_step_pulsar_field()
        labels = {
            str(rank): field_form.label(self.hass, layout, self._samples[place].body)
            for rank, (layout, place) in enumerate(self._matches)
        }
        fields = {probatio.Required("match", default="0"): pick(labels)}
        return show_form(self, "pulsar_match", fields)

    async def async_step_pulsar_edit(
        self, user_input: UserInput = None
    ) -> ConfigFlowResult:
        known, error = self.current[CONF_FIELDS], None
        if user_input is not None:
            number = self._number = user_input["field"]
            if user_input["remove"]:
                kept = {key: field for key, field in known.items() if key != number}
                return self.save({CONF_FIELDS: kept})
            self._field = dict(known[number])
            try:
                await self._async_read_samples()
                await self._async_keep_kind(number)
                return await self.async_step_pulsar_field()
            except FieldlinkError as err:
                error = err
        labels = {n: f"{f[CONF_NAME]} ({f['transmitter']})" for n, f in known.items()}
        fields = {
            probatio.Required("field", default=next(iter(labels))): pick(labels),
            probatio.Required("remove", default=False): bool,
        }
        return show_form(self, "pulsar_edit", fields, user_input, error)

    async def async_step_pulsar_field(
        self, user_input: UserInput = None
    ) -> ConfigFlowResult:
        field, error = self._field, None
        if user_input is not None:
            followed = self.current[CONF_TRANSMITTERS].get(field["transmitter"], field)
            try:
                self._field = field_form.updated(
                    field, user_input, followed.get("descriptor")
                )
                return await self.async_step_pulsar_preview()
            except InputError as err:
                error = err
        return show_form(
            self,
            "pulsar_field",
            field_form.fields(field),
            user_input,
            error,
            body=field_form.dump(self._sample_body()),
            unit=QUANTITIES[field["kind"]].unit or "1",
        )

    async def async_step_pulsar_preview(
        self, user_input: UserInput = None
    ) -> ConfigFlowResult:
        others = {
            n: f for n, f in self.current[CONF_FIELDS].items() if n != self._number
        }
        self._saved, own = await self.hass.async_add_executor_job(
            with_kind, self._field, self._samples, list(others.values())
        )
        value = layout_of(self._field).value(own[-1].body) if own else None
        kind = describe_kind(self.hass, self._field, own, len(self._samples))
        if (twin := self._twin()) is not None:
            name = as_text(others[twin][CONF_NAME])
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

    async def async_step_pulsar_save(
        self, user_input: UserInput = None
    ) -> ConfigFlowResult:
        field, number, twin = self._saved, self._number, self._twin()
        if twin is not None and number is None:
            known = self.current[CONF_FIELDS][twin]
            if "descriptor" in known:
                return self.save({})
            field, number = field | {"prices": known["prices"] | field["prices"]}, twin
        try:
            saved = await async_register_field(self.hass, field, number)
        except FieldlinkError:
            return self.async_abort(reason="storage_failed")
        return self.save({CONF_FIELDS: self.current[CONF_FIELDS] | saved})

    def _twin(self) -> str | None:
        """The id under which the transmitter has this reading already."""
        address, options = self._saved["transmitter"], self.current
        followed = address in options[CONF_TRANSMITTERS]
        twins = (
            field.number
            for field in (fields_of(address, options) if followed else ())
            if meaning_of(field.options) == meaning_of(self._saved)
        )
        return next((number for number in twins if number != self._number), None)

    def _sample_body(self) -> bytes:
        body = self._field.get("message", {}).get("body")
        return bytes.fromhex(body) if body else self._samples[-1].body

    async def _async_keep_kind(self, number: str) -> None:
        """Have a field that is being changed stay with the messages that it follows."""
        address, field = self._field["transmitter"], self._field
        meter = Field.from_options(address, number, field).meter
        async with hold_meter_store(self.hass) as store:
            stored = await store.journal.async_document(source_of(address)) or {}
        anchor = stored.get("anchors", {}).get(meter and meter.series)
        message = field.get("message", {}) | {"channel": channel_of(field)}
        field["message"] = message | ({"body": anchor[1]} if anchor else {})

    def _transmitter_names(self) -> dict[str, str]:
        followed = self.current[CONF_TRANSMITTERS]
        devices = dr.async_entries_for_config_entry(
            dr.async_get(self.hass), self.config_entry.entry_id
        )
        names = {
            identifier: device.name_by_user or device.name
            for device in devices
            for _, identifier in device.identifiers
        }
        return {
            address: names.get(source_of(address)) or address for address in followed
        }

    async def _async_read_samples(self) -> None:
        async with hold_meter_store(self.hass) as store:
            notes = await store.journal.async_notes(
                source_of(self._field["transmitter"]), 0, FOR_EVER, RECENT_MESSAGES
            )
        if not notes:
            raise InputError("pulsar_no_message")
        self._samples = [sample_of(note) for note in notes]
