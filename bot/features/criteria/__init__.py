"""A town's criteria: quoted, compared between towns, and set beside supposed figures."""
