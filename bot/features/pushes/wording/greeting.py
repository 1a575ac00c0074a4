"""The first push after subscribing, and the list of what is in force."""

import unicodedata
from datetime import datetime

from bot.facts.town import Town
from bot.features.pushes.facts.greeting import Greeting
from bot.features.pushes.wording.towns import joined, some_of
from bot.wording.alarms import bulletin_line
from bot.wording.phrases import colour_of, lines, listed, name_with_zones, time_of
from bot.wording.regions import WARNINGS_ONLY, WHAT_A_REGION_GETS
from bot.wording.unconfirmed import feed_note, nothing_is_out


def greeting_text(greeting: Greeting, now: datetime, *, can_answer: bool) -> str:
    of_region = WARNINGS_ONLY if can_answer else WHAT_A_REGION_GETS
    headlines = dict.fromkeys(unicodedata.normalize("NFKC", warning.status.headline) for warning in greeting.standing)
    return lines(
        f"{listed(greeting.names)}の通知を始めました。",
        in_force(greeting.towns[0], now) if len(greeting.towns) == 1 else _by_warning(greeting),
        *headlines,
        of_region if greeting.by_region else "変化があればここでお知らせします。",
    )


def in_force(town: Town, now: datetime) -> str:
    listing = [bulletin_line(bulletin) for bulletin in town.bulletins]
    listing += [
        f"{colour_of(status.issuance, status.level)} {name_with_zones(status.issuance)}" for status in town.in_force
    ]
    if town.sure:
        return lines("発表中の警報・注意報:" if listing else nothing_is_out(town), *listing, feed_note(town))
    since = f"{time_of(town.confirmed, now)}から" if town.confirmed else ""
    known = ["最後に取得できた内容:", *listing] if listing else []
    return lines(f"⚠️ 発表中の警報・注意報を{since}確認できていません。", *known)


def _by_warning(greeting: Greeting) -> str:
    alarmed: dict[str, list[str]] = {}
    for town in greeting.towns:
        for status in town.bulletins:
            alarmed.setdefault(bulletin_line(status), []).append(town.title)
    listing = [f"{bulletin} {some_of(titles)}" for bulletin, titles in alarmed.items()]
    listing += [
        f"{colour_of(warning.status.issuance, warning.status.level)} {name_with_zones(warning.status.issuance)} {joined(warning.names)}"
        for warning in greeting.standing
    ]
    if greeting.unconfirmed:
        known = ["最後に取得できた内容:", *listing] if listing else []
        return lines(f"⚠️ {joined(greeting.unconfirmed)}の警報・注意報を確認できていません。", *known)
    return lines(
        "発表中の警報・注意報:" if listing else nothing_is_out(greeting.towns[0]), *listing, feed_note(*greeting.towns)
    )
