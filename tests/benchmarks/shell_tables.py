"""The tables and the plot of docs/validation.md that come from the shell analyses in tests/shell."""

from functools import cache

import matplotlib.pyplot as plt
import numpy as np
import published
import shell_results
from outside import ROOT

PLOT = ROOT / "docs" / "images" / "shell-margins.png"
METHODS = ("en1993-1-13", "p355", "aisc")
FITTED, FRESH = shell_results.analysed()
ROWS = FITTED + FRESH
FAMILIES = list(dict.fromkeys(row["family"] for row in ROWS))
PEAKS = np.array([row["peak"] for row in ROWS])


def tests():
    for row in shell_results.read("thesis"):
        test = published.SPECIMEN_TESTS[row["name"]]
        yield row["name"], test, f"{test * row['peak']:.0f}", f"{row['peak']:.2f}", f"{row['usable']:.2f}"


def reference():
    peaks = np.array([row["peak"] for row in shell_results.read("reference")])
    within = (np.sum(np.abs(peaks - 1) < share) for share in (0.05, 0.15))
    yield len(peaks), *(f"{value:.2f}" for value in np.quantile(peaks, [0, 0.5, 1])), *within


def halved():
    usual = {row["name"]: row for row in (*shell_results.read("thesis"), *ROWS)}
    for fine in shell_results.read("halved"):
        row = usual[fine["name"]]
        changes = (f"{100 * (fine[key] / row[key] - 1):+.1f} %".replace("-", "−") for key in ("peak", "usable"))
        yield row["name"] if "family" in row else f"Thesis {row['name']}", row["elements"], *changes


def speed():
    for row in shell_results.read("speed"):
        yield row["name"], row["elements"], row["seconds"]


@cache
def _shares(method):
    """The highest load that is PASS over the peak, or 0."""
    return shell_results.highest_passing(shell_results.beams_of(ROWS, method=method)) / PEAKS


def _spread(shares):
    passing = shares[shares > 0]
    return (f"{value:.2f}" for value in np.quantile(1 / passing, [0, 0.5, 1]))


def methods():
    for name, own in (("Fitted", slice(len(FITTED))), ("Independent", slice(len(FITTED), None))):
        for method in METHODS:
            above = shell_results.passes(shell_results.beams_of(ROWS[own], method=method), PEAKS[own])
            shares = _shares(method)[own]
            yield name, method, len(shares), np.sum(above), np.sum(shares == 0), *_spread(shares)


def families():
    """Draws the plot too."""
    figure, ax = plt.subplots(figsize=(9, 5.5), layout="constrained")
    places = np.array([FAMILIES.index(row["family"]) for row in ROWS])
    for method, marker, colour, shift in zip(
        METHODS, "os^", ("#1f5f8b", "#d98c1f", "#3b8a4a"), (-0.22, 0, 0.22), strict=True
    ):
        shown = _shares(method) > 0
        ax.plot(_shares(method)[shown], places[shown] + shift, marker, color=colour, markersize=4, label=method)
    ax.axvline(1, color="black", linewidth=0.8)
    ax.set_yticks(range(len(FAMILIES)), labels=FAMILIES)
    ax.set(xlim=(0, 1.1), xlabel="The highest load that is PASS, over the peak of the shell analysis")
    ax.invert_yaxis()
    ax.grid(axis="y", alpha=0.3)
    ax.legend(loc="lower left", frameon=False)
    figure.savefig(PLOT, dpi=90, metadata={"Software": None})
    for place, family in enumerate(FAMILIES):
        shares = _shares(METHODS[0])[places == place]
        yield family, len(shares), *_spread(shares), np.sum(shares < 0.5)


TABLES = {
    "shell-tests": (tests, "Thesis beam; Test, kN; Peak, kN; Peak over test; At the strain limit, over test"),
    "shell-reference": (reference, "Beams; Least; Median; Greatest; Within 5 %; Within 15 %"),
    "shell-halved": (halved, "Beam; Elements; Change in the peak; Change at the strain limit"),
    "shell-speed": (speed, "Beam; Elements; Seconds on one core"),
    "shell-methods": (methods, "Set; Method; Beams; PASS at the peak; Never PASS; Least margin; Median; Greatest"),
    "shell-families": (families, "Family; Beams; Least margin; Median; Greatest; Margin over 2"),
}
