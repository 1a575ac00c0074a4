"""Which 気象防災速報 and 早期注意情報 a chat hears, and how loudly."""

import pytest

from bot.preferences import Preferences
from bot.watch.status import NewsKind, Phenomenon, Reason
from criteria.hazards import Hazard, Level
from criteria.history import HOUR
from tests.alarms import bulletin, early_warning
from tests.counter import Counter
from tests.fakes.jma import SARUFUTSU, WAKKANAI
from tests.world import MINUTE, START


class Phone(Counter):
    def show(self, message):
        super().show(message)
        self.rang = message.loud

    def prefer(self, **choices):
        self.app.store.chats.prefer(self.asker.chat, Preferences(**choices))


@pytest.fixture
async def phone(tmp_path):
    phone = Phone(tmp_path)
    await phone.ask("/subscribe 稚内")
    yield phone
    await phone.app.close()


async def test_a_bulletin_rings_once_for_a_regions_towns_and_again_for_a_new_edition(phone):
    phone.jma.tables()
    await phone.poll()
    await phone.ask("/subscribe 宗谷地方")
    for edition, reason in (("1", Reason.ROSE), ("2", Reason.AMENDED)):
        said = await bulletin(phone, Phenomenon.RECORD_RAIN, (WAKKANAI, SARUFUTSU.code), reason, edition=edition)
        assert said.count("記録的短時間大雨") == 1
        assert "稚内市・猿払村【気象庁発表】" in said
        assert phone.rang


async def test_a_tornado_advisory_is_silent_its_renewal_is_nothing_and_a_sighting_rings(phone):
    assert "竜巻注意" in await bulletin(phone, Phenomenon.TORNADO)
    assert not phone.rang
    assert not await bulletin(phone, Phenomenon.TORNADO, reason=Reason.NOT_NEWS, until=START + 2 * HOUR)
    assert "竜巻目撃" in await bulletin(phone, Phenomenon.TORNADO_SIGHTED, edition="2")
    assert phone.rang


@pytest.mark.parametrize(
    "choice",
    [
        {"muted_until": START + HOUR},
        {"kinds_off": {NewsKind.ISSUED, NewsKind.OUTLOOK}},
        {"hazards_off": {Hazard.RAIN}},
        {"minimum": Level.DANGER},
    ],
)
async def test_only_a_rainband_passes_a_filter(phone, choice):
    phone.prefer(**choice)
    assert not await bulletin(phone, Phenomenon.RAINBAND_IMMINENT)
    assert not await early_warning(phone, "高", hazard=Hazard.RAIN)
    assert "線状降水帯発生" in await bulletin(phone, Phenomenon.RAINBAND)


async def test_after_a_mute_only_the_bulletins_that_still_hold_are_told(phone):
    await phone.ask("/mute 3h")
    await bulletin(phone, Phenomenon.RECORD_RAIN, until=START + MINUTE)
    await bulletin(phone, Phenomenon.SHORT_SNOW)
    phone.clock.advance(2 * MINUTE)
    said = await phone.ask("/mute off")
    assert "短時間大雪" in said
    assert "記録的短時間大雨" not in said


async def test_an_end_says_nothing_and_the_next_one_is_news(phone):
    await bulletin(phone, Phenomenon.TORNADO)
    assert not await bulletin(phone, Phenomenon.TORNADO, reason=Reason.NOT_NEWS, level=Level.NONE, quiet=True)
    assert "竜巻注意" in await bulletin(phone, Phenomenon.TORNADO)


async def test_a_bulletin_learned_of_after_its_end_is_only_in_the_history(phone):
    assert not await bulletin(phone, Phenomenon.RAINBAND, reason=Reason.MISSED, quiet=True, until=START)
    assert "線状降水帯発生" in await phone.ask("/history")
    assert "線状降水帯" not in await phone.ask("/now")


async def test_a_greeting_has_the_bulletins_in_force(phone):
    await bulletin(phone, Phenomenon.RAINBAND)
    phone.app.store.chats.mark_back(phone.asker.chat, START)
    phone.app.courier.sweep()
    said = await phone.read()
    assert "通知を始めました" in said
    assert "線状降水帯発生" in said


async def test_a_high_chance_is_told_once_without_sound_and_its_end_not_at_all(phone):
    assert "22日6時〜18時" in await early_warning(phone, "高高")
    assert not phone.rang
    assert not await early_warning(phone, "高高", reason=Reason.NOT_NEWS)
    assert not await early_warning(phone, "", reason=Reason.FELL)


async def test_a_medium_chance_is_pushed_only_on_request_but_is_always_in_now(phone):
    assert not await early_warning(phone, "中")
    assert "警報級の可能性[中]" in await phone.ask("/now")
    await phone.ask("/settings")
    assert "暴風 警報級の可能性[中]【見通し】" in await phone.press("早期注意情報")


async def test_a_chance_of_a_warning_that_is_in_force_is_not_news(phone):
    phone.clock.advance(MINUTE)
    phone.jma.issue("VPWW58", {WAKKANAI: ["05"]})
    assert "暴風警報" in await phone.poll()
    assert not await early_warning(phone, "高")


async def test_a_new_medium_chance_is_told_after_a_high_one_has_faded(phone):
    phone.prefer(medium_chances=True)
    await early_warning(phone, "高")
    assert "警報級の可能性[中]" in await early_warning(phone, "中中", reason=Reason.AMENDED)
