"""Says a thing once for all the towns that share it."""

from collections.abc import Callable, Iterable, Sequence
from datetime import datetime
from typing import Any

from bot.facts.news_form import FEW_TOWNS, Event, S, TownNews
from bot.feeds.early_warning.values import EarlyWarning
from bot.feeds.outlook.values import Expected
from bot.watch.status import Issued
from bot.wording.phrases import lines, listed, time_of


def joined(names: Iterable[str]) -> str:
    return "・".join(dict.fromkeys(names))


def some_of(titles: Sequence[str]) -> str:
    return joined(titles) if len(titles) <= FEW_TOWNS else f"{titles[0]}など{len(titles)}区域"


def heading(what: str, names: Sequence[str]) -> str:
    """Puts one town first and several last, or a lock screen would show nothing else."""
    return f"{names[0]} {what}" if len(names) == 1 else f"{what} {joined(names)}"


def by_town(event: Event[S], say: Callable[[TownNews[S]], str | None]) -> str:
    """Says what no town may go without, naming towns only where they differ."""
    groups = _groups(event, say)
    if len(groups) == 1:
        return next(iter(groups))
    commonest = max(groups, key=lambda text: len(groups[text]))
    if "" in groups or len(groups[commonest]) <= FEW_TOWNS:
        return lines(*(f"{text}({joined(names)})" for text, names in groups.items() if text))
    others = [f"{text}({joined(names)})" for text, names in groups.items() if text != commonest]
    return lines(*others, f"{commonest}(そのほかの区域)")


def if_brief(event: Event[S], say: Callable[[TownNews[S]], str | None]) -> str:
    """Says what /now also tells, unless that would take a list of many towns."""
    groups = _groups(event, say)
    named = sum(len(names) for text, names in groups.items() if text)
    return by_town(event, say) if len(groups) == 1 or named <= FEW_TOWNS else ""


def time_and_office(items: Iterable[TownNews[Any]], now: datetime) -> str:
    times: dict[str, list[str]] = {}
    statuses: list[Issued | Expected | EarlyWarning] = [item.status for item in items]
    for status in sorted(statuses, key=lambda status: status.at):
        times.setdefault(status.office, []).append(time_of(status.at, now))
    return listed(f"{joined(own)} {office}" for office, own in times.items())


def _groups(event: Event[S], say: Callable[[TownNews[S]], str | None]) -> dict[str, list[str]]:
    """Groups the towns by what is said of them."""
    said: dict[str, dict[str | None, None]] = {}
    for item in event.items:
        said.setdefault(item.town.title, {})[say(item)] = None
    groups: dict[str, list[str]] = {}
    for title, texts in said.items():
        groups.setdefault(lines(*texts), []).append(title)
    return groups
