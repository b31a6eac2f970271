"""Telling a visitor at the server's own computer from one who comes over a network."""

from collections.abc import Mapping
from urllib.parse import urlsplit

import streamlit as st
from starlette.datastructures import Headers
from starlette.types import ASGIApp, Receive, Scope, Send

_LOOPBACK = ("localhost", "127.0.0.1", "::1")


def is_local(listens_on: str | None, headers: Mapping[str, str]) -> bool:
    """Whether the server listens on loopback alone, with no sign of a proxy that brings others to it."""
    names = [name.lower() for name in headers]
    is_forwarded = any(name.startswith(("x-forwarded", "forwarded", "x-real-ip", "via")) for name in names)
    try:
        asked_for = urlsplit("//" + headers.get("Host", "")).hostname
        # A proxy may rewrite the host and leave no other sign, but the browser says where its page came from.
        opened_at = urlsplit(headers["Origin"]).hostname if "Origin" in headers else asked_for
    except ValueError:
        return False
    return listens_on in _LOOPBACK and asked_for in _LOOPBACK and opened_at in _LOOPBACK and not is_forwarded


class NoLocalCompression:
    """Web-server middleware. With no network to cross, compressing the map's files would only delay it."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "http" and is_local(st.get_option("server.address"), Headers(scope=scope)):
            headers = [(name, value) for name, value in scope["headers"] if name != b"accept-encoding"]
            scope = {**scope, "headers": headers}
        await self._app(scope, receive, send)
