"""Questions about the river forecasts."""
