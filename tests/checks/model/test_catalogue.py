import pytest
from beamvoid.checks.model.catalogue import find_section, sections
from beamvoid.checks.model.errors import InputError

SPELLINGS = {
    "UB 457x191x74": [
        "457x191x74",
        "UB 457×191×74",
        "457x191x74 UKB",
        "457 X 191 X 74.3",
        "457x191UB74",
        "UB457*191*74",
    ],
    "UC 203x203x46": ["203x203x46", "UKC 203x203x46", "203 x 203 UC 46"],
    "IPE 400": ["IPE400", "ipe 400", "IPE-400"],
    "HEB 300": ["HE 300 B", "HEB300", "HE300B", "HE-B 300", "IPB 300"],
    "W18x35": ["W18X35", "w 18 x 35", "W460x52", "W460x150x52"],
    "W12x26": ["W310x39", "W310x38.7"],
    "W6x8.5": ["W6X8.5"],
}


@pytest.mark.parametrize(("name", "typed"), [(name, typed) for name, all in SPELLINGS.items() for typed in all])
def test_spellings(name, typed):
    assert find_section(typed).name == name


@pytest.mark.parametrize(
    ("typed", "suggested"),
    [("457x191x75", "UB 457x191x74"), ("IPE 410", "IPE 400"), ("HE 300", "HEB 300"), ("W18x36", "W18x35"), ("", "IPE")],
)
def test_an_unknown_name_gets_near_ones(typed, suggested):
    with pytest.raises(InputError, match=suggested):
        find_section(typed)


@pytest.mark.parametrize("typed", ["I 400", "IPN 400", "IPE A 400", "IPE 400 O", "HE 300 AA", "UC 457x191x74", "400"])
def test_another_family_is_never_taken_for_a_listed_one(typed):
    with pytest.raises(InputError):
        find_section(typed)


def test_dimensions_give_the_mass_in_the_name():
    for section in sections(["UB", "UC", "W"]):
        named = float(section.name.rpartition("x")[2]) * (1.48816 if section.name.startswith("W") else 1)
        assert section.area * 7850e-6 == pytest.approx(named, rel=0.025), section.name


def test_every_section_is_listed_once_by_mass_and_found_by_its_name():
    listed = sections()
    assert [section.area for section in listed] == sorted(section.area for section in set(listed))
    assert all(find_section(section.name) is section for section in listed)


def test_families():
    assert {section.name[:3] for section in sections(["he", "IPE"])} == {"HEA", "HEB", "HEM", "IPE"}
    with pytest.raises(InputError, match="PFC"):
        sections(["PFC"])
