"""How `kijun doctor` tries this feed, with the code that the bot uses."""

import io
from datetime import datetime

from bot.feeds.amedas.parsing import normals
from bot.feeds.amedas.parsing import readings as amedas
from bot.jma.probe import STATION, Probe, expect
from bot.watch import assessment
from criteria.quantities import Quantity

_NORMALS_SECONDS = 45


async def observations(probe: Probe) -> str:
    latest = await _latest_time(probe)
    readings = amedas.read_map(await probe.client.fetch(amedas.map_url(latest)), latest)
    expect(any(Quantity.WIND in reading.values for reading in readings.values()), "no station has a wind reading")
    return f"{len(readings)} stations, {probe.fresh(latest, assessment.STALE_AFTER)}"


async def point(probe: Probe) -> str:
    url = amedas.point_url(STATION.id, amedas.block_of(await _latest_time(probe)))
    return f"{len(await probe.read_whole(url, amedas.read_point))} readings of {STATION.name}"


async def daily_normals(probe: Probe) -> str:
    archive = io.BytesIO()
    await probe.client.save(normals.NORMALS_URL, archive, limit=normals.MAX_NORMALS_BYTES, deadline=_NORMALS_SECONDS)
    found = normals.read_normals(archive, [STATION.id])[STATION.id]
    expect(bool(found), f"none for {STATION.name}")
    return f"{len(found)} values for {STATION.name}"


async def _latest_time(probe: Probe) -> datetime:
    return amedas.read_latest_time(await probe.client.fetch(amedas.LATEST_TIME_URL))
