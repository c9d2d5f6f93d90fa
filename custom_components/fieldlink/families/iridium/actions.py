"""Actions on an iRidium device, and on the whole bus."""

from collections import defaultdict
from collections.abc import Callable, Collection
from contextlib import suppress
from functools import partial
import re

from homeassistant.const import CONF_ADDRESS
from homeassistant.core import ServiceResponse, SupportsResponse
from homeassistant.helpers import config_validation as cv
from probatio import All, Optional, Required

from ...base.entities.device import Device
from ...base.entities.switchboard import Switchboard
from ...base.family import ActionCall, ActionData, Actions, EntityKeys
from ...base.forms.fields import CONFIRM, hex_bytes, number_between, one_of
from ...base.runtime.parsing import parse_whole_number
from ...links.errors import InputError, NoReplyError, RefusedError, after_a_write
from ...protocols.iridium import messages
from ...protocols.iridium.link import FIRST_CHOICE
from ...protocols.iridium.messages import Kind, Message
from ...protocols.iridium.replies import Point
from ...protocols.iridium.values import Range, Value, ValueType
from .bus.node import Node
from .coordinator import IridiumCoordinator
from .points.conversion import plain, to_value
from .points.inventory import PointSpec
from .points.names import is_secret, is_system

MAX_STREAM = 256 * 1024
_MAX_STREAM_NAME = 64
_VARIABLE = number_between(1, 0xFFFF)
_ANSWERS = SupportsResponse.ONLY
_VALUE = {Optional("value"): object}
_CHANNEL = {Required("channel"): cv.string}
_TAG = {Required("tag"): cv.string}

type Call = ActionCall[IridiumCoordinator]
ACTIONS = Actions[IridiumCoordinator]()


def _node(call: Call, *, or_bootloader: bool = False) -> Node:
    if (node := call.coordinator.node_of(call.device)) is None:
        raise InputError("iridium_not_a_device")
    if or_bootloader and node.in_bootloader:
        node.require_address()
    else:
        node.availability.require()
    return node


def _point(node: Node, kind: str, data: ActionData) -> PointSpec:
    """The point with the typed id, or the only one with the typed name."""
    assert node.inventory is not None
    points = node.inventory.tags if kind == "tag" else node.inventory.channels
    typed = " ".join(data[kind].split()).casefold()
    is_number = re.fullmatch(r"[0-9]+|0x[0-9a-f]+", typed)
    if is_number and parse_whole_number(typed) in points:
        return points[parse_whole_number(typed)]
    named = [point for point in points.values() if point.name.casefold() == typed]
    if len(named) != 1:
        raise InputError(
            "iridium_name_ambiguous" if named else f"iridium_no_such_{kind}"
        )
    return named[0]


def _channel(node: Node, data: ActionData) -> PointSpec:
    channel = _point(node, "channel", data)
    assert node.inventory is not None
    if is_secret(channel, node.inventory.info.revision):
        raise InputError("iridium_secret_channel")
    return channel


def _of_point(kind: str, call: Call) -> EntityKeys:
    node = call.coordinator.node_of(call.device)
    keys = node.keys_of(kind, _point(node, kind, call.data)) if node else ()
    return {call.device: keys}


def _of_variable(call: Call) -> EntityKeys:
    bus = call.coordinator
    return _linked_to(bus, [call.data["variable"]]) or {bus.device: ()}


def _of_written_tag(call: Call) -> EntityKeys:
    """A tag's own entities, and those that its broadcast moves."""
    if (node := call.coordinator.node_of(call.device)) is None:
        return {call.device: ()}
    tag = _point(node, "tag", call.data)
    linked = _linked_to(call.coordinator, tag.variables)
    linked[call.device] |= node.keys_of("tag", tag)
    return linked


def _linked_to(
    bus: IridiumCoordinator, variables: Collection[int]
) -> dict[Device, set[str]]:
    """The entities that follow these variables, on the whole bus."""
    linked: defaultdict[Device, set[str]] = defaultdict(set)
    for node in bus.nodes.values():
        for channel in node.inventory.channels.values() if node.inventory else ():
            if not set(variables).isdisjoint(channel.variables):
                linked[node.device] |= node.keys_of("channel", channel)
    if followed := bus.variables.keys_of(variables):
        linked[bus.device] = followed
    return linked


async def _async_ask_doors(call: Call, moved: EntityKeys) -> None:
    """Let each door refuse a broadcast that can move its relay."""
    outputs = Switchboard.of(call.coordinator.hass).outputs
    for device, keys in moved.items():
        for output in filter(None, (outputs.get(device.unique_id(k)) for k in keys)):
            if output.driver.owner:
                await output.driver.owner.async_expect(None)


def _response(value: Value) -> ServiceResponse:
    return {"type": value.type.name.lower(), "value": plain(value)}


@ACTIONS.add(_CHANNEL, _ANSWERS, reads=partial(_of_point, "channel"))
async def _get_channel(call: Call) -> ServiceResponse:
    node = _node(call)
    return _response(await node.writer.async_get_channel(_channel(node, call.data)))


@ACTIONS.add({**_CHANNEL, **_VALUE}, controls=partial(_of_point, "channel"))
async def _set_channel(call: Call) -> None:
    node = _node(call)
    channel = _channel(node, call.data)
    if is_system(channel):
        raise InputError("iridium_system_channel")
    await node.controls.async_write(channel, call.data.get("value"))


@ACTIONS.add({**_CHANNEL, **_VALUE, **CONFIRM})
async def _set_system_channel(call: Call) -> None:
    node = _node(call)
    channel = _channel(node, call.data)
    if not call.data["confirm"]:
        raise InputError("iridium_needs_confirmation", name=channel.name)
    await node.controls.async_write(channel, call.data.get("value"))


@ACTIONS.add(_TAG, _ANSWERS, reads=partial(_of_point, "tag"))
async def _get_tag(call: Call) -> ServiceResponse:
    node = _node(call)
    tag = _point(node, "tag", call.data)
    value = await node.client.get(Kind.GET_TAG, tag.id)
    node.router.show_tag(tag.id, value)
    return _response(value)


@ACTIONS.add({**_TAG, **_VALUE}, controls=_of_written_tag)
async def _set_tag(call: Call) -> None:
    node = _node(call)
    tag = _point(node, "tag", call.data)
    value = to_value(tag.range, call.data.get("value"))
    await _async_ask_doors(call, _of_written_tag(call))
    await node.client.set(Kind.SET_TAG, tag.id, value)
    node.values.is_stale = True


@ACTIONS.add(
    {Required("variable"): _VARIABLE}, _ANSWERS, controls=_of_variable, for_entry=True
)
async def _get_variable(call: Call) -> ServiceResponse:
    await _async_ask_doors(call, _of_variable(call))
    try:
        return _response(await call.coordinator.bus.get_variable(call.data["variable"]))
    except NoReplyError as err:
        raise RefusedError("iridium_no_owner", variable=call.data["variable"]) from err


@ACTIONS.add(
    {
        Required("variable"): _VARIABLE,
        Optional("type"): one_of({t.name.lower(): t for t in ValueType}),
        **_VALUE,
    },
    controls=_of_variable,
    for_entry=True,
)
async def _set_variable(call: Call) -> None:
    """Broadcast a variable. Without a type, take the one that its points agree on."""
    bus, data, variable = call.coordinator, call.data, call.data["variable"]
    linked = [
        point
        for node in bus.nodes.values()
        if node.inventory
        for point in (*node.inventory.channels.values(), *node.inventory.tags.values())
        if variable in point.variables
    ]
    if any(map(is_system, linked)):
        raise InputError("iridium_system_channel")
    kinds = {data["type"]} if "type" in data else {point.type for point in linked}
    if len(kinds) != 1:
        raise InputError("iridium_needs_type")
    (kind,) = kinds
    ranges = [point.range for point in linked if point.type is kind]
    for limits in (*ranges, Range(kind)):
        value = to_value(limits, call.data.get("value"))
    bus.availability.require()
    await _async_ask_doors(call, _of_variable(call))
    bus.bus.send(messages.set_variable(variable, value), None)
    bus.variables.heard(variable, value, is_event=False)


async def _link(
    call: Call,
    kind: Kind,
    point: PointSpec,
    wanted: list[int],
    request: Callable[[int], Message],
) -> None:
    node = _node(call)
    await node.pin.use(lambda pin: node.client.ask(request(pin)))
    with after_a_write():
        described = await node.client.describe(kind, Point(point.id))
        await call.coordinator.async_refresh(node)
    if list(described.variables or ()) != wanted:
        raise RefusedError("not_confirmed")


@ACTIONS.add(
    {
        **_TAG,
        Required("variable"): number_between(0, 0xFFFF),
        Optional("owner", default=True): cv.boolean,
    }
)
async def _link_tag(call: Call) -> None:
    node, variable = _node(call), call.data["variable"]
    tag = _point(node, "tag", call.data)
    request = partial(
        messages.link_tag, tag.id, variable, owner=call.data["owner"] and bool(variable)
    )
    wanted = [variable] if variable else []
    await _link(call, Kind.DESCRIBE_TAG, tag, wanted, request)


@ACTIONS.add(
    {
        **_CHANNEL,
        Required("variables"): All(cv.ensure_list_csv, [number_between(0, 0xFFFF)]),
    }
)
async def _link_channel(call: Call) -> None:
    node = _node(call)
    channel = _channel(node, call.data)
    variables = list(dict.fromkeys(filter(None, call.data["variables"])))
    if variables and is_system(channel):
        raise InputError("iridium_system_channel")
    described = await node.client.describe(Kind.DESCRIBE_CHANNEL, Point(channel.id))
    if len(variables) > (described.max_variables or 0):
        raise InputError("iridium_too_many_variables", limit=described.max_variables)
    request = partial(messages.link_channel, channel.id, variables)
    await _link(call, Kind.DESCRIBE_CHANNEL, channel, variables, request)


@ACTIONS.add(
    {
        Required(CONF_ADDRESS): number_between(1, FIRST_CHOICE),
        Optional("hardware_id"): cv.string,
    }
)
async def _set_address(call: Call) -> None:
    """Move a device. This goes by hardware id, so it can part two at one address."""
    bus, address = call.coordinator, call.data[CONF_ADDRESS]
    await bus.scanner.async_search()
    typed = call.data.get("hardware_id")
    node = bus.node_of(call.device) if typed is None else bus.nodes.get(typed.strip())
    if node is None:
        raise InputError("iridium_not_a_device")
    others = (other.client.address for other in bus.nodes.values() if other is not node)
    if address == bus.bus.link.address or address in others:
        raise InputError("address_taken", address=address)

    async def move(pin: int) -> None:
        request = [messages.set_address(node.hardware_id, address, pin)]
        # A refusal comes from the old address, the acknowledgement from the new one.
        with suppress(NoReplyError):
            await bus.bus.request(None, request, revision_b=node.client.revision_b)

    await node.pin.use(move)
    with after_a_write():
        await bus.scanner.async_search()
    if node.client.address != address:
        raise RefusedError("not_confirmed")


@ACTIONS.add(response=_ANSWERS)
async def _get_smart_api(call: Call) -> ServiceResponse:
    return {"data": (await _node(call).client.smart_api()).hex(" ")}


@ACTIONS.add(
    {Required("name"): cv.string, Required("data"): hex_bytes(MAX_STREAM), **CONFIRM}
)
async def _write_stream(call: Call) -> None:
    node, name = _node(call, or_bootloader=True), call.data["name"].strip()
    if not (name.isprintable() and 0 < len(name.encode()) <= _MAX_STREAM_NAME):
        raise InputError("iridium_wrong_length", lowest=1, highest=_MAX_STREAM_NAME)
    if not call.data["confirm"]:
        raise InputError("iridium_needs_confirmation", name=name)

    async def write(pin: int) -> None:
        try:
            await node.client.write_stream(name, call.data["data"], pin)
        except NoReplyError as err:
            # A refusal of the PIN is not why a stream breaks off.
            raise RefusedError("iridium_stream_broken") from err

    await node.pin.use(write)
