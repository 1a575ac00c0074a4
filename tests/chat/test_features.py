import json

import pytest
from pydantic import create_model

from bot.app import FEATURES
from bot.chat.feature import Features
from bot.language.request import Intent
from bot.watch.status import NewsKind, Status
from tests.counter import Counter
from tests.fakes.webhooks import SCHEMA


def test_every_kind_of_request_has_a_handler():
    assert set(Features(FEATURES).requests) == set(Intent)


def test_two_features_cannot_claim_the_same_command():
    with pytest.raises(ValueError, match="'kijun' is registered twice"):
        Features([*FEATURES, FEATURES[0]])


def test_the_bot_does_not_start_with_news_that_it_cannot_word(monkeypatch, tmp_path):
    monkeypatch.setattr("bot.app.FEATURES", [feature for feature in FEATURES if not feature.news])
    with pytest.raises(ValueError, match="needs both a Telling and a NewsForm"):
        Counter(tmp_path)


def test_a_status_must_say_its_hazard():
    with pytest.raises(TypeError, match="hazard"):
        create_model("SnowLoad", __base__=Status)


def test_the_webhooks_schema_has_every_kind_of_news():
    assert set(NewsKind) <= set(json.loads(SCHEMA.read_bytes())["$defs"])
