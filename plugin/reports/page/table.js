// A table to sort, which holds only as many rows as have been asked for.

const ROWS_AT_ONCE = 100;
const collator = new Intl.Collator("en", { numeric: true, sensitivity: "base" });

// A column has a `title`, a `cell` for each row, and perhaps a `key` to sort by and a `kind` of cell.
class Listing {
  constructor(columns, noun, linkOf) {
    Object.assign(this, { columns, noun, linkOf, rows: [], sorted: 0, direction: 1 });
    this.heads = columns.map((column, i) => {
      const button = column.key && html("button", { onclick: () => this.sortBy(i) }, column.title);
      return html(`th.${column.kind ?? "words"}`, { scope: "col" }, button || column.title);
    });
    this.body = html("tbody");
    this.foot = html("p.foot", { role: "status" });
    const table = html("table.listing.stacks", html("thead", html("tr", this.heads)), this.body);
    this.node = html("div", html("div.scroll", table), this.foot);
  }

  sortBy(column) {
    this.direction = column === this.sorted ? -this.direction : 1;
    this.sorted = column;
    this.show(this.rows);
  }

  show(rows) {
    const { key } = this.columns[this.sorted];
    const compare = (a, b) => (typeof a === "string" ? collator.compare(a, b) : a - b);
    const keyed = rows.map((row) => [key(row), row]).sort(([a], [b]) => this.direction * compare(a, b));
    this.rows = keyed.map(([, row]) => row);
    this.heads.forEach((head) => head.removeAttribute("aria-sort"));
    this.heads[this.sorted].setAttribute("aria-sort", this.direction > 0 ? "ascending" : "descending");
    put(this.body);
    this.extend(ROWS_AT_ONCE);
  }

  extend(count) {
    const from = this.body.rows.length;
    fill(
      this.body,
      {},
      this.rows.slice(from, from + count).map((row) => this.line(row)),
    );
    const [shown, total] = [this.body.rows.length, this.rows.length];
    const onclick = () => {
      this.extend(5 * ROWS_AT_ONCE);
      this.body.rows[shown].querySelector("a")?.focus();
    };
    if (shown < total)
      put(this.foot, `${shown} of ${counted(total, this.noun)}. `, html("button", { onclick }, "Show more"));
    else put(this.foot, total ? `${counted(total, this.noun)}.` : `No ${this.noun}s to show.`);
  }

  line(row) {
    const link = this.linkOf(row);
    const onclick = (event) => {
      if (link && !event.target.closest("a") && getSelection().isCollapsed) location.hash = link;
    };
    const cells = this.columns.map((column) =>
      html(`td.${column.kind ?? "words"}`, { "data-title": column.title }, column.cell(row)),
    );
    return html(link ? "tr.opens" : "tr", { onclick }, cells);
  }
}

// Every word typed must be somewhere in the row's text.
function searchBox(placeholder, oninput) {
  const node = html("input", { type: "search", placeholder, "aria-label": placeholder, oninput });
  const filter = (rows, textsOf) => {
    const words = node.value.toLowerCase().split(/\s+/).filter(Boolean);
    const matches = (row) => {
      row.searched ??= textsOf(row).join(" ").toLowerCase();
      return words.every((word) => row.searched.includes(word));
    };
    return words.length ? rows.filter(matches) : rows;
  };
  return { node, filter };
}
