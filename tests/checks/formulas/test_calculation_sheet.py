"""A calculator must get each line's result from the numbers printed in it."""

import math
import re
from dataclasses import replace

import pytest
from beamvoid.checks import AxialLoad, Research, check_beam, check_beams
from beamvoid.checks.formulas.calculation_sheet import UNIT_SIZE
from hypothesis import given, settings
from published import SPECIMENS, with_load
from random_beams import beams


def calculate(text):
    for sign, python in {"×": "*", "−": "-", "²": "**2", "³": "**3", "π": "pi", "≤": "<="}.items():
        text = text.replace(sign, python)
    text = re.sub(r"√([\d.e+-]*\d)", r"sqrt(\1)", text).replace("√", "sqrt")
    return eval(text, {"sqrt": math.sqrt, "pi": math.pi})


def assert_follows(check):
    working = check.working
    exact = [f"({value!r})" for value in working.values.tolist()]
    for line, value in zip(working.lines, working.values.tolist(), strict=True):
        if line.formula and check.utilisation < 50:
            assert calculate(line.formula.format(*exact)) == pytest.approx(value, rel=2e-4, abs=1e-3), line
            assert all(calculate(condition.format(*exact)) for condition in line.conditions), line
    shown = {round(step.value, 6) for step in working.steps()}
    assert {round(check.effect, 6), round(check.resistance, 6)} <= shown


@settings(max_examples=25)
@given(beams())
def test_every_line_follows_from_those_above_it(beam):
    for check in check_beam(beam).listed():
        assert_follows(check)


@settings(max_examples=10)
@given(beams())
def test_so_it_does_with_every_research_option(beam):
    options = replace(beam.options, research=Research(*[True] * 7))
    result = check_beam(replace(beam, loads=(*beam.loads, AxialLoad("G", 90e3)), options=options))
    for check in result.listed():
        assert_follows(check)
    assert any("Research options are on" in note for note in result.notes)


def test_printed_numbers_have_enough_digits():
    for check in check_beam(with_load(SPECIMENS["A"], 163.1)).checks:
        for step in filter(lambda step: step.formula, check.working.steps()):
            assert calculate(step.substituted) / UNIT_SIZE.get(step.unit, 1) == pytest.approx(step.value, rel=1e-3)


def test_working_is_kept_only_when_asked_for():
    assert all(check.working is None for check in check_beams([SPECIMENS["A"]])[0].checks)
