"""A list of conditions, as a by-law has them, written out as one sentence."""

from bot.features.rules.reading.outcomes import Vocabulary
from bot.features.rules.reading.tokens import DAYS, JOINTS, TIMES_OF_DAY, WORDS, TokenKind, of_kind, plain, tokens_of
from bot.language.words.normal_form import without_width


def written_out(text: str, vocabulary: Vocabulary) -> str:
    """Writes 次のいずれかのとき休校 ①A ②B as ((A)または(B))のとき休校, and leaves any other text as it is."""
    listed, *remark = without_width(text).strip().partition("。なお、")
    lead, *parts = WORDS.item_mark.split(listed)
    items = [item for part in parts if (item := part.strip("、。, "))]
    heading = WORDS.list_heading.search(lead)
    if heading is None or len(items) < 2:
        return text
    if not all(_stands_alone(item, vocabulary) for item in items):
        return text
    joint = "、" if heading["count"] else "かつ" if heading["all"] else "または"
    conditions = joint.join(f"({item})" for item in items)
    count = f"のうち{heading['count']}" if heading["count"] else ""
    action = lead[heading.end() :].strip("、。: ")
    return f"{lead[: heading.start()]}({conditions}){count}のとき{action}{''.join(remark)}"


def _stands_alone(item: str, vocabulary: Vocabulary) -> bool:
    """Says whether an item has no time or day, which would be the whole rule's, and no joint at its edge."""
    tokens = tokens_of(plain(item), vocabulary)
    is_tied = of_kind(tokens[:1], *JOINTS) or of_kind(
        tokens[-1:], TokenKind.AND, TokenKind.OR, TokenKind.THEN, TokenKind.AT, TokenKind.WITH
    )
    return not is_tied and not of_kind(tokens, *TIMES_OF_DAY, *DAYS)
