"""AMeDAS: what the stations have measured."""
