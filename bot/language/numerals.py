"""Numbers in digits, kanji and kana."""

import re
from itertools import pairwise

_DIGITS = "〇一二三四五六七八九"
_POWERS = {"十": 10, "百": 100, "千": 1000}
_KANA = {
    **{"ぜろ": "〇", "れい": "〇", "いち": "一", "いっ": "一", "に": "二", "にー": "二", "さん": "三", "よん": "四"},
    **{"ご": "五", "ごー": "五", "ろく": "六", "ろっ": "六", "なな": "七", "しち": "七", "はち": "八", "はっ": "八"},
    **{"きゅう": "九", "じゅう": "十", "じゅっ": "十", "じっ": "十", "ひゃく": "百", "びゃく": "百", "ぴゃく": "百"},
    "てん": "点",
}
_KANA_DIGIT = "(?:ぜろ|れい|いち|いっ|にー?|さん|よん|ごー?|ろく|ろっ|なな|しち|はち|はっ|きゅう)"
_KANA_TENS = f"{_KANA_DIGIT}?(?:じゅう|じゅっ|じっ){_KANA_DIGIT}?"
_KANA_WHOLE = f"(?:{_KANA_DIGIT}?[ひびぴ]ゃく(?:{_KANA_TENS}|{_KANA_DIGIT})?|{_KANA_TENS}|{_KANA_DIGIT})"
# 12、3 and 十二三 both mean twelve or thirteen.
_OR_NEXT = "|".join(f"[1-9]{digit}[、,]{digit + 1}" for digit in range(1, 9))
# A phone gives 3,5m, 3、5m or 3。5m for 3.5m. But 2、3m is two or three.
_DECIMAL_COMMA = r"(?!1.2|2.3|3.4|4.5|5.6|6.7|7.8|8.9)(?:\d\d?,|\d、)\d(?![\d.,、])|\d\d?。\d(?= ?[mめ度℃°])"

TWO_DIGITS = rf"(?:(?<!\d)\d\d?|(?<![{_DIGITS}十百千何数])(?:[二三四五]?十[{_DIGITS[1:]}]?|[{_DIGITS}]{{1,2}}|零))"
IN_KANA = f"(?<!な){_KANA_WHOLE}(?:てん{_KANA_DIGIT})?"  # not the に of なに
NUMBER = (
    rf"\d{{1,3}}(?:,\d{{3}})+|(?:{_OR_NEXT})(?![\d.])|{_DECIMAL_COMMA}|\d{{1,7}}(?:(?:[.点]|てん)\d{{1,3}})?"
    rf"|[一二三四]?十(?:{'|'.join(map('、'.join, pairwise(_DIGITS[1:])))})(?!十)"
    rf"|[{_DIGITS}十百千]{{1,7}}(?:[点.・][{_DIGITS}])?"
)


def whole_number(text: str) -> int:
    """Returns the number that a match of `TWO_DIGITS` stands for."""
    return int(text) if text.isdecimal() else _whole(text.replace("零", "〇"))


def values(text: str) -> tuple[float, ...]:
    """Returns what a match of `NUMBER` or `IN_KANA` stands for: two numbers, where it is one or the next."""
    if re.fullmatch(_OR_NEXT, text):
        return float(text[:2]), float(text[:2]) + 1
    if re.fullmatch(r"\d\d?[,、。]\d", text):
        return (float(re.sub(r"\D", ".", text)),)
    if text[0].isdigit():
        return (float(text.replace(",", "").replace("点", ".").replace("てん", ".")),)
    kanji = re.sub("|".join(sorted(_KANA, key=len, reverse=True)), lambda match: _KANA[match[0]], text).replace(
        "、", ""
    )
    whole, *tenths = re.split("[点.・]", kanji)
    if re.search("(?:^|十)(?:一二|二三|三四|四五|五六|六七|七八|八九)$", whole) and "十" in whole:
        return _whole(whole[:-1]), _whole(whole[:-1]) + 1
    return (_whole(whole) + sum(map(_whole, tenths)) / 10,)


def _whole(kanji: str) -> int:
    total = digits = 0
    for character in kanji:
        if character in _POWERS:
            total, digits = total + (digits or 1) * _POWERS[character], 0
        else:
            digits = digits * 10 + _DIGITS.index(character)
    return total + digits
