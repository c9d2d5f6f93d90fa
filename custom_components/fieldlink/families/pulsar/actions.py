"""A transmitter's actions."""

from homeassistant.core import ServiceResponse, SupportsResponse
from probatio import Optional

from ...base.family import ActionCall, Actions
from ...base.forms.fields import moment
from ...const import FOR_EVER
from ...links.errors import InputError
from .coordinator import PulsarCoordinator
from .entities import MESSAGE

MAX_MESSAGES = 1000

type Call = ActionCall[PulsarCoordinator]
ACTIONS = Actions[PulsarCoordinator]()


@ACTIONS.add(
    {Optional("start"): moment, Optional("end"): moment},
    SupportsResponse.ONLY,
    reads=lambda call: {call.device: [MESSAGE.key]},
)
async def _get_messages(call: Call) -> ServiceResponse:
    owners = {each.owner: each for each in call.coordinator.transmitters}
    if (transmitter := owners.get(call.device.identifier)) is None:
        raise InputError("wrong_target", name=call.coordinator.entry.title)
    start = int(call.data["start"].timestamp()) if "start" in call.data else 0
    end = int(call.data["end"].timestamp()) if "end" in call.data else FOR_EVER
    if start > end:
        raise InputError("range_backwards")
    messages = await transmitter.async_messages(start, end, MAX_MESSAGES + 1)
    return {
        "messages": messages[-MAX_MESSAGES:],
        "truncated": len(messages) > MAX_MESSAGES,
    }
