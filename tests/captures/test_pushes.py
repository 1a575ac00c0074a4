"""Real reports, pushed to a chat that follows the whole prefecture."""

from datetime import timedelta

from tests.captures.test_xml_reports import path_of, read, type_of
from tests.counter import Counter
from tests.screen import screen_lines
from tests.shared import needs_captures

pytestmark = needs_captures


async def pushed(folder, prefecture, office, *parts):
    chat, pushes = Counter(folder, read(parts[0]).sent - timedelta(minutes=1)), []
    await chat.learn_all_japan()
    await chat.ask(f"/subscribe {prefecture}")
    for part in parts:
        chat.clock.advance(read(part).sent - chat.clock.now())
        chat.jma.publish(type_of(part), office, path_of(part).read_bytes())
        pushes.append(await chat.poll() + await chat.poll())
    gazetteer = chat.app.catalogue.gazetteer
    warned = [gazetteer.area(code).name for code, area in read(parts[0]).areas.items() if area.in_force]
    await chat.app.close()
    return pushes, warned


async def test_chibas_54_towns_fit_40_lines_with_every_warned_town_named(tmp_path):
    (push,), warned = await pushed(tmp_path, "千葉県", "120000", "VPWW56_120000")
    assert push.startswith(
        "🟪 千葉市 レベル4土砂災害危険警報【気象庁発表】\n22:05 銚子地方気象台 以前から継続\n北西部では、"
    )
    assert [name for name in warned if name not in push] == []
    assert push.count("土砂災害注意報") == push.count("銚子地方気象台") == 1
    assert screen_lines(push) <= 40


async def test_fukuis_level_5_has_jmas_headline_and_its_fall_is_no_lift(tmp_path):
    (rise, fall), _ = await pushed(tmp_path, "福井県", "180000", "fukui_20260830T0651", "fukui_20260830T1140")
    assert rise.startswith(
        "⬛ レベル5大雨特別警報 福井市・大野市・勝山市【気象庁発表】\n06:51 福井地方気象台 以前から継続\n【特別警報"
    )
    assert "🟪 レベル4大雨危険警報 坂井市・永平寺町" in rise.splitlines()
    assert "🟪 レベル4大雨危険警報に引き下げ 福井市・大野市・勝山市" in fall
    assert "解除" not in fall
