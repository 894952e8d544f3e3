"""The plots of docs/worked_problems.md, drawn from the files that the page's own program writes."""

import os
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import numpy
from matplotlib.figure import Figure

from charts import COLOURS, save

ROOT = Path(__file__).resolve().parents[1]
sys.path.append(str(ROOT / "test" / "tools"))

from snippets import programs  # noqa: E402

GREY = "#555555"


def run_page(page: Path) -> dict[str, Any]:
    """The columns of each file that the page's programs write, by the file's stem."""
    compiler = shlex.split(os.environ.get("CXX", "g++"))
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for _, source, _ in programs(page):
            subprocess.run([*compiler, "-std=c++20", f"-I{ROOT / 'include'}", "-o", folder / "page", "-xc++", "-"],
                           input=source, encoding="utf-8", check=True)
            subprocess.run([folder / "page"], cwd=folder, check=True)
        return {file.stem: numpy.loadtxt(file, unpack=True) for file in folder.glob("*.txt")}


def burgers(columns: Any) -> Figure:
    t, exact, *sums = columns
    figure = Figure(figsize=(8, 3.6), layout="constrained")
    values, errors = figure.subplots(1, 2)
    values.plot(t, exact, color="black", linewidth=2.5, label="exact solution")
    for colour, style, n in zip(COLOURS, [":", "--", "-"], [3, 7, 11]):
        values.plot(t, sums[n], style, color=colour, label=f"$u_0 + \\dots + u_{{{n}}}$")
        errors.semilogy(t[1:], abs(sums[n] - exact)[1:], style, color=colour)
    values.set(title="Partial sums at x = 0", ylabel="u(0, t)", ylim=(0.9, 2.1))
    errors.set(title="Their errors", ylabel="|partial sum − exact solution|", ylim=(1e-12, 1e3))
    for axes in figure.axes:
        axes.set(xlabel="time t", xlim=(0, t[-1]))
        axes.axvspan(numpy.pi, t[-1], color="0.93", zorder=0)
    errors.text((numpy.pi + t[-1]) / 2, 1e-10, "t > π:\nthe series\ndiverges", ha="center", color=GREY)
    values.legend(frameon=False, loc="lower left", bbox_to_anchor=(0.17, 0))
    return figure


def neuron(columns: Any) -> Figure:
    t, v, w = columns
    figure = Figure(figsize=(8, 4.4), layout="constrained")
    potential, recovery = figure.subplots(2, 1, sharex=True, height_ratios=[2, 1])
    potential.plot(t, v, color=COLOURS[0], linewidth=0.9)
    potential.axhline(30, color=GREY, linestyle="--", linewidth=0.8)
    potential.text(t[-1] - 3, 27, "the event: v = 30", ha="right", va="top", color=GREY)
    potential.text(95, 38, "the current is on", ha="center", color=GREY)
    potential.set(ylabel="membrane potential v, mV", ylim=(-85, 48))
    recovery.plot(t, w, color=COLOURS[1])
    recovery.set(xlabel="time t, ms", ylabel="recovery w", xlim=(0, t[-1]))
    for axes in figure.axes:
        axes.axvspan(20, 170, color="0.93", zorder=0)
    figure.align_ylabels()
    return figure


def brusselator(columns: Any) -> Figure:
    orders = list(dict.fromkeys(columns[0]))
    figure = Figure(figsize=(8, 4.2), layout="constrained")
    panels = figure.subplot_mosaic([[str(q), "plane"] for q in orders], width_ratios=[5, 4])
    plane = panels["plane"]
    for colour, q in zip(COLOURS, orders):
        _, t, a, b = columns[:, columns[0] == q]
        panels[str(q)].plot(t, a, color=colour)
        panels[str(q)].set(ylabel="a", xlim=(0, t[-1]), ylim=(0, 4))
        panels[str(q)].set_title(f"q = {q:g}", loc="left")
        panels[str(q)].tick_params(labelbottom=q == orders[-1])
        plane.plot(a, b, color=colour, linewidth=1, label=f"q = {q:g}")
    panels[str(orders[-1])].set(xlabel="time t")
    plane.plot(1, 3, "+", color="black", label="equilibrium")
    plane.set(title="The phase plane", xlabel="concentration a", ylabel="concentration b")
    plane.legend(frameon=False, loc="upper right")
    return figure


def draw(folder: Path) -> None:
    columns = run_page(ROOT / "docs" / "worked_problems.md")
    for plot in [burgers, neuron, brusselator]:
        save(plot(columns[plot.__name__]), folder / f"{plot.__name__}.png")
