import asyncio
import gzip
import io

import httpx
import pytest

from bot.clock import Clock
from bot.jma.client import JmaClient
from bot.jma.errors import JmaError
from bot.jma.sheet_pages import read_page
from tests.fakes.http import Response
from tests.fakes.jma import HANG, FakeJma

URL = "https://www.jma.go.jp/x"


@pytest.fixture
async def site():
    async with FakeJma(Clock()) as jma:
        client = JmaClient(jma.url, jma.url, deadline=0.3)
        yield jma, client
        await client.close()


@pytest.mark.parametrize(
    ("answer", "reason"),
    [
        (HANG, "時間切れ"),
        (Response(200, b"x" * 2000), "大きすぎます"),
        (Response(200, gzip.compress(b"x" * 2000), (("Content-Encoding", "gzip"),)), "大きすぎます"),
        (Response(304), "データが届きませんでした.304"),
        (Response(302, headers=(("Location", "/x"),)), "転送が繰り返され"),
        (Response(302, headers=(("Location", "http://127.0.0.1:9/"),)), "気象庁以外"),
    ],
)
async def test_a_fetch_has_a_deadline_a_size_cap_and_stays_on_jmas_hosts(site, answer, reason):
    jma, client = site
    jma.fail(URL, answer)
    with pytest.raises(JmaError, match=reason):
        await client.fetch(URL, limit=1000)


async def save_slowly(chunks, size, gap=0.01):
    async def body():
        for _ in range(chunks):
            yield b"x" * size
            await asyncio.sleep(gap)

    client = JmaClient(transport=httpx.MockTransport(lambda _: httpx.Response(200, content=body())), deadline=0.2)
    file = io.BytesIO()
    await client.save_if_changed(URL, file, None, limit=10_000_000)
    return len(file.getvalue())


async def test_a_large_file_that_keeps_coming_outlasts_the_deadline():
    assert await save_slowly(80, 62_500) == 5_000_000


@pytest.mark.parametrize(
    ("size", "gap", "longest"), [(1, 0.01, 1800), (62_500, 5, 1800), (62_500, 0.01, 0.3)], ids=["drip", "stall", "long"]
)
async def test_but_not_for_ever(size, gap, longest, monkeypatch):
    monkeypatch.setattr("bot.jma.client._LONGEST_SECONDS", longest)
    with pytest.raises(JmaError, match="時間切れ"):
        await save_slowly(150, size, gap)


async def test_an_unchanged_feed_is_not_sent_again(site):
    jma, client = site
    jma.put(URL, "one")
    assert [await client.poll(URL), await client.poll(URL)] == [b"one", b"one"]
    assert "if-none-match" in jma.requests[-1].headers
    jma.put(URL, "two")
    assert await client.poll(URL) == b"two"


def test_only_links_on_jmas_own_host_are_followed():
    links = [
        "a/kijun_0000001.pdf",
        "/b/KIJUN_0000002.PDF",
        "//www.jma.go.jp.example/kijun_0000003.pdf",
        "https://www.jma.go.jp@example/c.csv",
        "d.csv#top",
        "http://[",
    ]
    page = read_page(
        "".join(f'<a href="{link}">' for link in links).encode(), "https://www.jma.go.jp/k/p.html", JmaClient()
    )
    assert page.sheets == {
        "0000001": "https://www.jma.go.jp/k/a/kijun_0000001.pdf",
        "0000002": "https://www.jma.go.jp/b/KIJUN_0000002.PDF",
    }
    assert page.annexes == ["https://www.jma.go.jp/k/d.csv"]
