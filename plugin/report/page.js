// Joins the 3D view, the table and their controls.

class Report {
  constructor(data) {
    this.data = data;
    this.table = new WeldTable(data, (row) => this.pick(row));
    byId("filters").hidden = byId("pager").hidden = false;
    for (const id of ["search", "zone", "verdict-filter", "flag", "quantity"]) byId(id).oninput = () => this.update();
    const gl = byId("canvas").getContext("webgl2", { alpha: false });
    if (gl) this.openView(gl);
    else byId("message").textContent = "This browser has no WebGL 2, so there is no 3D view.";
    this.update();
  }

  openView(gl) {
    byId("model").hidden = false;
    const view = (this.view = new View(gl, this.data, (row) => this.pick(row)));
    byId("quantity").append(...this.data.quantities.map(({ name, title }) => new Option(title, name)));
    const cut = () => {
      const axis = byId("cut-axis").value;
      byId("cut-at").disabled = axis === "";
      view.setCut(axis === "" ? null : Number(axis), Number(byId("cut-at").value));
    };
    byId("cut-axis").oninput = byId("cut-at").oninput = cut;
    byId("cut-axis").value = this.data.cut ?? "";
    cut();
    byId("plating").oninput = (event) => {
      view.hasPlating = event.target.checked;
      view.redraw();
    };
    byId("reset").onclick = () => view.reset();
    byId("zoom-in").onclick = () => view.zoom(1.5);
    byId("zoom-out").onclick = () => view.zoom(1 / 1.5);
    for (const button of document.querySelectorAll("button.show")) {
      button.hidden = false;
      button.onclick = () => {
        this.pick(this.data.rank.indexOf(Number(button.dataset.rank)));
        byId("welds").scrollIntoView();
      };
    }
  }

  update() {
    const isShown = this.table.filter();
    if (!this.view) return;
    const quantity = this.data.quantities[byId("quantity").selectedIndex];
    const entries = quantity.labels.map((label, level) =>
      element("div", {}, element("i", { style: `background: ${quantity.colours[level]}` }), label),
    );
    const notAssessed = entries.pop();
    byId("legend").replaceChildren(element("b", {}, quantity.title), ...entries.reverse(), notAssessed);
    this.view.show(quantity, isShown);
  }

  // `row` is -1 for none.
  pick(row) {
    this.table.select(row);
    if (!this.view) return;
    this.view.select(row);
    byId("picked").hidden = row < 0;
    if (row < 0) return;
    if (!this.view.keeps(row)) {
      byId("cut-axis").value = "";
      byId("cut-axis").oninput();
    }
    const [name, ...columns] = this.data.columns;
    const facts = columns
      .filter((column) => cellText(column, row))
      .map((column) => element("div", {}, element("span", {}, column.heading), element("span", {}, cellContent(column, row))));
    const zoom = element("button", { type: "button", onclick: () => this.view.goTo(row) }, "Zoom to it");
    const page = `weld-${this.data.rank[row]}`;
    const more = byId(page) ? element("a", { href: `#${page}` }, "Details") : "";
    byId("picked").replaceChildren(element("b", {}, cellText(name, row)), ...facts, zoom, more);
  }
}

unpack(byId("packed").textContent).then((data) => {
  window.report = new Report(data);
});
