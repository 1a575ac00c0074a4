"""The towns and regions that a chat hears of."""
