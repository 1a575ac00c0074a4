from datetime import UTC, datetime, timedelta

import pytest

from bot.delivery.news import News
from bot.feeds.warnings.comparing import compare
from bot.reports import AreaReport, Issuance, Report, Source
from bot.store.chats import Told
from bot.watch.status import Reason
from criteria.hazards import Hazard, Level

IMMINENT = "51", "《氾濫切迫》甲川では、氾濫のおそれ"
ONE_PLACE = "51", "《氾濫発生》甲川では、氾濫が発生\n氾濫発生箇所:乙地区(左岸)"
TWO_PLACES = "51", ONE_PLACE[1] + "、丙地区(右岸)"


def overflowed(places):
    return "51", f"《氾濫発生》甲川では、氾濫が発生 氾濫発生箇所:{places}"


def forecast(minutes, code, headline):
    at = datetime(2026, 8, 1, tzinfo=UTC) + timedelta(minutes=minutes)
    level = Level.EMERGENCY if code in ("51", "53") else Level.DANGER
    issuance = Issuance(code, Hazard.FLOOD, level, remarks=(headline,), river="甲川")
    return Report("river:1", Source.XML, at, at, "", {"town": AreaReport((issuance,))})


@pytest.mark.parametrize(
    ("first", "second", "worse"),
    [
        (IMMINENT, ONE_PLACE, True),
        (ONE_PLACE, TWO_PLACES, True),
        (TWO_PLACES, ONE_PLACE, False),
        (("40", "急激な水位の上昇"), ("41", "氾濫危険水位に到達し"), True),
        (("40", "氾濫危険水位に到達し"), ("41", "上回る水位が続く"), True),
        (("41", "氾濫危険水位に到達する見込み"), ("41", "氾濫危険水位に到達し"), True),
        (("41", "氾濫危険水位に到達し"), ("41", "氾濫危険水位を上回る水位が続く"), False),
        (("41", "氾濫危険水位を上回る水位が続く"), ("41", "氾濫危険水位に到達し"), False),
        (ONE_PLACE, ("53", ONE_PLACE[1]), False),
        (ONE_PLACE, IMMINENT, False),
        (overflowed("乙 地先(左岸)、丙 地先(右岸)"), overflowed("乙 地先(左岸)、丙 地先(右岸)、乙 地先(右岸)"), True),
        (overflowed("乙 地先(左岸) 丙 地先(右岸)"), overflowed("乙 地先(右岸)"), True),
        (overflowed("乙 地先(左岸) 丙 地先(右岸)"), overflowed("丙 地先(右岸)"), False),
        (overflowed("乙 (左岸)、丙 (右岸)"), overflowed("乙 (左岸)、(右岸)、丙 (右岸)"), True),
        (overflowed("乙 地先(左岸)"), overflowed("乙 地先(両岸)"), True),
        (overflowed("乙 地先(左岸、右岸)"), overflowed("乙 地先(左岸)"), False),
        (overflowed("乙 地先(左岸)"), overflowed("乙地先(左岸)"), False),
    ],
)
def test_within_a_level_only_a_worsening_is_news_and_it_rings(first, second, worse):
    [old] = compare(forecast(0, *first), "town", {})
    [new] = compare(forecast(10, *second), "town", {"river:1": old.status})
    assert old.status.gist == ""  # as chats' words stored by earlier releases have it
    assert new.reason is (Reason.AMENDED if worse else Reason.NOT_NEWS)
    assert bool(new.status.gist) is worse
    if worse:
        assert News(new.status, Told(old.status.level)).loud
