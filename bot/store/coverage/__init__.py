"""When kijun was reading JMA, and when it was not."""
