"""The commands for people, their cards and their groups."""

from collections.abc import AsyncGenerator, Callable, Mapping
from typing import Any, cast

from probatio import All, In, Optional, Range, Required

from ..access.directory import Profile
from ..access.model.people import Card, Change, ListChange, Values
from ..access.model.search import PeopleFilter, Standing
from ..access.service import AccessService
from ..base.runtime.parsing import natural, parse_day, reading_field
from .commands import ID, Commands, Request, texts

COMMANDS = Commands("people")
_PEOPLE_IN_A_PAGE = 50
_PARSERS: dict[str, Callable[[Any], object]] = {
    "name": str,
    "note": str,
    "schedule": lambda reference: reference or None,
    "valid_from": parse_day,
    "valid_until": parse_day,
    "suspended": bool,
}
_LISTS = ("cards", "doors", "groups")
_GROUP_VALUES = {Optional("name"): str, Optional("schedule"): str}
_VALUES = {
    **{Optional(name): str for name in _PARSERS if name != "suspended"},
    Optional("suspended"): bool,
}
_LIST = {
    Optional("added", default=list): [str],
    Optional("removed", default=list): [str],
}
_FILTER = {
    **texts("text", "group"),
    Optional("standing", default=""): In(("", *Standing)),
}
_WHERE = {Optional("reader", default=None): ID}


def _change_fields(values: Mapping[Any, Any], *lists: str) -> dict[Any, Any]:
    """A change's new values, those that it has seen, and its lists."""
    return {
        Optional("values", default=dict): values,
        Optional("expected", default=dict): values,
        **{Optional(name): _LIST for name in lists},
    }


@COMMANDS.answer("choices")
async def _choices(request: Request) -> object:
    """What a person or a group can be given, and where a card can be shown."""
    service = AccessService.of(request.hass)
    directory = service.directory
    return {
        "doors": _named(service.door_names()),
        "schedules": _named(directory.schedules()),
        "readers": _named(service.reader_names()),
        "groups": [
            {
                "id": group.id,
                "name": group.name,
                "doors": group.doors,
                "schedule": group.schedule or "",
                "members": members,
            }
            for group, members in directory.groups()
        ],
    }


@COMMANDS.answer(
    "search", {**_FILTER, Optional("page", default=0): All(int, Range(min=0))}
)
async def _search(request: Request) -> object:
    directory = AccessService.of(request.hass).directory
    people, withdrawn_from = directory.search(_filter(request.data))
    pages = -(-len(people) // _PEOPLE_IN_A_PAGE)
    page = max(0, min(request.data["page"], pages - 1))
    shown = people[page * _PEOPLE_IN_A_PAGE :][:_PEOPLE_IN_A_PAGE]
    return {
        "people": list(map(_described, directory.profiles(shown))),
        "total": len(people),
        "page": page,
        "pages": pages,
        "withdrawn_from": withdrawn_from,
    }


@COMMANDS.answer("ids", _FILTER)
async def _ids(request: Request) -> list[str]:
    found = AccessService.of(request.hass).directory.search(_filter(request.data))
    return [person.id for person in found.people]


@COMMANDS.answer("get", {Required("person"): str})
async def _get(request: Request) -> object:
    directory = AccessService.of(request.hass).directory
    return _described(*directory.profiles([directory.person(request.data["person"])]))


@COMMANDS.answer(
    "edit",
    {
        Optional("person"): ID,
        Optional("reissues", default=False): bool,
        **_change_fields(_VALUES, *_LISTS),
    },
)
async def _edit(request: Request) -> str:
    return await AccessService.of(request.hass).directory.async_edit_person(
        request.data.get("person"),
        _change(request.data),
        request.caller,
        reissues=request.data["reissues"],
    )


@COMMANDS.answer(
    "edit_many",
    {Required("people"): [str], **_change_fields(_VALUES, "doors", "groups")},
)
async def _edit_many(request: Request) -> None:
    await AccessService.of(request.hass).directory.async_edit_many(
        request.data["people"], _change(request.data), request.caller
    )


@COMMANDS.answer("remove", {Required("people"): [str]})
async def _remove(request: Request) -> None:
    await AccessService.of(request.hass).directory.async_edit_many(
        request.data["people"], None, request.caller
    )


@COMMANDS.answer(
    "edit_group", {Optional("group"): ID, **_change_fields(_GROUP_VALUES, "doors")}
)
async def _edit_group(request: Request) -> None:
    await AccessService.of(request.hass).directory.async_edit_group(
        request.data.get("group"), _change(request.data), request.caller
    )


@COMMANDS.answer("remove_group", {Required("group"): str})
async def _remove_group(request: Request) -> None:
    service = AccessService.of(request.hass)
    await service.async_remove_group(request.data["group"], request.caller)


@COMMANDS.feed("shown_card", _WHERE)
async def _shown_card(request: Request) -> AsyncGenerator[object]:
    """The next card, for a search."""
    service = AccessService.of(request.hass)
    yield {"card": await service.async_shown_card(request.data["reader"])}


@COMMANDS.feed("enrolled_card", {**_WHERE, Optional("person", default=None): ID})
async def _enrolled_card(request: Request) -> AsyncGenerator[object]:
    """The next card that a person can be given. Unsubscribing ends the wait."""
    service, data = AccessService.of(request.hass), request.data
    card = await service.async_enrolled_card(data["person"], data["reader"])
    yield {
        "card": card.tag_id,
        "label": Card.parse(card.tag_id).label,
        "reader": service.reader_names().get(card.reader),
        "former_holder": card.former_holder,
    }


def _named(names: Mapping[str, str]) -> list[dict[str, str]]:
    ordered = sorted(names, key=lambda key: natural(names[key]))
    return [{"id": key, "name": names[key]} for key in ordered]


def _filter(data: Mapping[str, Any]) -> PeopleFilter:
    standing = Standing(data["standing"]) if data["standing"] else None
    return PeopleFilter(data["text"], data["group"], standing)


def _change(data: Mapping[str, Any]) -> Change:
    def parsed(typed: Mapping[str, Any]) -> Values:
        values = {}
        for name, value in typed.items():
            with reading_field(name):
                values[name] = _PARSERS[name](value)
        return cast("Values", values)

    cards, doors, groups = (ListChange[str](**data.get(name, {})) for name in _LISTS)
    return Change(
        values=parsed(data["values"]),
        expected=parsed(data["expected"]),
        cards=cards,
        doors=doors,
        groups=groups,
    )


def _described(profile: Profile) -> dict[str, Any]:
    person, last = profile.person, profile.last_access
    return {
        "id": person.id,
        "name": person.name,
        "note": person.note,
        "cards": [{"id": card.text, "name": card.label} for card in person.cards],
        "doors": person.doors,
        "groups": person.groups,
        "schedule": person.schedule or "",
        "valid_from": person.valid_from or "",
        "valid_until": person.valid_until or "",
        "suspended": person.suspended,
        "is_disabled": profile.is_disabled,
        "standing": profile.standing,
        "last_access": last and last._asdict(),
    }
