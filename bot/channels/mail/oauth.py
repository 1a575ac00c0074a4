"""Access tokens for the mail server, by OAuth's client credentials (RFC 6749 4.4)."""

import asyncio
from http import HTTPStatus

import httpx
from pydantic import BaseModel, Field, ValidationError

from bot.channels.mail import wording
from bot.channels.mail.replies import AccountError
from bot.clock import Clock
from bot.delivery.channel import Failure, SendError
from bot.logs import keep_secret
from bot.network import cause_of, http_client
from bot.settings import OAuthClient

_TIMEOUT_SECONDS = 30
_RENEW_BEFORE_SECONDS = 300
_PASSING = (HTTPStatus.REQUEST_TIMEOUT, HTTPStatus.TOO_MANY_REQUESTS)

# By Microsoft's AADSTS number, or else by RFC 6749's error. The first that is found counts.
_REASONS = {
    "AADSTS7000222": wording.SECRET_EXPIRED,
    "AADSTS7000215": wording.SECRET_WRONG,
    "AADSTS700016": wording.CLIENT_UNKNOWN,
    "AADSTS90002": wording.TENANT_UNKNOWN,
    "AADSTS900023": wording.TENANT_UNKNOWN,
    "invalid_scope": wording.SCOPE_WRONG,
    "invalid_resource": wording.SCOPE_WRONG,
    "invalid_client": wording.CLIENT_REFUSED,
    "unauthorized_client": wording.CLIENT_REFUSED,
}


class _Grant(BaseModel):
    access_token: str = Field(pattern=r"^[!-~]+$", repr=False)
    expires_in: float = 3600


class _Denial(BaseModel):
    error: str
    error_description: str | None = None
    error_codes: list[int] = []


class AccessTokens:
    def __init__(self, client: OAuthClient, clock: Clock) -> None:
        self._client, self._clock = client, clock
        self._token, self._good_until = "", float("-inf")

    async def current(self) -> str:
        """Returns a token that is not about to expire. Raises SendError."""
        if (now := self._clock.seconds()) >= self._good_until:
            grant = _grant_in(await self._ask())
            keep_secret(grant.access_token)
            self._token = grant.access_token
            self._good_until = now + max(grant.expires_in - _RENEW_BEFORE_SECONDS, grant.expires_in / 2)
        return self._token

    def forget(self) -> None:
        self._good_until = float("-inf")

    async def _ask(self) -> httpx.Response:
        client = self._client
        form = {
            "grant_type": "client_credentials",
            "client_id": client.id,
            "client_secret": client.secret,
            "scope": client.scope,
        }
        # Plain HTTP goes only to this machine, and a proxy would read the secret.
        direct = None if client.token_url.lower().startswith("https:") else httpx.AsyncHTTPTransport()
        try:
            async with (
                http_client(timeout=_TIMEOUT_SECONDS, transport=direct) as http,
                asyncio.timeout(_TIMEOUT_SECONDS),
            ):
                return await http.post(client.token_url, data=form)
        except (httpx.HTTPError, httpx.InvalidURL, TimeoutError) as error:
            raise AccountError(Failure.TRANSIENT, wording.no_token(cause_of(error))) from None


def _grant_in(response: httpx.Response) -> _Grant:
    try:
        return _Grant.model_validate_json(response.content)
    except ValidationError:
        raise _error_in(response) from None


def _error_in(response: httpx.Response) -> SendError:
    status = response.status_code
    if response.is_server_error or status in _PASSING:
        return AccountError(Failure.TRANSIENT, wording.token_server_busy(status))
    try:
        denial = _Denial.model_validate_json(response.content)
    except ValidationError:
        return AccountError(Failure.REFUSED, wording.not_a_token(status))
    description = denial.error_description or ""
    said = {denial.error, description.partition(":")[0], *(f"AADSTS{code}" for code in denial.error_codes)}
    if "secret" in description.lower() and "expired" in description.lower():
        return AccountError(Failure.REFUSED, wording.SECRET_EXPIRED)
    reason = next((reason for word, reason in _REASONS.items() if word in said), wording.token_denied(status))
    return AccountError(Failure.REFUSED, reason)
