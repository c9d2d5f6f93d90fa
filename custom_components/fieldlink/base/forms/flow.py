"""The parts of a config flow that families have in common."""

from abc import ABC, abstractmethod
import asyncio
from collections.abc import AsyncIterator, Awaitable, Callable, Collection, Mapping
from contextlib import (
    AbstractAsyncContextManager,
    AsyncExitStack,
    asynccontextmanager,
    nullcontext,
)
from functools import partial
from typing import Any, ClassVar

from homeassistant.components import usb
from homeassistant.config_entries import (
    SOURCE_REAUTH,
    SOURCE_RECONFIGURE,
    ConfigEntry,
    ConfigFlow,
    ConfigFlowResult,
    OptionsFlowWithReload,
)
from homeassistant.const import CONF_ADDRESS, CONF_DEVICE
from homeassistant.data_entry_flow import FlowHandler, FlowResult
from homeassistant.helpers import selector, translation
import probatio

from ...const import CONF_FAMILY, CONF_KEY, DOMAIN
from ...links.errors import FieldlinkError, InputError
from ...links.pool import LineUse
from ...links.station import Station
from ..entry.lines import async_entries_on_line, async_line_data, line_pool, line_use
from ..entry.replacement import async_replace_device, entry_stopped
from ..entry.settings import (
    EntrySettings,
    data_for_new_entry,
    entry_of,
    serial_number_of,
)
from ..runtime.text import as_text
from .fields import field_at_fault, pick, with_defaults

type Result = ConfigFlowResult
type UserInput = dict[str, Any] | None
type Step = Callable[[Any, Any], Awaitable[Result]]

# A dialog that was abandoned must not hold a port for good.
_KEEP_LINK = 120.0


def show_form[R: FlowResult[Any, Any]](
    flow: FlowHandler[Any, R, Any],
    step_id: str,
    fields: Mapping[Any, Any],
    values: Mapping[str, Any] | None = None,
    error: FieldlinkError | None = None,
    **placeholders: str,
) -> R:
    """Show a form that keeps what was typed, with the error if there is one."""
    # The browser matches a list's options as text.
    lists = {key for key in fields if isinstance(fields[key], selector.SelectSelector)}
    values = {
        key: str(value) if key in lists and isinstance(value, int) else value
        for key, value in {**(values or {}), **(error.offer if error else {})}.items()
    }
    errors = None
    if error:
        named = error.field if error.field in fields else None
        errors = {named or field_at_fault(error.key, fields, values): error.key}
    return flow.async_show_form(
        step_id=step_id,
        data_schema=flow.add_suggested_values_to_schema(
            probatio.Schema(dict(fields)), values
        ),
        errors=errors,
        description_placeholders=placeholders | (error.placeholders if error else {}),
    )


class OptionSteps[S: EntrySettings](OptionsFlowWithReload):
    """One family's options. `init` leads to the step whose id is the family's key."""

    settings_type: type[S]

    @property
    def settings(self) -> S:
        return self.settings_type.of(self.config_entry)

    def save(
        self, changes: Mapping[str, Any], *, clearable: Collection[str] = ()
    ) -> Result:
        """Store the options. A `clearable` one that was left empty is removed."""
        cleared = {key for key in clearable if not changes.get(key)}
        stored = self.config_entry.options
        options = {k: v for k, v in {**stored, **changes}.items() if k not in cleared}
        # Storing the defaults would reload the entry, although nothing has changed.
        defaults = vars(self.settings_type.from_stored(self.config_entry.data))
        is_same = {**defaults, **options} == {**defaults, **stored}
        return self.async_create_entry(data=stored if is_same else options)

    def edit(self, step_id: str, fields: dict[str, Any], typed: UserInput) -> Result:
        """A step whose fields are options as they are stored."""
        if typed is not None:
            return self.save(typed)
        return show_form(self, step_id, with_defaults(fields, vars(self.settings)))


class FlowSteps(ABC):
    """One family's steps of the config flow."""

    family: ClassVar[str]
    steps: ClassVar[Mapping[str, Step]] = {}
    """By step id, besides `async_start`. Each id starts with the family's key."""
    reauth_step: ClassVar[str]
    discovery_step: ClassVar[str]
    special_schemes: ClassVar[tuple[str, ...]] = ()
    """Which of the links that are no byte streams this family can use."""

    def __init__(self, flow: ConfigFlow, sharing: Collection[str]) -> None:
        """Take the flow, and the keys of the families that can share a line."""
        self.flow = flow
        self.hass = flow.hass
        self._sharing = sharing
        self._replace: Callable[[], Awaitable[None]] | None = None
        self._keeping: asyncio.Task[None] | None = None
        self.entry: ConfigEntry | None = None
        """The entry that is being changed, if this flow is not adding one."""
        if flow.source in (SOURCE_RECONFIGURE, SOURCE_REAUTH):
            entry_id = flow.context["entry_id"]
            self.entry = self.hass.config_entries.async_get_known_entry(entry_id)

    @abstractmethod
    async def async_start(self, user_input: UserInput = None) -> Result:
        """The step whose id is the family's key. It also serves to reconfigure."""

    def form(
        self,
        fields: Mapping[Any, Any],
        user_input: UserInput,
        error: FieldlinkError | None = None,
    ) -> Result:
        return show_form(self.flow, self.family, fields, self._shown(user_input), error)

    def progress(self, step_id: str, task: asyncio.Task[Any], then: str) -> Result:
        """Show a progress step until the task is done."""
        if task.done():
            return self.flow.async_show_progress_done(next_step_id=then)
        return self.flow.async_show_progress(
            step_id=step_id, progress_action=step_id, progress_task=task
        )

    async def async_line_form(
        self,
        fields: Mapping[Any, Any],
        user_input: UserInput,
        error: FieldlinkError | None = None,
        *,
        other_ports: Mapping[str, str] | None = None,
    ) -> Result:
        """The first form, with the port ahead of the family's own fields."""
        # Later steps need our strings, which nobody loads before the first entry.
        await translation.async_load_integrations(self.hass, {self.flow.handler})
        ports = {
            port.device: f"{port.description} ({port.device})"
            if port.description
            else port.device
            for port in await usb.async_scan_serial_ports(self.hass)
        }
        shown = self._shown(user_input).get(CONF_DEVICE)
        key = probatio.Required(CONF_DEVICE)
        port_field: Any = selector.SerialPortSelector()
        # Core's picker lists no HID, and shows a typed gateway as an unknown item.
        if other_ports is not None or shown not in (None, *ports):
            port_field = pick({**(other_ports or {}), **ports}, typed=True)
            # The browser would choose the first port, whatever is connected to it.
            key.description = {"suggested_value": ""}
        fields = {key: port_field, **fields}
        return self.form(fields, user_input, error)

    async def async_line_data(self, typed: Mapping[str, Any]) -> dict[str, Any]:
        """Entry data with the port in its stable spelling, if the line can take it."""
        data, special = {**typed, CONF_FAMILY: self.family}, self.special_schemes
        return await async_line_data(
            self.hass, data, self._sharing, self.entry, special
        )

    def line_use(self, data: Mapping[str, Any]) -> LineUse:
        return line_use(data, data[CONF_FAMILY] in self._sharing)

    async def async_neighbours(self, data: Mapping[str, Any]) -> list[ConfigEntry]:
        endpoint = self.line_use(data).endpoint
        return await async_entries_on_line(self.hass, endpoint, self.entry)

    def entry_unloaded(self, in_the_way: bool) -> AbstractAsyncContextManager[None]:
        """Unload the entry being changed, while other settings are tried."""
        if in_the_way and self.entry:
            return entry_stopped(self.hass, self.entry)
        return nullcontext()

    @asynccontextmanager
    async def own_line_released(self, data: Mapping[str, Any]) -> AsyncIterator[None]:
        endpoint = self.line_use(data).endpoint
        same_line = self.entry is not None and await endpoint.leads_to(
            self.line_use(self.entry.data).endpoint
        )
        async with self.entry_unloaded(same_line):
            yield

    async def async_try_line[T](
        self,
        data: Mapping[str, Any],
        timeout: float,
        identify: Callable[[Station], Awaitable[T]],
    ) -> T:
        """Talk to a device on a line that others may be using.

        If that works, the line stays open for the entry to take over.
        """
        pool = line_pool(self.hass)
        async with pool.hold(self.line_use(data)) as line:
            station = Station(line, timeout, self.family, data.get(CONF_ADDRESS, ""))

            async def greet() -> T:
                station.start_over()
                return await identify(station)

            if line.connection.endpoint.is_remote:
                line.connection.retry_now()
            found = await line.connection.first_contact(greet)
            await self.async_keep(pool.keep_open(line))
            return found

    async def async_keep(self, link: AbstractAsyncContextManager[object]) -> None:
        """Hold on to a working link until the flow ends."""
        stack = AsyncExitStack()
        await stack.enter_async_context(link)

        async def keep() -> None:
            async with stack:
                await asyncio.sleep(_KEEP_LINK)

        self.release()
        self._keeping = self.hass.async_create_background_task(keep(), f"{DOMAIN} flow")

    def release(self) -> None:
        """Let go of the link that was kept."""
        if self._keeping is not None:
            self._keeping.cancel()
            self._keeping = None

    async def async_finish(
        self,
        identity: str | None,
        title: str,
        data: Mapping[str, Any],
        options: Mapping[str, Any] | None = None,
    ) -> Result:
        """Add or change the entry. Another device in its place needs a yes."""
        flow, entry = self.flow, self.entry
        unique_id = f"{self.family}_{identity}" if identity else None
        await flow.async_set_unique_id(unique_id, raise_on_progress=False)
        if entry_of(self.hass, unique_id) not in (None, entry):
            reason = "another_device" if entry else "already_configured"
            return flow.async_abort(reason=reason)
        if entry is None:
            data = {**data, **data_for_new_entry(self.hass, unique_id)}
            return flow.async_create_entry(title=title, data=data, options=options)
        if unique_id == entry.unique_id:
            options = {**entry.options, **(options or {})}
            return flow.async_update_reload_and_abort(
                entry, data_updates=data, options=options
            )
        old, new = serial_number_of(entry) or "", identity or ""
        self._replace = partial(
            async_replace_device, self.hass, entry, old, new, data=data, options=options
        )
        shown = {"old": as_text(old or "?"), "new": as_text(new or "?")}
        return show_form(flow, "replace", {}, None, None, **shown)

    async def async_confirm_replacement(self) -> Result:
        """Finish, now that the user has said yes to another device."""
        assert self._replace is not None
        try:
            await self._replace()
        except InputError:
            return self.flow.async_abort(reason="another_device")
        return self.flow.async_abort(reason="reconfigure_successful")

    def _shown(self, user_input: UserInput) -> dict[str, Any]:
        """What was typed, or else what is stored, less the key."""
        stored = self.entry.data if self.entry else {}
        return user_input or {name: stored[name] for name in stored if name != CONF_KEY}
