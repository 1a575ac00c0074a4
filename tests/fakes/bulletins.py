"""Synthetic 気象防災速報. Publish them as VPBS50, and tornadoes as VPHW51."""

from datetime import timedelta

from tests.fakes.jma import WAKKANAI, telegram

SOYA = "011000"


def _areas(codes):
    return "<Areas>" + "".join(f"<Area><Name>宗谷地方</Name><Code>{code}</Code></Area>" for code in codes) + "</Areas>"


def _head(kind, text, information, event="", info="発表"):
    return (
        f"<Title>宗谷地方気象防災速報（{kind}）</Title><EventID>{event}</EventID><InfoType>{info}</InfoType>"
        f"<Headline><Text>{text}</Text>{information}</Headline>"
    )


def _item(part, observed, place):
    timed = f"<Part>{part}<Time>{observed.isoformat()}</Time></Part>"
    return f"<Item><Kind><Property>{timed}</Property></Kind>{place}</Item>"


def bulletin_xml(at, tag, kind, text, items="", regions=(SOYA,), event=None, info="発表", status="通常"):
    """A correction (`info="訂正"`) or a cancellation (`info="取消"`) takes the `event` of its original."""
    tagged = f"<Item><Kind><Name>情報タグ</Name><Condition>{tag}</Condition></Kind>{_areas(regions)}</Item>"
    information = f'<Information type="情報タグ">{tagged}</Information>'
    head = _head(kind, text, information, event or f"{tag}_{at:%Y%m%d%H%M}", info)
    body = f"<MeteorologicalInfos><MeteorologicalInfo>{items}</MeteorologicalInfo></MeteorologicalInfos>"
    return telegram(at, body, head, status)


def rainband_xml(at, regions=(SOYA,), imminent=False, observed=None, **how):
    items = "".join(_item("", observed or at, f"<Area><Code>{code}</Code></Area>") for code in regions)
    if imminent:
        text = "宗谷地方では、今後３時間以内に線状降水帯が発生する可能性が高まっています。"
        return bulletin_xml(at, "線状降水帯直前", "線状降水帯直前予測", text, items, regions, **how)
    text = "宗谷地方では、線状降水帯による非常に激しい雨が同じ場所で降り続いています。"
    return bulletin_xml(at, "線状降水帯発生", "線状降水帯発生", text, items, regions, **how)


def record_rain_xml(at, millimetres=100, town=WAKKANAI, name="稚内市", station=None, observed=None, **how):
    tag, code = ("Station", station) if station else ("Area", town)
    place = f"<{tag}><Name>{name}</Name><Code>{code}</Code></{tag}>"
    item = _item(f"<Precipitation>{millimetres}</Precipitation>", observed or at, place)
    text = f"{name}で記録的短時間大雨。\n{name}付近で１時間に約{millimetres}ミリ。"
    return bulletin_xml(at, "記録雨", "記録的短時間大雨", text, item, **how)


def short_snow_xml(at, centimetres=36, **how):
    station = "<Station><Name>稚内</Name><Code>11016</Code></Station>"
    item = _item(f"<SnowfallDepth>{centimetres}</SnowfallDepth>", at, station)
    text = f"稚内で６時間に{centimetres}センチの顕著な降雪を観測しました。"
    return bulletin_xml(at, "短時間大雪", "短時間大雪", text, item, **how)


def tornado_xml(at, towns=(WAKKANAI,), regions=(SOYA,), sighted=False, older_type=False, info="発表", status="通常"):
    """`older_type` makes a VPHW50, which gives a sighting only in its text."""
    tiers = {"発表細分": regions, "一次細分区域等": regions, "市町村等": towns}
    if sighted and not older_type:
        tiers["目撃情報あり"] = regions
    information = "".join(
        f'<Information type="竜巻注意情報（{tier}）">'
        f"<Item><Kind><Code>1</Code></Kind>{_areas(codes)}</Item></Information>"
        for tier, codes in tiers.items()
    )
    text = "宗谷地方は、竜巻などの激しい突風が発生しやすい気象状況になっています。"
    if sighted:
        text = "【目撃情報あり】宗谷地方で竜巻などの激しい突風が発生したとみられます。"
    valid = f"<ValidDateTime>{(at + timedelta(minutes=70)).isoformat()}</ValidDateTime>"
    head = _head("竜巻目撃" if sighted else "竜巻注意", text, information, info=info)
    return telegram(at, head=valid + head, status=status)
