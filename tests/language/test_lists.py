"""No name in a list of places goes missing. The made-up towns are synthetic."""

import random

import pytest

from bot.language.question import understand
from bot.language.request import Intent
from bot.places import bundled
from bot.places.gazetteer import Gazetteer
from tests.captures import tables
from tests.shared import needs_captures

SEPARATORS = [" ", "　", "、", ",", ", ", "・", "\n", "と", "/"]
MADE_UP = ["架空市", "鰯雲町", "蜜柑村", "ホゲホゲ市"]


def lost(gazetteer, seed, intent, tail):
    chance = random.Random(seed)
    cities = chance.sample(gazetteer.cities, min(chance.choice([2, 2, 3, 5, 35]), len(gazetteer.cities)))
    written = [chance.choice(["", city.areas[0].prefecture]) + city.name for city in cities]
    unknown = chance.sample(MADE_UP, chance.choice([0, 0, 1, 2]))
    for name in unknown:
        written.insert(chance.randrange(len(written) + 1), name)
    text = chance.choice(SEPARATORS).join(written) + tail
    mentions = understand(text, gazetteer.names, intent).mentions
    meant = [place.areas for mention in mentions if not mention.doubtful for place in mention.places]
    missing = [city.name for city in cities if city.areas not in meant]
    missing += [
        name for name in unknown if not any(name in mention.text and not mention.settled for mention in mentions)
    ]
    return [(missing, text)] if missing or len(mentions) != len(written) else []


@pytest.mark.parametrize("all_japan", [False, pytest.param(True, marks=needs_captures)])
@pytest.mark.parametrize(("intent", "tail"), [(Intent.SUBSCRIBE, ""), (None, "の大雪警報の基準は?")])
def test_every_entry_of_a_list_is_read_as_what_it_is(all_japan, intent, tail):
    gazetteer = tables.july() if all_japan else Gazetteer(bundled.AREAS, bundled.STATIONS)
    assert [loss for seed in range(150) for loss in lost(gazetteer, seed, intent, tail)] == []


@needs_captures
@pytest.mark.parametrize(
    ("text", "read"),
    [
        ("福井県福井市 福井県大野市", "福井市 大野市"),
        ("福井県福井市福井県大野市", "福井市 大野市"),
        ("福井 鯖江 勝山", "福井市 鯖江市 勝山市"),
        ("福井県 福井市 福井県 大野市", "福井市 大野市"),
        ("福井県吉田郡永平寺町、福井県今立郡池田町", "永平寺町 池田町"),
        ("府中市(広島県)、池田町(福井県)", "府中市 池田町"),
        ("稚内 はこだで わっかに 旭川", "稚内市 ?はこだで ?わっかに 旭川市"),
        ("福井県 金沢市", "?金沢市"),
        ("福井 池田", "池田町"),
        ("札幌市北区 大阪市 港区", "札幌市 大阪市"),
        ("1. 稚内\n2. 旭川 お願いします", "稚内市 旭川市"),
        ("稚内 ほげほげ 池田町 石川県", "稚内市 ?ほげほげ ?池田町 ?石川県"),
    ],
)
def test_the_ways_people_list_towns(text, read):
    mentions = understand(text, tables.july().names, Intent.SUBSCRIBE).mentions
    assert [mention.places[0].name if mention.settled else f"?{mention.text}" for mention in mentions] == read.split()


@needs_captures
@pytest.mark.parametrize("lists", [3, 300])  # too long to be a sentence, and short enough
def test_the_exact_names_of_any_areas_read_back_as_those_areas(lists):
    gazetteer = tables.july()
    for part in range(lists):
        areas = list(gazetteer.areas.values())[part::lists]
        mentions = understand(" ".join(gazetteer.exact_names(areas)), gazetteer.names, Intent.SUBSCRIBE).mentions
        assert [mention.text for mention in mentions if not mention.settled] == []
        assert {area for mention in mentions for area in mention.places[0].areas} == set(areas)


async def test_every_unknown_name_is_named_however_many(counter):
    reply = await counter.ask(f"/subscribe 稚内 {' '.join(MADE_UP)} 旭川")
    assert [name for name in (*MADE_UP, "稚内市", "旭川市") if name not in reply] == []
