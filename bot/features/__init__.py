"""One folder for each thing that users do. Its `feature.py` registers it, and `bot/app.py` lists them."""
