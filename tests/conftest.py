import gc
import logging
import os
from unittest.mock import patch

import pytest
from hypothesis import HealthCheck, settings

from tests.counter import Counter
from tests.fakes.webhooks import FakeWebhook
from tests.world import World

LONG_FILES = ("tests/captures/", "tests/cli/", "tests/samples/", "tests/stories/test_model")

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption("--update-samples", action="store_true", help="rewrite tests/fixtures/messages")


@pytest.hookimpl(optionalhook=True)
def pytest_xdist_auto_num_workers(config):
    """Two more than the cores, since some tests wait. A chosen few are done before more processes could start."""
    is_a_selection = config.option.keyword or config.args_source is pytest.Config.ArgsSource.ARGS
    return 0 if is_a_selection else (os.cpu_count() or 1) + 2


def pytest_collection_modifyitems(items):
    """Starts the long files first. Their order by name mixes those that wait with those that compute."""
    items.sort(key=lambda item: (not item.nodeid.startswith(LONG_FILES), item.path.name))


def pytest_collection_finish():
    gc.freeze()  # or every full collection walks through all that was imported


@pytest.fixture(autouse=True, scope="session")
def no_waiting_for_the_disk():
    """Only a power cut could tell the difference. A `kijun` in a process of its own still waits."""
    with patch("bot.store.database.SYNCHRONOUS", "OFF"):
        yield


@pytest.fixture
async def world(tmp_path, caplog):
    """Any test that uses it also fails if Telegram's rules were broken or an unexpected error was logged."""
    async with World(tmp_path) as world:
        yield world
    assert world.telegram.violations == []
    assert errors_logged(caplog) == []


def errors_logged(caplog):
    errors = [record for record in caplog.get_records("call") if record.levelno >= logging.ERROR]
    return [record.getMessage() for record in errors if not record.name.startswith("telegram")]


@pytest.fixture
async def subscribed(world):
    """A world whose group subscribes to 稚内."""
    await world.say("/subscribe 稚内")
    await world.poll()
    return world


@pytest.fixture
async def hook():
    async with FakeWebhook("json") as hook:
        yield hook


@pytest.fixture
async def slack():
    async with FakeWebhook("slack") as hook:
        yield hook


@pytest.fixture
async def counter(tmp_path, caplog):
    """Any test that uses it also fails if an unexpected error was logged."""
    counter = Counter(tmp_path)
    yield counter
    await counter.app.close()
    assert errors_logged(caplog) == []
