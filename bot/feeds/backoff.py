"""How long a download that keeps failing is left alone."""

from datetime import timedelta


def wait_after(failures: int, interval: float, most_polls: int) -> timedelta:
    """Returns no wait after one try, and after more 1, 3, 7 and so on intervals, up to `most_polls`."""
    return timedelta(seconds=interval * min(2 ** (min(failures, 10) - 1) - 1, most_polls))
