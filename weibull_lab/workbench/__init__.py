"""The workbench of lesson 12: source -> analysis -> report, with a widget in front."""

from .panel import Workbench


def workbench() -> Workbench:
    """Upload, paste or pick life data, analyse it and save a report. End a cell with this call.

    Outside a notebook there are no controls to show.

    >>> from weibull_lab.lessons import workbench
    >>> workbench()
    <widget: the workbench>
    """
    return Workbench()
