"""The problems of a run as a BCF 2.1 or 3.0 archive. The same results always give the same bytes."""

import io
import re
import zipfile
from collections.abc import Iterator
from datetime import UTC, datetime

from ...checks.formulas.methods import METHODS
from ...checks.model.status import Status
from ...checks.services.proposals import Outcome
from ..run.results import Results
from .legible import legible
from .run_facts import run_facts
from .snapshot import snapshot
from .topics import Topic, stable_id, topics
from .viewpoint import viewpoint
from .xml_writing import Element, add, document, root

_AUTHOR = "beamvoid"
_RECORD = "beamvoid-run.txt"
_PRIORITIES = {Status.FAIL: "High", Status.REVIEW: "Normal", Status.NOT_CHECKED: "Normal"}
_LABELS = [*(status.value for status in _PRIORITIES), *(o.value for o in Outcome if o is not Outcome.CLEAR)]
# BCF 3.0 requires the archive to list the words that its topics use.
_VOCABULARY = (
    ("TopicTypes", "TopicType", ("Issue", "Clash")),
    ("TopicStatuses", "TopicStatus", ("Open", "Closed")),
    ("Priorities", "Priority", ("High", "Normal")),
    ("TopicLabels", "TopicLabel", _LABELS),
    ("Users", "User", (_AUTHOR,)),
)
_TIME_STAMP = re.compile(rb"FILE_NAME[^;]*?'(\d{4}-\d\d-\d\dT[-+:.\dZ]*)'")
_LONGEST_TITLE = 200
_EARLIEST = datetime(1980, 1, 1, tzinfo=UTC)  # That a zip can record.


def report(results: Results) -> bytes:
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for name, content in _Archive(results).files():
            entry = zipfile.ZipInfo(name)
            entry.create_system, entry.external_attr = 3, 0o644 << 16  # The default differs on Windows.
            archive.writestr(entry, content, zipfile.ZIP_STORED if name.endswith(".png") else zipfile.ZIP_DEFLATED)
    return file.getvalue()


def _date_of_model(results: Results) -> str:
    """Topics need a date. The model's own is the same on every run, and later for each new issue of the model."""
    try:
        date = datetime.fromisoformat(_time_stamp(results))
        date = date.astimezone(UTC) if date.tzinfo else date.replace(tzinfo=UTC)
    except (ValueError, TypeError, OverflowError, RuntimeError, AttributeError):
        date = _EARLIEST
    return max(date, _EARLIEST).strftime("%Y-%m-%dT%H:%M:%SZ")


def _time_stamp(results: Results) -> str:
    """A file is parsed with a blank header, so its own text is searched."""
    if (model := results._model) is None:
        return ""
    if model.source is None:
        return model.file.header.file_name.time_stamp
    found = _TIME_STAMP.search(model.source.text, 0, 2**14)
    return found[1].decode() if found else ""


class _Archive:
    def __init__(self, results: Results) -> None:
        self.results = results
        self.version: str = results.settings.get("output", {}).get("bcf_version", "2.1")
        self.old = self.version == "2.1"
        self.date = _date_of_model(results)
        self.facts = run_facts(results)

    def files(self) -> Iterator[tuple[str, bytes]]:
        version = root("Version", VersionId=self.version)
        if self.old:
            add(version, "DetailedVersion", self.version)
        else:
            yield "extensions.xml", _extensions()
        yield "bcf.version", document(version)
        yield from self._record()
        for topic in topics(self.results):
            folder = topic.guid()
            yield f"{folder}/markup.bcf", self._markup(topic)
            # BIMcollab looks for these two names.
            yield f"{folder}/viewpoint.bcfv", viewpoint(topic, self.version)
            yield f"{folder}/snapshot.png", snapshot(topic)

    def _record(self) -> Iterator[tuple[str, bytes]]:
        """The facts of the run, as a document that every topic refers to."""
        text = "".join(f"{name}: {legible(value)}\n" for name, value in self.facts.items()).encode(errors="replace")
        if self.old:
            yield _RECORD, text
            return
        info = root("DocumentInfo")
        add(add(add(info, "Documents"), "Document", Guid=self._record_id), "Filename", _RECORD)
        yield "documents.xml", document(info)
        yield f"documents/{self._record_id}", text

    @property
    def _record_id(self) -> str:
        return stable_id(f"run {self.results.version} {self.facts['inputs_sha256']}")

    def _listing(self, parent: Element, tag: str) -> Element:
        """BCF 3.0 wraps each list in an element of its own."""
        return parent if self.old else add(parent, tag)

    def _markup(self, topic: Topic) -> bytes:
        markup = root("Markup")
        self._header(markup)
        kind = "Clash" if topic.outcome else "Issue"
        element = add(markup, "Topic", Guid=topic.guid(), TopicType=kind, TopicStatus="Open")
        add(element, "Title", topic.title[:_LONGEST_TITLE])
        add(element, "Priority", _PRIORITIES[topic.status])
        labels = self._listing(element, "Labels")
        for label in filter(None, (topic.status, topic.outcome)):
            add(labels, "Labels" if self.old else "Label", label.value)
        add(element, "CreationDate", self.date)
        add(element, "CreationAuthor", _AUTHOR)
        add(element, "ModifiedDate", self.date)
        add(element, "ModifiedAuthor", _AUTHOR)
        add(element, "Description", "\n\n".join(filter(None, (*topic.paragraphs, self._signature(topic)))))
        self._reference(element, topic)
        parent, tag = (markup, "Viewpoints") if self.old else (add(element, "Viewpoints"), "ViewPoint")
        view = add(parent, tag, Guid=topic.guid("viewpoint"))
        add(view, "Viewpoint", "viewpoint.bcfv")
        add(view, "Snapshot", "snapshot.png")
        return document(markup)

    def _header(self, markup: Element) -> None:
        if names := [name for role, name, _ in self.results.inputs if role in ("model", "services")]:
            files = self._listing(add(markup, "Header"), "Files")
            for name in names:
                add(add(files, "File", **{"isExternal" if self.old else "IsExternal": "true"}), "Filename", name)

    def _reference(self, element: Element, topic: Topic) -> None:
        reference = add(self._listing(element, "DocumentReferences"), "DocumentReference", Guid=topic.guid("record"))
        if self.old:
            reference.set("isExternal", "false")
            add(reference, "ReferencedDocument", f"../{_RECORD}")
        else:
            add(reference, "DocumentGuid", self._record_id)
        add(reference, "Description", "The version, method, settings and inputs of the run")

    def _signature(self, topic: Topic) -> str:
        result = topic.beam.result
        method = METHODS[result.beam.options.method if result else self.results.method]
        return f"beamvoid {self.results.version}, {method.title}, inputs {self.facts['inputs_sha256'][:12]}."


def _extensions() -> bytes:
    extensions = root("Extensions")
    for plural, singular, words in _VOCABULARY:
        group = add(extensions, plural)
        for word in words:
            add(group, singular, word)
    return document(extensions)
