// The tabs of the overview. Each is built when it is first opened.

const OUTCOME_LOOKS = {
  hits_flange: "FAIL",
  runs_along: "FAIL",
  needs_opening: "REVIEW",
  tight: "REVIEW",
  clear: "PASS",
};
const CHANGES = {
  new: "New problem",
  worse: "Worse",
  untested: "Not tested",
  fixed: "Fixed",
  removed: "No longer in the model",
};

const outcomeBadge = (outcome) => badge(OUTCOME_LOOKS[outcome], index.outcomes[outcome]);
const nameLink = (row) => html("a", { href: beamLink(row) }, row.name);
const beamOf = (item) => index.beams[item.beam];
const beamColumns = [
  { title: "Beam", key: (item) => beamOf(item).name, cell: (item) => nameLink(beamOf(item)) },
  { title: "Storey", key: (item) => beamOf(item).storey, cell: (item) => beamOf(item).storey },
];

let beamListing;

function beamsTab() {
  const listing = (beamListing = new Listing(
    [
      { title: "Status", key: worstFirst, cell: (row) => badge(row.status) },
      { title: "Beam", key: (row) => row.name, cell: (row) => [nameLink(row), html("small", row.section)] },
      { title: "Storey", key: (row) => row.storey, cell: (row) => row.storey },
      { title: "Openings", kind: "number", key: (row) => -row.openings, cell: (row) => row.openings },
      { title: "Utilisation", key: (row) => -(row.used ?? -1), cell: (row) => meter(row.used) },
      {
        title: "Reason, or governing check",
        kind: "prose",
        key: (row) => checkTitle(row.governing),
        cell: (row) => row.reason || checkTitle(row.governing),
      },
    ],
    "beam",
    beamLink,
  ));
  const plan = new Plan();
  const [statuses, causes] = [new Set(), new Set()];
  const search = searchBox("Search names, GlobalIds, sections and reasons", () => update());
  const storeyNames = [...plan.storeys.keys()];
  const storeys = choice(
    "Storey in the table",
    [["", "All storeys"], ...storeyNames.map((name, i) => [i, storeyName(name)])],
    () => update(),
  );
  const update = () => {
    const searching = search.node.value.trim() !== "";
    // A beam with no openings is listed only when it is asked for.
    const wanted = (row) => (statuses.size ? statuses.has(row.status) : searching || row.status !== "NO_OPENINGS");
    const rows = index.beams.filter(
      (row) =>
        wanted(row) &&
        (!causes.size || causes.has(row.cause)) &&
        (storeys.value === "" || row.storey === storeyNames[storeys.value]),
    );
    listing.show(
      search.filter(rows, (row) => [
        row.name,
        row.tag,
        row.key,
        row.storey,
        row.section,
        row.reason,
        row.codes,
        row.governing,
        checkTitle(row.governing),
      ]),
    );
    plan.highlight(listing.rows, searching || statuses.size + causes.size > 0);
  };
  for (const button of document.querySelectorAll(".tile, [data-cause]")) {
    button.addEventListener("click", () => {
      const { status, cause } = button.dataset;
      const [chosen, value] = status ? [statuses, status] : [causes, cause];
      if (!chosen.delete(value)) chosen.add(value);
      button.setAttribute("aria-pressed", chosen.has(value));
      update();
      location.hash = "#beams";
    });
  }
  update();
  return html(
    "div.split",
    index.beams.length > 0 && plan.node,
    html("div.card", html("div.tools", search.node, storeys), listing.node),
  );
}

function crossingsTab() {
  const outcomes = Object.keys(OUTCOME_LOOKS);
  const severity = (item) => SEVERITY.indexOf(item.status);
  const listing = new Listing(
    [
      {
        title: "Outcome",
        key: (item) => 10 * outcomes.indexOf(item.outcome) - severity(item),
        cell: (item) => outcomeBadge(item.outcome),
      },
      { title: "Service", key: (item) => item.service, cell: (item) => item.service },
      ...beamColumns,
      { title: "x, m", kind: "number", key: (item) => item.x, cell: (item) => metres(item.x) },
      { title: "Opening", key: (item) => item.opening ?? "", cell: (item) => item.opening },
      { title: "Its status", key: (item) => -severity(item), cell: (item) => item.status && badge(item.status) },
      { title: "What to do", kind: "prose", cell: (item) => item.text },
    ],
    "crossing",
    (item) => beamLink(beamOf(item)),
  );
  const update = () => {
    const wanted = ({ outcome }) =>
      ["", outcome].includes(picker.value) || (picker.value === "unresolved" && outcome !== "clear");
    listing.show(
      search.filter(index.crossings.filter(wanted), (item) => [
        item.service,
        item.id,
        beamOf(item).name,
        beamOf(item).storey,
        item.text,
      ]),
    );
  };
  const search = searchBox("Search services and beams", update);
  const picker = choice(
    "Outcome",
    [["", "All outcomes"], ["unresolved", "Unresolved"], ...Object.entries(index.outcomes)],
    update,
  );
  update();
  return html("div.card", html("div.tools", search.node, picker), listing.node);
}

function unusedTab() {
  const columns = [
    ...beamColumns,
    { title: "Unused", kind: "number", key: (item) => -item.count, cell: (item) => item.count },
    { title: "Openings", kind: "prose", cell: (item) => item.text },
  ];
  const listing = new Listing(columns, "beam", (item) => beamLink(beamOf(item)));
  const search = searchBox("Search beams, storeys and sizes", () => update());
  const update = () =>
    listing.show(search.filter(index.unused, (item) => [beamOf(item).name, beamOf(item).storey, item.text]));
  update();
  const told = html("p.foot", "No service in the models passes through these. Route one there, or leave them uncut.");
  return html("div.card", html("div.tools", search.node), told, listing.node);
}

function changesTab() {
  const rowOf = (change) => change.now[0] && index.byKey.get(change.key);
  const state = ([status, used]) => (status ? [badge(status), used !== null && ` ${ratio(used)}`] : "Absent");
  const listing = new Listing(
    [
      {
        title: "Change",
        key: (change) => Object.keys(CHANGES).indexOf(change.kind),
        cell: (change) => html("b", CHANGES[change.kind]),
      },
      {
        title: "Beam",
        key: (change) => change.name,
        cell: (change) => (rowOf(change) ? nameLink(rowOf(change)) : change.name),
      },
      { title: "In the baseline", cell: (change) => state(change.before) },
      { title: "Now", cell: (change) => state(change.now) },
      { title: "What changed", kind: "prose", cell: (change) => change.text || rowOf(change)?.reason },
    ],
    "change",
    (change) => rowOf(change) && beamLink(rowOf(change)),
  );
  listing.show(index.changes);
  return html("div.card", html("p.foot", `Inputs: ${index.inputChanges || "the same"}.`), listing.node);
}
