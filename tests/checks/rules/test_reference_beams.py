import numpy as np
from effort import stride
from reference_beams import beams_of, capacities, highest_passing, passes, read_rows


def test_resistance_agrees_with_another_programs():
    rows = read_rows(every=7)
    ratio = capacities(beams_of(rows, tee_classes="literal")) / rows["w_en"]
    assert np.mean(np.abs(ratio - 1) <= 0.03) >= 0.8
    assert np.mean(ratio > 1.03) <= 0.04


def test_cautions_keep_beams_that_fail_early_from_passing():
    rows = read_rows(every=stride(1))
    assert passes(beams_of(rows), rows["w_fe"] / 0.95).mean() <= 0.005


def test_cautions_are_needed_and_cost_little():
    rows = read_rows(every=stride(7))
    capacity = capacities(beams := beams_of(rows))
    assert np.mean(capacity > rows["w_fe"] / 0.95) > 0.1
    assert np.mean(rows["w_fe"] / highest_passing(beams, capacity)) <= 1.23
