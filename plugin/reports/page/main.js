// What is shown follows the address: #crossings for a tab, and #beam= with a GlobalId for a beam.

const TABS = { beams: beamsTab, crossings: crossingsTab, unused: unusedTab, changes: changesTab };
const [overviewNode, beamNode] = ["overview", "beam"].map((id) => document.getElementById(id));
const reportTitle = document.title;
let lastTab = "beams";
let leftAt = null; // The scroll position and focus to come back to.

// One beam, or with none the overview. Its name goes in the window's title and at the foot of each printed page.
function reveal(row) {
  overviewNode.hidden = Boolean(row);
  beamNode.hidden = !row;
  document.title = row ? `${row.name}, ${reportTitle}` : reportTitle;
  document.documentElement.style.setProperty("--subject", `"${CSS.escape(row?.name.slice(0, 50) ?? "")}"`);
}

function buildTab(name) {
  const section = document.querySelector(`[data-tab="${name}"]`);
  if (TABS[name] && !section.firstChild) put(section, TABS[name]());
}

function showTab(name) {
  const links = [...document.querySelectorAll(".tabs a")];
  lastTab = links.some((link) => link.hash === `#${name}`) ? name : "beams";
  buildTab(lastTab);
  for (const link of links) link.setAttribute("aria-current", link.hash === `#${lastTab}`);
  for (const section of document.querySelectorAll("[data-tab]")) section.hidden = section.dataset.tab !== lastTab;
  reveal(null);
  if (leftAt) {
    leftAt.focus?.focus({ preventScroll: true });
    scrollTo(0, leftAt.top);
  }
  leftAt = null;
}

async function showBeam(row) {
  const asked = location.hash;
  const beam = await loadBeam(row);
  if (location.hash !== asked) return;
  leftAt ??= { top: scrollY, focus: document.activeElement };
  put(beamNode, beamPage(beam, beamListing?.rows ?? []));
  reveal(row);
  beamNode.querySelector("h1").focus({ preventScroll: true });
  scrollTo(0, 0);
}

function route() {
  const row = index.byKey.get(new URLSearchParams(location.hash.slice(1)).get("beam"));
  return row ? showBeam(row) : showTab(location.hash.slice(1));
}

async function start() {
  await loadIndex();
  if (document.body.classList.contains("single")) {
    await showBeam(index.beams[0]);
    beamNode.append(Object.assign(document.getElementById("record"), { hidden: false }));
    return;
  }
  history.scrollRestoration = "manual";
  buildTab("beams");
  addEventListener("hashchange", route);
  addEventListener("keydown", (event) => {
    if (event.key === "Escape" && !beamNode.hidden) location.hash = `#${lastTab}`;
  });
  await route();
}

start().catch((error) => {
  const told = `This browser could not show the report (${error.message}). It needs one from mid-2023 or later, and the whole file.`;
  document.body.prepend(html("p.notice", { role: "alert" }, told));
  throw error;
});
