from dataclasses import replace
from datetime import date

from hypothesis import given, strategies as st
import pytest

from custom_components.fieldlink.access.model.decision import Moment, Reason, decide
from custom_components.fieldlink.access.model.doors import (
    DoorSettings,
    DoorState,
    Mode,
    validate_door,
)
from custom_components.fieldlink.access.model.people import (
    Card,
    Group,
    ListChange,
    Person,
    WithdrawnCard,
    distinct_cards,
    without_gains,
)
from custom_components.fieldlink.access.model.roster import Kind, Roster
from tests.common import attempt, error

SCHEDULES = {"on": True, "off": False, "lost": None}
days = st.dates(date(2026, 1, 1), date(2026, 1, 5))
doors = st.sampled_from("ab")
rights = {
    "doors": st.lists(doors, unique=True).map(tuple),
    "schedule": st.sampled_from([None, *SCHEDULES]),
}
people = st.builds(
    Person,
    id=st.just("p"),
    cards=st.just(()),
    groups=st.lists(st.sampled_from("ghx"), unique=True).map(tuple),
    suspended=st.booleans(),
    valid_from=st.none() | days,
    valid_until=st.none() | days,
    **rights,
)
groups = st.fixed_dictionaries({key: st.builds(Group, **rights) for key in "gh"})
modes = st.sampled_from(Mode)
moments = st.builds(Moment, days, st.just(SCHEDULES.get), st.booleans())


@given(people, groups, doors, modes, moments)
def test_a_door_opens_exactly_when_nothing_speaks_against_it(
    person, groups, door, mode, now
):
    holders = [person, *(groups[key] for key in groups if key in person.groups)]
    may_enter = (
        mode != "locked_down"
        and any(door in h.doors and h.schedule in (None, "on") for h in holders)
        and not (person.suspended or now.is_disabled)
        and (person.valid_from or date.min)
        <= now.today
        <= (person.valid_until or date.max)
    )
    assert (decide(person, groups, door, mode, now) is Reason.CARD) == may_enter


@given(days)
def test_the_first_and_the_last_day_count(day):
    one_day = Person(id="p", doors=("a",), valid_from=day, valid_until=day)
    assert decide(one_day, {}, "a", Mode.NORMAL, Moment(day, bool)) is Reason.CARD


@given(people, doors, modes, days)
def test_a_reason_names_something_whose_removal_helps(person, door, mode, today):
    mends = {
        Reason.SUSPENDED: {"suspended": False},
        Reason.EXPIRED: {"valid_until": None},
        Reason.NOT_YET_VALID: {"valid_from": None},
        Reason.ANOTHER_DOOR: {"doors": (door,)},
        Reason.SCHEDULE_UNAVAILABLE: {"schedule": "off"},
        Reason.OUTSIDE_SCHEDULE: {"schedule": "on"},
    }
    given_reasons, now = [], Moment(today, SCHEDULES.get)
    while (reason := decide(person, {}, door, mode, now)) is not Reason.CARD:
        assert reason not in given_reasons
        given_reasons.append(reason)
        if reason is Reason.LOCKED_DOWN:
            mode = Mode.NORMAL
        else:
            person = replace(person, **mends[reason])


@given(people, people, groups, doors, moments)
def test_a_change_without_its_gains_opens_nothing_new(old, new, groups, door, now):
    before, after, between = (
        decide(person, groups, door, Mode.NORMAL, now) is Reason.CARD
        for person in (old, new, without_gains(old, new))
    )
    assert before or not between
    if old.schedule in (None, new.schedule):
        assert after or not between


EM_ID, EM = "75-00-57-7C-1F", bytes.fromhex("7500577C1F")


def cards(*texts):
    return tuple(map(Card.parse, texts))


def roster_of(*people):
    roster = Roster()
    roster.apply({(Kind.PERSON, person.id): person for person in people})
    return roster


def test_only_a_card_the_button_and_a_command_grant():
    assert [r for r in Reason if r.is_grant] == ["card", "exit_button", "remote"]


def test_a_change_without_its_gains_has_the_lesser_of_each_right():
    days = [date(2026, 1, day) for day in range(1, 5)]
    old = Person(
        id="p",
        doors=("a", "b"),
        groups=("g", "h"),
        cards=cards(EM_ID, "1,1"),
        schedule="old",
        valid_from=days[1],
        valid_until=days[2],
    )
    new = Person(
        id="p",
        name="New",
        doors=("b", "c"),
        groups=("h", "x"),
        cards=cards("087,31775", "2,2"),
        valid_from=days[0],
        valid_until=days[3],
    )
    expected = replace(old, name="New", doors=("b",), groups=("h",), cards=cards(EM_ID))
    assert without_gains(old, new) == expected
    assert without_gains(replace(old, suspended=True), new).suspended
    assert without_gains(old, replace(new, suspended=True)).suspended
    group = Group(id="g", doors=("a",))
    wider = Group(id="g", doors=("a", "b"), schedule="new")
    assert without_gains(group, wider) == replace(group, schedule="new")


@pytest.mark.parametrize(
    ("now", "left"), [(99, 0), (100, 60), (159, 1), (160, 0), (161, 0)]
)
def test_an_unlock_runs_from_its_start_to_its_end(now, left):
    assert DoorState(unlocked_from=100, unlocked_until=160).unlock_left(now) == left


@pytest.mark.parametrize(
    ("changes", "refusal"),
    [
        ({}, None),
        ({"open_time": 0.1, "held_open_time": 86400}, None),
        ({"open_time": 3600, "held_open_time": 1}, None),
        ({"contact": "c", "exit_button": "b", "lock_on_close": True}, None),
        ({"name": " BACK "}, error("name_taken", other="BACK")),
        ({"readers": []}, error("door_needs_reader")),
        ({"output": "taken"}, error("output_taken", other="Back")),
        ({"contact": "c", "exit_button": "c"}, error("not_an_exit_button")),
        ({"lock_on_close": True}, error("door_needs_contact")),
        (
            {"open_time": 3601.0},
            error("number_out_of_range", value=3601, lowest=0.1, highest=3600),
        ),
        (
            {"held_open_time": 0.5},
            error("number_out_of_range", value=0.5, lowest=1, highest=86400),
        ),
    ],
)
def test_a_door_is_tidied_or_refused(changes, refusal):
    other = DoorSettings(name="Back", readers=["r"], output="taken")
    door = DoorSettings(name=" Front  door", readers=("s", "r", "s"), output="o")
    door = replace(door, **changes)
    tidied = replace(door, name="Front door", readers=["s", "r"])
    assert attempt(validate_door, door, [other]) == (refusal or tidied)


def test_a_card_that_was_seen_is_known_by_its_whole_id():
    typed, seen = Card.parse("087,31775"), Card.parse("087,31775", EM_ID)
    assert (typed.label, seen.label) == (
        "087,31775",
        f"087,31775 ({EM_ID}; 0005733407)",
    )
    assert seen.number.keys == {("low_24", EM[2:])}
    (outer,) = cards("117.31775")
    assert (seen.overlaps(outer), outer.overlaps(seen)) == (True, True)
    assert (typed.overlaps(outer), outer.overlaps(typed)) == (False, False)


def test_of_two_spellings_the_more_precise_stays_in_its_place():
    whole, low_32, low_24, other = cards(
        "56-5A-57-7C-1F", "1515682847", "087,31775", "1,1"
    )
    seen = Card.parse("087,31775", whole.text)
    assert distinct_cards([other, low_24, low_32]) == (other, low_32)
    assert distinct_cards([low_32, seen, other]) == (seen, other)
    assert distinct_cards([seen, other, whole]) == (other, whole)


def test_a_change_of_a_list_leaves_what_it_does_not_name():
    change = ListChange.between("ab", "bc")
    assert change == ListChange(["c"], ["a"])
    assert change.applied_to("xabc") == ("x", "b", "c")
    assert ListChange("cb", is_whole=True).applied_to("xab") == ("b", "c")


def test_a_card_is_whose_it_most_likely_is_and_nobodys_if_it_fits_two():
    unlikely = Person(id="u", cards=cards("117.31775"))
    likely = Person(id="l", cards=cards("087,31775"))
    exact = Person(id="e", cards=cards(EM_ID))
    assert roster_of(unlikely).holder_of(EM) == unlikely
    assert roster_of(unlikely, likely).holder_of(EM) == likely
    assert roster_of(likely, exact).holder_of(EM) is None
    assert roster_of(exact).holder_of(b"\x76" + EM[1:]) is None


def test_the_index_finds_the_cards_that_overlap_and_forgets_only_a_removed_one():
    held = cards(EM_ID, "76-00-57-7C-1F", "087,31775", "117.31775", "1,1")
    roster = roster_of(*(Person(id=card.text, cards=(card,)) for card in held))
    roster.apply({(Kind.PERSON, "gone"): Person(id="gone", cards=held)})
    roster.apply({(Kind.PERSON, "gone"): None})
    for card in held:
        expected = {(other.text, other) for other in held if other.overlaps(card)}
        assert set(roster.held_cards.overlapping(card)) == expected


def test_a_former_holder_has_the_name_that_they_have_now_or_had_last():
    roster, (card,) = roster_of(Person(id="p", name="New")), cards(EM_ID)
    former = WithdrawnCard(card, "p", "Old")
    roster.apply({(Kind.WITHDRAWN, EM_ID): former})
    assert roster.former_holder_of(EM) == former._replace(name="New")
    roster.apply({(Kind.PERSON, "p"): None, (Kind.DISABLED, "d"): True})
    assert roster.former_holders_like(Card.parse("087,31775")) == [former]
    assert roster.disabled == {"d": True}
    assert roster.everything() == {
        (Kind.WITHDRAWN, EM_ID): former,
        (Kind.DISABLED, "d"): True,
    }
    snapshot = roster.snapshot()
    roster.apply({(Kind.WITHDRAWN, EM_ID): None})
    assert roster.former_holder_of(EM) is None
    assert snapshot == {"person": {}, "group": {}, "withdrawn": {EM_ID: former}}


def test_people_are_found_and_listed_as_they_are_now():
    ten, two = (
        Person(id="a", name="Flat 10", alias="x"),
        Person(id="b", name="Flat 2", note="Ё"),
    )
    roster = roster_of(ten, two)
    assert [roster.person_with(key) for key in "abxy"] == [ten, two, ten, None]
    assert roster.listing() == [("flat 2 е", two), ("flat 10", ten)]
    roster.apply({(Kind.PERSON, "a"): None})
    assert roster.listing() == [("flat 2 е", two)]
    roster.apply({(Kind.PERSON, "a"): replace(ten, name="Other", alias="")})
    assert (roster.person_with("x"), roster.people_named("Flat 10")) == (None, [])


@pytest.mark.parametrize(
    ("own", "of_group", "reason"),
    [
        ("off", "off", Reason.OUTSIDE_SCHEDULE),
        ("off", "lost", Reason.SCHEDULE_UNAVAILABLE),
        ("lost", "on", Reason.CARD),
        (None, "off", Reason.CARD),
    ],
)
def test_one_right_whose_schedule_is_on_is_enough(own, of_group, reason):
    person = Person(id="p", doors=("a",), schedule=own, groups=("g",))
    groups = {"g": Group(id="g", doors=("a",), schedule=of_group)}
    now = Moment(date(2026, 1, 1), SCHEDULES.get)
    assert decide(person, groups, "a", Mode.NORMAL, now) is reason
