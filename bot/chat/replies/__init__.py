"""The handlers of requests, a file for each subject. `chat/requests.py` says which handles what."""
