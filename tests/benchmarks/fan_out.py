"""One warning to 300 groups, through a strict fake Telegram that takes 50 ms and runs in a process of its own."""

import asyncio
import bisect
import contextlib
import multiprocessing
import time
from concurrent.futures import ProcessPoolExecutor

from bot.app import App
from bot.channels.telegram.channel import TelegramChannel
from bot.clock import Clock
from bot.jma.client import JmaClient
from bot.settings import Settings
from tests.benchmarks.japan import subscribe
from tests.fakes.http import Response
from tests.fakes.jma import WAKKANAI, FakeJma
from tests.fakes.telegram import TOKEN, FakeTelegram, refusal

CHATS = range(-1300, -1000)
FLOOR = len(CHATS) / 30
TEXT = "🟥 稚内市 暴風警報"


def serve(pipe, faults):
    async def main():
        async with FakeTelegram(Clock(), latency=0.05) as telegram:
            for number, chat in enumerate(CHATS if faults else ()):
                if number % 30 == 3:
                    telegram.faults[chat].append(refusal(429, "Too Many Requests: retry after 2", retry_after=2))
                elif number % 30 == 13:
                    telegram.faults[chat].append(Response(502, b'{"ok": false, "description": "Bad Gateway"}'))
                elif number % 30 == 23:
                    telegram.moved[chat] = chat - 1_000_000
            pipe.send(telegram.url)
            await asyncio.to_thread(pipe.recv)
            pipe.send(
                ([(message.chat, message.at) for message in telegram.sent], telegram.violations.count("30 a second"))
            )

    asyncio.run(main())


async def kijun(url, folder):
    clock = Clock()
    jma, settings = FakeJma(clock), Settings(folder, folder / "criteria", TOKEN, telegram_url=url)
    channel = TelegramChannel(settings)
    app = App(settings, channel, clock, JmaClient(transport=jma.in_memory(), polite_gap=0))
    await channel.identify()
    subscribe(app.store, clock, ((chat, WAKKANAI) for chat in CHATS))
    await app.poller.cycle()
    await app.tasks.settle()
    app.tasks.start(app.courier.run())
    jma.issue("VPWW58", {WAKKANAI: ["05"]})
    started = time.monotonic()
    await app.poller.cycle()
    while app.courier.backlog:
        await asyncio.sleep(0.5)
    await app.close()
    await channel.bot.shutdown()
    return started


async def rate_limiter(url, folder):
    from telegram.ext import AIORateLimiter, Application

    bot = Application.builder().token(TOKEN).base_url(f"{url}/bot").rate_limiter(AIORateLimiter()).build().bot
    async with bot:
        started = time.monotonic()
        await asyncio.gather(*(bot.send_message(chat, TEXT) for chat in CHATS), return_exceptions=True)
    return started


async def apprise(url, folder):
    from apprise.plugins.telegram import NotifyTelegram

    NotifyTelegram.notify_url = f"{url}/bot"
    notifier = NotifyTelegram(TOKEN, targets=[str(chat) for chat in CHATS], detect_owner=False)
    started = time.monotonic()
    notifier.notify(body=TEXT)
    return started


def send(sender, url, folder):
    import logging

    logging.disable(logging.ERROR)
    return asyncio.run(sender(url, folder))


async def run(folder):
    spawn = multiprocessing.get_context("spawn")
    print(f"{len(CHATS)} groups; the floor is {FLOOR:g} s. Faults: ten each of 429, 502 and migration.")
    for faults in (False, True):
        for sender in (kijun, rate_limiter, apprise):
            ours, theirs = spawn.Pipe()
            server = spawn.Process(target=serve, args=(theirs, faults))
            server.start()
            with contextlib.closing(ours), ProcessPoolExecutor(1, spawn) as pool:
                started = pool.submit(send, sender, ours.recv(), folder / str(faults)).result()
                ours.send(None)
                arrived, refused = ours.recv()
            server.join()
            times = [at for _, at in arrived]
            peak = max(bisect.bisect_left(times, at + 1) - index for index, at in enumerate(times))
            seconds, lost = times[-1] - started, len(CHATS) - len({chat for chat, _ in arrived})
            print(
                f"{'faults' if faults else 'clean':6} {sender.__name__:12} {seconds:5.2f} s ({seconds / FLOOR:.2f}x), "
                f"peak {peak}/s, {refused} refused as too fast, {lost} lost",
                flush=True,
            )
