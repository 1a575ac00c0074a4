import logging

import pytest

from bot.logs import keep_secret, redact, start_logging
from bot.settings import SettingsError, SmtpServer, Tls, load_settings
from tests.fakes.telegram import TOKEN


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp932"])
def test_a_dotenv_saved_by_notepad_works_and_the_environment_wins(tmp_path, encoding):
    text = f"TELEGRAM_BOT_TOKEN={TOKEN} \r\n# 運用者\r\nKIJUN_ADMIN_IDS=1, 2\r\n"
    text += "KIJUN_POLL_SECONDS=90\r\nKIJUN_JMA_URL=\r\n"
    (tmp_path / ".env").write_bytes(text.encode(encoding))
    settings = load_settings({"KIJUN_POLL_SECONDS": "120"}, tmp_path / ".env")
    assert (settings.token, settings.admin_ids, settings.poll_seconds) == (TOKEN, {1, 2}, 120)
    assert TOKEN not in repr(settings)


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("TELEGRAM_BOT_TOKEN", "paste it here"),
        ("KIJUN_ADMIN_IDS", "@taro"),
        ("KIJUN_POLL_SECONDS", "soon"),
        ("KIJUN_POLL_SECONDS", "nan"),
        ("KIJUN_POLL_SECONDS", "59"),
        ("KIJUN_JMA_URL", "localhost:80"),
        ("KIJUN_HEARTBEAT_URL", "http://["),
    ],
)
def test_a_wrong_setting_is_named(tmp_path, name, value):
    with pytest.raises(SettingsError, match=f"^{name} "):
        load_settings({name: value}, tmp_path / ".env")


def test_fast_polling_is_allowed_against_a_mirror(tmp_path):
    assert (
        load_settings(
            {"KIJUN_POLL_SECONDS": "1", "KIJUN_JMA_URL": "http://127.0.0.1:9"}, tmp_path / ".env"
        ).poll_seconds
        == 1
    )


def test_the_token_does_not_reach_the_log_even_in_a_traceback(capsys, monkeypatch):
    monkeypatch.setattr(logging.root, "handlers", [])
    monkeypatch.setattr(logging.root, "level", logging.root.level)
    start_logging(logging.NOTSET, TOKEN)
    logging.getLogger("httpx").error("POST /bot%s/getMe", TOKEN, exc_info=ValueError(TOKEN.replace(":", "%3A")))
    log = capsys.readouterr().err
    assert log.count("<token>") == 2
    assert TOKEN[11:] not in log


@pytest.mark.parametrize(
    ("written", "read"),
    [
        (r'"C:\bousai\new"', r"C:\bousai\new"),
        (r"C:\bousai\new", r"C:\bousai\new"),
        (r"'C:\防災 係\tenki\'", "C:\\防災 係\\tenki\\"),
        (r'"C:\bousai\"  # "the share"', "C:\\bousai\\"),
        (r'"\\server\d$\new"', r"\\server\d$\new"),
        (r'"C:\\bousai\\new"', r"C:\bousai\new"),
        ("a#b$HOME${UNSET} # a comment", "a#b$HOME${UNSET}"),
        ('"room #2"', "room #2"),
        ("${HOME}/${UNSET:-kijun}", "/home/taro/kijun"),
    ],
)
def test_a_path_in_dotenv_stays_as_it_was_meant(tmp_path, written, read):
    (tmp_path / ".env").write_text(f"export KIJUN_DATA_DIR = {written}\nKIJUN_ADMIN_IDS='1'", encoding="utf-8")
    settings = load_settings({"HOME": "/home/taro"}, tmp_path / ".env")
    assert (str(settings.data_dir), settings.admin_ids) == (read, {1})


def test_the_environments_proxy_wins_over_the_files_in_either_case(tmp_path):
    (tmp_path / ".env").write_text("https_proxy=file\nno_proxy=inside\nHTTP_PROXY=taro:hunter2@file")
    settings = load_settings({"HTTPS_PROXY": "shell", "http_proxy": ""}, tmp_path / ".env")
    expected = {"HTTPS_PROXY": "shell", "NO_PROXY": "inside", "HTTP_PROXY": "taro:hunter2@file"}
    assert dict(settings.network_variables) == expected
    assert "hunter2" not in repr(settings)


@pytest.mark.parametrize(
    "quoted",
    [
        *(
            f"7012345678{colon}AAFq9-Zx_81kLmNoPw3RsTuV5yXb-7cDeGh"
            for colon in (":", "%3A", "%3a", "%253A", "&#58;", "&amp;#x3A;", "&colon;", "\\u003a")
        ),
        "AAFq9-Zx_81kLmNoPw3RsTuV5yXb-7cDeGh",
        "7012345678%3AAAFq9%2DZx%5F81kLmNoPw3RsTuV5yXb&#45;7cDeGh",
        "7012345678%3AAAF",
        "mNoPw3RsTuV",
    ],
)
def test_no_part_of_the_token_is_logged_in_any_escaping(capsys, monkeypatch, quoted):
    monkeypatch.setattr(logging.root, "handlers", [])
    monkeypatch.setattr(logging.root, "level", logging.root.level)
    start_logging(logging.NOTSET, "7012345678:AAFq9-Zx_81kLmNoPw3RsTuV5yXb-7cDeGh")
    logging.getLogger("bot").error("no /bot%s/getMe for chat -1001234567890", quoted)
    assert capsys.readouterr().err.endswith(" no /bot<token>/getMe for chat -1001234567890\n")


def test_other_secrets_are_hidden_too():
    keep_secret("https://monitor.example/ping/5f3a")
    text = "https%3A%2F%2Fmonitor.example%2Fping%2F5f3a by http://taro:x@proxy.example:8080"
    assert redact(text) == "<secret> by http://<secret>@proxy.example:8080"


@pytest.mark.parametrize(
    ("url", "server"),
    [
        ("smtp://relay.example.jp", SmtpServer("relay.example.jp", 25)),
        ("smtp://[::1]:2525/", SmtpServer("::1", 2525)),
        ("smtp://u:pa%2Fss%40wd@h.example.jp", SmtpServer("h.example.jp", 587, Tls.STARTTLS, "u", "pa/ss@wd")),
        ("smtps://u@x.jp:r/a#w?@:x@h.example.jp", SmtpServer("h.example.jp", 465, Tls.IMPLICIT, "u@x.jp", "r/a#w?@:x")),
    ],
)
def test_the_mail_server_is_read_and_its_password_hidden(tmp_path, url, server):
    settings = load_settings({"KIJUN_SMTP_URL": url, "KIJUN_MAIL_FROM": "kijun@example.jp"}, tmp_path / ".env")
    assert settings.smtp == server
    if server.password:
        assert server.password not in repr(settings) + redact(f"535 {server.password}")


@pytest.mark.parametrize(
    ("url", "sender", "named"),
    [
        ("https://u:hunter22@h", "a@example.jp", "KIJUN_SMTP_URL"),
        ("smtp://u:hunter22", "a@example.jp", "KIJUN_SMTP_URL"),
        ("smtp://u:hunter22@h:99999", "a@example.jp", "KIJUN_SMTP_URL"),
        ("smtp://hunter22@h", "a@example.jp", "both a user and a password"),
        ("smtp://u:hunter22@h", "", "KIJUN_MAIL_FROM"),
        ("smtp://u:hunter22@h", "a@example.jp\nBcc: b@example.jp", "KIJUN_MAIL_FROM"),
    ],
)
def test_a_bad_mail_setting_is_named_without_its_password(tmp_path, url, sender, named):
    with pytest.raises(SettingsError, match=named) as caught:
        load_settings({"KIJUN_SMTP_URL": url, "KIJUN_MAIL_FROM": sender}, tmp_path / ".env")
    assert "hunter22" not in str(caught.value)
