"""Actions on an iRidium device, and on the whole bus."""

from collections import defaultdict
from collections.abc import Callable, Collection
from contextlib import suppress
from functools import partial
import re

from homeassistant.auth.permissions.const import POLICY_READ
from homeassistant.const import CONF_ADDRESS
from homeassistant.core import ServiceResponse, SupportsResponse
from homeassistant.helpers import config_validation as cv
import probatio

from ...base.entities.device import Device
from ...base.family import Action, ActionData, EntityKeys
from ...base.forms.fields import CONFIRM, hex_bytes, number_between, one_of
from ...base.runtime.parsing import parse_whole_number
from ...links.errors import InputError, NoReplyError, RefusedError
from ...protocols.iridium import messages
from ...protocols.iridium.link import FIRST_CHOICE
from ...protocols.iridium.messages import Kind, Message
from ...protocols.iridium.replies import Point
from ...protocols.iridium.values import Range, Value, ValueType
from .bus.node import Node
from .coordinator import IridiumCoordinator
from .points.conversion import plain, to_value
from .points.guards import is_secret, is_system
from .points.inventory import PointSpec

MAX_STREAM = 256 * 1024
_MAX_STREAM_NAME = 64
_VARIABLE = number_between(1, 0xFFFF)
_VALUE = {probatio.Optional("value"): object}
_CHANNEL = {probatio.Required("channel"): cv.string}
_TAG = {probatio.Required("tag"): cv.string}


def _node(
    bus: IridiumCoordinator, device: Device, *, or_bootloader: bool = False
) -> Node:
    if (node := bus.node_of(device)) is None:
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
    if (
        re.fullmatch(r"[0-9]+|0x[0-9a-f]+", typed)
        and parse_whole_number(typed) in points
    ):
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


def _of_point(
    kind: str, bus: IridiumCoordinator, device: Device, data: ActionData
) -> EntityKeys:
    node = bus.node_of(device)
    return {device: node.keys_of(kind, _point(node, kind, data)) if node else ()}


def _of_variable(bus: IridiumCoordinator, _: Device, data: ActionData) -> EntityKeys:
    return _linked_to(bus, [data["variable"]]) or {bus.device: ()}


def _of_written_tag(
    bus: IridiumCoordinator, device: Device, data: ActionData
) -> EntityKeys:
    """A tag's own entities, and those that its broadcast moves."""
    if (node := bus.node_of(device)) is None:
        return {device: ()}
    tag = _point(node, "tag", data)
    linked = _linked_to(bus, tag.variables)
    return linked | {device: node.keys_of("tag", tag) | linked.get(device, set())}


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
    return dict(linked)


def _response(value: Value) -> ServiceResponse:
    return {"type": value.type.name.lower(), "value": plain(value)}


async def _get_channel(
    bus: IridiumCoordinator, device: Device, data: ActionData
) -> ServiceResponse:
    node = _node(bus, device)
    return _response(await node.writer.async_get_channel(_channel(node, data)))


async def _set_channel(
    bus: IridiumCoordinator, device: Device, data: ActionData
) -> None:
    node = _node(bus, device)
    channel = _channel(node, data)
    if is_system(channel):
        raise InputError("iridium_system_channel")
    await node.controls.async_write(channel, data.get("value"))


async def _set_system_channel(
    bus: IridiumCoordinator, device: Device, data: ActionData
) -> None:
    node = _node(bus, device)
    channel = _channel(node, data)
    if not data["confirm"]:
        raise InputError("iridium_needs_confirmation", name=channel.name)
    await node.controls.async_write(channel, data.get("value"))


async def _get_tag(
    bus: IridiumCoordinator, device: Device, data: ActionData
) -> ServiceResponse:
    node = _node(bus, device)
    tag = _point(node, "tag", data)
    value = await node.client.get(Kind.GET_TAG, tag.id)
    node.router.show_tag(tag.id, value)
    return _response(value)


async def _set_tag(bus: IridiumCoordinator, device: Device, data: ActionData) -> None:
    node = _node(bus, device)
    tag = _point(node, "tag", data)
    await node.client.set(Kind.SET_TAG, tag.id, to_value(tag.range, data.get("value")))
    node.values.is_stale = True


async def _get_variable(
    bus: IridiumCoordinator, _: Device, data: ActionData
) -> ServiceResponse:
    try:
        return _response(await bus.bus.get_variable(data["variable"]))
    except NoReplyError as err:
        raise RefusedError("iridium_no_owner", variable=data["variable"]) from err


async def _set_variable(bus: IridiumCoordinator, _: Device, data: ActionData) -> None:
    """Broadcast a variable. Without a type, take the one that its points agree on."""
    variable = data["variable"]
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
    for limits in (
        *(point.range for point in linked if point.type is kind),
        Range(kind),
    ):
        value = to_value(limits, data.get("value"))
    bus.availability.require()
    bus.bus.send(messages.set_variable(variable, value), None)
    bus.variables.heard(variable, value, is_event=False)


async def _link(
    bus: IridiumCoordinator,
    node: Node,
    kind: Kind,
    point: PointSpec,
    wanted: list[int],
    request: Callable[[int], Message],
) -> None:
    await node.pin.use(lambda pin: node.client.ask(request(pin)))
    described = await node.client.describe(kind, Point(point.id))
    await bus.async_refresh(node)
    if list(described.variables or ()) != wanted:
        raise RefusedError("not_confirmed")


async def _link_tag(bus: IridiumCoordinator, device: Device, data: ActionData) -> None:
    node, variable = _node(bus, device), data["variable"]
    tag = _point(node, "tag", data)
    request = partial(
        messages.link_tag, tag.id, variable, owner=data["owner"] and bool(variable)
    )
    await _link(
        bus, node, Kind.DESCRIBE_TAG, tag, [variable] if variable else [], request
    )


async def _link_channel(
    bus: IridiumCoordinator, device: Device, data: ActionData
) -> None:
    node = _node(bus, device)
    channel = _channel(node, data)
    variables = list(dict.fromkeys(filter(None, data["variables"])))
    if variables and is_system(channel):
        raise InputError("iridium_system_channel")
    most = (
        await node.client.describe(Kind.DESCRIBE_CHANNEL, Point(channel.id))
    ).max_variables
    if len(variables) > (most or 0):
        raise InputError("iridium_too_many_variables", limit=most)
    request = partial(messages.link_channel, channel.id, variables)
    await _link(bus, node, Kind.DESCRIBE_CHANNEL, channel, variables, request)


async def _set_address(
    bus: IridiumCoordinator, device: Device, data: ActionData
) -> None:
    """Move a device. This goes by hardware id, so it can part two at one address."""
    address = data[CONF_ADDRESS]
    await bus.scanner.async_search()
    node = (
        bus.nodes.get(data["hardware_id"].strip())
        if "hardware_id" in data
        else bus.node_of(device)
    )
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
    await bus.scanner.async_search()
    if node.client.address != address:
        raise RefusedError("not_confirmed")


async def _get_smart_api(
    bus: IridiumCoordinator, device: Device, data: ActionData
) -> ServiceResponse:
    return {"data": (await _node(bus, device).client.smart_api()).hex(" ")}


async def _write_stream(
    bus: IridiumCoordinator, device: Device, data: ActionData
) -> None:
    node, name = _node(bus, device, or_bootloader=True), data["name"].strip()
    if not (name.isprintable() and 0 < len(name.encode()) <= _MAX_STREAM_NAME):
        raise InputError("iridium_wrong_length", lowest=1, highest=_MAX_STREAM_NAME)
    if not data["confirm"]:
        raise InputError("iridium_needs_confirmation", name=name)

    async def write(pin: int) -> None:
        try:
            await node.client.write_stream(name, data["data"], pin)
        except NoReplyError as err:
            # A refusal of the PIN is not why a stream breaks off.
            raise RefusedError("iridium_stream_broken") from err

    await node.pin.use(write)


_ANSWERS = SupportsResponse.ONLY
ACTIONS: tuple[Action[IridiumCoordinator], ...] = (
    Action(
        verb="get_channel",
        run=_get_channel,
        fields=_CHANNEL,
        entities=partial(_of_point, "channel"),
        policy=POLICY_READ,
        response=_ANSWERS,
    ),
    Action(
        verb="set_channel",
        run=_set_channel,
        fields={**_CHANNEL, **_VALUE},
        entities=partial(_of_point, "channel"),
    ),
    Action(
        verb="get_tag",
        run=_get_tag,
        fields=_TAG,
        entities=partial(_of_point, "tag"),
        policy=POLICY_READ,
        response=_ANSWERS,
    ),
    Action(
        verb="set_tag",
        run=_set_tag,
        fields={**_TAG, **_VALUE},
        entities=_of_written_tag,
    ),
    Action(
        verb="get_variable",
        run=_get_variable,
        fields={probatio.Required("variable"): _VARIABLE},
        entities=_of_variable,
        policy=POLICY_READ,
        response=_ANSWERS,
        for_entry=True,
    ),
    Action(
        verb="set_variable",
        run=_set_variable,
        fields={
            probatio.Required("variable"): _VARIABLE,
            probatio.Optional("type"): one_of(
                {kind.name.lower(): kind for kind in ValueType}
            ),
            **_VALUE,
        },
        entities=_of_variable,
        for_entry=True,
    ),
    Action(
        verb="set_system_channel",
        run=_set_system_channel,
        fields={**_CHANNEL, **_VALUE, **CONFIRM},
        admin_only=True,
    ),
    Action(
        verb="link_tag",
        run=_link_tag,
        fields={
            **_TAG,
            probatio.Required("variable"): number_between(0, 0xFFFF),
            probatio.Optional("owner", default=True): cv.boolean,
        },
        admin_only=True,
    ),
    Action(
        verb="link_channel",
        run=_link_channel,
        fields={
            **_CHANNEL,
            probatio.Required("variables"): probatio.All(
                cv.ensure_list_csv, [number_between(0, 0xFFFF)]
            ),
        },
        admin_only=True,
    ),
    Action(
        verb="set_address",
        run=_set_address,
        fields={
            probatio.Required(CONF_ADDRESS): number_between(1, FIRST_CHOICE),
            probatio.Optional("hardware_id"): cv.string,
        },
        admin_only=True,
    ),
    Action(
        verb="get_smart_api", run=_get_smart_api, admin_only=True, response=_ANSWERS
    ),
    Action(
        verb="write_stream",
        run=_write_stream,
        fields={
            probatio.Required("name"): cv.string,
            probatio.Required("data"): hex_bytes(MAX_STREAM),
            **CONFIRM,
        },
        admin_only=True,
    ),
)
