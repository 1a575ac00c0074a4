"""What this feed adds to the bot."""

from bot.feeds.feed import Feed
from bot.feeds.outlook import checks
from bot.feeds.outlook.polling import OutlookPoll
from bot.feeds.outlook.telling import ExpectedTelling

FEED = Feed(
    polls=(OutlookPoll,),
    tellings=(ExpectedTelling(),),
    checks={"outlook": checks.outlook},
)
