"""What goes with a picture of JMA's own sheet."""

from datetime import date

from bot.features.criteria.wording.missing_sheets import reason_line
from bot.library.originals import Original
from bot.wording.phrases import era_date, lines


def captions(title: str, original: Original, held_as_of: date | None) -> list[str]:
    """Returns a caption for each picture. Any may be forwarded alone, so each has the caution and the credit."""
    count = len(original.pictures)
    dated = f"({era_date(original.as_of)}現在)" if original.as_of else ""
    more = f"残りの{original.pages_left_out}ページはリンク先で見てください。" if original.pages_left_out else None
    return [
        lines(
            f"{title} 基準表の原本{dated}" + (f" {number}/{count}" if count > 1 else ""),
            _caution(title, original.as_of, held_as_of),
            more if number == count else None,
            "出典: 気象庁ホームページ(PDFを画像に変換)",
            original.url,
        )
        for number in range(1, count + 1)
    ]


def unavailable(title: str, reason: str, link: str) -> str:
    return lines(
        f"{title}の基準表の原本を表示できません。", reason_line(reason), f"気象庁のページで確認してください: {link}"
    )


def _caution(title: str, as_of: date | None, held_as_of: date | None) -> str | None:
    if as_of is None:
        return f"⚠️ 自動では読み取れなかった表です。{title}の表かどうか、見出しで確かめてください。"
    if held_as_of and held_as_of != as_of:
        return f"⚠️ 回答に使っている基準表({era_date(held_as_of)}現在)とは日付が違います。"
    return None


def picture_unsent(caption: str) -> str:
    return f"⚠️ 画像を送れませんでした\nボットに画像を送る権限があるか確認してください。\n\n{caption}"
