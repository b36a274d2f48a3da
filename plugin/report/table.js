// The weld table. Only one page of it is in the document, however many welds there are.

const VERDICT_ORDER = ["pass", "doubtful", "not assessed", "fail"];

class WeldTable {
  constructor(data, onPick) {
    this.data = data;
    this.columns = data.shown.map((name) => data.column[name]);
    this.order = Uint32Array.from(data.rank.keys());
    this.pageRows = Number(byId("count").dataset.rows);
    this.selected = -1;
    this.onPick = onPick;
    this.headings = [...byId("weld-table").tHead.rows[0].cells];
    this.headings.forEach((cell, number) => {
      cell.replaceChildren(element("button", { type: "button" }, cell.textContent));
      cell.onclick = () => this.sort(number);
    });
    byId("previous").onclick = () => this.turnTo(this.page - 1);
    byId("next").onclick = () => this.turnTo(this.page + 1);
  }

  // Returns a 1 for each weld that passes.
  filter() {
    const { column, weld_zones: pairs } = this.data;
    const [search, zone, verdict, flag] = ["search", "zone", "verdict-filter", "flag"].map((id) => byId(id).value);
    const tests = [
      [column.weld, (text) => text.toLowerCase().includes(search.trim().toLowerCase())],
      [column.verdict, (text) => !verdict || text === verdict],
      [column.all_flags, (text) => !flag || text.split(" ").includes(flag)],
    ];
    const isShown = new Uint8Array(this.order.length).fill(zone === "" ? 1 : 0);
    for (let at = 0; zone !== "" && at < pairs.length; at += 2) {
      if (pairs[at + 1] === Number(zone)) isShown[pairs[at]] = 1;
    }
    for (const [{ texts, values }, test] of tests) {
      const passes = texts.map(test);
      values.forEach((text, row) => (isShown[row] &= passes[text]));
    }
    this.isShown = isShown;
    this.list();
    return isShown;
  }

  sort(number) {
    const { name, texts, values } = this.columns[number];
    const before = this.headings[number].getAttribute("aria-sort");
    const rises = before ? before === "descending" : Boolean(texts) && name !== "verdict";
    this.headings.forEach((cell) => cell.removeAttribute("aria-sort"));
    this.headings[number].setAttribute("aria-sort", rises ? "ascending" : "descending");
    const keys = name === "verdict" ? values.map((text) => VERDICT_ORDER.indexOf(texts[text])) : values;
    const sense = rises ? 1 : -1;
    // Empty cells stay at the end either way, and equals stay in the order of their rank.
    this.order.sort((a, b) => Number.isNaN(keys[a]) - Number.isNaN(keys[b]) || sense * (keys[a] - keys[b]) || a - b);
    this.list();
  }

  list() {
    this.rows = this.order.filter((row) => this.isShown[row]);
    this.turnTo(0);
  }

  select(row) {
    const position = this.rows.indexOf(row);
    this.selected = row;
    this.turnTo(position < 0 ? this.page : Math.floor(position / this.pageRows));
  }

  turnTo(page) {
    const first = page * this.pageRows;
    const rows = [...this.rows.subarray(first, first + this.pageRows)];
    const body = byId("weld-table").tBodies[0];
    const hadFocus = body.contains(document.activeElement);
    this.page = page;
    body.replaceChildren(...rows.map((row) => this.line(row)));
    if (hadFocus) body.querySelector(".selected")?.focus({ preventScroll: true });
    const [from, to, listed, all] = [first + 1, first + rows.length, this.rows.length, this.order.length].map(
      (count) => count.toLocaleString("en-US"),
    );
    const filtered = listed === all ? "" : `, filtered from ${all}`;
    byId("count").textContent = rows.length ? `Welds ${from} to ${to} of ${listed}${filtered}.` : "No weld matches.";
    byId("previous").disabled = page === 0;
    byId("next").disabled = first + this.pageRows >= this.rows.length;
  }

  line(row) {
    const cells = this.columns.map((column) =>
      element("td", { className: column.form ? "number" : column.name }, cellContent(column, row)),
    );
    const properties = {
      className: row === this.selected ? "selected" : "",
      tabIndex: 0,
      onclick: () => this.onPick(row),
      onkeydown: (event) => event.key === "Enter" && this.onPick(row),
    };
    return element("tr", properties, ...cells);
  }
}
