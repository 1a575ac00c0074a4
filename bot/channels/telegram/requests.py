"""HTTP to the Bot API. Only a reply in the API's own form reaches the library; anything else is a network fault."""

import asyncio
import json
from functools import cached_property
from http import HTTPStatus
from typing import Any

import httpx
from telegram import error
from telegram.request import BaseRequest, RequestData

from bot.channels.departure import Departure
from bot.channels.telegram import wording
from bot.network import cause_of, http_client

READ_SECONDS = 15.0

_CONNECT_SECONDS = 10.0
_UPLOAD_SECONDS = 30.0
_LONGEST_RETRY_AFTER = 3600
_SENDS = ("sendMessage", "sendPhoto", "sendDocument", "editMessageText")


class Unanswered(error.NetworkError):
    """The request went out and no answer came, so it may have been carried out."""


class BotApiRequests(BaseRequest):
    """The library takes any 403 for Telegram's and any 404 for a bad token, whoever sent it, and quotes the body."""

    @property
    def read_timeout(self) -> float:
        return READ_SECONDS

    async def initialize(self) -> None:
        """Does nothing, since the client is made on first use."""

    async def shutdown(self) -> None:
        if client := vars(self).pop("_client", None):
            await client.aclose()

    async def do_request(
        self,
        url: str,
        method: str,
        request_data: RequestData | None = None,
        read_timeout: object = None,
        write_timeout: object = None,
        connect_timeout: object = None,
        pool_timeout: object = None,
    ) -> tuple[int, bytes]:
        patience = read_timeout if isinstance(read_timeout, int | float) else READ_SECONDS
        response = await self._exchange(url, method, request_data, patience)
        if method == "GET":  # a file
            if response.status_code != HTTPStatus.OK:
                raise _foreign(response.status_code)
            return response.status_code, response.content
        reply, call = _own_reply(response), url.rpartition("/")[2]
        if reply["ok"]:
            reply["result"] = _checked_result(call, reply["result"])
        else:
            reply = _checked_refusal(call, reply)
        return response.status_code, json.dumps(reply).encode()

    @cached_property
    def _client(self) -> httpx.AsyncClient:
        return http_client(timeout=READ_SECONDS)

    async def _exchange(self, url: str, method: str, data: RequestData | None, patience: float) -> httpx.Response:
        departure = Departure()
        try:
            async with asyncio.timeout(_CONNECT_SECONDS + _UPLOAD_SECONDS + patience):  # against an endless trickle
                return await self._client.request(
                    method,
                    url,
                    data=data.json_parameters if data else None,
                    files=data.multipart_data if data else None,
                    timeout=httpx.Timeout(_CONNECT_SECONDS, read=patience, write=_UPLOAD_SECONDS),
                    extensions={"trace": departure.trace},
                )
        except (TimeoutError, OSError, httpx.HTTPError, httpx.InvalidURL) as fault:
            raise (Unanswered if departure.has_left else error.NetworkError)(cause_of(fault)) from None


def _own_reply(response: httpx.Response) -> dict[str, Any]:
    try:
        reply = response.json()
    except (ValueError, RecursionError):
        reply = None
    match reply:
        case {"ok": True, "result": _} if response.status_code == HTTPStatus.OK:
            return dict(reply)
        case {"ok": False, "error_code": int() as code, "description": str()} if (
            code == response.status_code >= HTTPStatus.BAD_REQUEST
        ):
            return dict(reply)
    raise _foreign(response.status_code)


def _foreign(status: int) -> error.NetworkError:
    """Returns the error for a reply that is not Telegram's.

    A gateway that gave up waiting had already passed the request on.
    """
    kind = Unanswered if status == HTTPStatus.GATEWAY_TIMEOUT else error.NetworkError
    return kind(wording.foreign_reply(status))


def _checked_result(call: str, result: object) -> object:
    if call in _SENDS:
        match result:
            case {"message_id": int() as sent}:
                # Only the id goes on: the library would fail on an echo that it cannot parse, though the send was made.
                return {"message_id": sent, "date": 1, "chat": {"id": 0, "type": "private"}}
            case True | {"message_id": _}:
                return True
        raise _foreign(HTTPStatus.OK)
    if call == "getUpdates":
        return _numbered_updates(result)
    if call == "getMe":
        match result:
            case {"id": int(), "is_bot": True, "first_name": str(), "username": str()}:
                return result
        raise _foreign(HTTPStatus.OK)
    return result


def _checked_refusal(call: str, reply: dict[str, Any]) -> dict[str, Any]:
    status, given = reply["error_code"], reply.get("parameters")
    if status == HTTPStatus.GATEWAY_TIMEOUT:
        raise Unanswered(wording.server_fault(status))
    if status >= HTTPStatus.INTERNAL_SERVER_ERROR:
        raise error.NetworkError(wording.server_fault(status))
    if status in (HTTPStatus.UNAUTHORIZED, HTTPStatus.NOT_FOUND) and call != "getMe":
        raise error.NetworkError(wording.TOKEN_REJECTED)  # the text of the library's InvalidToken may hold the token
    match status, given:
        case HTTPStatus.TOO_MANY_REQUESTS, {"retry_after": int() | float() as seconds} if seconds > 0:
            return reply | {"parameters": {"retry_after": min(seconds, _LONGEST_RETRY_AFTER)}}
        case HTTPStatus.BAD_REQUEST, {"migrate_to_chat_id": int() as chat} if chat < 0:
            return reply | {"parameters": {"migrate_to_chat_id": chat}}
        case HTTPStatus.BAD_REQUEST | HTTPStatus.UNAUTHORIZED | HTTPStatus.FORBIDDEN | HTTPStatus.NOT_FOUND, _:
            return reply | {"parameters": None}
        case HTTPStatus.CONFLICT, _:
            return reply | {"parameters": None}
    raise error.NetworkError(wording.server_fault(status))


def _numbered_updates(result: object) -> list[dict[str, Any]]:
    if not isinstance(result, list):
        raise _foreign(HTTPStatus.OK)
    numbered = [update for update in result if isinstance(update, dict) and isinstance(update.get("update_id"), int)]
    if result and not numbered:
        raise _foreign(HTTPStatus.OK)
    return numbered
