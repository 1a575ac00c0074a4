from pathlib import Path

import pytest

from bot.destinations.destination import Choices, Dialect, Mailing
from bot.destinations.english import describe
from bot.destinations.faults import Cause, ListingFault
from bot.destinations.listing import listing_for, read_listing
from bot.features.operators.wording.destinations import fault_text
from bot.logs import redact
from bot.settings import load_settings
from bot.watch.status import NewsKind
from criteria.hazards import Hazard, Level

EXAMPLE = Path(__file__).parents[2] / "destinations.example.toml"
KEY = "s3cretKeyOfTheWebhook"
URL = f'url = "https://hooks.slack.com/services/T/B/{KEY}"'
PLACES = 'places = ["稚内"]'


def entry(name, *lines):
    return "\n".join(["[[destination]]", f'name = "{name}"', *(lines or (URL, PLACES)), ""])


@pytest.fixture
def read(tmp_path):
    def read(text, encoding="utf-8", has_mail=True):
        (tmp_path / "list.toml").write_bytes(text.encode(encoding))
        return read_listing(tmp_path / "list.toml", has_mail)

    return read


def names(destinations):
    return [destination.name for destination in destinations]


def test_the_example_is_read_whole():
    listing = read_listing(EXAMPLE, has_mail=True)
    office, mail, school, system = listing.destinations
    assert listing.faults == ()
    assert (office.address.dialect, office.places, office.operator) == (Dialect.LINEWORKS, ("稚内", "猿払"), True)
    assert (mail.address, mail.settings.minimum) == (Mailing(("bousai@example.jp",)), Level.WARNING)
    assert school.settings == Choices(
        kinds_off={NewsKind.OUTLOOK},
        hazards_off={Hazard.WAVE, Hazard.DRY},
        quiet_hours="22:00-5:00",
        stations_off=("宗谷岬",),
    )
    assert system.address.dialect is Dialect.JSON
    assert "example.jp" not in repr(listing)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp932"])
def test_a_file_saved_by_notepad_reads_the_same(read, encoding):
    assert read(EXAMPLE.read_text("utf-8").replace("\n", "\r\n"), encoding) == read_listing(EXAMPLE, has_mail=True)


@pytest.mark.parametrize(
    ("url", "kind", "outcome"),
    [
        ("https://discord.com/api/webhooks/1/x", "", Dialect.DISCORD),
        ("https://a.b.environment.api.powerplatform.com:443/x?sig=y", "", Dialect.TEAMS),
        ("https://chat.googleapis.com/v1/x", "Google Chat", Dialect.GOOGLECHAT),
        ("http://127.0.0.1:8000/x", "slack", Dialect.SLACK),
        ("http://[::1]/x", "teams", Dialect.TEAMS),
        ("http://192.168.1.5/x", "json", Dialect.JSON),
        ("http://bousai-sv/x", "json", Dialect.JSON),
        ("http://192.168.1.5/x", "slack", Cause.PLAIN_HTTP),
        ("http://example.jp/x", "json", Cause.PLAIN_HTTP),
        ("http://hooks.slack.com/x", "", Cause.PLAIN_HTTP),
        ("http://localhost/x", "", Cause.NO_KIND),
        ("https://notdiscord.com/x", "", Cause.NO_KIND),
        ("https://town.webhook.office.com/x", "teams", Cause.RETIRED_CONNECTOR),
        ("https://…", "slack", Cause.BAD_URL),
        ("https://example.jp:port/", "json", Cause.BAD_URL),
        ("https://a..example.jp/", "json", Cause.BAD_URL),
        ("hooks.slack.com/x", "", Cause.BAD_URL),
    ],
)
def test_which_addresses_will_do_and_what_they_speak(read, url, kind, outcome):
    listing = read(entry("係", f'url = "{url}"', f'kind = "{kind}"', PLACES))
    dialects = [destination.address.dialect for destination in listing.destinations]
    assert dialects + [fault.cause for fault in listing.faults] == [outcome]


def only_slip(read, lines, cause, said, has_mail=True):
    listing = read(entry("前") + entry("係", *lines) + entry("後"), has_mail=has_mail)
    (fault,) = listing.faults
    assert (fault.entry, fault.cause) == ("係", cause)
    assert said in describe(fault)
    assert said in fault_text(fault)
    assert KEY not in fault.model_dump_json()
    return listing


@pytest.mark.parametrize(
    ("lines", "cause", "said"),
    [
        ((URL, 'place = ["稚内"]'), Cause.MISSPELT_KEY, "places"),
        ((URL, 'PLACES = "稚内"'), Cause.MISSPELT_KEY, "places"),
        ((URL.replace("url", "webhook"), PLACES), Cause.MISSPELT_KEY, "url"),
        ((URL, PLACES, f'"https://example.jp/{KEY}" = 1'), Cause.UNKNOWN_KEY, "…"),
        ((URL, PLACES, 'minimun = "警報"'), Cause.UNKNOWN_KEY, "minimum"),
        ((URL, PLACES, 'places_off = "猿払"'), Cause.UNKNOWN_KEY, "places_off"),
        ((URL, PLACES, 'stations_of = "宗谷岬"'), Cause.UNKNOWN_KEY, "stations_of"),
        ((URL, 'places = [1, "稚内"]'), Cause.NOT_A_LIST, "places"),
        ((URL.replace('"h', '["h') + "]", PLACES), Cause.NOT_TEXT, "url"),
        ((URL, PLACES, "minimum = 3"), Cause.NOT_TEXT, "minimum"),
        ((URL, PLACES, 'operator = "false"'), Cause.NOT_A_SWITCH, "operator"),
        ((URL, PLACES, 'minimum = "特別警報"'), Cause.UNKNOWN_VALUE, "危険警報"),
        ((URL, PLACES, 'hazards_off = ["津波"]'), Cause.UNKNOWN_VALUE, "波浪"),
        ((URL, PLACES, 'kind = "chat"'), Cause.UNKNOWN_VALUE, "slack"),
        ((URL, PLACES, 'kind = "discord"'), Cause.WRONG_KIND, "slack"),
        ((URL, PLACES, URL.replace("url", "kind")), Cause.STRAY_ADDRESS, "kind"),
        ((URL, PLACES, f'rules = ["{KEY}@example.jp: 暴風警報"]'), Cause.STRAY_ADDRESS, "rules"),
        ((URL, PLACES, 'to = "a@example.jp"'), Cause.TWO_ADDRESSES, "url"),
        ((URL[:-1], PLACES), Cause.SYNTAX, "7"),
        ((URL, 'places = ["稚内"'), Cause.SYNTAX, "8"),
        ((URL, "places: 稚内  # 市"), Cause.SYNTAX, "8"),
        ((URL, "ここから市町村", PLACES), Cause.SYNTAX, "8"),
        ((URL, "minimum = 警報", PLACES), Cause.SYNTAX, "8"),
        ((URL, 'rules = ["休校: "暴風警報"か大雪警報"]', PLACES), Cause.SYNTAX, "8"),
        ((URL, URL, PLACES), Cause.REPEATED_KEY, "8"),
        ((URL, 'minimum = "警報"', 'minimum = "注意報"', PLACES), Cause.REPEATED_KEY, "minimum"),
        ((URL, "places = [“稚内”]"), Cause.WIDE_CHARACTER, "“"),
        ((URL[:-1] + "”", PLACES), Cause.WIDE_CHARACTER, "”"),
        ((URL, 'places\u3000= ["稚内"]'), Cause.WIDE_CHARACTER, "8"),
        ((URL, 'places = ["稚内"、"稚内"]'), Cause.WIDE_CHARACTER, "、"),
    ],
)
def test_a_slip_is_named_without_the_address_and_the_entry_is_served_unfiltered(read, lines, cause, said):
    listing = only_slip(read, lines, cause, said)
    assert listing.destinations == read(entry("前") + entry("係") + entry("後")).destinations
    assert not listing.faults[0].costs_entry


@pytest.mark.parametrize(
    ("lines", "cause", "said"),
    [
        ((PLACES,), Cause.NO_ADDRESS, "url"),
        ((PLACES, URL.replace("https", "htps")), Cause.BAD_URL, "url"),
        ((PLACES, f'to = "{KEY}@example.jp, b@example.jp"'), Cause.BAD_MAIL_ADDRESS, "1"),
        ((PLACES, f'to = "{KEY}@example.jp"'), Cause.NO_MAIL_SERVER, "KIJUN_SMTP_URL"),
    ],
)
def test_an_entry_without_an_address_costs_only_itself(read, lines, cause, said):
    listing = only_slip(read, lines, cause, said, has_mail=False)
    assert (names(listing.destinations), listing.faults[0].costs_entry) == (["前", "後"], True)


def test_every_slip_is_named_at_its_line_and_what_is_sound_is_kept(read):
    lines = ('url = "http://localhost/x"', 'kind = "slak"', 'hazards_off = ["波浪", "津波"]', "rules = [")
    listing = read(entry("係", *lines, '"甲: 暴風警報"', '"乙: 大雪警報",', '"丙: 大雨警報か', "]", 'minimum = "警報"'))
    (served,) = listing.destinations
    assert [fault.line for fault in listing.faults] == [4, 5, 8]
    assert (served.address.dialect, served.rules) == (Dialect.SLACK, ("甲: 暴風警報", "乙: 大雪警報"))
    assert served.settings == Choices(minimum=Level.WARNING, hazards_off={Hazard.WAVE})


@pytest.mark.parametrize("line", ["operater = true", 'operator = "true"', "operator = True", "operator = 1"])
def test_an_operator_with_a_slip_is_still_one(read, line):
    listing = read(entry("係", URL, line))
    assert (len(listing.faults), listing.destinations[0].operator) == (1, True)


def test_an_operator_whose_line_cannot_be_made_out_stays_one_on_reload(read):
    before = read(entry("係", URL, PLACES, "operator = true")).destinations
    assert read(entry("係", URL, PLACES, "operator true")).to_serve(before)[0].operator
    assert not read(entry("係", URL, PLACES, "minimum = 3")).to_serve(before)[0].operator


def mail(*addresses):
    return entry("係", PLACES, "to = [", *(f'"{address}",' for address in addresses), "]")


def test_a_bad_address_costs_only_itself_and_the_others_keep_their_positions(read):
    text = mail("a", "b@x.jp", "c@x.jp\\nBcc: e@x.jp", "b@x.jp", "d@x.jp")
    for written in (text, text.replace('"a"', "1")):
        listing = read(written)
        assert [fault.words for fault in listing.faults] == ["1", "3"]
        assert listing.destinations[0].address.recipients == {2: "b@x.jp", 5: "d@x.jp"}
    without_commas = read(mail("a@x.jp", "o'b@x.jp").replace(",", ""))
    assert without_commas.destinations[0].address.recipients == {1: "a@x.jp", 2: "o'b@x.jp"}


def test_a_recipient_who_is_mistyped_stays_on_reload_and_one_who_is_deleted_goes(read):
    served = ()
    for written, reached in (
        (("a@x.jp", "b@x.jp", "c@x.jp"), ("a@x.jp", "b@x.jp", "c@x.jp")),
        (("a@x.jp", "b.x.jp", "c@x.jp"), ("a@x.jp", "b@x.jp", "c@x.jp")),
        (("b.x.jp", "c@x.jp"), ("b@x.jp", "c@x.jp")),
        (("c@x.jp",), ("c@x.jp",)),
    ):
        served = read(mail(*written)).to_serve(served)
        assert served[0].address.to == reached


def test_a_new_address_is_taken_up_despite_a_slip_elsewhere(read):
    before = read(entry("係")).destinations
    (served,) = read(entry("係", URL.replace("/B/", "/C/"), PLACES, "memo = 1", "メモ")).to_serve(before)
    assert "/C/" in served.address.url


@pytest.mark.parametrize("header", ["", "[[destination]", "[[destinations]]", "[destination]", "［［destination］］"])
def test_a_slip_in_a_header_costs_no_entry(read, header):
    text = entry("前") + entry("係", 'to = "a@x.jp"', 'places = "旭川"')
    listing = read(text.replace("[[destination]]", header))
    assert listing.destinations == read(text).destinations
    assert [(fault.entry, fault.cause) for fault in listing.faults] == [
        ("前", Cause.NO_HEADER),
        ("係", Cause.NO_HEADER),
    ]


def test_other_forms_of_toml_are_read(read):
    inline = read(f'destination = [{{ name = "係", {URL}, {PLACES} }}]')
    assert inline == read(entry("係"))
    assert read(entry("係", URL, 'rules = """', 'A: 暴風警報"""')).destinations[0].rules == ("A: 暴風警報",)


@pytest.mark.parametrize("cause", Cause)
def test_every_cause_is_worded_in_both_languages(cause):
    assert describe(ListingFault(cause=cause)).isascii() or "…" in describe(ListingFault(cause=cause))
    assert fault_text(ListingFault(cause=cause)).startswith("宛先ファイル: ")


@pytest.mark.parametrize(
    ("right", "slip"),
    [
        ("[[destination]]", ""),
        ("[[destination]]", "[[destination]"),
        ("[[destination]]", "[[destinations]]"),
        ("[[destination]]", "[destination]"),
        ("[[destination]]", "［［destination］］"),
        ("name", "nmae"),
        ('"係"', "係"),
        ('"係"', "“係”"),
        ('"係"', '"係\\n2"'),
        ("https", "htps"),
        ('"係"\n', '"係"'),
        (f'{KEY}"', f'\n{KEY}"'),
    ],
)
def test_an_entry_that_turns_bad_is_served_as_it_was(read, right, slip):
    before = read(entry("前") + entry("係")).destinations
    listing = read(entry("前") + entry("係").replace(right, slip))
    assert listing.faults
    assert set(listing.to_serve(before)) == set(before)
    assert not listing.lacks("係")


def test_an_entry_that_was_deleted_is_gone_though_another_is_bad(read):
    before = read(entry("前") + entry("係")).destinations
    assert names(read(entry("前", URL, "places = [")).to_serve(before)) == ["前"]
    assert read("# none\n").to_serve(before) == ()


def test_a_copy_that_was_not_renamed_does_not_take_the_place_of_its_original(read):
    before = read(entry("係")).destinations
    listing = read(entry("係", URL, 'places = "旭川"') + entry("係"))
    assert [fault.cause for fault in listing.faults] == [Cause.REPEATED_NAME]
    assert listing.to_serve(before) == before


def test_only_a_file_that_was_named_must_exist(tmp_path):
    def causes(**more):
        settings = load_settings({"KIJUN_DATA_DIR": str(tmp_path), **more}, tmp_path / ".env")
        return [fault.cause for fault in listing_for(settings).faults]

    assert causes() == []
    assert causes(KIJUN_DESTINATIONS=str(tmp_path / "other.toml")) == [Cause.NO_FILE]
    assert causes(KIJUN_DESTINATIONS=str(tmp_path)) == [Cause.UNREADABLE]
    (tmp_path / "destinations.toml.txt").touch()
    assert causes() == [Cause.SAVED_AS_TXT]
    (tmp_path / "destinations.toml").write_bytes(entry("A", URL).encode("utf-16-le"))
    assert causes() == [Cause.ENCODING]


def test_addresses_that_were_read_are_hidden_from_the_log(read):
    read(entry("係") + entry("メール", 'to = "kakari@listing.example.jp"', PLACES))
    assert redact(f"no hook {KEY} for kakari@listing.example.jp") == "no hook <secret> for <secret>"


@pytest.mark.parametrize("name", ["防災\u3000係", "消防団👩\u200d🚒", "@everyone"])
def test_a_name_may_be_any_one_line(read, name):
    assert names(read(entry(name)).destinations) == [name]
