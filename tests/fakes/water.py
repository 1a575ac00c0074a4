"""Synthetic reports that say how high the water is."""

from datetime import timedelta

from tests.fakes.jma import WAKKANAI, report, river_xml

HOUR = timedelta(hours=1)


def flood_xml(at, code, headline, gauges):
    """`gauges` has each one's metres and stage, now and in the next two hours. None is 欠測."""
    times = "".join(
        f'<TimeDefine timeId="{hours}"><DateTime>{(at + hours * HOUR).isoformat()}</DateTime><Name>{name}</Name>'
        "</TimeDefine>"
        for hours, name in enumerate(("現況", "１時間後", "２時間後"))
    )
    items = "".join(_gauge(name, readings) for name, readings in gauges.items())
    body = (
        f'<MeteorologicalInfos type="水位・流量情報"><TimeSeriesInfo><TimeDefines>{times}</TimeDefines>{items}'
        "</TimeSeriesInfo></MeteorologicalInfos><HydrometricStationPart><Area><Code>中流橋</Code></Area>"
        '<Criteria><WaterLevel type="レベル４氾濫危険水位">4.50</WaterLevel></Criteria></HydrometricStationPart>'
    )
    xml = river_xml(at, code, [WAKKANAI])
    return xml.replace("<Headline>", f"<Headline><Text>{headline}</Text>").replace("</Body>", f"{body}</Body>")


def _gauge(name, readings):
    figures = ""
    for hours, reading in enumerate(readings):
        metres, stage = reading or ("0", "")
        condition = "正常" if reading else "欠測"
        figures += f'<WaterLevel type="水位" refID="{hours}" condition="{condition}">{metres}</WaterLevel>'
        figures += f'<WaterLevel type="レベル" refID="{hours}">{stage}</WaterLevel>'
    return f"<Item><Kind>{figures}</Kind><Station><Name>{name}</Name><Code>{name}</Code></Station></Item>"


def surge_report(at, peaks):
    """Level 4, with each area's peak in metres."""
    surge = report("VPWW57", at, {area: ["48"] for area in peaks})
    for item in surge["warning"]["class20Items"]:
        item["kinds"][0]["properties"] = [
            _tide("高潮基準超過", "1.2", at + 2 * HOUR),
            _tide("高潮ピーク", peaks[item["areaCode"]], at + 4 * HOUR),
        ]
    return surge


def _tide(type_, metres, at):
    local = {"tidalLevel": {"type": "潮位", "value": metres}, "time": at.isoformat()}
    return {"type": type_, "tidalLevelPart": {"locals": [local]}}
