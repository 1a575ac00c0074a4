"""One warning to 1,000 recipients in 20 lists, beside plain smtplib. The mail server runs in a process of its own."""

import asyncio
import multiprocessing
import smtplib
import statistics
import time
from collections import Counter
from email.message import EmailMessage

from bot.app import App
from bot.channels.telegram.channel import TelegramChannel
from bot.clock import Clock
from bot.jma.client import JmaClient
from bot.service.destinations import ServedDestinations
from bot.settings import Settings, SmtpServer
from tests.fakes.jma import WAKKANAI, FakeJma
from tests.fakes.smtp import SENDER, FakeSmtp
from tests.fakes.telegram import TOKEN, FakeTelegram
from tests.listed import entry, write_list

LISTS = [[f"staff{number}@section{section}.example" for number in range(50)] for section in range(20)]
ROUNDS = 15


class DistantSmtp(FakeSmtp):
    def __init__(self, latency, pipelining):
        super().__init__()
        self.latency, self.pipelining = latency, pipelining

    async def scripted(self, key, server):
        if self.latency:
            await asyncio.sleep(self.latency)


def serve(pipe, latency, pipelining):
    async def main():
        async with DistantSmtp(latency, pipelining) as smtp:
            pipe.send(smtp.port)
            while await asyncio.to_thread(pipe.recv):
                pipe.send(smtp.mails)
                smtp.mails, smtp.received = [], b""

    asyncio.run(main())


def plain(port, subject, text):
    with smtplib.SMTP("127.0.0.1", port, local_hostname="localhost") as smtp:
        for recipients in LISTS:
            mail = EmailMessage()
            mail["Subject"], mail["From"], mail["To"] = subject, SENDER, "undisclosed-recipients:;"
            mail.set_content(text)
            smtp.send_message(mail, SENDER, recipients)


async def compare(folder, port, received):
    """Returns kijun's and smtplib's seconds in each round. kijun's include working out and recording pushes."""
    write_list(folder, *(entry(f"課{number}", to=recipients) for number, recipients in enumerate(LISTS)))
    clock, rounds, begun = Clock(), [], []
    async with FakeTelegram(clock) as telegram:
        mail = {"smtp": SmtpServer("127.0.0.1", port), "mail_from": SENDER}
        jma, settings = FakeJma(clock), Settings(folder, folder / "criteria", TOKEN, telegram_url=telegram.url, **mail)
        app = App(settings, TelegramChannel(settings), clock, JmaClient(transport=jma.in_memory(), polite_gap=0))
        destinations = ServedDestinations(app)
        await destinations.load()
        app.courier.before_push.append(lambda chat: begun.append(time.perf_counter()))
        for number in range(ROUNDS + 2):
            await destinations._channel._ways_out._account.close()  # each round has to connect, as smtplib does
            jma.issue("VPWW58", {WAKKANAI: ["05"] if number % 2 else []})
            begun.clear()
            await app.poller.cycle()
            await app.courier.drain()
            ours, mails = time.perf_counter() - begun[0], received()
            if number >= 2:  # the first mail greets the lists, and the second loads the wording
                counts = Counter(address for mail in mails for address in mail.recipients)
                assert counts == Counter(address for recipients in LISTS for address in recipients)
                subject, text = mails[0].subject, mails[0].text
                started = time.perf_counter()
                plain(port, subject, text)
                rounds.append((ours, time.perf_counter() - started))
                received()
        await app.close()
        await destinations.close()
    return rounds


async def run(folder):
    spawn = multiprocessing.get_context("spawn")
    print(f"{sum(map(len, LISTS)):,} recipients in {len(LISTS)} lists; medians of {ROUNDS} interleaved rounds")
    for number, (latency, pipelining) in enumerate(((0, True), (0, False), (0.001, False))):
        ours, theirs = spawn.Pipe()
        server = spawn.Process(target=serve, args=(theirs, latency, pipelining), daemon=True)
        server.start()

        def received(pipe=ours):
            pipe.send(True)
            return pipe.recv()

        rounds = await compare(folder / str(number), ours.recv(), received)
        ours.send(False)
        server.join()
        ratios = sorted(kijun / smtplib for kijun, smtplib in rounds)
        kijun, baseline = (statistics.median(seconds) for seconds in zip(*rounds, strict=True))
        print(
            f"{'with' if pipelining else 'without'} PIPELINING, replies after {latency * 1000:g} ms: "
            f"kijun {kijun:.3f} s, smtplib {baseline:.3f} s, "
            f"ratio {statistics.median(ratios):.2f} ({ratios[0]:.2f} to {ratios[-1]:.2f})",
            flush=True,
        )
