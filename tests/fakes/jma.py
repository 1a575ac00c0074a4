"""JMA's site, as a test wants it to be. Both of JMA's hosts are served from one port."""

import asyncio
import hashlib
import io
import json
import zipfile
from datetime import UTC, timedelta
from email.utils import format_datetime
from urllib.parse import urlsplit

import httpx

from bot.feeds.amedas.parsing import readings as amedas
from bot.feeds.early_warning.parsing import LONG_REGULAR_FEED_URL, REGULAR_FEED_URL
from bot.feeds.outlook.parsing import outlook_url
from bot.feeds.warnings.parsing.warning_json import MAP_URL
from bot.feeds.warnings.parsing.xml_reports import FEED_URL, LONG_FEED_URL
from bot.jma import sheet_pages, tables
from bot.places import bundled
from bot.places.area import Area
from bot.places.prefectures import PREFECTURES
from criteria.history import STEP, on_the_hour
from tests.fakes.http import Request, Response, Server

WAKKANAI, ASAHIKAWA, SHINHIDAKA, KOSAI, SHINTOMI = "0121400", "0120400", "0161000", "2222100", "4540200"
SARUFUTSU = Area("0151100", "猿払村", "さるふつむら", "011000", "宗谷地方", (45.05, 141.95, 45.45, 142.35))
AREAS = (
    *bundled.AREAS,
    SARUFUTSU,
    Area("1221500", "旭市", "あさひし", "120000", "千葉県"),
    Area("1320600", "府中市", "ふちゅうし", "130000", "東京都"),
    Area("3420800", "府中市", "ふちゅうし", "340000", "広島県"),
    Area("1410000", "横浜市", "よこはまし", "140000", "神奈川県"),
    Area("0410001", "仙台市東部", "せんだいしとうぶ", "040000", "宮城県"),
    Area("0410002", "仙台市西部", "せんだいしせいぶ", "040000", "宮城県"),
    Area("2920100", "奈良市", "ならし", "290000", "奈良県"),
)
HANG = "hang"


def path_of(url):
    return urlsplit(url).path


def date_header(at):
    return "Date", format_datetime(at.astimezone(UTC), usegmt=True)


def zipped(files):
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED) as file:
        for name, content in files.items():
            file.writestr(name, content)
    return archive.getvalue()


def report(group, at, areas, office="稚内地方気象台", **extra):
    """`areas` has each area's kinds: a code, or a code and its zones' classes."""
    return {
        "dataTypeCode": group,
        "controlDatetime": at.astimezone(UTC).isoformat(),
        "reportDatetime": at.isoformat(),
        "publishingOffice": office,
        "warning": {"class20Items": [{"areaCode": code, "kinds": _kinds(kinds)} for code, kinds in areas.items()]},
        **extra,
    }


def _kinds(kinds):
    found = []
    for code, zones in (kind if isinstance(kind, tuple) else (kind, {}) for kind in kinds):
        parts = [
            {"significancyPart": {"locals": [{"areaName": zone, "code": class_} for zone, class_ in zones.items()]}}
        ]
        found.append({"code": code, "status": "発表", **({"properties": parts} if zones else {})})
    return found or [{"status": "発表警報・注意報はなし"}]


def telegram(at, body="", head="", status="通常"):
    return (
        f'<Report xmlns="http://xml.kishou.go.jp/jmaxml1/"><Control><DateTime>{at.astimezone(UTC).isoformat()}</DateTime>'
        f"<Status>{status}</Status><PublishingOffice>稚内地方気象台</PublishingOffice></Control>"
        f"<Head><ReportDateTime>{at.isoformat()}</ReportDateTime>{head}</Head><Body>{body}</Body></Report>"
    )


def warning_xml(at, areas, status="通常", wind=None):
    speed = f'<WindSpeed type="最大風速" unit="m/s">{wind}</WindSpeed>'
    figure = f"<Property><WindSpeedPart><Base>{speed}</Base></WindSpeedPart></Property>" if wind else ""
    items = ""
    for area, codes in areas.items():
        zoned = ((code, {}) if isinstance(code, str) else code for code in codes)
        kinds = "".join(
            f"<Kind><Code>{code}</Code><Status>発表</Status>{_zones_xml(zones)}{figure}</Kind>" for code, zones in zoned
        )
        kinds = kinds or "<Kind><Status>発表警報・注意報はなし</Status></Kind>"
        items += f"<Item>{kinds}<Area><Code>{area}</Code></Area></Item>"
    return telegram(at, f'<Warning type="気象警報・注意報（市町村等）">{items}</Warning>', status=status)


def _zones_xml(zones):
    classes = "".join(
        f"<Local><AreaName>{zone}</AreaName><Significancy><Code>{code}</Code></Significancy></Local>"
        for zone, code in zones.items()
    )
    return classes and f"<Property><SignificancyPart><Base>{classes}</Base></SignificancyPart></Property>"


def river_xml(at, code, cities, info="発表", offices=()):
    def information(kind, content):
        return f'<Information type="指定河川洪水予報（{kind}）"><Item>{content}</Item></Information>'

    headline = information(
        "予報区域", f"<Kind><Code>{code}</Code></Kind><Areas><Area><Name>合成川</Name></Area></Areas>"
    )
    headline += information(
        "府県予報区等", f"<Areas>{''.join(f'<Area><Code>{office}</Code></Area>' for office in offices)}</Areas>"
    )
    head = f"<EventID>800000000100</EventID><InfoType>{info}</InfoType><Headline>{headline}</Headline>"
    return telegram(at, "".join(f"<CityCode>{city}</CityCode>" for city in cities), head)


class FakeJma(Server):
    def __init__(self, clock):
        self.clock = clock
        self.date_error = timedelta()  # how far ahead its Date headers are; None sends none, as some mirrors do
        self.files, self.broken, self.requests = {}, {}, []
        self.entries, self._reports = [], {}
        self.list_entries()
        self._regular_entries = []
        self._list_regular_entries()
        self.put("/beat", "")
        self.observe({}, clock.now().replace(minute=clock.now().minute // 10 * 10, second=0, microsecond=0) - STEP)
        for area in bundled.AREAS:
            self.issue("VPWW58", {area.code: []}, at=clock.now() - timedelta(minutes=5))

    def put(self, url, body):
        body = body if isinstance(body, bytes | str) else json.dumps(body, ensure_ascii=False)
        self.files[path_of(url)] = body if isinstance(body, bytes) else body.encode()

    def fail(self, url, how=None):
        """`how` is a Response, or HANG. A url of "" breaks everything."""
        self.broken[path_of(url)] = how or Response(503)

    def mend(self):
        self.broken.clear()

    def asked_for(self, part):
        return [request for request in self.requests if part in request.path]

    def issue(self, group, areas, at=None, **extra):
        self._reports[group, min(areas)] = report(group, at or self.clock.now(), areas, **extra)
        self.put(MAP_URL, list(self._reports.values()))

    def publish(self, type_, office, xml, at=None):
        at = at or self.clock.now()
        url = _report_url(at, len(self.entries), type_, office)
        self.put(url, xml)
        self.entries.append((url, at))
        self.list_entries()
        return url

    def list_entries(self, short=None):
        self.put(FEED_URL, _feed(self.entries if short is None else short))
        self.put(LONG_FEED_URL, _feed(self.entries))

    def publish_regular(self, type_, office, xml):
        url = _report_url(self.clock.now(), len(self._regular_entries), type_, office)
        self.put(url, xml)
        self._regular_entries.append((url, self.clock.now()))
        self._list_regular_entries()
        return url

    def _list_regular_entries(self):
        for url in (REGULAR_FEED_URL, LONG_REGULAR_FEED_URL):
            self.put(url, _feed(self._regular_entries))

    def observe(self, stations, at=None):
        """A value is a number, or a [value, flag] pair."""
        now = self.clock.now()
        at = at or on_the_hour(now) + STEP * (now.minute // 10)
        stations = {station.id: {"precipitation1h": 0} for station in bundled.STATIONS} | stations
        self.put(amedas.map_url(at), {id_: _record(values, at) for id_, values in stations.items()} | {"99999": {}})
        self.put(amedas.LATEST_TIME_URL, at.isoformat())

    def past(self, station, since, until, values_at):
        blocks = {}
        for at in (since + STEP * step for step in range((until - since) // STEP + 1)):
            blocks.setdefault(amedas.block_of(at), {})[f"{at:%Y%m%d%H%M%S}"] = _record(values_at(at), at)
        for block, records in blocks.items():
            self.put(amedas.point_url(station, block), records)

    def forecast(self, codes, start=None, kind="風危険度", zone="陸上", winds=None, area=WAKKANAI, office="011000"):
        start, codes = start or on_the_hour(self.clock.now()), codes.split()
        values = [{"value": str(speed), "unit": "m/s"} for speed in winds or [20] * len(codes)]
        parts = {
            "significancyParts": [{"type": kind, "locals": [{"areaName": zone, "codes": codes}]}],
            "forecastParts": [{"type": "最大風速", "locals": [{"areaName": zone, "values": values}]}],
        }
        times = [
            {"dateTime": (start + timedelta(hours=3 * step)).isoformat(), "duration": "PT3H"}
            for step in range(len(codes))
        ]
        series = {"timeDefines": times, "class20Items": [{"areaCode": area, "kinds": [parts]}]}
        self.put(
            outlook_url(office),
            {
                "reportDatetime": self.clock.now().isoformat(),
                "publishingOffice": "稚内地方気象台",
                "timeSeries": [series],
            },
        )

    def tables(self, areas=AREAS, stations=bundled.STATIONS):
        offices = {area.office: {"name": area.district, "parent": area.office} for area in areas}
        towns = {area.code: {"name": area.name, "kana": area.kana, "parent": area.office} for area in areas}
        self.put(tables.AREAS_URL, {"offices": offices, "class10s": offices, "class15s": offices, "class20s": towns})
        self.put(tables.BOXES_URL, {area.code: {"sw": area.box[:2], "ne": area.box[2:]} for area in areas if area.box})
        self.put(tables.STATIONS_URL, {station.id: _station(station) for station in stations})
        names = {area.code: area.name for area in areas}
        lines = ["都府県振興局,観測所番号,所在地"]
        for station in stations:
            town = names.get(station.areas[0], "他町")
            lines.append(f"{PREFECTURES[station.prefecture][0][:-1]},{station.id},{town}本町　{station.formal_name}")
        self.put(tables.ADDRESSES_URL, zipped({"ame_master.csv": "\r\n".join(lines).encode("cp932")}))

    def office_page(self, area, files):
        """Serves each file, and the page that links them."""
        folder = sheet_pages.usual_sheet_url(area).rpartition("/")[0]
        for name, body in files.items():
            self.put(f"{folder}/{name}", body)
        self.put(
            sheet_pages.page_url(area),
            "".join(f'<a href="./{folder.rpartition("/")[2]}/{name}">表</a>' for name in files),
        )

    async def handle(self, request):
        self.requests.append(request)
        fault = self.broken.get(request.path) or self.broken.get("")
        if fault == HANG:
            await asyncio.Event().wait()
        if fault or request.path not in self.files:
            return fault or Response(404)
        body = self.files[request.path]
        tag = f'"{hashlib.md5(body).hexdigest()}"'
        dated = () if self.date_error is None else (date_header(self.clock.now() + self.date_error),)
        if request.headers.get("if-none-match") == tag:
            return Response(304, headers=dated)
        return Response(200, body, (("ETag", tag), *dated))

    def in_memory(self):
        """The same answers with no socket, for tests that poll thousands of times."""

        async def answer(request):
            response = await self.handle(Request(request.url.path, dict(request.headers)))
            return httpx.Response(response.status, content=response.body, headers=dict(response.headers))

        return httpx.MockTransport(answer)


def _report_url(at, serial, type_, office):
    return f"https://www.data.jma.go.jp/developer/xml/data/{at:%Y%m%d%H%M%S}_{serial}_{type_}_{office}.xml"


def _feed(entries):
    listed = "".join(f"<entry><id>{id_}</id><updated>{at.isoformat()}</updated></entry>" for id_, at in entries[::-1])
    return f'<feed xmlns="http://www.w3.org/2005/Atom">{listed}</feed>'


def _record(values, at):
    hourly = ("snow", "weather")
    return {
        key: value if isinstance(value, list) else [value, 0]
        for key, value in values.items()
        if at.minute == 0 or not key.startswith(hourly)
    }


def _station(station):
    elems = "".join("1" if letter in station.sensors else "0" for letter in "TRWW-SHV")
    latitude, longitude = ([int(degrees), degrees % 1 * 60] for degrees in station.point)
    return {
        "kjName": station.name,
        "knName": station.kana,
        "elems": elems,
        "lat": latitude,
        "lon": longitude,
        "alt": station.altitude,
    }
