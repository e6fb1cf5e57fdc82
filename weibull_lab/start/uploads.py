"""A Jupyter Server extension that lets large files reach the workbench.

An upload is one websocket message, and the server would drop one above 10 MB without a word.
"""

from typing import Any

LARGEST_MESSAGE = 2**27  # bytes


def _load_jupyter_server_extension(server: Any) -> None:
    server.web_app.settings.setdefault("websocket_max_message_size", LARGEST_MESSAGE)  # a user's own limit stands


def _jupyter_server_extension_points() -> list[dict[str, str]]:
    return [{"module": __name__}]
