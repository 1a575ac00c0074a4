"""What this feed adds to the bot."""

from functools import partial

from bot.feeds.feed import Feed
from bot.feeds.warnings import checks
from bot.feeds.warnings.parsing.xml_reports import FEED_URL, LONG_FEED_URL
from bot.feeds.warnings.polling.warning_map import WarningMapPoll
from bot.feeds.warnings.polling.xml_feed import XmlFeedPoll
from bot.feeds.warnings.telling import BulletinTelling, IssuedTelling, OutageTelling

FEED = Feed(
    polls=(XmlFeedPoll, WarningMapPoll),
    tellings=(IssuedTelling(), BulletinTelling(), OutageTelling()),
    checks={
        "warnings (JSON)": checks.warnings,
        "XML feed": partial(checks.feed, url=FEED_URL),
        "XML long feed": partial(checks.feed, url=LONG_FEED_URL),
        "XML telegram": checks.telegram,
        "bulletins (気象防災速報, 竜巻)": checks.bulletins,
    },
)
