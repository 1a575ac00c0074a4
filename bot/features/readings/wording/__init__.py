"""What stations have measured."""
