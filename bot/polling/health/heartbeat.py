"""Tells an outside monitor that kijun is alive and its news is fresh."""

import asyncio
import logging

import httpx

from bot.network import cause_of, http_client

logger = logging.getLogger(__name__)

_DEADLINE_SECONDS = 10


async def beat(url: str) -> None:
    try:
        async with (
            asyncio.timeout(_DEADLINE_SECONDS),
            http_client(timeout=_DEADLINE_SECONDS) as client,
            client.stream("GET", url) as response,
        ):
            if response.is_error:
                logger.warning("the heartbeat address answered %d", response.status_code)
    except (TimeoutError, httpx.HTTPError, httpx.InvalidURL) as error:
        logger.warning("the heartbeat failed: %s", cause_of(error))
