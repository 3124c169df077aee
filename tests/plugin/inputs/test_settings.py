import dataclasses
import math
import re
import tomllib
from pathlib import Path

import pytest
from beamvoid.checks.model.beam import Restraint, Support
from beamvoid.checks.model.errors import InputError
from beamvoid.checks.model.opening import Opening, Stiffener
from beamvoid.checks.model.options import Options, Research
from beamvoid.checks.model.slab import Slab, Studs
from beamvoid.checks.model.steel import Grade
from beamvoid.plugin.inputs.matching import Names
from beamvoid.plugin.inputs.settings.reading import read_settings
from selecting import settings_of

DOCS = Path(__file__).parents[3] / "docs"
SLAB = {"depth_mm": 130, "deck_height_mm": 60, "fck": 30, "stud_spacing_mm": 300}
TEXT = """method = "p355"
[loads]
dead_kn_m2 = 3.5  # “finishes” included
[slab]
depth_mm = 130
stud_spacing_mm = 300
propped = false
[[beams]]
match = "Träger*"
loads.imposed_kn_m2 = 0.6
"""


def of_beam(**tables):
    return settings_of(read_settings(tables))


def test_defaults_are_those_of_the_rules():
    assert of_beam().options == Options(psi_imposed=1.0, use_known=False)  # Storage, and a lighter use as well.
    slab = Slab(130, 60, 30, (1000, 1500), (Studs(300),), stud_height_known=False)
    assert of_beam(slab=SLAB).make_slab((1000, 1500)) == slab
    assert of_beam(stiffeners={"width_mm": 80, "thickness_mm": 10}).stiffeners[0].make() == Stiffener(80, 10)


def test_every_option_has_a_key():
    options = of_beam(
        method="SCI P355",
        units="us",
        factors={"gamma_M0": 1.1, "gamma-m1": 1.2, "gamma_m2": 1.3, "gamma_g": 1.25, "gamma_q": 1.6, "psi_fire": 0.3}
        | {"psi_imposed": 0.8, "psi_snow": 0.7, "psi_wind": 0.5, "asce_edition": "7-16"}
        | {"combination": "6.10a/b", "xi": 0.925, "k_fi": 1.1, "gamma_c": 1.4, "gamma_v": 1.3},
        deflection={
            "total_limit_mm": 30,
            "imposed_limit_mm": 20,
            "total_span_ratio": 200,
            "imposed_span_ratio": 500,
            "least_frequency_hz": 4,
            "camber_in": 1,
            "assume_utilisation": 0.8,
        },
        rules={"circular": "Radial", "unequal_posts": "precise", "tee_classes": "literal"},
        restraint={"load_height": "shear center"},
        house_rules={"from_support_in": 40},
        research={field.name: True for field in dataclasses.fields(Research)},
    ).options
    keyed = [field for field in dataclasses.fields(Options) if field.name != "use_known"]  # That is for a lacking key.
    assert all(getattr(options, field.name) != field.default for field in keyed)
    assert (options.gamma_m1, options.imposed_deflection_ratio) == (1.2, 500)


def test_later_entries_win_and_beams_share_their_settings():
    settings = read_settings(
        {
            "loads": {"dead_kn_m2": 3.5, "imposed_kn_m2": 4},
            "beams": [
                {"storey": "roof", "loads": {"imposed_kn_m2": 0.6}},
                {"match": ["P*", 1042], "storey": "Roof", "loads": {"imposed_kn_m2": 7.5}},
                {"match": "Gone"},
            ],
        }
    )
    cases = [("", "P1", "Level 1"), ("", "B1", "Roof"), ("", "P1", "Roof"), ("1042", "B2", "Roof")]
    beams = [Names("id", *case) for case in cases]
    found = settings.for_beams(beams)
    assert [beam.loads.imposed_kn_m2 for beam in found] == [4, 0.6, 7.5, 7.5]
    assert found[2] is found[3]
    assert found[2].loads.floor == (0.0035, 0.0075)
    assert settings.unmatched(settings.entries_for(beams)) == [
        'settings: [[beams]] entry 3 (match = "Gone") matches no beam.'
    ]
    assert len(settings.unmatched(settings.entries_for([]))) == 3


def test_the_command_line_method_beats_every_entry():
    settings = read_settings({"beams": [{"match": "*", "method": "p355"}]})
    assert settings_of(settings).options.method == "p355"
    assert settings_of(settings.with_method("EN 1993-1-13")).options.method == "en1993-1-13"


def test_the_digest_follows_the_values():
    assert read_settings({"Method": "EN 1993-1-13"}).digest == read_settings(None).digest
    assert read_settings({"beams": [{"match": "B", "factors": {"gamma_m0": 1.1}}]}).digest != read_settings({}).digest


@pytest.mark.parametrize(
    ("steel", "model", "expected"),
    [
        ({}, None, (None, None)),
        ({"grade": "S355"}, None, (355, None)),
        ({"grade": "S355"}, "S275", (275, None)),
        ({"grade": 355, "override": True}, "S275", (355, None)),
        ({"grade": "S355", "fy": 424}, "S275", (424, None)),
        ({"bottom_grade": "S460"}, "S275", (275, 460)),
    ],
)
def test_grades(steel, model, expected):
    grades = of_beam(steel=steel).steel.grades(model and Grade.of(model))
    assert tuple(grade and grade.nominal for grade in grades) == expected


def test_slab_widths_and_studs():
    assert of_beam(slab=SLAB).make_slab(None) is None
    assert of_beam(slab=SLAB).is_composite()
    edge = of_beam(slab=SLAB | {"beam_spacing_mm": 3000, "edge_distance_mm": 200, "fck": "C35/45", "lightweight": True})
    slab = edge.make_slab((900, 900))
    assert (slab.widths, slab.fck, slab.lightweight) == ((1500, 200), 35, True)
    groups = [{"spacing_mm": 300, "start_mm": 2000}, {"spacing_mm": 150, "per_row": 2, "end_mm": 2000}]
    grouped = of_beam(slab=SLAB, beams=[{"match": "*", "slab": {"studs": groups}}]).make_slab((1, 1))
    assert grouped.studs == (Studs(150, 2, -math.inf, 2000), Studs(300, 1, 2000))
    assert of_beam(slab=SLAB | {"studs_per_row": 0}).make_slab((1, 1)).studs == ()


def test_a_slab_is_switched_off_by_an_entry_and_on_by_a_property():
    bare = of_beam(slab=SLAB, beams=[{"match": "*", "slab": {"enabled": False}}])
    assert bare.make_slab((1500, 1500)) is None
    assert bare.make_slab((1500, 1500), [("Composite", True), ("Slab Depth", 150.0), ("Other", "x")]).depth == 150
    for resistance in (70.0, 70_000.0):
        own = [("SlabDepth", 140.0), ("StudSpacing", "200"), ("StudResistance", resistance)]
        assert of_beam().make_slab((1, 1), own).stud_resistance == 70_000
    with pytest.raises(InputError, match="depth_mm is missing"):
        of_beam().make_slab((1, 1), [("Composite", True)])
    with pytest.raises(InputError, match="SlabDepth must be at least 40"):
        of_beam(slab=SLAB).make_slab((1, 1), [("SlabDepth", 0.13)])


def test_restraint():
    assert of_beam().restraint.make(9000, [4000]) == Restraint((4000,), is_known=False)
    assert of_beam(restraint={"top": "continuous"}).restraint.make(9000, [4000]) == Restraint()
    held = of_beam(restraint={"top_spacing_mm": 3000, "bottom": "framing"}).restraint.make(9000, [4000])
    assert held == Restraint((3000, 6000), (4000,))
    replaced = of_beam(restraint={"top_spacing_mm": 3000}, beams=[{"match": "*", "restraint": {"top": "none"}}])
    assert replaced.restraint.make(9000).top == ()


def test_supports():
    def made(found=(), **table):
        return [(support.x, support.fixed) for support in of_beam(supports=table).supports.make(6000, found)]

    assert made([Support(-150), Support(6150)], fixed="end") == [(-150, False), (6150, True)]
    assert made([Support(0), Support(6000)], positions_mm=["end", 1000]) == [(1000, False), (6000, False)]
    assert made(positions_mm=0, fixed="start") == [(0, True)]
    for table, cause in [([0, 6], "in m"), ([0, 9000], "off the beam"), ([0], "cantilever")]:
        with pytest.raises(InputError, match=cause):
            made(positions_mm=table)


def test_stiffeners_for_all_openings_leave_those_of_the_model():
    openings = [Opening.rectangle(x, 400, 200) for x in (1000, 2000, 3000, 4000)]
    openings[0] = dataclasses.replace(openings[0], stiffener=Stiffener(50, 8))
    entries = [
        {"width_mm": 60, "thickness_mm": 10, "openings": "all"},
        {"width_mm": 70, "thickness_mm": 10, "openings": [3]},
        {"width_mm": 80, "thickness_mm": 10, "x_mm": 4100},
    ]
    assert [opening.stiffener.width for opening in of_beam(stiffeners=entries).stiffen(openings)] == [50, 60, 70, 80]


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"loads": {"imposd_kn_m2": 1}}, "Did you mean imposed_kn_m2?"),
        ({"slab": {"depth": 130}}, "Did you mean depth_mm?"),
        ({"factor": {}}, "Did you mean factors?"),
        ({"grade": "S355"}, "It belongs under [steel]."),
        ({"loads": {"method": "p355"}}, "It belongs at the top of the file"),
        ({"beams": [{"match": "B", "imposed_kn_m2": 1}]}, "Did you mean loads.imposed_kn_m2?"),
        ({"beams": [{"loads": {}}]}, "beams[1] needs match or storey"),
        ({"beams": [{"match": "B", "factors": {"gamma_m0": 0}}]}, "beams[1].factors.gamma_m0 must be at least 0.5"),
        ({"loads": {"dead_kn_m2": math.nan}}, "loads.dead_kn_m2 must be a finite number"),
        ({"loads": {"dead_kn_m2": math.inf}}, "loads.dead_kn_m2 must be a finite number"),
        ({"loads": {"dead_kn_m2": True}}, "loads.dead_kn_m2 must be a number"),
        ({"loads": {"assume_utilisation": 80}}, "loads.assume_utilisation must be at most 2"),
        ({"steel": {"grade": "S353"}}, "steel.grade must be a grade"),
        ({"method": "bs5950"}, 'method must be "en1993-1-13"'),
        ({"slab": SLAB | {"deck_height_mm": 130}}, "slab.deck_height_mm must be less than"),
        ({"slab": {"depth_mm": 130}}, "slab.stud_spacing_mm is missing"),
        ({"restraint": {"top": "none", "top_spacing_mm": 900}}, "gives both top and top_spacing_mm"),
        ({"restraint": {"top_positions_mm": [2.5, 5]}}, "restraint.top_positions_mm[1]"),
        ({"zones": {"openings": [{"length_mm": 400}]}}, "zones.openings[1] needs length_mm and height_mm"),
    ],
)
def test_a_fault_names_its_key(given, message):
    with pytest.raises(InputError, match=re.escape(message)):
        read_settings(given)


@pytest.mark.parametrize(
    "saved",
    [
        TEXT.encode("utf-8-sig"),
        TEXT.replace("\n", "\r\n").encode("utf-16"),
        TEXT.encode("utf-16-be"),
        TEXT.replace("\n", "\r\n").encode("cp1252"),
        re.sub(r'"(.*)"', r"“\1”", TEXT).encode(),
        TEXT.replace(" = ", "\u00a0=\u00a0").replace("false", "False").encode(),
        TEXT.replace("[loads]", "[Loads]").replace("dead_kn_m2", "dead_kN_m2").encode(),
    ],
)
def test_files_as_windows_saves_them(tmp_path, saved):
    (tmp_path / "beamvoid.toml").write_bytes(saved)
    assert read_settings(tmp_path / "beamvoid.toml").plain() == read_settings(tomllib.loads(TEXT)).plain()


@pytest.mark.parametrize(
    ("right", "wrong", "message"),
    [
        ("3.5", "3,5", r"line 3: .*decimal point"),
        ("130", "130 mm", r"line 5: .*number alone"),
        ('"p355"', "p355", r"line 1: .*in quotes"),
        ("[slab]", "[loads]", r"line 4: .*twice"),
        ("3.5", "[" * 5000, "nested too deeply"),
        ("depth_mm", "a." * 50_000 + "a", "limit of 20"),
    ],
    ids=range(6),
)
def test_broken_toml_gets_its_line_and_the_fix(tmp_path, right, wrong, message):
    (tmp_path / "beamvoid.toml").write_text(TEXT.replace(right, wrong), encoding="utf-8")
    with pytest.raises(InputError, match=message):
        read_settings(tmp_path / "beamvoid.toml")


def test_the_manual_lists_every_key_and_its_examples_read():
    manual = (DOCS / "settings.md").read_text(encoding="utf-8")
    for example in re.findall(r"```toml\n(.*?)```", manual, re.DOTALL):
        settings_of(read_settings(tomllib.loads(example)))
    tables = type(read_settings(None)).model_json_schema()["$defs"].values()
    keys = {key for table in tables for key in table.get("properties", ())}
    assert {key for key in keys if not re.search(rf"\b{key}\b", manual)} == set()
