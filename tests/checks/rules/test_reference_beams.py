import numpy as np
import pytest
from reference_beams import beams_of, capacities, highest_passing, passes, read_rows


@pytest.fixture(scope="module")
def reference():
    rows = read_rows()
    beams = beams_of(rows)
    return rows, beams, capacities(beams)


def test_resistance_agrees_with_another_programs(reference):
    rows = reference[0]
    ratio = capacities(beams_of(rows, tee_classes="literal")) / rows["w_en"]
    assert np.mean(np.abs(ratio - 1) <= 0.03) >= 0.8
    assert np.mean(ratio > 1.03) <= 0.04


def test_cautions_keep_beams_that_fail_early_from_passing(reference):
    rows, beams, capacity = reference
    assert np.mean(capacity > rows["w_fe"] / 0.95) > 0.1
    assert passes(beams, rows["w_fe"] / 0.95).mean() <= 0.005


def test_cautions_cost_little(reference):
    rows, beams, capacity = (column[::7] for column in reference)
    assert np.mean(rows["w_fe"] / highest_passing(beams, capacity)) <= 1.23
