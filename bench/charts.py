"""The charts of the manual."""

from pathlib import Path
from typing import Any, Mapping, Sequence

import matplotlib
from matplotlib.figure import Figure

COLOURS = ["#0072b2", "#e69f00", "#009e73"]
matplotlib.rcParams.update({"font.size": 9, "axes.spines.top": False, "axes.spines.right": False})


def save(figure: Any, path: Path) -> None:
    path.parent.mkdir(exist_ok=True)
    figure.savefig(path, dpi=110, metadata={"Software": None})


def ratios(panels: Mapping[str, Mapping[str, Mapping[str, float]]], path: Path) -> None:
    """One panel of bars for each title, a group for each label, and in it a bar for each compiler."""
    figure = Figure(figsize=(10, 5), layout="constrained")
    for axes, (title, groups) in zip(figure.subplots(1, len(panels), squeeze=False)[0], panels.items()):
        compilers = list(next(iter(groups.values())))
        height = 0.8 / len(compilers)
        for i, compiler in enumerate(compilers):
            places = [row + (i + 0.5) * height - 0.4 for row, group in enumerate(groups.values()) if compiler in group]
            values = [group[compiler] for group in groups.values() if compiler in group]
            bars = axes.barh(places, values, height, color=COLOURS[i], label=compiler)
            axes.bar_label(bars, [f"{value:.{1 if value >= 3 else 2}f}" for value in values], padding=2, fontsize=8)
        axes.axvline(1, color="black", linewidth=0.8, zorder=0)
        axes.set(yticks=range(len(groups)), yticklabels=list(groups), title=title, xlabel="their time / adomian's time")
        axes.margins(x=0.12)
        axes.invert_yaxis()
    figure.axes[0].legend(frameon=False, loc="upper right")
    save(figure, path)


def work_against_precision(panels: Mapping[str, Mapping[str, Sequence[tuple[float, float]]]], path: Path) -> None:
    """One panel for each problem, and in it a curve of (error, microseconds) for each integrator."""
    figure = Figure(figsize=(9, 6), layout="constrained")
    for axes, (title, curves) in zip(figure.subplots(2, 2).flat, panels.items()):
        for colour, marker, (name, points) in zip(COLOURS, "os^", curves.items()):
            axes.loglog(*zip(*points), marker=marker, markersize=3, color=colour, label=name)
        axes.set(title=title, xlabel="error at the end", ylabel="time, µs")
        axes.invert_xaxis()
        axes.grid(alpha=0.3)
    figure.axes[0].legend(frameon=False)
    save(figure, path)
