"""/now: where a town stands, on one screen and in a picture."""
