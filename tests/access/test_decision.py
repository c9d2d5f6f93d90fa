from dataclasses import replace
from datetime import date

from hypothesis import given, strategies as st
import pytest

from custom_components.fieldlink.access.model.decision import Reason
from custom_components.fieldlink.base.entities.cards import CardNumber
from custom_components.fieldlink.links.errors import InputError

days = st.dates(date(2026, 1, 1), date(2026, 1, 5))
doors = st.sampled_from("ab")
rights = st.builds(
    Rights,
    doors=st.frozensets(doors),
    is_suspended=st.booleans(),
    valid_from=st.none() | days,
    valid_until=st.none() | days,
    is_in_schedule=st.sampled_from((True, False, None)),
)
modes = st.sampled_from(Mode)
uids = st.binary(min_size=5, max_size=5)


@given(st.none() | rights, doors, modes, days)
def test_a_door_opens_exactly_when_nothing_speaks_against_it(rights, door, mode, today):
    may_enter = (
        rights is not None
        and mode != "locked_down"
        and door in rights.doors
        and not rights.is_suspended
        and rights.is_in_schedule is True
        and (rights.valid_from or date.min) <= today <= (rights.valid_until or date.max)
    )
    assert (decide(rights, door, mode, today) is Reason.CARD) == may_enter


@given(days)
def test_the_first_and_the_last_day_count(day):
    one_day = Rights(doors={"a"}, valid_from=day, valid_until=day)
    assert decide(one_day, "a", Mode.NORMAL, day) is Reason.CARD


@given(rights, doors, modes, days)
def test_a_reason_names_something_whose_removal_helps(rights, door, mode, today):
    mends = {
        Reason.SUSPENDED: {"is_suspended": False},
        Reason.EXPIRED: {"valid_until": None},
        Reason.NOT_YET_VALID: {"valid_from": None},
        Reason.ANOTHER_DOOR: {"doors": {door}},
        Reason.SCHEDULE_UNAVAILABLE: {"is_in_schedule": False},
        Reason.OUTSIDE_SCHEDULE: {"is_in_schedule": True},
    }
    given_reasons = []
    while (reason := decide(rights, door, mode, today)) is not Reason.CARD:
        assert reason not in given_reasons
        given_reasons.append(reason)
        if reason is Reason.LOCKED_DOWN:
            mode = Mode.NORMAL
        else:
            rights = replace(rights, **mends[reason])


def spellings(uid):
    wiegand = f"{uid[2]:03},{int.from_bytes(uid[3:]):05}"
    decimal = f"{int.from_bytes(uid[1:]):010}"
    return [
        *(
            uid.hex(),
            uid.hex("-").upper(),
            uid.hex(":"),
            f" {uid.hex(' ')} ",
            f"0x{uid.hex()}",
        ),
        *(wiegand, wiegand.replace(",", ":"), decimal, f"{decimal} {wiegand}"),
        *(f"{int.from_bytes(uid[2:]):010}", f"{int.from_bytes(uid):013}"),
    ]


@given(uids)
def test_every_spelling_matches_its_card_and_no_neighbour(uid):
    neighbour = uid[:-1] + bytes((uid[-1] ^ 0x80,))
    cards = [CardNumber.parse(text) for text in spellings(uid)]
    for card in cards:
        assert (card.matches(uid), card.matches(neighbour)) == (True, False)
        assert CardNumber.parse(card.text) == card
        assert all(card.overlaps(other) for other in cards)


def test_a_printed_number_fits_only_a_125_khz_card():
    card = CardNumber.parse("087,31775")
    assert not card.matches(bytes.fromhex("01577C1F"))
    first, second = (CardNumber.parse(f"{n}-5A-57-7C-1F") for n in ("56", "57"))
    assert (card.overlaps(first), first.overlaps(second)) == (True, False)


@pytest.mark.parametrize(
    "text", ["", "abc", "1234", "256,1", "1,65536", "75-00-85", "1" * 200, "a\nb"]
)
def test_what_is_no_card_is_refused(text):
    with pytest.raises(InputError, match="invalid_card"):
        CardNumber.parse(text)
