from dataclasses import replace
from datetime import date

from hypothesis import given, strategies as st

from custom_components.fieldlink.access.model.decision import Moment, Reason, decide
from custom_components.fieldlink.access.model.doors import Mode
from custom_components.fieldlink.access.model.people import Group, Person, without_gains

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
