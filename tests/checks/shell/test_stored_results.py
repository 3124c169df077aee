"""The rules against our own shell analyses, and those analyses against tests and independent results."""

import numpy as np
import pytest
import shell_results
from beamvoid.checks.judging.opinion import MARGIN

ROWS = [row for name in ("study", "fresh") for row in shell_results.read(name) if "peak" in row]


def peaks(name, key="peak"):
    return np.array([row.get(key, 0.0) for row in shell_results.read(name)])


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"tee_classes": "literal"},
        {"circular": "radial", "unequal_posts": "precise"},
        {"method": "p355"},
        {"method": "aisc"},
    ],
    ids=str,
)
def test_no_beam_passes_at_5_percent_above_its_greatest_load_within_the_strain_limit(options):
    assert len(ROWS) >= 150
    passing = shell_results.passes(shell_results.beams_of(ROWS, **options), [1.05 * row["usable"] for row in ROWS])
    assert [row["name"] for row, passes in zip(ROWS, passing, strict=True) if passes] == []


def test_nine_in_ten_pass_at_half_of_their_peak():
    assert shell_results.passes(shell_results.beams_of(ROWS), [0.5 * row["peak"] for row in ROWS]).mean() > 0.9


def test_the_peaks_are_within_15_percent_of_the_tests_and_of_four_in_five_reference_beams():
    assert len(peaks("thesis")) == 5 and np.abs(peaks("thesis") - 1).max() < 0.15
    assert len(peaks("reference")) >= 25 and (np.abs(peaks("reference") - 1) < 0.15).mean() >= 0.8


def test_the_margin_that_clears_a_rule_covers_every_overestimate_and_the_mesh():
    assert max(peaks("thesis", "usable").max(), peaks("reference", "usable").max()) * 1.05 < MARGIN


def test_halving_the_elements_changes_the_load_that_decides_by_under_5_percent():
    usual = {row["name"]: row["usable"] for row in (*shell_results.read("thesis"), *ROWS)}
    changes = [row["usable"] / usual[row["name"]] - 1 for row in shell_results.read("halved")]
    assert len(changes) >= 5 and np.abs(changes).max() < 0.05
