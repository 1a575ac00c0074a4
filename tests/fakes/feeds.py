"""JMA's two feeds as they really are: the short one holds ten minutes, and the long one is rewritten hourly."""

from datetime import timedelta

from bot.feeds.warnings.parsing.xml_reports import FEED_URL, LONG_FEED_URL
from criteria.history import on_the_hour
from tests.fakes.jma import FakeJma, _feed, _report_url, path_of


class TimelyJma(FakeJma):
    """Somewhere in Japan, a telegram of no interest is listed every five minutes."""

    def __init__(self, clock):
        self._since = on_the_hour(clock.now()) - timedelta(hours=2)
        super().__init__(clock)

    def list_entries(self, short=None):
        now, every = self.clock.now(), timedelta(minutes=5)
        times = [self._since + every * count for count in range((now - self._since) // every + 1)]
        others = [(_report_url(at, 0, "VPWW54", "470000"), at) for at in times]
        entries = sorted([*self.entries, *others], key=lambda entry: entry[1])
        self.put(FEED_URL, _feed([entry for entry in entries if now - entry[1] <= 2 * every]))
        self.put(LONG_FEED_URL, _feed([entry for entry in entries if entry[1] <= on_the_hour(now)]))

    async def handle(self, request):
        if request.path in (path_of(FEED_URL), path_of(LONG_FEED_URL)):
            self.list_entries()
        return await super().handle(request)
