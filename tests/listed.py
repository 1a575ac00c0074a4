"""A world with destinations beside Telegram."""

import contextlib
import json
import shutil
from dataclasses import replace

from bot.service.destinations import ServedDestinations
from bot.settings import load_settings
from tests.fakes.jma import WAKKANAI
from tests.fakes.smtp import FakeSmtp
from tests.fakes.telegram import OPERATOR
from tests.world import MINUTE, START, World


def entry(name, hook=None, **more):
    address = {"kind": hook.dialect, "url": hook.address} if hook else {}
    keys = {"name": name, **address, "places": ["稚内"]} | more
    lines = (f"{key} = {json.dumps(value, ensure_ascii=False)}\n" for key, value in keys.items())
    return "[[destination]]\n" + "".join(lines)


def write_list(folder, *entries):
    folder.mkdir(exist_ok=True)
    (folder / "destinations.toml").write_text("\n".join(entries), encoding="utf-8")


def headlines(hook):
    return [text.partition("\n")[0] for text in hook.texts]


class ListedWorld(World):
    def __init__(self, folder, smtp):
        super().__init__(folder)
        self.smtp = smtp

    async def start(self):
        await super().start()
        variables = {"KIJUN_SMTP_URL": self.smtp.url, "KIJUN_MAIL_FROM": "kijun@town.example"}
        mail = load_settings(variables, self.folder / ".env")
        self.app.settings = replace(self.app.settings, smtp=mail.smtp, mail_from=mail.mail_from)
        self.destinations = ServedDestinations(self.app)
        await self.destinations.load()

    async def stop(self):
        await super().stop()
        await self.destinations.close()

    async def reload(self, *entries):
        """Returns what /reload says of the list."""
        write_list(self.folder, *entries)
        replies = await self.say("/reload", OPERATOR, user=OPERATOR)
        return next(reply.text for reply in replies if reply.text.startswith("宛先ファイル"))

    async def begin(self, *entries):
        await self.reload(*entries)
        await self.poll()
        self.unread(OPERATOR)

    async def notices(self, about="宛先", **how):
        return [notice.text for notice in await self.poll(chat=OPERATOR, **how) if about in notice.headline]

    async def status(self):
        return (await self.say("/status", OPERATOR, user=OPERATOR))[-1].text


@contextlib.asynccontextmanager
async def upgraded_in_a_storm(stored, folder, listing, *, after):
    """Starts on a copy of an earlier release's database, with 稚内's 暴風警報 in force."""
    shutil.copy(stored / "kijun.db", folder)
    write_list(folder, listing)
    async with FakeSmtp() as smtp:
        world = ListedWorld(folder, smtp)
        world.jma.tables()
        world.jma.issue("VPWW58", {WAKKANAI: ["05"]}, at=START + MINUTE)
        world.clock.advance(after)
        async with world:
            yield world
