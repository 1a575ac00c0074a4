"""One folder for each of JMA's products. Its `feed.py` registers it, and `bot/app.py` lists them."""
