"""The handlers of what operators send."""
