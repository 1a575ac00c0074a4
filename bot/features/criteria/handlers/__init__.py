"""The handlers of requests about criteria."""
