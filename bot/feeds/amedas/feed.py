"""What this feed adds to the bot."""

from bot.feeds.amedas import checks
from bot.feeds.amedas.polling.observations import ObservationPoll
from bot.feeds.amedas.telling import ObservedTelling
from bot.feeds.feed import Feed

FEED = Feed(
    polls=(ObservationPoll,),
    tellings=(ObservedTelling(),),
    checks={
        "AMeDAS map": checks.observations,
        "AMeDAS point file": checks.point,
        "daily normals": checks.daily_normals,
    },
)
