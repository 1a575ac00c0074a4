"""JMA's warning criteria: read a sheet into typed criteria, and judge readings against them.

`criteria.reading.read_file` and `criteria.evaluation.judge` are the two ways in. Nothing here knows the network,
the clock or the bot.
"""
