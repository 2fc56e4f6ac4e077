"""Charts as SVG, for pages in light and dark and for print."""

import base64
import io
import math
import threading
from collections.abc import Callable
from dataclasses import dataclass

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.rcsetup import cycler
from matplotlib.ticker import FuncFormatter

from cmms.web.display import number

# Draw only in these: each has a twin for dark pages.
INK, MUTED, GRID = "#1c2430", "#5a6575", "#dfe3e8"
BLUE, GREEN, AMBER, RED, VIOLET = "#1f5fbf", "#17714a", "#a85f00", "#b42318", "#6f42c1"
_DARK = {
    INK: "#e4e8ee",
    MUTED: "#a0abba",
    GRID: "#333c49",
    BLUE: "#7fb0ff",
    GREEN: "#5fd0a0",
    AMBER: "#f0b35c",
    RED: "#ff8f85",
    VIOLET: "#c0a0ff",
}
_STYLE = {
    "svg.fonttype": "none",
    "svg.hashsalt": "cmms",
    "text.parse_math": False,  # labels hold users' text
    "font.size": 11,
    "text.color": INK,
    "axes.labelcolor": MUTED,
    "axes.edgecolor": GRID,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.prop_cycle": cycler(color=[BLUE, AMBER, GREEN, VIOLET, RED, MUTED]),
    "grid.color": GRID,
    "xtick.color": MUTED,
    "ytick.color": MUTED,
    "legend.frameon": False,
    "legend.fontsize": 10,
}
_drawing = threading.Lock()  # Matplotlib's settings and font cache are shared by all threads

PLAIN_NUMBERS = FuncFormatter(lambda value, _: number(value))


@dataclass(frozen=True)
class Chart:
    """Show it with cmms/parts/chart.html; print `svg`."""

    svg: str
    description: str  # what the chart shows, for those who cannot see it

    @property
    def light_url(self) -> str:
        return _data_url(self.svg)

    @property
    def dark_url(self) -> str:
        svg = self.svg
        for light, dark in _DARK.items():
            svg = svg.replace(light, dark)
        return _data_url(svg)


def chart(draw: Callable[[Axes], object], description: str, size: tuple[float, float] = (6, 3.6)) -> Chart:
    """`draw` fills the axes; whatever it labels goes into a legend below them."""
    with _drawing, matplotlib.rc_context(_STYLE):  # type: ignore[arg-type]
        figure = Figure(figsize=size, layout="constrained")
        axes = figure.subplots()
        draw(axes)
        if axes.get_legend_handles_labels()[0] and not axes.get_legend():
            figure.legend(loc="outside lower center", ncols=2)
        return _finished(figure, description)


def line_chart(draw: Callable[[Axes], object], description: str) -> Chart:
    """As `chart`, in under half the time, for one pair of axes with short numbers along the bottom.

    Matplotlib finds margins by drawing everything several times. Here they follow from the labels' lengths.
    """
    width, height = 6 * 72, 3.6 * 72  # points, like all that follows
    with _drawing, matplotlib.rc_context(_STYLE):  # type: ignore[arg-type]
        figure = Figure(figsize=(width / 72, height / 72))
        axes = figure.add_axes((0.1, 0.3, 0.85, 0.65))
        draw(axes)
        entries = len(axes.get_legend_handles_labels()[0])
        figure.legend(loc="lower center", ncols=2, borderaxespad=0.1)
        ticks = axes.yaxis.get_major_formatter().format_ticks(list(axes.yaxis.get_majorticklocs()))
        left, bottom = 30 + 7 * max(map(len, ticks)), 44 + 15 * math.ceil(entries / 2)
        inner_width, inner_height = width - left - 20, height - bottom - 8
        axes.set_position((left / width, bottom / height, inner_width / width, inner_height / height))
        axes.xaxis.set_label_coords(0.5, -23 / inner_height)
        axes.yaxis.set_label_coords((16 - left) / inner_width, 0.5)
        axes.set_title("", y=1)  # with a place given, it does not measure the axes for one
        return _finished(figure, description)


def _finished(figure: Figure, description: str) -> Chart:
    output = io.StringIO()
    figure.savefig(output, format="svg", transparent=True, metadata={"Date": None, "Creator": None})
    return Chart(output.getvalue(), description)


def _data_url(svg: str) -> str:
    return "data:image/svg+xml;base64," + base64.b64encode(svg.encode()).decode()
