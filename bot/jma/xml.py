"""Reading JMA's XML safely, whatever its namespaces."""

import re
import unicodedata
from datetime import MAXYEAR, MINYEAR, datetime, timedelta
from xml.etree.ElementTree import Element, ParseError

from defusedxml.ElementTree import fromstring

from bot.jma.errors import JmaError


def parse(body: bytes) -> Element:
    try:
        root: Element = fromstring(body, forbid_dtd=True)
    except (ParseError, ValueError, LookupError) as error:  # defusedxml's refusals are ValueErrors
        raise JmaError("応答をXMLとして読めません") from error
    return root


def parse_telegram(body: bytes) -> Element:
    """Returns a telegram's root.

    Anything else, such as a proxy's page, is a failed download and not a damaged telegram.
    """
    root = parse(body)
    if root.tag.rpartition("}")[2] != "Report":
        raise JmaError("応答が気象庁の電文ではありません")
    return root


def text_at(element: Element, path: str) -> str:
    return element.findtext("/".join(f"{{*}}{name}" for name in path.split("/")), "").strip()


def required(element: Element, path: str) -> str:
    if text := text_at(element, path):
        return text
    raise ValueError(f"no {path}")


def time_at(element: Element, path: str) -> datetime:
    moment = datetime.fromisoformat(text_at(element, path))
    if moment.tzinfo is None:
        raise ValueError(f"{path} has no time zone")
    if not MINYEAR < moment.year < MAXYEAR:  # such a time overflows when it is moved to another zone
        raise ValueError(f"{path} is a placeholder")
    return moment


def folded(text: str) -> str:
    return unicodedata.normalize("NFKC", text)


def is_drill(root: Element) -> bool:
    """Returns whether the telegram is a drill or a test. Neither may be relayed."""
    status = required(root, "Control/Status")
    if status not in ("通常", "訓練", "試験"):
        raise ValueError("neither real nor a drill")
    return status != "通常"


def read_duration(text: str) -> timedelta:
    match = re.fullmatch(r"P(?:(\d+)D)?(?:T(?:(\d+)H)?(?:(\d+)M)?)?", text)
    if match is None:
        raise ValueError("not a duration")
    days, hours, minutes = (int(part or 0) for part in match.groups())
    return timedelta(days=days, hours=hours, minutes=minutes)
