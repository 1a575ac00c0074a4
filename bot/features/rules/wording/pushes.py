"""Pushes about a chat's own rules. Each rule has a paragraph, which begins with its outcome if it has one."""

from collections.abc import Iterator, Sequence
from datetime import datetime

from bot.delivery.rule_news import RuleNews
from bot.facts.regions import RegionNow
from bot.features.now.facts.situation import Situation
from bot.features.now.wording.issued import issued_parts
from bot.features.now.wording.observed import observed_parts
from bot.features.now.wording.outlook import outlook_parts
from bot.features.rules.facts.pushes import RuleItem
from bot.features.rules.wording.evidence import (
    LABEL,
    MARK,
    VERDICTS,
    clock_text,
    evidence_lines,
    lifting_verdict,
    may_be_line,
    name_text,
    outcome_text,
    verdict_text,
    warnings_of_towns,
)
from bot.own_rules.findings import (
    Evidence,
    ExpectationFound,
    FigureFound,
    LastedFound,
    LiftState,
    NoWarning,
    Occasion,
    WarningFound,
    evidence_in,
)
from bot.settings import JMA_URL
from bot.watch.status import NewsKind
from bot.wording import regions
from bot.wording.fitting import Part, fit
from bot.wording.phrases import CREDIT, LABELS, hour_text, lines, listed, paragraphs, warning_page
from criteria.quantities import Severe
from criteria.truth import Truth

_WARNINGS_PAGE = f"{JMA_URL}/bosai/warning/"
_READINGS_PAGE = f"{JMA_URL}/bosai/amedas/"
_MOST_MISSED = 3
_MOST_OUTCOMES = 3  # in a first line
_LONGEST_LEAD = 14
_REPORT_LINES = 16


def rule_push(item: RuleItem, now: datetime, *, can_answer: bool = True) -> str:
    resumed = "休止が終わり、この基準を再開しました。" if item.news.event.ends_a_pause else None
    return lines(_of_the_event(item, now, can_answer), resumed)


def _of_the_event(item: RuleItem, now: datetime, can_answer: bool) -> str:
    news = item.news
    if news.event.occasion is Occasion.DAILY_REPORT:
        return _daily_report(item, now, can_answer)
    finding = news.event.finding
    if finding.lifting and not finding.outcome:
        return lines(_lifting(item, now, can_answer), _next_check(news))
    return lines(
        _outcome_first(item, now) if finding.outcome else f"{MARK}{LABEL}{_headline(news, now)}",
        _lateness(news, now, can_answer),
        *_evidence(news, now),
        may_be_line(finding),
        _sequel(news),
        _where_to_check(item) if news.truth is Truth.UNKNOWN else None,
        _missed(news, now),
        _next_check(news),
    )


def with_outcomes(weather: str, caused: Sequence[RuleNews], *, by_its_first_line: bool) -> str:
    """Puts what the rules call for in the first line of the push about the warnings that caused it.

    JMA's label moves down a line, since the outcome is not JMA's. A graver warning keeps the lead, and so does
    one that a long outcome would push off a lock screen.
    """
    outcomes = list(dict.fromkeys(name_text(news.event.finding.outcome or news.event.name) for news in caused))
    said = "・".join(outcomes[:_MOST_OUTCOMES]) + ("ほか" if len(outcomes) > _MOST_OUTCOMES else "")
    first, second, *rest = [*weather.split("\n"), ""]
    if not by_its_first_line or len(said) > _LONGEST_LEAD:
        return "\n".join([f"{first} {MARK} {said}", second, *rest]).rstrip()
    label = LABELS[NewsKind.ISSUED] if first.endswith(LABELS[NewsKind.ISSUED]) else ""
    return "\n".join([f"{MARK} {said}: {first.removesuffix(label)}", second + label, *rest]).rstrip()


def _outcome_first(item: RuleItem, now: datetime) -> str:
    """Leads with the outcome. The time stays in this line only where it would be untrue without it."""
    news, event = item.news, item.news.event
    is_of_another_time = news.delayed or event.corrects or event.occasion is Occasion.WINDOW_CLOSED
    when = f"({_when(news, now)})" if is_of_another_time else ""
    return f"{MARK} {outcome_text(event.name, event.finding, item.held.rule if item.held else None)}{when}{LABEL}"


def _evidence(news: RuleNews, now: datetime) -> list[str]:
    """Begins with the rule's time of day where the first line has none, unless that is a reading's own."""
    finding, said = news.event.finding, evidence_lines(news.event.finding, now)
    is_of_warnings = any(isinstance(found, WarningFound | NoWarning) for found in finding.evidence)
    if finding.outcome and news.event.occasion is Occasion.AT_ITS_TIME and is_of_warnings and not finding.lifting:
        said[0] = f"{clock_text(finding.at, now)} {said[0]}"
    return said


def _next_check(news: RuleNews) -> str | None:
    at = news.event.next_check
    return f"次の判定: {hour_text(at)}" if at else None


def _lifting(item: RuleItem, now: datetime, can_answer: bool) -> str:
    """Words a lifting. The first line gives the fact and not the rule's name, which could be read either way."""
    news, finding = item.news, item.news.event.finding
    fact, *evidence = evidence_lines(finding, now)
    was_lifted = news.event.occasion is Occasion.LIFTING and news.before is Truth.MET
    if was_lifted and finding.lift_state is LiftState.IN_FORCE:
        in_force = [found for found in finding.evidence if isinstance(found, WarningFound)]
        fact = f"{warnings_of_towns(in_force)}が再び発表されました"
    return lines(
        f"{MARK}{LABEL}{fact}({_when(news, now)})",
        _lateness(news, now, can_answer),
        *evidence,
        lifting_verdict(news.event.name, finding),
        _where_to_check(item) if finding.lift_state is LiftState.UNCONFIRMED else None,
    )


def _headline(news: RuleNews, now: datetime) -> str:
    event, verdict = news.event, verdict_text(news.event.name, news.truth)
    if event.occasion is Occasion.CHANGED and news.missed and news.truth is not Truth.MET:
        return f"{name_text(event.name)} に一時該当しました\n{verdict}({_when(news, now)})"
    return f"{verdict}({_when(news, now)})"


def _when(news: RuleNews, now: datetime) -> str:
    event, at = news.event, clock_text(news.event.finding.at, now)
    remark = "、遅れて通知" if news.delayed else ""
    if event.corrects:
        remark = "、遅れて判定" if event.before is Truth.UNKNOWN else "、訂正"
    if event.occasion is Occasion.WINDOW_CLOSED:
        hours = f"{hour_text(event.window.opens)}〜{hour_text(event.window.closes)}" if event.window else f"{at}まで"
        return f"{hours}の結果{remark}"
    return f"{at}時点{remark}" if remark else f"{at}現在"


def _lateness(news: RuleNews, now: datetime, can_answer: bool) -> str | None:
    event, at = news.event, clock_text(news.event.finding.at, now)
    if event.corrects and event.before is not None:
        word = name_text(event.outcome_before) or VERDICTS[event.before]
        was = "" if event.finding.lifting and not event.outcome_before else f"「{word}」から"
        return f"※あとから届いた情報により、{at}の判定を{was}改めました。"
    if not news.delayed:
        return None
    present = "いまの状態は /rules" if can_answer else "いまの状態とは違うことがあります。"
    if event.late:
        return f"※{at}に判定できなかったため、記録をもとに後から判定しました。{present}"
    return f"※送信が遅れました。{at}の判定です。{present}"


def _sequel(news: RuleNews) -> str | None:
    """Says until when a window stays met, or what the chat last heard where the verdict would not show a change."""
    event = news.event
    if event.occasion is not Occasion.CHANGED:
        return None
    if news.truth is Truth.MET:
        until = f"{hour_text(event.window.closes)}までは該当として扱います。" if event.window else None
        return lines(_move(news), until)
    if news.before is Truth.MET:
        return _until_now(news)
    return "判定できるようになりました。" if news.before is Truth.UNKNOWN and news.truth is Truth.NOT_MET else None


def _move(news: RuleNews) -> str | None:
    """Says from which rung it came. One that has only become unknown is not said to be left."""
    finding, before = news.event.finding, name_text(news.outcome_before)
    if news.before is not Truth.MET or not before or finding.rung == news.rung_before:
        return None
    if finding.rung > news.rung_before:
        return f"「{before}」から上がりました。"
    return _until_now(news) if finding.may_be else f"「{before}」から下がりました。"


def _until_now(news: RuleNews) -> str:
    outcome = f"「{name_text(news.outcome_before)}」に" if news.outcome_before else ""
    return f"直前までは{outcome}該当していました。"


def _doubts(evidence: Sequence[Evidence]) -> Iterator[Evidence]:
    """Yields the pieces that are unknown, or whose past is."""
    for found in evidence_in(evidence, also_earlier=True):
        match found:
            case LastedFound(truth=Truth.UNKNOWN):
                yield from found.evidence
            case FigureFound(truth=Truth.UNKNOWN) | ExpectationFound(truth=Truth.UNKNOWN) | NoWarning(confirmed=False):
                yield found


def _where_to_check(item: RuleItem) -> str:
    doubtful = list(_doubts(item.news.event.finding.evidence))
    lacks_figures = [found for found in doubtful if isinstance(found, FigureFound)]
    lacks_warnings = len(lacks_figures) < len(doubtful)
    areas = [area for place in item.places for area in place.areas]
    warnings = warning_page(areas[0]) if len(areas) == 1 else _WARNINGS_PAGE
    is_a_floor = lacks_figures and all(found.what.severe is Severe.LOW for found in lacks_figures)
    rough = "基準を下回っている" if is_a_floor else "基準を超えている"
    rough = rough if lacks_figures or not lacks_warnings else "発表中の"
    worse = rough if item.news.event.is_go_ahead else "該当している"
    if item.news.event.finding.lifting:
        worse = "発表中の"
    elif (may_be := item.news.event.finding.may_be) and not item.news.event.is_go_ahead:
        worse = f"「{name_text(may_be)}」に{worse}"
    return lines(
        f"{worse}可能性があります。気象庁のページで確認してください:",
        warnings if lacks_warnings or not lacks_figures else None,
        _READINGS_PAGE if lacks_figures else None,
    )


def _missed(news: RuleNews, now: datetime) -> str | None:
    if not news.missed:
        return None
    shown, rest = news.missed[-_MOST_MISSED:], len(news.missed) - _MOST_MISSED
    times = listed(clock_text(finding.at, now) for finding in shown) + (f"(ほか{rest}回)" if rest > 0 else "")
    also = "にも" if news.truth is Truth.MET else "に"
    outcome = f"「{name_text(shown[-1].outcome)}」に" if shown[-1].outcome else ""
    return lines(f"お知らせできなかった間、{times}{also}{outcome}該当していました:", *evidence_lines(shown[-1], now))


def _daily_report(item: RuleItem, now: datetime, can_answer: bool) -> str:
    event = item.news.event
    due, sent = clock_text(event.finding.at, now), clock_text(now, now)
    heading = lines(
        f"{MARK}{LABEL}{name_text(event.name)}({due}の定時報告)",
        f"※遅れてお知らせしています。内容は{sent}現在です。" if item.news.delayed else None,
    )
    bodies = paragraphs(
        *(_situation(situation, can_answer).removesuffix(CREDIT).rstrip() for situation in item.situations)
    )
    return lines(heading, bodies, CREDIT)


def _situation(situation: Situation | RegionNow, can_answer: bool) -> str:
    if isinstance(situation, RegionNow):
        return regions.now(situation)
    issued = issued_parts(situation, can_answer=can_answer)
    parts = [Part(situation.town.title), *issued, *observed_parts(situation), *outlook_parts(situation), Part(CREDIT)]
    return fit(parts, _REPORT_LINES, if_cut="続きは /now で見られます。" if can_answer else "※一部を省略しています。")
