"""Still figures that carry a description for readers who cannot see them."""

import base64
import io
from typing import Any

DPI = 120  # pictures are shown at 100 dots to the inch, so this is a little finer than the screen
RUN_ALL = "For the controls, choose Run > Run All Cells in JupyterLab."


def picture_bundle(png: bytes, alt: str) -> tuple[dict[str, Any], dict[str, Any]]:
    width = int.from_bytes(png[16:20])  # where a PNG's header keeps it
    data = {"image/png": base64.b64encode(png).decode(), "text/plain": alt}
    return data, {"image/png": {"alt": alt, "width": round(width * 100 / DPI)}}


def show(alt: str) -> None:
    """Show the current figure, as plt.show() does, with `alt` as its description.

    Where no picture can be shown, the description stands in for it.

    >>> import matplotlib.pyplot as plt
    >>> from weibull_lab.lessons import show
    >>> line = plt.plot([0, 1000], [0, 63])
    >>> show("The share that has failed rises with age.")
    {'image/png': '...', 'text/plain': 'The share that has failed rises with age.'}
    """
    import matplotlib.pyplot as plt
    from IPython.display import display

    figure, png = plt.gcf(), io.BytesIO()
    figure.savefig(png, format="png", dpi=DPI, facecolor="white", bbox_inches="tight")
    plt.close(figure)
    data, metadata = picture_bundle(png.getvalue(), alt)
    display(data, metadata=metadata, raw=True)
