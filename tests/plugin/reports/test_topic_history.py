"""BCF from one run to the next, as a tracker sees it."""

import json
import zipfile
from types import SimpleNamespace

import pytest
from beamvoid.checks import Opening, Section
from ifc_builder import Model
from lxml import etree
from running import beamvoid

UB = Section.symmetric(500, 200, 10, 16, 10)
IN_FLANGE, IN_WEB = (4000, 245), (6000, 0)


@pytest.fixture
def run(tmp_path):
    """Each run has the one before as its baseline. It gives the topics by their ids."""
    runs = []

    def check(*ducts, load=4, version="2.1", baseline=True):
        steel, services = Model(), Model(name="Services")
        steel.beam((0, 0, 0), (8000, 0, 0), UB, [Opening.rectangle(1500, 600, 300)], name="B1")
        for x, z in ducts:
            services.service((x, -1000, z), (x, 1000, z), 100, name="Duct")
        (tmp_path / "beamvoid.toml").write_text(f'output.bcf_version = "{version}"')
        (tmp_path / "loads.csv").write_text(f"beam,G,Q\nB1,{load},{load}\n")
        out = tmp_path / str(len(runs))
        flags = ["--loads", tmp_path / "loads.csv", "--json", f"{out}.json", "--bcf", f"{out}.bcf"]
        flags += ["--services", services.write(tmp_path / "services.ifc")] * bool(ducts)
        flags += ["--baseline", runs[-1]] if runs and baseline else []
        done = beamvoid("check", steel.write(tmp_path / "steel.ifc"), *flags)
        assert done.status < 2, done.err
        runs.append(out.with_suffix(".json"))
        return topics_of(f"{out}.bcf")

    check.runs = runs
    return check


def topics_of(path):
    with zipfile.ZipFile(path) as archive:
        found = [etree.fromstring(archive.read(n)).find("Topic") for n in archive.namelist() if n.endswith(".bcf")]
    return {
        topic.get("Guid"): SimpleNamespace(status=topic.get("TopicStatus"), **{part.tag: part.text for part in topic})
        for topic in found
    }


def test_a_crossing_is_one_topic_and_its_beam_has_none(run):
    assert [topic.Title for topic in run(IN_FLANGE).values()] == ["Duct hits a flange of beam B1"]


def test_services_that_need_one_opening_are_one_topic(run):
    assert [topic.Title for topic in run(IN_WEB, (6130, 0)).values()] == [
        "Duct, with 1 more, needs an opening in beam B1"
    ]


def test_a_beam_that_fails_by_itself_has_a_topic_besides(run):
    assert sorted(topic.Title[:13] for topic in run(IN_FLANGE, load=15).values()) == ["Beam B1 fails", "Duct hits a f"]


def test_a_topic_keeps_its_date_until_it_changes_is_closed_and_opens_again(run):
    steps = (IN_FLANGE, IN_FLANGE, IN_WEB, (1500, 0), (1500, 0), IN_FLANGE)
    first, same, changed, fixed, quiet, again = map(run, steps)
    (guid,) = first
    assert vars(same[guid]) == vars(first[guid])
    assert quiet == {}
    life = [topics[guid] for topics in (first, changed, fixed, again)]
    assert [topic.status for topic in life] == ["Open", "Open", "Closed", "Open"]
    dates = [topic.ModifiedDate for topic in life]
    assert dates == sorted(set(dates))
    assert len({topic.CreationDate for topic in life}) == 1


def test_a_topic_that_was_not_tested_is_not_closed(run):
    first, without, still, fixed = run(IN_FLANGE), run(), run(), run((1500, 0))
    assert without == still == {}
    assert {guid: topic.status for guid, topic in fixed.items()} == dict.fromkeys(first, "Closed")


def test_an_accepted_topic_is_closed_until_its_acceptance_lapses(run, tmp_path):
    (guid,) = run(load=15)
    inputs = tmp_path / "steel.ifc", "B1", "--loads", tmp_path / "loads.csv", "--allow-fail"
    assert beamvoid("accept", *inputs, "--by", "Engineer", "--reason", "Shown by test").status == 0
    accepted, lapsed = run(load=15)[guid], run(load=20)[guid]
    assert (accepted.status, lapsed.status) == ("Closed", "Open")
    assert "Shown by test" in accepted.Description
    assert "has lapsed" in lapsed.Description
    assert lapsed.ModifiedDate > accepted.ModifiedDate
    before, after = (json.loads(path.read_text()) for path in run.runs[1:])
    assert [report["beams"][0]["accepted"]["lapsed"] for report in (before, after)] == [False, True]
    assert [len(report["baseline"]["worse"]) for report in (before, after)] == [0, 1]


@pytest.mark.parametrize("version", ["2.1", "3.0"])
def test_a_baseline_that_recorded_no_topics_closes_the_second_that_each_problem_had(run, version):
    bcfxml = pytest.importorskip("bcf.bcfxml")
    (guid,) = first = run(IN_FLANGE)
    released = json.loads(run.runs[0].read_text())
    del released["topics"]
    run.runs[0].write_text(json.dumps(released))
    second = run(IN_FLANGE, version=version)
    assert second[guid].ModifiedDate > first[guid].ModifiedDate
    with bcfxml.load(run.runs[1].with_suffix(".bcf")) as archive:
        states = {handler.topic.title: handler.topic.topic_status for handler in archive.topics.values()}
    assert states == {"Beam B1": "Closed", "Duct hits a flange of beam B1": "Open"}
