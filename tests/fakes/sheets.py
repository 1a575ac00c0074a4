"""Sheets laid out as tables, made from the bundled criteria and changed as a test needs."""

import csv
import io

from criteria.bundled import bundled_sheets
from criteria.hazards import Hazard, Level

WAKKANAI = "0121400"


def rows(code=WAKKANAI, name=None, district=None, date="令和8年5月28日", cells=None, footnotes=None):
    """`cells` replaces a criterion's rows: {(hazard, level): [[indicator, zone, wording], ...]}."""
    sheet = bundled_sheets()[code]
    name = name or sheet.name
    table = [
        ["特別警報の指標及び危険警報・警報・注意報発表基準一覧表"],
        [f"{date}現在"],
        [f"発表官署 {sheet.office}"],
        [name, "府県予報区", district or sheet.district],
        ["", "一次細分区域", sheet.subdivision],
        ["", "市町村等をまとめた地域", sheet.region],
    ]
    for level in (Level.EMERGENCY, Level.DANGER, Level.WARNING, Level.ADVISORY):
        section = level.term
        for criterion in sheet.criteria:
            if criterion.level is not level or criterion.hazard is Hazard.FLOOD:
                continue
            label = f"レベル{level.value}" * criterion.hazard.numbered + criterion.hazard.term(level)
            own = (cells or {}).get((criterion.hazard, level)) or [_cell(cell) for cell in criterion.cells]
            for row in own:
                table.append([section, label, *[""] * (3 - len(row)), *row])
                section = label = ""
    river = sheet.ladder(Hazard.FLOOD)[0].cells[0]
    table.append([river.indicator.replace(sheet.name, name), "", "", "", river.wording])
    notes = {footnote.mark: footnote.wording for footnote in sheet.footnotes} | (footnotes or {})
    return table + [[f"*{mark} {wording}"] for mark, wording in notes.items() if wording]


def _cell(cell):
    marks = "".join(f" *{mark}" for mark in cell.marks)
    return [cell.indicator or "", cell.zone or "", cell.wording + marks]


def text(table=None, **changes):
    return "".join("\t".join(row) + "\n" for row in table or rows(**changes))


def markdown(table):
    return "".join(
        f"| {' | '.join(row)} |\n" if len(row) > 1 else f"\n{row[0]}\n\n".replace("*", "\\*") for row in table
    )


def comma_separated(table):
    file = io.StringIO()
    csv.writer(file).writerows(table)
    return file.getvalue()


def workbook(*tables):
    import openpyxl

    book = openpyxl.Workbook()
    for number, table in enumerate(tables):
        page = book.create_sheet() if number else book.active
        for row in table:
            page.append(row)
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def pdf(table=None, *, font_size=6, strokes=False, **changes):
    """A ruled table with superscript marks. A larger font runs it onto a second page."""
    import re

    from reportlab.lib.styles import ParagraphStyle
    from reportlab.pdfbase import pdfmetrics
    from reportlab.pdfbase.cidfonts import UnicodeCIDFont
    from reportlab.platypus import Flowable, Paragraph, SimpleDocTemplate, Table

    class Stroke(Flowable):
        def draw(self):
            self.canv.line(-4, -4, 230, 6)

    pdfmetrics.registerFont(UnicodeCIDFont("HeiseiKakuGo-W5"))
    style = ParagraphStyle(
        "cell", fontName="HeiseiKakuGo-W5", fontSize=font_size, leading=font_size * 1.4, wordWrap="CJK"
    )
    table = table or rows(**changes)

    def cell(content, last):
        if strokes and last and not content:
            return Stroke()
        return Paragraph(re.sub(r" (\*\d)", r"<super>\1</super>", content), style)

    grid = [
        [cell(text, len(row) == 5 and at == 4) for at, text in enumerate(row + [""] * (5 - len(row)))]
        for row in table
        if len(row) > 1
    ]
    ruled = Table(grid, colWidths=(70, 90, 90, 50, 240), style=[("GRID", (0, 0), (-1, -1), 0.5, "black")])
    plain = [Paragraph(row[0], style) for row in table if len(row) == 1]
    file = io.BytesIO()
    SimpleDocTemplate(file, leftMargin=20, rightMargin=20, topMargin=20, bottomMargin=20).build(
        [*plain[:3], ruled, *plain[3:]]
    )
    return file.getvalue()


def annex(number, header, *lines):
    title = f"#件名:（別紙{number}）合成データ,更新日:令和8年5月28日"
    return "\r\n".join([title, header, *(",".join(map(str, line)) for line in lines), ""]).encode("cp932")


RAIN_LEVELS = ("レベル５大雨特別警報", "レベル４大雨危険警報", "レベル３大雨警報", "レベル２大雨注意報")
SURFACE_HEADER = ",".join(
    ["二次細分区域コード", "格子番号", *(f"{level}の表面雨量指数基準値" for level in RAIN_LEVELS)]
)
RIVER_HEADER = ",".join(
    ["二次細分区域コード", "格子番号", "河川番号", "河川名", *(f"{level}の流域雨量指数基準値" for level in RAIN_LEVELS)]
)
SOIL_HEADER = ",".join(
    ["二次細分区域コ－ド", "市町村等", "格子番号", *(f"60分雨量{mm}ミリの時の土壌雨量指数" for mm in range(151))]
)
