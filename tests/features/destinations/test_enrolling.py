import asyncio
from dataclasses import replace
from datetime import time
from pathlib import Path

import pytest

from bot.channels.destinations import DestinationChannel
from bot.delivery.channel import Unpaced
from bot.delivery.destination_troubles import DestinationTroubles
from bot.destinations.destination import Choices, Destination, Mailing
from bot.destinations.faults import Cause, ListingFault
from bot.destinations.listing import Listing, read_listing
from bot.features.destinations.handlers.enrolling import REMOVED_KEPT, Enrolled, enrol, plans
from bot.own_rules.meaning import MOST_RULES, needs_of
from criteria.hazards import Level
from criteria.history import HOUR
from tests.fakes.jma import ASAHIKAWA, SARUFUTSU, WAKKANAI

CLOSING = "休校: 朝6時に暴風警報が出ていたら"
OFFICE = Destination("係", Mailing(("kakari@example.jp",)), ("稚内",), rules=(CLOSING,))


class Operator:
    """Edits the one entry and reloads."""

    def __init__(self, counter):
        self.counter, self.store, self.enrolled = counter, counter.app.store, Enrolled()

    async def load(self, listing):
        self.enrolled = await enrol(self.counter.app.chat_context, listing, self.enrolled.served)
        return [fault.cause for fault in self.enrolled.faults]

    async def write(self, **changes):
        return await self.load(Listing((replace(OFFICE, **changes),)))

    @property
    def areas(self):
        return {
            subscription.area: subscription.by_region for subscription in self.store.chats.subscriptions(OFFICE.chat)
        }

    @property
    def rules(self):
        return {own_rule.rule.name: own_rule for own_rule in self.store.own_rules.of_chat(OFFICE.chat)}

    @property
    def preferences(self):
        return self.store.chats.preferences(OFFICE.chat)

    @property
    def rows(self):
        tables = ("chats", "subscriptions", "own_rules", "rule_events", "notices")
        return [self.store.database.query(f"SELECT * FROM {table}") for table in tables]


class Inbox(list):
    """A channel that keeps the texts sent to the one entry."""

    name, abilities, pace = DestinationChannel.name, DestinationChannel.abilities, Unpaced()
    longest_rest, repeats_in_silence = 0, False

    def serves(self, chat):
        return chat == OFFICE.chat

    def max_length(self, chat):
        return 2000

    async def send(self, chat, thread, message):
        self.append(message.text)


@pytest.fixture
def operator(counter):
    counter.jma.tables()
    return Operator(counter)


async def test_the_example_is_enrolled_whole_and_no_address_is_stored(operator):
    listing = read_listing(Path(__file__).parents[3] / "destinations.example.toml", has_mail=True)
    assert await operator.load(listing) == []
    assert operator.enrolled.added == ("防災係", "参集メール", "学校", "庁内システム")
    school, store = listing.destinations[2].chat, operator.store
    assert store.destinations.all()[school].name == "学校"
    assert set(store.chats.rule_names(school)) == {"休校", "除雪"}
    assert store.chats.preferences(school).quiet_hours == (time(22), time(5))
    assert len(store.chats.preferences(school).stations_dropped) == 1
    stored = b"".join(path.read_bytes() for path in operator.counter.folder.glob("kijun.db*"))
    assert b"YOUR-" not in stored
    assert b"example.jp" not in stored


async def test_an_unchanged_entry_changes_nothing_and_its_rule_is_not_read_again(operator, monkeypatch):
    await operator.write()
    rows = operator.rows
    operator.counter.clock.advance(HOUR)
    monkeypatch.delattr("bot.features.destinations.handlers.entries.read_rule")
    assert await operator.write() == []
    assert (operator.rows, operator.enrolled.added) == (rows, ())


async def test_a_setting_that_is_taken_out_goes_back_to_its_default(operator):
    await operator.write(settings=Choices(minimum=Level.WARNING, quiet_hours="22時から6時"))
    assert (operator.preferences.minimum, operator.preferences.quiet_hours) == (Level.WARNING, (time(22), time(6)))
    await operator.write()
    assert (operator.preferences.minimum, operator.preferences.quiet_hours) == (Level.ADVISORY, None)


async def test_a_rule_that_names_no_place_follows_the_places(operator):
    await operator.write()
    await operator.write(places=("旭川",))
    assert operator.areas == {ASAHIKAWA: False}
    assert needs_of(operator.rules["休校"].rule).areas == {ASAHIKAWA}


async def test_a_town_is_by_name_only_while_it_is_named(operator):
    await operator.write(places=("稚内", "宗谷地方"))
    assert operator.areas == {WAKKANAI: False, SARUFUTSU.code: True}
    await operator.write(places=("宗谷地方",))
    assert operator.areas == {WAKKANAI: True, SARUFUTSU.code: True}


async def test_a_bad_place_costs_only_itself_and_has_candidates(operator):
    assert await operator.write(places=("府中", "稚内", "雅内")) == [
        Cause.AMBIGUOUS_PLACE,
        Cause.UNKNOWN_PLACE,
    ]
    shared, unknown = operator.enrolled.faults
    assert (shared.hints, unknown.hints[0]) == (("東京都府中市", "広島県府中市"), "稚内市")
    assert operator.areas == {WAKKANAI: False}
    assert not operator.enrolled.waiting


async def test_what_a_bad_line_replaced_stays_until_it_is_mended(operator):
    await operator.write(settings=Choices(quiet_hours="22:00-6:00", stations_off=("宗谷岬",)))
    rows = operator.rows
    slips = {
        "places": ("雅内",),
        "rules": ("休校: 川の水位が3m",),
        "settings": Choices(quiet_hours="6時まで", stations_off=("宗屋岬",)),
    }
    for _ in range(2):
        causes = await operator.write(**slips)
        assert causes == [
            Cause.UNKNOWN_PLACE,
            Cause.UNKNOWN_STATION,
            Cause.BAD_HOURS,
            Cause.BAD_RULE,
        ]
        assert operator.rows == rows
    await operator.write(places=("旭川",), rules=())
    assert (operator.areas, operator.rules) == ({ASAHIKAWA: False}, {})


async def test_a_line_that_was_always_bad_keeps_no_other_from_being_deleted(operator):
    await operator.write(places=("稚内", "旭川", "府中"), rules=(CLOSING, "川の水位が3m"))
    await operator.write(places=("稚内", "府中"), rules=("川の水位が3m",))
    assert (operator.areas, operator.rules) == ({WAKKANAI: False}, {})


async def test_a_rule_may_name_a_later_one_and_follows_its_changes(operator):
    naming = "参集: 待機かつ波浪警報"
    assert await operator.write(rules=(naming, "待機: 暴風警報")) == []
    before = operator.rules["参集"].rule
    assert await operator.write(rules=(naming, "待機: 大雪警報")) == []
    assert operator.rules["参集"].rule != before


async def test_a_rule_that_an_older_reader_stored_stays_until_its_places_change_and_then_is_reported(operator):
    text = "休校: 朝6時に暴風警報が出ていたら自宅待機"
    await operator.write(rules=(text,))
    older = operator.rules["休校"].rule.model_copy(update={"outcome": ""})
    operator.store.own_rules.put(OFFICE.chat, None, older, operator.counter.clock.now())
    assert await operator.write(rules=(text,)) == []
    assert operator.rules["休校"].rule == older
    assert await operator.write(rules=(text,), places=("旭川",)) == [Cause.REREAD_RULE]
    assert operator.rules["休校"].rule.outcome == "自宅待機"
    assert await operator.write(rules=(text,)) == []


async def test_two_rules_cannot_share_a_name(operator):
    assert await operator.write(rules=(CLOSING, "休校: 大雪警報")) == [Cause.REPEATED_RULE]
    assert operator.rules["休校"].rule.text == CLOSING


async def test_a_full_list_of_rules_can_be_replaced_by_a_longer_one(operator):
    await operator.write(rules=tuple(f"旧{number}号: 暴風警報" for number in range(MOST_RULES)))
    causes = await operator.write(rules=tuple(f"新{number}号: 大雪警報" for number in range(MOST_RULES + 1)))
    assert causes == [Cause.BAD_RULE]
    assert set(operator.rules) == {f"新{number}号" for number in range(MOST_RULES)}


@pytest.mark.parametrize(
    "listing",
    [
        Listing(faults=(ListingFault(cause=Cause.BAD_URL, entry="係"),)),
        Listing(faults=(ListingFault(cause=Cause.ENCODING),)),
        Listing(has_file=False),
    ],
)
async def test_a_slip_forgets_nothing_on_reload_or_at_a_start(operator, listing):
    await operator.write()
    rows = operator.rows
    assert await operator.load(listing)
    assert operator.enrolled.served == (OFFICE,)
    operator.enrolled = Enrolled()
    await operator.load(listing)
    assert (operator.enrolled.served, operator.rows) == ((), rows)


async def test_an_entry_that_is_gone_is_stopped_at_once_and_forgotten_after_a_week(operator):
    await operator.write()
    assert await operator.load(Listing()) == []
    assert (operator.enrolled.removed, operator.enrolled.served) == (("係",), ())
    assert operator.store.chats.watched_areas() == {}
    operator.counter.clock.advance(REMOVED_KEPT)
    await operator.load(Listing())
    assert (operator.enrolled.removed, set(operator.rules)) == ((), {"休校"})
    operator.counter.clock.advance(HOUR)
    await operator.load(Listing())
    assert not any(operator.rows)
    assert OFFICE.chat not in operator.store.destinations.all()


@pytest.mark.parametrize(
    ("text", "left"),
    [("宗谷地方(稚内を除く)", "を除く"), ("稚内と近隣", "と近隣"), ("稚内以外", "以外"), ("稚内市の海上", "海上")],
)
async def test_words_beside_the_names_of_places_are_a_fault(operator, text, left):
    assert await operator.write(places=(text,), rules=()) == [Cause.NOT_ONLY_PLACES]
    assert (operator.enrolled.faults[0].hints, operator.areas) == ((left,), {})


async def test_words_that_only_say_which_place_is_meant_are_no_fault(operator):
    places = ("北海道の稚内", "府中(東京都)", "宗谷郡猿払村", "稚内と猿払", "稚内市全域", "稚内市内", "wakkanai")
    assert await operator.write(places=places, rules=()) == []


async def test_other_work_goes_on_between_entries(operator):
    listing = Listing(tuple(replace(OFFICE, name=f"係{number}") for number in range(5)))
    loading, seen = asyncio.create_task(operator.load(listing)), set()
    while not loading.done():
        seen.add(len(operator.store.destinations.all()))
        await asyncio.sleep(0)
    assert seen == {0, 1, 2, 3, 4, 5}


async def test_what_needs_jmas_tables_waits_for_them(counter):
    operator, entry = Operator(counter), {"places": ("稚内", "宗谷地方"), "rules": ("波: 猿払で波浪警報",)}
    assert await operator.write(**entry) == [Cause.NO_TABLES, Cause.NO_TABLES]
    assert (operator.enrolled.waiting, operator.areas) == (True, {WAKKANAI: False})
    counter.jma.tables()
    counter.clock.advance(HOUR)
    assert await operator.write(**entry) == []
    assert (operator.enrolled.waiting, set(operator.rules)) == (False, {"波"})
    assert SARUFUTSU.code in operator.areas


async def test_the_sheet_of_a_named_town_is_asked_for(operator):
    await operator.write(places=("猿払",))
    await operator.counter.app.tasks.settle()
    assert operator.counter.jma.asked_for(SARUFUTSU.code)


async def test_a_plan_finds_the_faults_and_writes_nothing(operator):
    listing = Listing((replace(OFFICE, rules=("雨: 雨量50ミリ",)),))
    (plan,) = plans(operator.counter.app.catalogue.gazetteer, listing)
    assert "雨: 1時間雨量50ミリ" in plan.faults[0].hints[0]
    assert not any(operator.rows)


async def test_it_hears_what_is_in_force_once_and_then_only_of_a_new_place(operator):
    counter, inbox, rules = operator.counter, Inbox(), ("待機: 稚内で暴風警報",)
    counter.app.courier.add(inbox, DestinationTroubles(operator.store, counter.clock))
    counter.jma.issue("VPWW58", {WAKKANAI: ["05"]})

    async def heard_after(**changes):
        inbox.clear()
        await operator.write(rules=rules, **changes)
        counter.app.on_demand.rules_changed()
        await counter.poll()
        return "\n".join(inbox)

    first = await heard_after()
    assert "暴風警報" in first
    assert "【独自基準】待機" in first
    assert await heard_after() == ""
    later = await heard_after(places=("稚内", "旭川"))
    assert "旭川市" in later
    assert "暴風警報" not in later
