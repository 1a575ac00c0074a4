"""Rules in every form in which they are stored, made without the reader, and what two of them must share to be one.

Left out, since the reader declines them or stores the same meaning in another form:
- ladders that are plainly upside down, or give one condition two outcomes, and rungs with no outcome beside others
- days inside a condition, but for those of a named rule; and 祝日 as a rule's only days
- a figure of a whole day that has lasted, a lasting of what JMA expects, and a negation within a window
- a negation that is a check's only kind of rung, with それ以外 or in stages: the warning is made the rung
- a count of warnings in the same places or of limits on one figure, where one event might count twice
- one point of the compass alone, since 北 is read as 北北西〜北北東; and all of them, which is any wind
- the lowest and highest temperature of the day, and 「くらい」: a rule on a peak is set on the readings
"""

from datetime import date, time, timedelta
from functools import cache

from hypothesis import assume
from hypothesis import strategies as st

from bot.facts.regions import Subscribed
from bot.features.rules.facts.spelling import Spelling
from bot.features.rules.facts.vocabulary import vocabulary_of
from bot.features.rules.reading.ranking import in_order, is_upside_down, makes_an_exception
from bot.own_rules.meaning import (
    MOST_DEPTH,
    MOST_OUTCOME_LENGTH,
    MOST_TESTS,
    AsAt,
    AtLeast,
    Bulletined,
    DailyStart,
    Either,
    Every,
    Foreseen,
    Foresight,
    Gauge,
    Holidays,
    Lasted,
    Lifted,
    ManualStart,
    Named,
    Not,
    OwnRule,
    Reached,
    Reset,
    Rung,
    Stage,
    Warned,
    Where,
    Window,
    depth_of,
    size_of,
    tests_of,
)
from bot.own_rules.naming import as_named
from bot.places import bundled
from bot.places.area import Area, Station
from bot.places.gazetteer import Gazetteer
from bot.preferences import Preferences
from bot.watch.status import Phenomenon
from criteria.conditions import Comparison, Frozen, Season
from criteria.hazards import SHEET_HAZARDS, Hazard, Level
from criteria.quantities import Method, Quantity, Severe

AREAS = (
    Area("0151600", "豊富町", "とよとみちょう", "011000", "宗谷地方", (45.0, 141.6, 45.3, 142.0)),
    Area("1320600", "府中市", "ふちゅうし", "130000", "東京都", (35.6, 139.4, 35.7, 139.5)),
    Area("3420800", "府中市", "ふちゅうし", "340000", "広島県", (34.5, 133.1, 34.7, 133.3)),
    Area("0140300", "泊村", "とまりむら", "016000", "石狩・空知・後志地方"),
    Area("0169600", "泊村", "とまりむら", "014100", "釧路・根室地方"),
    Area("2210001", "静岡市南部", "しずおかしなんぶ", "220000", "静岡県"),
    Area("2210002", "静岡市北部", "しずおかしほくぶ", "220000", "静岡県"),
)
STATIONS = (
    Station("44116", "府中", "フチュウ", (35.68, 139.48), 59, "TWHR", "13", ("1320600",)),
    Station("67326", "府中", "フチュウ", (34.56, 133.23), 70, "TWHSR", "34", ("3420800",)),
    Station("11176", "瑞穂", "ミズホ", (45.1, 141.8), 16, "TWHSVR", "01", ("0151600",)),  # 旭川市 has one too
    Station("11177", "湖西", "コサイ", (45.2, 141.8), 16, "TWHSR", "01", ("0151600",)),  # and not in 湖西市
)
GAZETTEER = Gazetteer((*bundled.AREAS, *AREAS), (*bundled.STATIONS, *STATIONS))


def _where(name, *prefixes):
    return Where(name=name, areas=tuple(code for code in GAZETTEER.areas if code.startswith(prefixes)))


WAKKANAI, SHINTOMI = _where("稚内市", "0121400"), _where("新富町", "4540200")
TOWNS = (
    *(WAKKANAI, SHINTOMI, _where("旭川市", "0120400"), _where("新ひだか町", "0161000"), _where("豊富町", "0151600")),
    *(_where("東京都府中市", "1320600"), _where("広島県府中市", "3420800"), _where("北海道泊村", "0140300")),
    *(_where("静岡市", "22100"), _where("静岡市北部", "2210002")),
)
PLACES = (*TOWNS, _where("北海道", "01"))
_SNOW = Warned(hazards=(Hazard.SNOW,), level=Level.ADVISORY, places=(WAKKANAI,))
_DRY = Warned(hazards=(Hazard.DRY,), level=Level.ADVISORY, places=(SHINTOMI,))
HELD = (
    OwnRule(name="林野火災注意報", text="", test=_DRY, season=Season(wording="", spans=(((1, 1), (5, 31)),))),
    OwnRule(name="暴風警報", text="", test=Either(tests=(_SNOW, _DRY))),
    OwnRule(name="除雪 2班", text="", test=_SNOW, weekdays=(0, 1, 2, 3, 4), holidays=Holidays.LEFT_OUT),
)


def spelling_of(rules, gazetteer=GAZETTEER):
    by_name = {rule.name: rule for rule in rules}
    return Spelling(gazetteer, vocabulary_of(gazetteer, Subscribed([], []), Preferences(), by_name))


SPELLING = spelling_of(HELD)


def some(values, least=1, most=3):
    return st.lists(st.sampled_from(values), min_size=least, max_size=most, unique=True).map(tuple)


def maybe(strategy, otherwise=None):
    return st.one_of(st.just(otherwise), strategy)


clock_times = st.builds(time, st.integers(0, 23), st.sampled_from((0, 0, 30, 5, 59)))
places = st.one_of(some(PLACES, most=1), some(PLACES))
levels = st.sampled_from([level for level in Level if level])


def _hazards_at(level):
    return [hazard for hazard in SHEET_HAZARDS if level in hazard.levels]


@st.composite
def warned(draw, places=places):
    level = draw(levels)
    numbered = tuple(hazard for hazard in Hazard if hazard.numbered)
    hazards = draw(st.one_of(some(_hazards_at(level)), some(_hazards_at(level), 0), st.just(numbered)))
    but = () if hazards else draw(some(_hazards_at(level), 0, 2))
    return Warned(hazards=hazards, level=level, places=draw(places), but=but)


@st.composite
def in_a_zone(draw):
    hazards = draw(st.sampled_from((Hazard.WIND.kin, (Hazard.SNOWSTORM,), (Hazard.SNOW,))))
    zone = draw(st.sampled_from(("宗谷海峡", "陸上", "海上", "山地", "平地")))
    return Warned(hazards=hazards, level=draw(st.sampled_from(Hazard.WIND.levels)), places=(WAKKANAI,), zone=zone)


on_a_river = st.builds(
    Warned,
    hazards=st.just((Hazard.FLOOD,)),
    level=levels,
    places=some(TOWNS, most=1),
    river=st.sampled_from(("一ツ瀬川", "天塩川", "江の川", "利根川")),
)
bulletined = st.builds(
    Bulletined,
    phenomena=st.one_of(some([kind for kind in Phenomenon if kind is not Phenomenon.OTHER]), st.just((*Phenomenon,))),
    places=places,
)


@st.composite
def foreseen(draw):
    by = draw(st.sampled_from(Foresight))
    is_outlook = by is Foresight.OUTLOOK
    level = draw(st.sampled_from((Level.ADVISORY, Level.WARNING))) if is_outlook else Level.WARNING
    hazards = draw(some((Hazard.RAIN, Hazard.LANDSLIDE, Hazard.SNOW, Hazard.WIND, Hazard.WAVE, Hazard.SURGE), 0, 2))
    days = tuple(sorted(draw(some(range(2 if is_outlook else 6), 0))))
    return Foreseen(by=by, hazards=hazards, level=level, places=draw(places), days=days)


@cache
def _sites(what):
    towns = [town for town in TOWNS if SPELLING.vocabulary.gauges_of(town, what)]
    stations = [station for station in GAZETTEER.stations.values() if station.areas[0] in GAZETTEER.areas]
    return (
        *towns,
        *(Gauge(id=station.id, name=station.name) for station in stations if what.sensor in station.sensors),
    )


QUANTITIES = [
    what
    for what in Quantity
    if what.is_observed and what.method not in (Method.PRECIPITATION, Method.HIGHEST_TODAY)
    if what is not Quantity.MIN_TEMPERATURE
]
_directions = (
    st.lists(st.tuples(st.integers(0, 15), st.integers(2, 16)), max_size=2)
    .map(lambda arcs: tuple(sorted({(first + step) % 16 + 1 for first, width in arcs for step in range(width)})))
    .filter(lambda points: len(points) < 16)
)
_countings = st.one_of(
    st.fixed_dictionaries({"reset": st.builds(Reset, hours=st.integers(1, 48), at_most=st.sampled_from((0, 0.5, 2)))}),
    st.fixed_dictionaries({"start": st.one_of(st.builds(DailyStart, at=clock_times), st.just(ManualStart()))}),
)


@st.composite
def reached(draw, quantities=QUANTITIES):
    what = draw(st.sampled_from(quantities))
    comparison = draw(st.sampled_from([way for way in Comparison if way is not Comparison.ABOUT]))
    least, most = what.bounds
    limit = draw(st.integers(int(least) * 10, int(min(most, 2000)) * 10)) / 10
    sites = draw(st.one_of(some(_sites(what), most=1), some(_sites(what))))
    towns = [site for site in sites if isinstance(site, Where)]
    gauges = [gauge for town in towns for gauge in SPELLING.vocabulary.gauges_of(town, what)]
    areas = tuple(dict.fromkeys(area for town in towns for area in town.areas))
    return Reached(
        what=what,
        comparison=comparison,
        limit=limit,
        gauges=tuple(dict.fromkeys([*gauges, *(site for site in sites if isinstance(site, Gauge))])),
        town=Where(name="、".join(town.name for town in towns), areas=areas) if towns else None,
        directions=draw(_directions) if what is Quantity.WIND else (),
        is_go_ahead=what.severe is (Severe.LOW if comparison.upward else Severe.HIGH) and not what.is_daily,
        **(draw(_countings) if what.method is Method.SPELL else {}),
    )


@st.composite
def in_many_towns(draw):
    test, towns = draw(warned()), draw(some(TOWNS[:-1], 2, 5))
    tests = tuple(test.model_copy(update={"places": (town,)}) for town in towns)
    count = draw(st.integers(2, len(towns)))
    return Every(tests=tests) if count == len(towns) else AtLeast(count=count, tests=tests)


named = st.sampled_from([as_named(rule) for rule in HELD])
issued = st.one_of(warned(), warned(), in_a_zone(), on_a_river, bulletined)
figures = st.one_of(reached(), reached((Quantity.WIND, Quantity.RAIN_SPELL, Quantity.SNOW_SPELL)))
leaves = st.one_of(
    warned(),
    issued,
    figures,
    foreseen(),
    named,
    in_many_towns(),
    st.builds(Not, test=st.one_of(issued, named)),
    st.builds(
        Lasted,
        test=st.one_of(figures.filter(lambda test: not test.what.is_daily), warned()),
        minutes=st.sampled_from((30, 60, 90, 180, 1440)),
    ),
    st.builds(AsAt, test=figures, at=clock_times),
)


@st.composite
def joined(draw, inner):
    tests = tuple(draw(st.lists(inner, min_size=2, max_size=4, unique_by=essence)))
    count = draw(st.sampled_from((1, len(tests), len(tests) - 1)))
    if count == 1:
        return Either(tests=tests)
    if count == len(tests):
        return Every(tests=tests)
    subjects = [test.places if isinstance(test, Warned) else getattr(test, "what", test) for test in tests]
    assume(len(set(subjects)) == len(tests))
    return AtLeast(count=count, tests=tests)


def _is_within_limits(test):
    return depth_of(test) <= MOST_DEPTH and size_of(test) <= MOST_TESTS


conditions = st.one_of(leaves, leaves, joined(leaves), joined(st.one_of(leaves, joined(leaves)))).filter(
    _is_within_limits
)


def _with_kin(test):
    hazards = tuple(dict.fromkeys(kin for hazard in test.hazards for kin in hazard.kin))
    return test.model_copy(update={"hazards": hazards})


_liftable = st.one_of(warned(), warned(), in_a_zone(), on_a_river).map(_with_kin)
standing = st.one_of(_liftable, st.builds(Either, tests=st.tuples(_liftable, _liftable)))
_PIECES = (
    *("自宅待機", "第2配備", "10時に登校", "6:30集合", "３次", "二十名", "暴風警報なら", "解除", "10cm", "祝日を除く"),
    *("「至急」", "対応", "それ以外は", "通知", "ただし", "ﾊﾞｽ", "🚨", "/rule", "かつ", "教えて", *"、。 :()"),
)
outcomes = st.one_of(
    st.sampled_from(("自宅待機", "臨時休業", "第1配備", "第2配備", "出動", "通常登校")),
    st.lists(st.sampled_from(_PIECES), min_size=1, max_size=4)
    .map(lambda pieces: " ".join("".join(pieces).split()))
    .filter(lambda words: 0 < len(words) <= MOST_OUTCOME_LENGTH),
)
names = st.sampled_from(
    ("休校", "配備1", "6時の判定", "大雪警報", "A班(夜間)", "風速10m超え", "毎朝6:00に状況", "第１配備")
)


@st.composite
def ladders(draw, most=3):
    tests = draw(st.lists(conditions, min_size=1, max_size=most, unique_by=essence))
    rungs = [Rung(test=test, outcome=draw(outcomes)) for test in tests]
    assume(not is_upside_down(rungs) and not makes_an_exception(rungs) and in_order(rungs) in (None, rungs))
    return rungs


@st.composite
def liftings(draw, test=standing):
    """A lifting by a time, and perhaps what is done if the warnings still stand then."""
    warnings = draw(test)
    still = [Rung(test=warnings, outcome=draw(outcomes))] if draw(st.booleans()) else []
    return [Rung(test=Lifted(test=warnings), outcome=draw(outcomes)), *still]


_month_days = st.integers(0, 365).map(lambda day: (date(2024, 1, 1) + timedelta(day)).timetuple()[1:3])
seasons = st.builds(
    Season, wording=st.just(""), spans=st.lists(st.tuples(_month_days, _month_days), min_size=1, max_size=2).map(tuple)
)


@st.composite
def days(draw):
    weekdays = tuple(sorted(draw(st.one_of(st.just(()), st.just(range(5)), some(range(7), most=6)))))
    holidays = draw(st.sampled_from([kind for kind in Holidays if weekdays or kind is not Holidays.ADDED]))
    return {"season": draw(maybe(seasons)), "weekdays": weekdays, "holidays": holidays, "breaks": draw(maybe(seasons))}


def _times(least, most):
    return st.lists(clock_times, min_size=least, max_size=most, unique=True).map(lambda times: tuple(sorted(times)))


_windows = st.lists(clock_times, min_size=2, max_size=2, unique=True).map(lambda at: Window(opens=at[0], closes=at[1]))
hours = st.one_of(
    st.just({}), st.fixed_dictionaries({"times": _times(1, 3)}), st.fixed_dictionaries({"window": _windows})
)


def _ladder(rungs):
    return {"test": rungs[0].test, "outcome": rungs[0].outcome, "higher": tuple(rungs[1:])}


def _is_not_all_negations(rungs):
    return not all(isinstance(rung.test, Not) for rung in rungs)


@st.composite
def staged(draw):
    first, *later = draw(_times(2, 3))
    warnings = draw(standing)
    again = st.builds(lambda outcome: [Rung(test=warnings, outcome=outcome)], outcomes)
    checks = st.one_of(again, liftings(st.just(warnings)), ladders(most=2).filter(_is_not_all_negations))
    stages = tuple(Stage(at=at, rungs=(own := tuple(draw(checks))), otherwise=draw(_otherwise(own))) for at in later)
    rungs = draw(st.one_of(again, checks))
    return {**_ladder(rungs), "otherwise": draw(_otherwise(rungs)), "times": (first,), "later": stages}


def _otherwise(rungs):
    """After a lifting alone it would be given while the warning stands, so the reader adds a rung for that."""
    return st.just("") if len(rungs) == 1 and isinstance(rungs[0].test, Lifted | Not) else maybe(outcomes, "")


@st.composite
def _shapes(draw):
    match draw(st.sampled_from(("bare", "ladder", "ladder", "staged", "lifted", "lifted by", "report"))):
        case "bare":
            return {"test": draw(conditions), **draw(hours)}
        case "ladder":
            rungs = draw(ladders())
            return {**_ladder(rungs), "otherwise": draw(_otherwise(rungs)), **draw(hours)}
        case "staged":
            return draw(staged())
        case "lifted":
            return {
                "test": Lifted(test=draw(standing)),
                "outcome": draw(maybe(outcomes, "")),
                "times": draw(_times(0, 3)),
            }
        case "lifted by":
            rungs = draw(liftings())
            return {**_ladder(rungs), "otherwise": draw(_otherwise(rungs)), "times": draw(_times(1, 1))}
    return {"test": None, "times": draw(_times(1, 3)), "places": draw(places)}


rules = st.builds(
    lambda name, shape, days: OwnRule(name=name, text="", **shape, **days), names, _shapes(), maybe(days(), {})
).filter(lambda rule: not (rule.window and any(isinstance(test, Not) for test in tests_of(rule))))

_IN_ORDER = ("higher", "later", "rungs")


def essence(value):
    """What is left without the typed words, the order within a set, and the ways to group one "and" or one "or"."""
    match value:
        case Every() | Either():
            return _joining(value.kind, map(essence, value.tests))
        case Warned(hazards=(_, _, *_)):
            return _joining("either", (essence(value.model_copy(update={"hazards": (one,)})) for one in value.hazards))
        case Bulletined():
            sighted = [Phenomenon.TORNADO_SIGHTED] * (Phenomenon.TORNADO in value.phenomena)  # as it is judged
            return _joining("either", ((kind, _field("places", value.places)) for kind in (*value.phenomena, *sighted)))
        case Named():
            return "named", value.name, essence(value.test)
        case Where():
            return frozenset(value.areas)
        case Frozen():
            return tuple((name, _field(name, held)) for name, held in value if name not in ("text", "wording"))
    return value


def _field(name, held):
    if name == "places":
        return frozenset(area for place in held for area in place.areas)
    if isinstance(held, tuple):
        return tuple(map(essence, held)) if name in _IN_ORDER else frozenset(map(essence, held))
    return essence(held)


def _joining(kind, parts):
    flat = frozenset(inner for part in parts for inner in (part[1] if part[0] == kind else (part,)))
    return next(iter(flat)) if len(flat) == 1 else (kind, flat)
