"""A fault in the text touches the beams that it can have changed, and no others."""

import re

import ifcopenshell
import pytest
from beamvoid.checks.model.opening import Opening
from beamvoid.checks.model.section import Section
from beamvoid.ifc_mapping.step.model_file import open_model
from ifc_builder import Model


def two_beams(schema="IFC4"):
    """Beams A and B, which share nothing of their own. The first statement of each kind below belongs to A."""
    model = Model(schema)
    storey = model.storey("Level 1")
    beams = [
        model.beam(
            (0, depth, 0),
            (6000, depth, 0),
            Section.symmetric(depth, 190, 9, 14, 10),
            [Opening.circle(900, depth / 2)],
            name=name,
            storey=storey,
            material=f"S355 {name}",
            colour=(0.1, 0.2, 0.3),
            properties={"BeamVoid_Input": {"DeadLoad": depth / 100}},
        )
        for name, depth in (("A", 400), ("B", 500))
    ]
    model.rooted("IfcRelDefinesByType", None, f"({beams[0].ref}),{_beam_type(model)}")
    return model.text(), {name: beam.id for name, beam in zip("AB", beams, strict=True)}


def _beam_type(model):
    return model.rooted("IfcBeamType", "UB", "$,$,$,$,$,.BEAM.")


def touched(tmp_path, pattern, replacement, schema="IFC4"):
    text, beams = two_beams(schema)
    text, count = re.subn(pattern, replacement, text, count=1)
    assert count
    (tmp_path / "model.ifc").write_text(text)
    model = open_model(tmp_path / "model.ifc")
    assert model.warnings
    return "".join(name for name, beam in beams.items() if model.damaged([beam])), model


FAULTS = {
    "a lost semicolon": (r"(#\d+=KIND\(.*);", r"\1"),
    "a lost bracket": (r"(#\d+=KIND\(.*)\);", r"\1;"),
    "an attribute too many": (r"(#\d+=KIND\(.*)\);", r"\1,$);"),
    "a word that is no value": (r"(#\d+=KIND\()[^,]*", r"\1-1.#IND"),
    "a misspelt type": (r"(#\d+=KIND)\(", r"\1X("),
    "an id used twice": (r"(#\d+=)KIND\(.*\n", r"\g<0>\1IFCDIRECTION((1.,0.));\n"),
}
KINDS_OF_A = (
    "IFCISHAPEPROFILEDEF",
    "IFCCIRCLEPROFILEDEF",
    "IFCOPENINGELEMENT",
    "IFCRELVOIDSELEMENT",
    "IFCMATERIAL",
    "IFCRELASSOCIATESMATERIAL",
    "IFCPROPERTYSINGLEVALUE",
    "IFCRELDEFINESBYPROPERTIES",
    "IFCBEAMTYPE",
    "IFCRELDEFINESBYTYPE",
)


@pytest.mark.parametrize("fault", FAULTS)
@pytest.mark.parametrize("kind", KINDS_OF_A)
def test_a_fault_in_what_one_beam_rests_on_touches_that_beam(tmp_path, kind, fault):
    pattern, replacement = FAULTS[fault]
    # A relationship that is cut short may have named B too.
    unplaced = kind.startswith("IFCREL") and fault == "a lost bracket"
    assert touched(tmp_path, pattern.replace("KIND", kind), replacement)[0] == ("AB" if unplaced else "A")


@pytest.mark.parametrize(
    ("pattern", "replacement", "expected"),
    [
        (r"#\d+=IFCRELVOIDSELEMENT.*", "lorem ipsum", "AB"),
        (r"#(\d+=IFCRELVOIDSELEMENT)", r"\1", "AB"),
        (r"(IFCRELVOIDSELEMENT.*,)#\d+(,#\d+\);)", r"\1#9999\2", "AB"),
        (r"(IFCRELVOIDSELEMENT.*,)#\d+\);", r"\1#9999);", "A"),
        (r"(IFCOPENINGELEMENT.*'Opening)'(.*\n.*)'(\w+)'", r"\1\2\3'", "AB"),
        (r"\.MILLI\.", ".MILI.", "AB"),
        (r"#\d+=IFCSIUNIT\(\*,\.LENGTH.*\n", "", "AB"),
        (r"#\d+=IFCUNITASSIGNMENT.*\n", "", "AB"),
        (r"(IFCUNITASSIGNMENT\(\()(.*\n)", r"\1#9000,\2#9000=IFCSIUNIT(*,.POWERUNIT.,$,.WHAT.);", ""),
        (r"(IFCRELCONTAINEDINSPATIALSTRUCTURE.*\()#", r"\1#9999,#", ""),
        (r"#\d+=IFCCOLOURRGB.*\n", "", ""),
        (r"DATA;", "DATA;#9000=IFCVENDORNOTE('x',#1);", ""),
        (r"'A'", "'12' long'", "A"),
    ],
)
def test_how_far_a_fault_reaches(tmp_path, pattern, replacement, expected):
    assert touched(tmp_path, pattern, replacement)[0] == expected


@pytest.mark.parametrize("global_id", ["$", "'0000000000000000000000'"])
def test_missing_and_repeated_global_ids_lose_nothing(tmp_path, global_id):
    text, beams = two_beams()
    (tmp_path / "model.ifc").write_text(re.sub(r"\('[\w$]{22}'", f"({global_id}", text))
    model = open_model(tmp_path / "model.ifc")
    assert [len(model.file.by_id(beam).HasOpenings) for beam in beams.values()] == [1, 1]
    assert not model.damaged(beams.values())


def test_a_fault_in_the_owner_history_touches_nothing(tmp_path):
    assert touched(tmp_path, r"\.NOCHANGE\.", ".READWRITE.", "IFC2X3")[0] == ""


def test_a_beam_with_a_stray_apostrophe_is_not_lost_and_the_warning_gives_its_line(tmp_path):
    _, model = touched(tmp_path, "'A'", "'12' long'")
    line = next(n for n, text in enumerate(model.path.read_text().splitlines(), 1) if "12' long" in text)
    assert [beam.Name for beam in model.file.by_type("IfcBeam")] == ["12' long", "B"]
    assert re.fullmatch(rf"On line {line} of the file, #\d+=IFCBEAM is not valid STEP.*\.", model.warnings[0])


def test_a_beam_that_is_lost_is_named(tmp_path):
    _, model = touched(tmp_path, r"(IFCBEAM\(.*)\);", r"\1;")
    assert model.warnings[-1].endswith(f"so they are not checked: #{two_beams()[1]['A']}.")


def test_the_statement_after_a_junk_line_is_read(tmp_path):
    _, model = touched(tmp_path, r"#\d+=IFCBEAM\(", r"lorem ipsum\n\g<0>")
    assert len(model.file.by_type("IfcBeam")) == 2


def test_warnings_are_few_however_many_the_faults(tmp_path):
    faults = "".join(f"#{9000 + i}=IFCPOLYLINE((#8000,#8001));" for i in range(500))
    _, model = touched(tmp_path, "DATA;", "DATA;" + faults)
    assert len(model.warnings) == 21 and "480 more" in model.warnings[-1]


def test_faults_are_traced_when_other_code_has_left_the_log_in_json(tmp_path):
    ifcopenshell.ifcopenshell_wrapper.set_log_format_json()
    try:
        assert touched(tmp_path, r"(IFCISHAPEPROFILEDEF\()\.AREA\.", r"\1.ARIA.")[0] == "A"
    finally:
        ifcopenshell.ifcopenshell_wrapper.set_log_format_text()
