"""A transmitter's actions."""

from homeassistant.core import ServiceResponse, SupportsResponse
import probatio

from ...base.entities.device import Device
from ...base.family import Action, ActionData
from ...base.forms.fields import moment
from ...const import FOR_EVER
from ...links.errors import InputError
from .coordinator import PulsarCoordinator

MAX_MESSAGES = 1000


async def _get_messages(
    receiver: PulsarCoordinator, device: Device, data: ActionData
) -> ServiceResponse:
    if device is receiver.device:
        raise InputError("wrong_target", name=receiver.entry.title)
    start = int(data["start"].timestamp()) if "start" in data else 0
    end = int(data["end"].timestamp()) if "end" in data else FOR_EVER
    if start > end:
        raise InputError("range_backwards")
    notes = await receiver.store.journal.async_notes(
        device.identifier, start, end, MAX_MESSAGES + 1
    )
    return {
        "messages": [note.content["attributes"] for note in notes[-MAX_MESSAGES:]],
        "truncated": len(notes) > MAX_MESSAGES,
    }


ACTIONS: tuple[Action[PulsarCoordinator], ...] = (
    Action(
        verb="get_messages",
        run=_get_messages,
        fields={probatio.Optional("start"): moment, probatio.Optional("end"): moment},
        response=SupportsResponse.ONLY,
    ),
)
