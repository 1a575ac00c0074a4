from bot.clock import Clock
from tests.fakes import sheets
from tests.fakes.jma import AREAS, SARUFUTSU, FakeJma
from tests.process import kijun


def count(output, label):
    (line,) = (line for line in output.splitlines() if f"│ {label} " in line)
    return int(line.split("│")[2])


async def test_sync_counts_how_much_was_read_and_lists_the_gaps_commonest_first_also_the_second_time(tmp_path):
    asahi = next(area for area in AREAS if area.name == "旭市")
    without_snowmelt = [row for row in sheets.rows(name="猿払村") if "融雪" not in row]
    async with FakeJma(Clock()) as jma:
        jma.tables()
        jma.office_page(
            SARUFUTSU, {"kijun_0121400.pdf": sheets.text(), "kijun_0151100.pdf": sheets.text(without_snowmelt)}
        )
        jma.office_page(asahi, {"kijun_1221500.pdf": "準備中"})
        for _ in range(2):
            _, output, _ = await kijun(tmp_path, "sync", "稚内", "猿払", "旭市", jma=jma)
            assert [count(output, label) for label in ("read whole", "read in part", "not read at all")] == [1, 1, 1]
            assert output.index("    2  [文章] 雷注意報") < output.index("    1  [行なし] 融雪注意報  (猿払村)")
