"""What the form of a clause says of it, whatever its words."""

from bot.features.rules.reading.tokens import WORDS
from bot.language.words.morphemes import morphemes


def is_conditional(clause: str) -> bool:
    """Says whether it has such a form as たら, ば or とき. The 時 of 10時 and the 間 of 区間 are none."""
    clause = WORDS.must.sub("", clause)
    words = morphemes(clause)
    for at, word in enumerate(words):
        written = clause[word.start : word.end]
        if word.form.startswith("仮定") or (written == "と" and "接続助詞" in word.part):
            return True
        if WORDS.occasion_noun.fullmatch(written) and not clause[: word.start].endswith(("その", "この")):
            follows_a_number = at > 0 and "数" in words[at - 1].part
            if not follows_a_number and not clause.startswith("の", word.end):
                return True
    return False


def ends_in_a_predicate(clause: str) -> bool:
    """Says whether it ends as a statement does, or with the noun of a deed: 施錠, ご協力."""
    words = morphemes(clause.removesuffix("こと"))
    return bool(words) and not {"動詞", "助動詞", "サ変接続"}.isdisjoint(words[-1].part)


def finished(clause: str) -> str:
    """Gives its dictionary form to a verb that led on to the next clause: 授業を行い, 待機させ, 門を閉めて."""
    if clause.endswith(("わず", "せず")):
        return clause[:-2] + ("わない" if clause.endswith("わず") else "しない")
    if clause.endswith("うえ"):
        return clause
    stem = clause.removesuffix("て")
    words = morphemes(clause if stem != clause else clause + "ます")[:-1]
    if not words or words[-1].end != len(stem) or "動詞" not in words[-1].part or not words[-1].form.startswith("連用"):
        return clause
    may_be_a_noun = "接尾" not in words[-1].part and not any("格助詞" in word.part for word in words[-2:-1])
    return clause if may_be_a_noun and "を" not in clause else stem[: words[-1].start] + words[-1].base
