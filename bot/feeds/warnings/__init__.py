"""What JMA has issued: warnings, river forecasts and 気象防災速報."""
