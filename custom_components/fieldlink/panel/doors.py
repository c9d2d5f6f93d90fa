"""The commands for doors and their log."""

from collections.abc import Mapping
from typing import Any

from probatio import Any as OneOf, Coerce, ExactSequence, Optional, Required

from ..access.log_text import LogText, card_label, offer_log
from ..access.model.decision import Reason
from ..access.model.doors import DoorCommand
from ..access.model.log import Happening, LogFilter
from ..access.service import AccessService
from ..base.entities.cards import CardNumber
from ..base.forms.fields import day_start
from ..base.runtime.parsing import reading_field
from .commands import Commands, Request, texts

COMMANDS = Commands("doors")
_ENTRIES_IN_A_PAGE = 50
_REASONS = (*Reason, *Happening)
# A filter for many reasons at once, by whether the door opened.
_OUTCOMES = {
    "granted": [reason for reason in Reason if reason.is_grant],
    "refused": [reason for reason in Reason if not reason.is_grant],
}
_FILTER = texts("door", "person", "person_id", "card", "reason", "start", "end")
_CURSOR = OneOf(None, ExactSequence([Coerce(float), int]))


@COMMANDS.answer("list")
async def _list(request: Request) -> object:
    return [door._asdict() for door in AccessService.of(request.hass).door_statuses()]


@COMMANDS.answer(
    "command", {Required("command"): Coerce(DoorCommand), Optional("doors"): [str]}
)
async def _command(request: Request) -> None:
    await AccessService.of(request.hass).async_command(
        request.data.get("doors"), request.data["command"], request.caller
    )


@COMMANDS.answer("unlock_for", {Required("door"): str, Required("seconds"): int})
async def _unlock_for(request: Request) -> None:
    await AccessService.of(request.hass).async_unlock_for(
        [request.data["door"]], request.data["seconds"], request.caller, then_locks=True
    )


@COMMANDS.answer("reasons")
async def _reasons(request: Request) -> object:
    with request.in_words():
        text = LogText(request.hass)
        return [
            {"id": each, "name": text.reason(each), "is_passage": each in Reason}
            for each in _REASONS
        ]


@COMMANDS.answer("log", {**_FILTER, Optional("before"): _CURSOR})
async def _log(request: Request) -> object:
    service, data = AccessService.of(request.hass), request.data
    entries, older = await service.log.async_page(
        _filter(data), _ENTRIES_IN_A_PAGE, data.get("before")
    )
    people, directory = service.people, service.directory
    with request.in_words():
        text = LogText(request.hass)
        rows = [
            {
                "id": number,
                "at": entry.at,
                "door": entry.door,
                "person": entry.person,
                "person_id": entry.person_id if entry.person_id in people else None,
                "card": entry.card,
                "card_label": entry.card and card_label(entry.card),
                "can_give": entry.reason is Reason.UNKNOWN_CARD
                and directory.is_nobodys(str(entry.card)),
                "granted": entry.granted,
                "event": text.reason(entry.reason),
                "user": entry.user,
                "detail": text.detail(entry.detail),
            }
            for number, entry in entries.items()
        ]
    return {"entries": rows, "older": older}


@COMMANDS.answer("log_file", _FILTER)
async def _log_file(request: Request) -> str:
    log, wanted = AccessService.of(request.hass).log, _filter(request.data)
    # The file is made when it is fetched, which is too late to show an error.
    await log.async_page(wanted, 1)
    return offer_log(request.hass, log, wanted)


def _filter(data: Mapping[str, Any]) -> LogFilter:
    with reading_field("card"):
        card = CardNumber.parse(data["card"]) if data["card"].strip() else None
    with reading_field("start"):
        start = day_start(data["start"])
    with reading_field("end"):
        end = day_start(data["end"], 1)
    return LogFilter(
        start=start.timestamp() if start else 0,
        end=end.timestamp() if end else None,
        doors=[data["door"]] if data["door"] else (),
        person=data["person"].strip(),
        person_id=data["person_id"],
        card=card,
        reasons=_OUTCOMES.get(reason := data["reason"], [reason] if reason else ()),
    )
