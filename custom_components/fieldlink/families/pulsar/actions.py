"""A transmitter's actions."""

from homeassistant.auth.permissions.const import POLICY_READ
from homeassistant.core import ServiceResponse, SupportsResponse
import probatio

from ...base.entities.device import Device
from ...base.family import Action, ActionData
from ...base.forms.fields import moment
from ...const import FOR_EVER
from ...links.errors import InputError
from .coordinator import PulsarCoordinator
from .entities import MESSAGE

MAX_MESSAGES = 1000


async def _get_messages(
    receiver: PulsarCoordinator, device: Device, data: ActionData
) -> ServiceResponse:
    owners = {each.owner: each for each in receiver.transmitters}
    if (transmitter := owners.get(device.identifier)) is None:
        raise InputError("wrong_target", name=receiver.entry.title)
    start = int(data["start"].timestamp()) if "start" in data else 0
    end = int(data["end"].timestamp()) if "end" in data else FOR_EVER
    if start > end:
        raise InputError("range_backwards")
    messages = await transmitter.async_messages(start, end, MAX_MESSAGES + 1)
    return {
        "messages": messages[-MAX_MESSAGES:],
        "truncated": len(messages) > MAX_MESSAGES,
    }


ACTIONS: tuple[Action[PulsarCoordinator], ...] = (
    Action(
        verb="get_messages",
        run=_get_messages,
        fields={probatio.Optional("start"): moment, probatio.Optional("end"): moment},
        entities=lambda _, device, __: {device: [MESSAGE.key]},
        policy=POLICY_READ,
        response=SupportsResponse.ONLY,
    ),
)
