"""A made-up JMA in memory. It writes JMA's own formats, so the real parsers read it."""

import json
from collections.abc import Mapping, Sequence
from datetime import UTC, datetime, timedelta
from typing import Any

import httpx

from bot.feeds.amedas.parsing import readings as amedas
from bot.feeds.early_warning.parsing import LONG_REGULAR_FEED_URL, REGULAR_FEED_URL, SHORT
from bot.feeds.outlook.parsing import outlook_url
from bot.feeds.warnings.parsing.warning_json import MAP_URL
from bot.feeds.warnings.parsing.xml_reports import FEED_URL, LONG_FEED_URL
from bot.jma.tables import AREAS_URL
from bot.settings import JMA_DATA_URL
from criteria.history import HOUR, on_the_hour

Record = Mapping[str, float]  # one station's elements, under JMA's keys
Zones = Mapping[str, str]  # class codes by zone

_HOURLY = ("weather", "snow", "snow1h", "snow6h", "snow12h", "snow24h")
_FEED = '<feed xmlns="http://www.w3.org/2005/Atom">{}</feed>'
_BULLETIN = """<Report xmlns="http://xml.kishou.go.jp/jmaxml1/">
<Control><DateTime>{at}</DateTime><Status>通常</Status><PublishingOffice>{observatory}</PublishingOffice></Control>
<Head><Title>{title}</Title><ReportDateTime>{at}</ReportDateTime><EventID>{tag}{at}</EventID><InfoType>発表</InfoType>
<Headline><Text>{text}</Text><Information type="情報タグ"><Item>
<Kind><Condition>{tag}</Condition></Kind><Areas><Area><Code>{region}</Code></Area></Areas>
</Item></Information></Headline></Head>
</Report>"""
_EARLY_WARNING = """<Report xmlns="http://xml.kishou.go.jp/jmaxml1/">
<Control><DateTime>{at}</DateTime><Status>通常</Status><PublishingOffice>{observatory}</PublishingOffice></Control>
<Head><ReportDateTime>{at}</ReportDateTime><InfoType>発表</InfoType></Head>
<Body><MeteorologicalInfos><TimeSeriesInfo><TimeDefines>{times}</TimeDefines>
<Item><Kind><Property><Type>{hazard}の警報級の可能性</Type>
<PossibilityRankOfWarningPart>{ranks}</PossibilityRankOfWarningPart></Property></Kind>
<Area><Name>{name}</Name><Code>{region}</Code></Area></Item>
</TimeSeriesInfo></MeteorologicalInfos></Body>
</Report>"""
_TIME = '<TimeDefine timeId="{}"><DateTime>{}</DateTime><Duration>PT6H</Duration></TimeDefine>'
_RANK = '<PossibilityRankOfWarning refID="{}">{}</PossibilityRankOfWarning>'


class MadeUpJma:
    def __init__(self, office: str, observatory: str) -> None:
        self._office, self._observatory = office, observatory
        self._files: dict[str, Any] = dict.fromkeys(
            (FEED_URL, LONG_FEED_URL, REGULAR_FEED_URL, LONG_REGULAR_FEED_URL),
            _FEED.format(""),
        )
        self._entries: dict[tuple[str, str], str] = {}  # by the addresses of a feed and its long form
        self._reports: dict[str, dict[str, Any]] = {}
        self.transport = httpx.MockTransport(self._answer)

    def observe(self, at: datetime, records: Mapping[str, Record]) -> None:
        wire = {
            station: {key: [value, 0] for key, value in record.items() if at.minute == 0 or key not in _HOURLY}
            for station, record in records.items()
        }
        self._files |= {amedas.LATEST_TIME_URL: at.isoformat(), amedas.map_url(at): wire}
        for station, record in wire.items():
            self._files.setdefault(amedas.point_url(station, amedas.block_of(at)), {})[f"{at:%Y%m%d%H%M%S}"] = record

    def list_areas(self, table: Mapping[str, Any]) -> None:
        self._files[AREAS_URL] = table

    def issue(self, at: datetime, group: str, areas: Mapping[str, Mapping[str, Zones]], headline: str = "") -> None:
        """Publishes a report of warnings. `areas` has each area's codes, with their zones."""
        items = [{"areaCode": area, "kinds": _kinds(kinds)} for area, kinds in areas.items()]
        self._reports[group] = {
            "dataTypeCode": group,
            "controlDatetime": at.astimezone(UTC).isoformat(),
            "reportDatetime": at.isoformat(),
            "publishingOffice": self._observatory,
            "headlineText": headline,
            "warning": {"class20Items": items},
        }
        self._files[MAP_URL] = list(self._reports.values())

    def forecast(
        self,
        at: datetime,
        areas: Sequence[str],
        classes: Mapping[tuple[str, str], str],
        winds: Mapping[str, Sequence[int]],
    ) -> None:
        """Publishes an outlook.

        `classes` has, for each type and zone, a code for each three hours from the next step on.
        """
        first = on_the_hour(at) + HOUR * (3 - at.hour % 3)
        steps = len(next(iter(classes.values())).split())
        kind = {
            "significancyParts": [
                {"type": type_, "locals": [{"areaName": zone, "codes": codes.split()}]}
                for (type_, zone), codes in classes.items()
            ],
            "forecastParts": [
                {
                    "type": "最大風速",
                    "locals": [
                        {"areaName": zone, "values": [{"value": str(value), "unit": "m/s"} for value in values]}
                    ],
                }
                for zone, values in winds.items()
            ],
        }
        times = [
            {"dateTime": (first + timedelta(hours=3 * step)).isoformat(), "duration": "PT3H"} for step in range(steps)
        ]
        self._files[outlook_url(self._office)] = {
            "reportDatetime": at.isoformat(),
            "publishingOffice": self._observatory,
            "timeSeries": [
                {"timeDefines": times, "class20Items": [{"areaCode": area, "kinds": [kind]} for area in areas]}
            ],
        }

    def send_bulletin(self, at: datetime, region: str, tag: str, title: str, text: str) -> None:
        """Publishes a 気象防災速報 for a whole region. `tag` is JMA's 情報タグ."""
        self._files[self.list_in_feed(at, "VPBS50")] = _BULLETIN.format(
            at=at.isoformat(), observatory=self._observatory, region=region, tag=tag, title=title, text=text
        )

    def send_early_warning(self, at: datetime, region: str, name: str, hazard: str, ranks: str) -> None:
        """Publishes 早期注意情報. `ranks` has 高, 中 or なし for each six hours from the next step on."""
        first = on_the_hour(at) + HOUR * (6 - at.hour % 6)
        steps = list(enumerate(ranks.split()))
        self._files[self.list_in_feed(at, SHORT)] = _EARLY_WARNING.format(
            at=at.isoformat(),
            observatory=self._observatory,
            region=region,
            name=name,
            hazard=hazard,
            times="".join(_TIME.format(step, (first + 6 * step * HOUR).isoformat()) for step, _ in steps),
            ranks="".join(_RANK.format(step, rank) for step, rank in steps),
        )

    def list_in_feed(self, at: datetime, type_: str) -> str:
        """Returns the report's address."""
        url = f"{JMA_DATA_URL}/developer/xml/data/{at:%Y%m%d%H%M%S}_0_{type_}_{self._office}.xml"
        feeds = (REGULAR_FEED_URL, LONG_REGULAR_FEED_URL) if type_ == SHORT else (FEED_URL, LONG_FEED_URL)
        entry = f"<entry><id>{url}</id><updated>{at.isoformat()}</updated></entry>"
        self._entries[feeds] = self._entries.get(feeds, "") + entry
        self._files |= dict.fromkeys(feeds, _FEED.format(self._entries[feeds]))
        return url

    def _answer(self, request: httpx.Request) -> httpx.Response:
        body = self._files.get(str(request.url))
        if body is None:
            return httpx.Response(404)
        return httpx.Response(200, text=body if isinstance(body, str) else json.dumps(body))


def _kinds(kinds: Mapping[str, Zones]) -> list[dict[str, Any]]:
    wire: list[dict[str, Any]] = []
    for code, zones in kinds.items():
        classes = [{"areaName": zone, "code": class_} for zone, class_ in zones.items()]
        wire.append({"code": code, "status": "発表", "properties": [{"significancyPart": {"locals": classes}}]})
    return wire or [{"status": "発表警報・注意報はなし"}]
