"""Where JMA publishes sheets and annexes."""

import re
from dataclasses import dataclass
from html.parser import HTMLParser
from typing import Any
from urllib.parse import urldefrag, urljoin

from pydantic import BaseModel

from bot.jma.client import JmaClient
from bot.jma.errors import Faults, load_json
from bot.jma.folders import FOLDERS
from bot.jma.tables import read_rows
from bot.places.area import Area
from bot.settings import JMA_URL
from criteria.annex import AnnexRow
from criteria.hazards import Level

_BASE = f"{JMA_URL}/jma/kishou/know/kijun"
TIDES_URL = f"{JMA_URL}/bosai/tidelevel/const/tide_area.json"


@dataclass(frozen=True)
class OfficePage:
    sheets: dict[str, str]  # area code to address
    annexes: list[str]


def page_url(area: Area) -> str:
    return f"{_BASE}/{FOLDERS.get(area.office, 'index')}.html"


def usual_sheet_url(area: Area) -> str:
    return f"{_BASE}/{FOLDERS.get(area.office, '')}/kijun_{area.code}.pdf"


def read_page(body: bytes, url: str, client: JmaClient) -> OfficePage:
    """Links that lead off JMA's hosts are dropped."""
    parser = _LinkParser()
    parser.feed(body.decode("utf-8", errors="replace"))
    links = []
    for href in parser.hrefs:
        try:
            links.append(client.canonical(urldefrag(urljoin(url, href)).url) or "")
        except ValueError:
            continue
    return OfficePage(
        {match[1]: link for link in links if (match := re.search(r"(\d{7})\.pdf(?:\?|$)", link, re.IGNORECASE))},
        [link for link in dict.fromkeys(links) if re.search(r"\.csv(?:\?|$)", link, re.IGNORECASE)],
    )


class _LinkParser(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.hrefs: list[str] = []

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self.hrefs += [value.strip() for name, value in attrs if tag == "a" and name == "href" and value]


class _Coast(BaseModel):
    name: str | None = None
    standard: dict[str, float | None] = {}


class _TideArea(BaseModel):
    class30s: list[_Coast]


def read_tides(body: bytes, faults: Faults | None = None) -> dict[str, list[AnnexRow]]:
    """Returns the tide levels of annex 4 by area code, in metres. JMA gives them in centimetres."""
    return read_rows("潮位の基準", load_json(body), _tide_rows, faults)


def _tide_rows(_code: str, row: Any) -> list[AnnexRow]:
    return [_tide_row(coast) for coast in _TideArea.model_validate(row).class30s]


def _tide_row(coast: _Coast) -> AnnexRow:
    levels = ((level, coast.standard.get(f"level{level.value}")) for level in (Level.DANGER, Level.EMERGENCY))
    figures = tuple((level.value, "潮位", height / 100) for level, height in levels if height and height > 0)
    return AnnexRow(place=coast.name or "", figures=figures)
