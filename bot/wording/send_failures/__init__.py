"""Why a message did not arrive."""
