import pytest

from bot.app import FEATURES
from bot.chat.feature import Features
from bot.language.request import Intent


def test_every_kind_of_request_has_a_handler():
    assert set(Features(FEATURES).requests) == set(Intent)


def test_two_features_cannot_claim_the_same_command():
    with pytest.raises(ValueError, match="'kijun' is registered twice"):
        Features([*FEATURES, FEATURES[0]])
