from pathlib import Path

import pytest

from bot.channels.addresses import is_destination
from bot.destinations.destination import Choices, Dialect, Mailing, chat_of
from bot.destinations.english import describe
from bot.destinations.faults import Cause, Fault
from bot.destinations.listing import listing_for, read_listing
from bot.logs import redact
from bot.settings import load_settings
from bot.watch.status import Kind
from bot.wording.operators.destinations import fault_text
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
    return [each.name for each in destinations]


def test_the_example_is_read_whole():
    listing = read_listing(EXAMPLE, has_mail=True)
    office, mail, school, system = listing.destinations
    assert listing.faults == ()
    assert (office.address.dialect, office.places, office.operator) == (Dialect.LINEWORKS, ("稚内", "猿払"), True)
    assert (mail.address, mail.settings.minimum) == (Mailing(("bousai@example.jp",)), Level.WARNING)
    assert school.settings == Choices(
        kinds_off={Kind.OUTLOOK},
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
        ("https://hooks.slack.com/x", "discord", Cause.WRONG_KIND),
        ("https://town.webhook.office.com/x", "teams", Cause.RETIRED_CONNECTOR),
        ("https://…", "slack", Cause.BAD_URL),
        ("https://example.jp:port/", "json", Cause.BAD_URL),
        ("https://a..example.jp/", "json", Cause.BAD_URL),
        ("hooks.slack.com/x", "", Cause.BAD_URL),
    ],
)
def test_which_addresses_will_do_and_what_they_speak(read, url, kind, outcome):
    listing = read(entry("係", f'url = "{url}"', f'kind = "{kind}"', PLACES))
    dialects = [each.address.dialect for each in listing.destinations]
    assert dialects + [each.cause for each in listing.faults] == [outcome]


@pytest.mark.parametrize(
    ("lines", "cause", "said"),
    [
        ((URL, 'place = ["稚内"]'), Cause.UNKNOWN_KEY, "places"),
        ((URL.replace("url", "webhook"), PLACES), Cause.UNKNOWN_KEY, "url"),
        ((URL, f'"https://example.jp/{KEY}" = 1'), Cause.UNKNOWN_KEY, "…"),
        ((URL, "places = [1]"), Cause.NOT_A_LIST, "places"),
        ((URL.replace('"h', '["h') + "]", PLACES), Cause.NOT_TEXT, "url"),
        ((URL, 'operator = "true"'), Cause.NOT_A_SWITCH, "operator"),
        ((URL, PLACES, 'minimum = "特別警報"'), Cause.UNKNOWN_VALUE, "危険警報"),
        ((URL, PLACES, 'hazards_off = ["津波"]'), Cause.UNKNOWN_VALUE, "波浪"),
        ((URL, PLACES, URL.replace("url", "kind")), Cause.STRAY_ADDRESS, "kind"),
        ((URL, f'rules = ["{KEY}@example.jp: 暴風警報"]'), Cause.STRAY_ADDRESS, "rules"),
        ((URL, PLACES, 'to = "a@example.jp"'), Cause.TWO_ADDRESSES, "url"),
        ((PLACES,), Cause.NO_ADDRESS, "url"),
        ((PLACES, f'to = ["a@example.jp", "{KEY}@example.jp\\nBcc: b@example.jp"]'), Cause.BAD_MAIL_ADDRESS, "2"),
        ((PLACES, f'to = "{KEY}@example.jp, b@example.jp"'), Cause.BAD_MAIL_ADDRESS, "1"),
        ((PLACES, f'to = "{KEY}@example.jp"'), Cause.NO_MAIL_SERVER, "KIJUN_SMTP_URL"),
        ((URL, "places = []"), Cause.NOTHING_TO_SEND, "places"),
        ((URL[:-1], PLACES), Cause.SYNTAX, "7"),
        ((URL, 'places = ["稚内"'), Cause.SYNTAX, "8"),
        ((URL, URL, PLACES), Cause.REPEATED_KEY, "8"),
        ((URL, "places = [“稚内”]"), Cause.WIDE_CHARACTER, "“"),
        ((URL[:-1] + "”", PLACES), Cause.WIDE_CHARACTER, "”"),
        ((URL, 'places\u3000= ["稚内"]'), Cause.WIDE_CHARACTER, "8"),
        ((URL, 'places = ["稚内"、"猿払"]'), Cause.WIDE_CHARACTER, "、"),
    ],
)
def test_a_bad_entry_is_named_without_its_address_and_the_others_go_on(read, lines, cause, said):
    listing = read(entry("前") + entry("係", *lines) + entry("後"), has_mail=False)
    (fault,) = listing.faults
    assert (names(listing.destinations), fault.entry, fault.cause) == (["前", "後"], "係", cause)
    assert said in describe(fault)
    assert said in fault_text(fault)
    assert KEY not in fault.model_dump_json()


@pytest.mark.parametrize("cause", Cause)
def test_every_cause_is_worded_in_both_languages(cause):
    assert describe(Fault(cause=cause)).isascii() or "…" in describe(Fault(cause=cause))
    assert fault_text(Fault(cause=cause)).startswith("宛先ファイル: ")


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
    assert [each.cause for each in listing.faults] == [Cause.REPEATED_NAME]
    assert listing.to_serve(before) == before


def test_only_a_file_that_was_named_must_exist(tmp_path):
    def causes(**more):
        settings = load_settings({"KIJUN_DATA_DIR": str(tmp_path), **more}, tmp_path / ".env")
        return [each.cause for each in listing_for(settings).faults]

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


def test_a_name_has_its_number_for_good():
    assert chat_of("防災係") == 4616263189659957628
    assert is_destination(chat_of("防災係"))
    assert not is_destination(2**52)


@pytest.mark.parametrize("name", ["防災\u3000係", "消防団👩\u200d🚒", "@everyone"])
def test_a_name_may_be_any_one_line(read, name):
    assert names(read(entry(name)).destinations) == [name]
