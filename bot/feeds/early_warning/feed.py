"""What this feed adds to the bot."""

from bot.feeds.early_warning import checks
from bot.feeds.early_warning.polling.poll import EarlyWarningPoll
from bot.feeds.early_warning.telling import EarlyWarningTelling
from bot.feeds.feed import Feed

FEED = Feed(
    polls=(EarlyWarningPoll,),
    tellings=(EarlyWarningTelling(),),
    checks={"early warnings (早期注意情報)": checks.early_warnings},
)
