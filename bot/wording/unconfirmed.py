"""How a message says that the warnings are known, but not the river forecasts or the 速報."""

from typing import Protocol


class FeedKnown(Protocol):
    @property
    def rivers_known(self) -> bool: ...

    @property
    def bulletins_known(self) -> bool: ...


def feed_note(*facts: FeedKnown) -> str | None:
    lost = {
        "速報": not all(fact.bulletins_known for fact in facts),
        "河川の氾濫情報": not all(fact.rivers_known for fact in facts),
    }
    names = [name for name, is_lost in lost.items() if is_lost]
    return f"※{'と'.join(names)}は取得できていません。" if names else None


def nothing_is_out(facts: FeedKnown) -> str:
    """Says that no warning is out. A river forecast is a warning too, so the sentence must be true without the note."""
    return "発表中の警報・注意報はありません。" if facts.rivers_known else "河川以外の警報・注意報は出ていません。"
