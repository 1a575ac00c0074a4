"""The operator's mail lists and webhooks, each as a chat that never speaks."""
