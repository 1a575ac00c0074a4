"""Whose certificates are believed."""

import os
import ssl
import sys
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import certifi
import truststore

from bot.settings import SettingsError


@dataclass(frozen=True)
class Trust:
    """The operator's own authorities. They add to the system's and to certifi's."""

    file: Path | None
    folders: tuple[Path, ...]

    def check(self) -> None:
        self.load_into(ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT))

    def load_into(self, context: ssl.SSLContext) -> None:
        if self.file:
            try:
                _load(self.file, context)
            except (ssl.SSLError, ValueError):
                raise SettingsError(f"SSL_CERT_FILE names {self.file}, which holds no certificate") from None
            except OSError as error:
                raise SettingsError(f"SSL_CERT_FILE names {self.file}: {error.strerror}") from None
        folders = [folder for folder in self.folders if folder.is_dir()]
        if self.folders and not folders and not self.file:
            raise SettingsError(f"SSL_CERT_DIR names {self.folders[0]}, which is not a folder")
        for folder in folders:
            context.load_verify_locations(capath=folder)


def read_trust() -> Trust:
    file = os.environ.get("SSL_CERT_FILE")
    folders = os.environ.get("SSL_CERT_DIR", "").split(os.pathsep)
    return Trust(_path(file) if file else None, tuple(_path(folder) for folder in folders if folder))


@cache
def tls_context(trust: Trust) -> ssl.SSLContext:
    context = _system_context()
    context.load_verify_locations(certifi.where())  # a slim container has no store of its own
    trust.load_into(context)
    return context


def _system_context() -> ssl.SSLContext:
    context: ssl.SSLContext = truststore.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    if sys.platform not in ("win32", "darwin"):
        # Here truststore only finds the store's files, but reads them again for each connection, holding a lock that
        # the event loop waits for. So let it read them once, and keep the plain context that it filled.
        context = context.wrap_bio(ssl.MemoryBIO(), ssl.MemoryBIO(), server_hostname="localhost").context
    return context


def _load(file: Path, context: ssl.SSLContext) -> None:
    data = file.read_bytes()
    if b"-----BEGIN" in data:
        context.load_verify_locations(cafile=file)
    else:
        context.load_verify_locations(cadata=data)  # DER, in which Windows exports a .cer


def _path(text: str) -> Path:
    return Path(os.path.expanduser(text))  # noqa: PTH111  Path.expanduser raises for an unknown user
