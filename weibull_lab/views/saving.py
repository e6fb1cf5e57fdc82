"""A Jupyter Server extension that saves the kit's widgets as their still pictures.

A widget's output holds a live view and a picture. JupyterLab always picks the view, and once the kernel is gone
that reads "model not found". So the view is left out of the file. The open page keeps it.
"""

from typing import Any

LIVE_VIEW = "application/vnd.jupyter.widget-view+json"


def drop_live_views(notebook: dict[str, Any]) -> None:
    for cell in notebook.get("cells", []):
        for output in cell.get("outputs", []):
            # Every notebook on the server passes here. Other libraries' widgets have no described picture.
            if "alt" in output.get("metadata", {}).get("image/png", {}):
                output.get("data", {}).pop(LIVE_VIEW, None)


def _before_save(model: dict[str, Any], **_: Any) -> None:
    if model.get("type") == "notebook" and model.get("content"):
        drop_live_views(model["content"])


def _load_jupyter_server_extension(server: Any) -> None:
    server.contents_manager.register_pre_save_hook(_before_save)


def _jupyter_server_extension_points() -> list[dict[str, str]]:
    return [{"module": __name__}]
