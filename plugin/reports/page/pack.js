// The whole calculation, to print and sign: a cover, the assumptions, the acceptances, the plans and every beam.

const BEAMS_TO_A_VOLUME = 100;
const MOST_SHARED_NOTES = 30;

const packBeams = () =>
  index.floors.flatMap(({ rows }) =>
    rows.filter((row) => row.status !== "NO_OPENINGS").sort((a, b) => collator.compare(a.name, b.name)),
  );
const cssText = (text) => `"${CSS.escape(text.slice(0, 120))}"`;
const copyOf = (selector) => [...document.querySelectorAll(selector)].map((node) => node.cloneNode(true));
const chapter = (title, ...children) => html("section.card.chapter", html("h1", title), children);

// What goes in the margins of each printed page. A name that is not given leaves a line to write it on.
function setMargins(subject) {
  const { name, number, revision, prepared_by, checked_by } = index.project;
  const blank = "_".repeat(10);
  const texts = {
    subject,
    project: [[number, name ?? index.name].filter(Boolean).join(" ").slice(0, 70), `Revision ${revision ?? "___"}`],
    signed: [`Prepared by ${prepared_by?.slice(0, 30) ?? blank}`, `Checked by ${checked_by?.slice(0, 30) ?? blank}`],
  };
  for (const [key, parts] of Object.entries(texts))
    document.documentElement.style.setProperty(`--${key}`, cssText([parts].flat().join(" · ")));
}

// For a browser that prints nothing in the margins.
function titleBlock() {
  const { name, number, revision, prepared_by, checked_by } = index.project;
  const facts = { Project: name, Number: number, Revision: revision, "Prepared by": prepared_by };
  const given = Object.entries({ ...facts, "Checked by": checked_by }).filter(([, value]) => value);
  return given.length > 0 && html("p.foot.title-block", given.map((pair) => pair.join(": ")).join(" · "));
}

// A `brief` one has each beam's table of checks, but the working of only the governing and the exceeded.
async function packPages(volume, brief) {
  const all = packBeams();
  const volumes = Math.max(Math.ceil(all.length / BEAMS_TO_A_VOLUME), 1);
  const number = Math.min(Math.max(Math.floor(volume) || 1, 1), volumes);
  const rows = all.slice((number - 1) * BEAMS_TO_A_VOLUME, number * BEAMS_TO_A_VOLUME);
  const beams = await Promise.all(rows.map(loadBeam));
  const foot = (row) => `${cssText(row.name)} "\\A Page " counter(page) " of " counter(pages)`;
  const named = rows.map((row, i) => `@page beam${i} { @bottom-right { content: ${foot(row)}; } }`);
  const extent =
    volumes > 1
      ? `Volume ${number} of ${volumes}: ${rows.length} of the ${all.length} beams that have a verdict.`
      : `It holds the ${counted(all.length, "beam")} with a verdict.`;
  return [
    html("style", named.join("\n")),
    packBar(number, volumes, brief),
    cover(extent),
    assumptions(beams),
    acceptances(),
    chapter("Schedule of beams", packSchedule(rows)),
    [...new Set(rows.map((row) => row.floor))].map(printedPlan),
    beams.map((beam, i) => html("article.leaf.beam-leaf", { style: `page: beam${i}` }, beamParts(beam, brief))),
  ];
}

function packBar(number, volumes, brief) {
  const address = (volume, short) => `#pack=${volume}${short ? "&brief" : ""}`;
  const link = (_, i) => html("a.button", { href: address(i + 1, brief), "aria-current": i + 1 === number }, i + 1);
  return html(
    "nav.bar.screen",
    { "aria-label": "The calculation" },
    html("a.button.back", { href: `#${lastTab}` }, "← Overview"),
    html("span.gap"),
    volumes > 1 && ["Volume", Array.from({ length: volumes }, link)],
    html("a.button", { href: address(number, !brief) }, brief ? "Full working" : "Governing checks only"),
    html("button", { onclick: () => print() }, "Print"),
  );
}

function cover(extent) {
  const { name, number, revision, prepared_by, checked_by } = index.project;
  const counts = [...SEVERITY].reverse().map((status) => {
    const rows = index.beams.filter((row) => row.status === status);
    return [badge(status), rows.length, rows.filter((row) => row.accepted).length];
  });
  const signatures = [
    ["Prepared by", prepared_by, "", ""],
    ["Checked by", checked_by, "", ""],
  ];
  return html(
    "section.card.leaf.cover",
    html("p.foot", "Structural calculation"),
    html("h1", { tabindex: -1 }, "Web openings in steel beams"),
    factList([
      ["Project", name],
      ["Number", number],
      ["Revision", revision],
      ["Model", index.name],
      ["Method", index.method],
    ]),
    html("p", extent, " A beam with no openings is not checked."),
    copyOf("#overview > .notice.missed"),
    simpleTable(["Status", ">Beams", ">Of which accepted"], counts),
    html("p", index.notAtHand),
    html("div.signatures", simpleTable(["", "Name", "Signature", "Date"], signatures)),
  );
}

// A note that several beams share is told once here. Each beam's own page has all of its own.
function assumptions(beams) {
  const tally = (texts) =>
    [...grouped(texts, (text) => text)].map(([text, all]) => [all.length, text]).sort(([a], [b]) => b - a);
  const designed = beams.filter((beam) => beam.design);
  const shared = tally(beams.flatMap((beam) => [...new Set(beam.notes)])).filter(([count]) => count > 1);
  const rows = [...tally(designed.map((beam) => LOAD_SOURCES[beam.loadSource])), ...shared.slice(0, MOST_SHARED_NOTES)];
  const questions = index.questions.map(([text, worth]) => `${text} ${worth}`);
  const warnings = copyOf("[data-tab=warnings] li");
  return chapter(
    "Assumptions",
    rows.length > 0 && simpleTable([">Beams", "Assumption"], rows),
    html("p.foot", "Each beam's own page lists all that is assumed of it."),
    questions.length > 0 && [html("h2", "Questions that are still open"), bullets(questions, "ol")],
    warnings.length > 0 && [html("h2", "Warnings"), html("ol", warnings)],
    copyOf("#record > *"),
  );
}

function acceptances() {
  const rows = index.beams.filter((row) => row.acceptance);
  const cells = ({ name, status, acceptance: { by, date, reason, lapsed } }) => [
    name,
    badge(status),
    by,
    html("span.whole", date),
    [reason, lapsed && html("b.lapsed", ` Lapsed: ${lapsed}`)],
  ];
  return chapter(
    "Acceptances",
    rows.length
      ? simpleTable(["Beam", "Status", "By", "Date", "Reason"], rows.map(cells))
      : html("p", "No beam has been accepted against its verdict."),
  );
}

function packSchedule(rows) {
  const cells = (row) => [
    [html("b", unbroken(row.name)), html("small", row.section)],
    row.openings,
    standing(row),
    row.used === null ? "" : ratio(row.used),
    row.kept === null ? "" : keptText(row.kept),
    row.reason || checkTitle(row.governing),
  ];
  const headings = ["Beam", ">Openings", "Status", ">Used", ">Kept", "Reason, or governing check"];
  const told = "Used is the utilisation. Kept is the share of the solid beam's strength that its openings leave.";
  return [html("div.schedule", simpleTable(headings, rows.map(cells))), html("p.foot", told)];
}

function printedPlan(floor) {
  const plan = new Plan();
  plan.open(floor);
  return html("section.card.printed-plan", html("h2", `Plan of ${floor.name}`), plan.canvas, plan.key, plan.note);
}
