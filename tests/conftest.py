import logging

import pytest
from hypothesis import HealthCheck, settings

from tests.counter import Counter
from tests.world import World

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture
async def world(tmp_path, caplog):
    """Any test that uses it also fails if Telegram's rules were broken or an unexpected error was logged."""
    async with World(tmp_path) as world:
        yield world
    assert world.telegram.violations == []
    errors = [each for each in caplog.get_records("call") if each.levelno >= logging.ERROR]
    assert [each.getMessage() for each in errors if not each.name.startswith("telegram")] == []


@pytest.fixture
async def subscribed(world):
    """A world whose group subscribes to 稚内."""
    await world.say("/subscribe 稚内")
    await world.poll()
    return world


@pytest.fixture
async def counter(tmp_path):
    counter = Counter(tmp_path)
    yield counter
    await counter.app.close()
