"""Handlers that are imported on first use, so that `kijun ask` pays only for the one that it needs."""

from collections.abc import Callable
from pkgutil import resolve_name
from typing import Any

_NAMES: set[str] = set()


def deferred(name: str) -> Callable[..., Any]:
    """`name` is a function in this package, as `module:function`."""
    full_name = f"{__package__}.{name}"
    _NAMES.add(full_name)
    return lambda *arguments: resolve_name(full_name)(*arguments)


def load_all() -> list[Callable[..., Any]]:
    """A running bot does so at its start, or an upgrade under its feet would mix two releases."""
    return [resolve_name(name) for name in sorted(_NAMES)]
