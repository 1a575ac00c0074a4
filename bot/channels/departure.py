"""Whether an HTTP request has left, after which a failure may hide a message that arrived."""

from typing import Any


class Departure:
    def __init__(self) -> None:
        self.has_left = False

    async def trace(self, event: str, details: dict[str, Any]) -> None:
        """Follows one request, as httpx's `trace` extension. A proxy's CONNECT is not the request itself."""
        if event.endswith("send_request_headers.started") and details["request"].method != b"CONNECT":
            self.has_left = True
