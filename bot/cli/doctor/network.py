"""The proxies and the certificates that are in use."""

import httpx

from bot.network.proxies import read_proxies
from bot.network.trust import read_trust
from bot.settings import Settings


def routes(settings: Settings) -> str:
    proxies = read_proxies()
    hosts = {"Telegram": settings.telegram_url, "JMA": settings.jma_url, "JMA's data": settings.jma_data_url}
    routes = []
    for name, url in hosts.items():
        proxy = proxies.leading_to(httpx.URL(url))
        routes.append(f"{name} through {proxy.address} ({proxy.setting})" if proxy else f"{name} directly")
    return ", ".join(routes)


def trusted() -> str:
    trust = read_trust()
    sources = ["the system's certificates", "certifi's"]
    if trust.file:
        sources.append(f"{trust.file} (SSL_CERT_FILE)")
    sources += [f"{folder} (SSL_CERT_DIR)" for folder in trust.folders]
    return ", ".join(sources)
