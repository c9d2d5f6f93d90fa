from itertools import product

from hypothesis import given, strategies as st
import pytest

from custom_components.fieldlink.base.entities.cards import CardNumber
from custom_components.fieldlink.links.errors import InputError

from .conftest import LOCK

uids = st.binary(min_size=5, max_size=5)
EM, MIFARE = bytes.fromhex("7500577C1F"), bytes.fromhex("1EA68671")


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
    # A run of digits that begins with two zeros is a printed number, if it can be.
    is_padded_number = uid.hex().isdecimal() and uid[0] == 0
    for card, other in product(cards[is_padded_number:], repeat=2):
        assert card.overlaps(other)


def test_a_printed_number_is_no_end_of_a_mifare_id():
    card = CardNumber.parse("087,31775")
    assert not card.matches(bytes.fromhex("01577C1F"))
    first, second = (CardNumber.parse(f"{n}-5A-57-7C-1F") for n in ("56", "57"))
    assert (card.overlaps(first), first.overlaps(second)) == (True, False)


@pytest.mark.parametrize(
    "text",
    [
        "",
        "abc",
        "1234",
        "256,1",
        "1,65536",
        "75-00-85",
        "1" * 200,
        "a\nb",
        "1234,5678",
        "0005733401 087,31775",
        87.3177,
        True,
        "19007500577C1F02",
        "7500577C1F42",
    ],
)
def test_what_is_no_card_is_refused(text):
    with pytest.raises(InputError, match="invalid_card"):
        CardNumber.parse(text)


@pytest.mark.parametrize(
    ("uid", "text"),
    [
        *(
            (EM, text)
            for text in (
                *("0005733407", "05733407", 5733407, "'0005733407", "087,31775"),
                *("087.31775", "087 31775", "87:31775", "087-31775", "87–31775"),
                *("08731775", "8731775", "117.31775", "00087.31775", "502516907039"),
                *("0502516907039", "00502516907039", "Em-Marine[7500] 087,31775"),
                *("00577C1F", "19007500577C1F01", "50000000577C1F01", "7500577C1F41"),
                *(
                    "087,\u00a031775",
                    "75-00-57-7С-1F",
                    "7500577с1f",
                    "\ufeff7500577C1F",
                ),
            )
        ),
        *(
            (MIFARE, text)
            for text in ("1904649758", "514229873", "7186A61E", "1ea68671", "134,42526")
        ),
    ],
)
def test_every_notation_of_other_systems_fits_its_card(uid, text):
    card = CardNumber.parse(text)
    neighbour = uid[:2] + bytes((uid[2] ^ 1, uid[3] ^ 1)) + uid[4:]
    assert (card.matches(uid), card.matches(neighbour)) == (True, False)
    assert CardNumber.parse(card.text) == card
    assert card.overlaps(CardNumber.parse(uid.hex("-")))


@given(st.text("0123456789ABCxX ,.:-[]С\u00a0", max_size=24))
def test_any_text_is_refused_or_keeps_its_meaning_when_stored(text):
    try:
        card = CardNumber.parse(text)
    except InputError:
        return
    assert CardNumber.parse(card.text) == card


def test_a_card_is_shown_with_its_printed_numbers():
    assert CardNumber.parse(EM.hex()).printed_numbers == ["0005733407", "087,31775"]
    assert CardNumber.parse(MIFARE.hex("-")).printed_numbers == ["1904649758"]


async def test_the_first_card_settles_the_notation_of_a_number(site):
    other_reading = bytes.fromhex("0102") + (8731775).to_bytes(3)
    await site.change("person", "Alice", cards=["08731775"])
    assert await site.show(EM) == (True, "card")
    await site.restart()
    await site.change("person", "Alice")
    assert await site.show(other_reading) == (False, "unknown_card")
    assert (await site.show(EM), site.cards("Alice")) == ((True, "card"), ["08731775"])


async def test_numbers_in_a_row_are_not_taken_for_each_others_hex(site):
    for number in (16, 22):
        await site.act("person_set", name=number, cards=f"{number:010}", doors=LOCK)
    await site.show((22).to_bytes(5))
    assert site.events[0]["person"] == "22"


async def test_two_numbers_of_one_card_are_one_once_it_is_seen(site):
    await site.change("person", "Alice", cards=["0005733407", "117.31775"])
    assert await site.show(EM) == (True, "card")
    await site.change("person", "Alice", cards=["0005733407", "117.31775"])
    assert site.cards("Alice") == ["0005733407"]
