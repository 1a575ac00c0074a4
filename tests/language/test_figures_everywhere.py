"""One table of figures, given to a what-if question and to a rule. It is model-written and model-labelled."""

import pytest

from bot.features.rules.reading.outcomes import Ambiguity, Choice, Declined, Lack, Lacking, Understood, Why
from bot.features.rules.reading.sentence import read_rule
from bot.language.question import understand
from bot.language.request import Intent
from tests.features.rules.reading.test_reading import gazetteer, outcomes, usual

SAME = None
# A measure and its figure, what a question supposes of it, and why a rule does not take just that.
FIGURES = [
    ("積雪120cm", [120], SAME),
    ("積雪１２０センチ", [120], SAME),
    ("積雪1.2m", [120], SAME),
    ("積雪1m20cm", [120], SAME),
    ("積雪1メートル20", [120], SAME),
    ("積雪1メートル5センチ", [105], SAME),
    ("積雪一メートル二十センチ", [120], SAME),
    ("積雪一メートル五センチ", [105], SAME),
    ("積雪1メートル20センチメートル", [120], SAME),
    ("積雪2メートル半", [250], SAME),
    ("積雪半メートル", [50], SAME),
    ("積雪百二十センチ", [120], SAME),
    ("積雪さんじゅっせんち", [30], SAME),
    ("積雪3尺", [90.9], SAME),
    ("風速15", [15], SAME),
    ("風速十五", [15], SAME),
    ("風速八", [8], SAME),
    ("風速15 m/s", [15], SAME),
    ("風速15M/S", [15], SAME),
    ("風速15㍍", [15], SAME),
    ("風速15米", [15], SAME),
    ("風速15メーター", [15], SAME),
    ("風速じゅうごめーとる", [15], SAME),
    ("風速十二点五メートル", [12.5], SAME),
    ("風速19.96m/s", [19.96], SAME),
    ("風速15メートル毎秒", [15], SAME),
    ("毎秒8メートル", [8], SAME),
    ("秒速8メートル", [8], SAME),
    ("風速72km/h", [20], SAME),
    ("気温-5℃", [-5], SAME),
    ("気温−5度", [-5], SAME),
    ("気温▲5度", [-5], SAME),
    ("気温がー5度", [-5], SAME),
    ("気温マイナス5度", [-5], SAME),
    ("気温マイナス五度", [-5], SAME),
    ("気温マイナス2度半", [-2.5], SAME),
    ("氷点下5度", [-5], SAME),
    ("氷点下-5度", [-5], SAME),
    ("気温が氷点下5", [-5], SAME),
    ("6:00マイナス5度", [-5], SAME),
    ("6:00-5度", [-5], SAME),
    ("零下十度", [-10], SAME),
    ("気温が零度", [0], SAME),
    ("気温が一度", [1], SAME),
    ("湿度30％", [30], SAME),
    ("湿度三十パーセント", [30], SAME),
    ("湿度3割", [30], SAME),
    ("1時間雨量30ミリ", [30], SAME),
    ("時間雨量三十ミリメートル", [30], SAME),
    ("雨量30mm/h", [30], SAME),
    ("降雪5cm/h", [5], SAME),
    ("24時間雨量1,000mm", [1000], SAME),
    ("24時間雨量千ミリ", [1000], SAME),
    ("視程1,000m", [1000], SAME),
    ("視程0.5キロ", [500], SAME),
    ("風速10m台", [10, 19], Lack.FIGURE),
    ("風速10m台後半", [15, 19], Lack.FIGURE),
    ("風速10m弱", [9.9], Lack.FIGURE),
    ("風速10m強", [10], Lack.FIGURE),
    ("積雪50センチ足らず", [49], Lack.FIGURE),
    ("風速12、3m", [12, 13], Lack.FIGURE),
    ("風速十二三メートル", [12, 13], Lack.FIGURE),
    ("風速8,5m", [8.5], Lack.FIGURE),
    ("雨が1時間にじゅうミリ", [20], Lack.FIGURE),
    ("積雪1m5", [105], Lack.FIGURE),
    ("風速10〜15m", [10, 15], Lack.FIGURE),
    ("風速10m-15m", [10, 15], Lack.FIGURE),
    ("氷点下3〜5度", [-3, -5], Lack.FIGURE),
    ("風速約10m", [10], Lack.FIGURE),
    ("風速10mくらい", [10], Lack.FIGURE),
    ("風速20ノット", [10.3], Ambiguity.ROUNDING),
    ("風速50km/h", [13.9], Ambiguity.ROUNDING),
    ("風速-10m", [10], Why.IMPOSSIBLE),
    ("風速15ミリ", [15], Why.IMPOSSIBLE),
    ("12時間の降雪300mm", [30], Why.IMPOSSIBLE),
]


def supposed(text):
    return understand(text, gazetteer().names, Intent.CRITERIA).clauses[0].request.suppositions


def reason(outcome):
    match outcome:
        case Declined():
            return outcome.reasons[0].why
        case Lacking():
            return outcome.what
        case Choice():
            return outcome.asked
    return SAME


@pytest.mark.parametrize(("phrase", "values", "why_not"), FIGURES)
def test_a_rule_reads_a_figure_as_a_question_does_or_says_why_not(phrase, values, why_not):
    suppositions = supposed(f"稚内で{phrase}だと?")
    assert [supposition.value for supposition in suppositions] == values
    outcome = read_rule(f"待機: {phrase}以上", usual())
    assert reason(outcome) is why_not
    if isinstance(outcome, Choice):
        outcome = read_rule(outcome.options[0].text, usual())
    if isinstance(outcome, Understood):
        test = outcome.rules[0].test
        assert [test.limit] == values
        assert test.what.unit == suppositions[0].measure.unit


@pytest.mark.parametrize("words", ["未満なら", "を下回ったら", "を切ったら", "を割ったら", "より弱ければ"])
def test_less_than_a_figure_is_not_that_figure_to_either(words):
    assert supposed(f"稚内で風速20m{words}?") == ()
    assert outcomes(f"風速20m{words}教えて", usual()) == "wind<20"


@pytest.mark.parametrize("phrase", ["雨量30mm/h", "降雪5cm/h"])
def test_a_rate_is_of_one_hour_to_both(phrase):
    assert supposed(f"稚内で{phrase}だと?")[0].hours == 1
    assert "_1h>=" in outcomes(f"{phrase}以上", usual())


@pytest.mark.parametrize(
    ("text", "meaning"),
    [
        ("風速5mで体制1、8mで体制2", "wind>=5「体制1」 < wind>=8「体制2」"),
        ("風速10m1次配備、15m2次配備", "wind>=10「1次配備」 < wind>=15「2次配備」"),
        ("時間雨量30ミリで体制1、3時間雨量80ミリで体制2", "rain_1h>=30「体制1」 < rain_3h>=80「体制2」"),
        ("積雪10cm以上なら除雪車3台出動", "snow_depth>=10「除雪車3台出動」"),
        ("積雪10cm以上なら担当者に割り当て", "snow_depth>=10「担当者に割り当て」"),
        ("気温3度以下で待機、一度以下で散布", "temperature<=3「待機」 < temperature<=1「散布」"),
        ("気温が一度でも0度以下なら散布", "no UNREAD[一度] WIDENS temperature<=0「散布」"),
        ("風速が基準の8割になったら", "lacks FIGURE[風速が基準の8割]"),
        ("3時間雨量30mm/h以上", "no SPAN[3時間雨量30mm/h以上]"),
        ("連続雨量120ミリ(二ミリ以下が3時間続いたら数え直す)", "rain_spell~3h2>=120"),
        ("連続雨量120ミリ(2センチ以下が3時間続いたら数え直す)", "no IMPOSSIBLE[2センチ以下が3時間続いたら数え直す]"),
    ],
)
def test_a_rule_tells_its_figures_from_labels_counts_and_other_words(text, meaning):
    assert outcomes(text, usual()) == meaning
