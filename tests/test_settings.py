import logging

import pytest

from bot.logs import start_logging
from bot.settings import SettingsError, load_settings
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
