"""The operator's settings, from the environment and `.env`."""

import base64
import os
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum, auto
from ipaddress import ip_address
from pathlib import Path
from urllib.parse import unquote, urlsplit

from platformdirs import user_data_path

from bot.env_file import parse_env_file
from bot.logs import keep_secret
from bot.mail_address import is_mail_address
from criteria.decoding import decode

JMA_URL = "https://www.jma.go.jp"
JMA_DATA_URL = "https://www.data.jma.go.jp"
TELEGRAM_URL = "https://api.telegram.org"
POLL_SECONDS = 60  # JMA caches its files for this long
_MAX_POLL_SECONDS = 300  # any slower and one failed poll would pass for an outage
_OAUTH_VARIABLES = ("KIJUN_SMTP_TOKEN_URL", "KIJUN_SMTP_CLIENT_ID", "KIJUN_SMTP_CLIENT_SECRET")
_MICROSOFT_365_SCOPE = "https://outlook.office365.com/.default"
_NETWORK_VARIABLES = ("HTTP_PROXY", "HTTPS_PROXY", "ALL_PROXY", "NO_PROXY", "SSL_CERT_FILE", "SSL_CERT_DIR")


class SettingsError(Exception):
    pass


class Tls(StrEnum):
    STARTTLS = auto()  # smtp://
    IMPLICIT = auto()  # smtps://


@dataclass(frozen=True)
class OAuthClient:
    token_url: str
    id: str
    secret: str = field(repr=False)
    scope: str = _MICROSOFT_365_SCOPE


@dataclass(frozen=True)
class SmtpServer:
    host: str
    port: int
    tls: Tls = Tls.STARTTLS
    user: str | None = field(default=None, repr=False)
    password: str | None = field(default=None, repr=False)
    oauth: OAuthClient | None = None  # in place of the password

    @property
    def is_verified(self) -> bool:
        """Returns whether its certificate must verify. Mail to a relay on this machine crosses no network."""
        return bool(self.user) or not is_loopback(self.host)


@dataclass(frozen=True)
class Settings:
    data_dir: Path
    criteria_dir: Path
    token: str | None = field(default=None, repr=False)
    admin_ids: frozenset[int] = frozenset()
    poll_seconds: float = POLL_SECONDS
    telegram_url: str = TELEGRAM_URL
    jma_url: str = JMA_URL
    jma_data_url: str = JMA_DATA_URL
    heartbeat_url: str | None = field(default=None, repr=False)
    network_variables: tuple[tuple[str, str], ...] = field(default=(), repr=False)
    named_destinations_file: Path | None = None  # unlike the default one, it must exist
    smtp: SmtpServer | None = None
    mail_from: str | None = field(default=None, repr=False)  # set whenever `smtp` is

    @property
    def destinations_file(self) -> Path:
        return self.named_destinations_file or self.data_dir / "destinations.toml"

    def export_network_variables(self) -> None:
        """Puts them into the environment, where OpenSSL and `bot.network` look for them."""
        for name in _NETWORK_VARIABLES:
            os.environ.pop(name, None)
            os.environ.pop(name.lower(), None)
        os.environ.update(self.network_variables)


def load_settings(environment: Mapping[str, str] = os.environ, dotenv: Path = Path(".env")) -> Settings:
    """Reads the settings. The environment wins over the file, and an empty value is an unset one."""
    from_file = parse_env_file(_read_dotenv(dotenv), environment)
    values = {name: value.strip() for name, value in {**from_file, **environment}.items()}
    values = {name: value for name, value in values.items() if value}
    token = values.get("TELEGRAM_BOT_TOKEN")
    if token and not re.fullmatch(r"\d+:[\w-]+", token, re.ASCII):
        raise SettingsError("TELEGRAM_BOT_TOKEN is not a bot token; BotFather's are digits, a colon, then letters")
    data_dir = _path(values, "KIJUN_DATA_DIR") or user_data_path("kijun", appauthor=False)
    smtp = _smtp_server(values)
    return Settings(
        data_dir=data_dir,
        criteria_dir=_path(values, "KIJUN_CRITERIA_DIR") or data_dir / "criteria",
        token=token,
        admin_ids=_admin_ids(values.get("KIJUN_ADMIN_IDS", "")),
        poll_seconds=_poll_seconds(values),
        telegram_url=(_url(values, "KIJUN_TELEGRAM_URL") or TELEGRAM_URL).rstrip("/"),
        jma_url=(_url(values, "KIJUN_JMA_URL") or JMA_URL).rstrip("/"),
        jma_data_url=(_url(values, "KIJUN_JMA_DATA_URL") or JMA_DATA_URL).rstrip("/"),
        heartbeat_url=_url(values, "KIJUN_HEARTBEAT_URL"),
        network_variables=tuple((_network_variables(from_file) | _network_variables(environment)).items()),
        named_destinations_file=_path(values, "KIJUN_DESTINATIONS"),
        smtp=smtp,
        mail_from=_mail_from(values, smtp),
    )


def is_loopback(host: str) -> bool:
    try:
        return ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


def _read_dotenv(path: Path) -> str:
    try:
        data = path.read_bytes()
    except (FileNotFoundError, IsADirectoryError):
        return ""
    except OSError as error:
        raise SettingsError(f"cannot read {path}: {error.strerror}") from error
    text = decode(data)
    if text is None:
        raise SettingsError(f"cannot decode {path}; save it as UTF-8")
    return text


def _network_variables(source: Mapping[str, str]) -> dict[str, str]:
    """Returns those that are set, in either case. As in curl, the lower one wins."""
    found = {}
    for name in _NETWORK_VARIABLES:
        value = source.get(name.lower(), "").strip() or source.get(name, "").strip()
        if "\0" in value:
            raise SettingsError(f"{name} holds a NUL character")
        if value:
            found[name] = value
    return found


def _path(values: Mapping[str, str], name: str) -> Path | None:
    if name not in values:
        return None
    if values[name].startswith(("'", '"')):
        raise SettingsError(f"{name} begins with a stray quotation mark")
    try:
        return Path(values[name]).expanduser()
    except RuntimeError:
        raise SettingsError(f"{name} begins with a ~ that names no home folder") from None


def _admin_ids(text: str) -> frozenset[int]:
    words = re.findall(r"[^\s,、，]+", text)
    if not all(word.isdecimal() and len(word) < 19 for word in words):
        raise SettingsError("KIJUN_ADMIN_IDS must be numeric Telegram user ids separated by commas, not @names")
    return frozenset(map(int, words))


def _poll_seconds(values: Mapping[str, str]) -> float:
    try:
        seconds = float(values.get("KIJUN_POLL_SECONDS", POLL_SECONDS))
    except ValueError:
        seconds = 0
    if not 0 < seconds <= _MAX_POLL_SECONDS:
        raise SettingsError(f"KIJUN_POLL_SECONDS must be a number of seconds above 0 and at most {_MAX_POLL_SECONDS}")
    if seconds < POLL_SECONDS and values.get("KIJUN_JMA_URL", JMA_URL).rstrip("/") == JMA_URL:
        raise SettingsError(f"KIJUN_POLL_SECONDS may be below {POLL_SECONDS} only when KIJUN_JMA_URL names a mirror")
    return seconds


def _url(values: Mapping[str, str], name: str) -> str | None:
    if name not in values:
        return None
    try:
        parts = urlsplit(values[name])
        valid = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
    except ValueError:
        valid = False
    if not valid or re.search(r"\s", values[name]):
        raise SettingsError(f"{name} must be an http:// or https:// address")
    return values[name]


def _smtp_server(values: Mapping[str, str]) -> SmtpServer | None:
    oauth = _oauth_client(values)
    if "KIJUN_SMTP_URL" not in values:
        if oauth:
            raise SettingsError("mail by OAuth also needs KIJUN_SMTP_URL, such as smtp://smtp.office365.com:587")
        return None
    scheme, _, rest = values["KIJUN_SMTP_URL"].partition("://")
    tls = {"smtp": Tls.STARTTLS, "smtps": Tls.IMPLICIT}.get(scheme.lower())
    login, _, server = rest.rpartition("@")  # by hand, since urlsplit ends a password at a raw /, ? or #
    user, _, password = map(unquote, login.partition(":"))
    _keep_password_secret(user, password)
    host_and_port = _host_and_port(server.removesuffix("/"))
    if tls is None or host_and_port is None:
        raise SettingsError("KIJUN_SMTP_URL must be smtp://user:password@host:587, smtps://… or smtp://host:25")
    if oauth:
        user, password = user or values.get("KIJUN_MAIL_FROM", ""), ""
    elif bool(user) != bool(password):
        raise SettingsError("KIJUN_SMTP_URL must have both a user and a password, or neither")
    host, port = host_and_port
    usual_port = 465 if tls is Tls.IMPLICIT else 587 if user else 25
    return SmtpServer(host, port or usual_port, tls, user or None, password or None, oauth)


def _oauth_client(values: Mapping[str, str]) -> OAuthClient | None:
    keep_secret(values.get("KIJUN_SMTP_CLIENT_SECRET"))
    given = [name for name in (*_OAUTH_VARIABLES, "KIJUN_SMTP_SCOPE") if name in values]
    if not given:
        return None
    if missing := [name for name in _OAUTH_VARIABLES if name not in values]:
        raise SettingsError(f"{given[0]} is set, so mail by OAuth also needs {' and '.join(missing)}")
    url = urlsplit(_url(values, "KIJUN_SMTP_TOKEN_URL") or "")
    if url.scheme != "https" and not is_loopback(url.hostname or ""):
        raise SettingsError("KIJUN_SMTP_TOKEN_URL must be an https:// address, since the secret is sent to it")
    token_url, client_id, secret = (values[name] for name in _OAUTH_VARIABLES)
    return OAuthClient(token_url, client_id, secret, values.get("KIJUN_SMTP_SCOPE", _MICROSOFT_365_SCOPE))


def _host_and_port(server: str) -> tuple[str, int | None] | None:
    if not re.fullmatch(r"([\w-]{1,63}(\.[\w-]{1,63})*\.?|\[[\da-fA-F:.]+\])(:\d+)?", server, re.ASCII):
        return None
    try:
        parts = urlsplit(f"//{server}")
        return (parts.hostname, parts.port) if parts.hostname and parts.port != 0 else None
    except ValueError:
        return None


def _keep_password_secret(user: str, password: str) -> None:
    """Hides the password, also as AUTH LOGIN and AUTH PLAIN send it, for a server may quote what it refuses."""
    if password:
        keep_secret(password)
        for sent in (password, f"\0{user}\0{password}"):
            keep_secret(base64.b64encode(sent.encode(errors="replace")).decode())


def _mail_from(values: Mapping[str, str], smtp: SmtpServer | None) -> str | None:
    """Returns the sender's address. A user name that is an address will do."""
    if "KIJUN_MAIL_FROM" in values:
        if not is_mail_address(values["KIJUN_MAIL_FROM"]):
            raise SettingsError("KIJUN_MAIL_FROM must be one mail address, without a name")
        return values["KIJUN_MAIL_FROM"]
    if smtp and not is_mail_address(smtp.user or ""):
        raise SettingsError("KIJUN_SMTP_URL needs KIJUN_MAIL_FROM, the address that mail is sent from")
    return smtp.user if smtp else None
