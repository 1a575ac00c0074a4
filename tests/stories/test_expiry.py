import asyncio
from types import SimpleNamespace

import pytest

from bot.clock import Clock
from bot.jma.expiry import Expiry
from bot.jma.warning_json import MAP_URL
from bot.schedule import scheduled


def polls(age_at):
    expiry, times = Expiry(60), [0.0]
    while times[-1] < 6000:
        headers = {"Cache-Control": "max-age=60", "Age": age_at(times[-1])}
        times.append(times[-1] + min(60, expiry.early_poll(headers, times[-1]) or 60))
    return times


@pytest.mark.parametrize("phase", [0.3, 1.9, 17.5, 59.9])
def test_polls_settle_just_after_the_copy_is_renewed(phase):
    times = polls(lambda now: str(int((now + phase) % 60)))
    assert all((each + phase) % 60 < 2 for each in times[1:])


@pytest.mark.parametrize("age", ["", "-1", "0", "59", "60", "9999"])
def test_no_age_brings_a_fifth_more_polls(age):
    assert 101 <= len(polls(lambda now: age)) <= 120


async def test_the_scheduler_polls_when_the_copy_expires():
    polled = asyncio.Queue()
    app = SimpleNamespace(
        settings=SimpleNamespace(poll_seconds=60),
        clock=Clock(),
        client=SimpleNamespace(observers=[]),
        tasks=SimpleNamespace(start_vital=asyncio.create_task),
        poller=SimpleNamespace(start_cycle=lambda: polled.put_nowait("poll")),
    )
    with scheduled(app):
        await polled.get()
        app.client.observers[0](MAP_URL, 304, {"Cache-Control": "max-age=60", "Age": "60"})
        assert await asyncio.wait_for(polled.get(), 10) == "poll"
