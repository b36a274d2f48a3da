// The 3D view: its camera, what it shows, and what lies under the pointer.

const STEPS = 65535;
const REACH_PIXELS = 9;
const NO_CUT = [0, 0, 0, -1];

class View {
  constructor(gl, data, onPick) {
    this.canvas = gl.canvas;
    this.data = data;
    this.painter = new Painter(gl, data);
    this.cut = NO_CUT;
    this.hasPlating = true;
    this.weld = -1;
    this.extent = [0, 0, 0];
    data.points.forEach((value, i) => (this.extent[i % 3] = Math.max(this.extent[i % 3], value / STEPS)));
    this.reset();
    this.listen(onPick);
    new ResizeObserver(() => this.redraw()).observe(this.canvas);
  }

  size() {
    return [this.canvas.clientWidth || 1, this.canvas.clientHeight || 1];
  }

  magnification() {
    return this.scale / this.wholeScale;
  }

  reset() {
    const { points, axes } = this.data;
    const [low, high] = [[9, 9, 9], [-9, -9, -9]];
    for (let point = 0; point < points.length / 3; point++) {
      const place = pointAt(points, point);
      axes.forEach((axis, i) => {
        low[i] = Math.min(low[i], dot(axis, place) / STEPS);
        high[i] = Math.max(high[i], dot(axis, place) / STEPS);
      });
    }
    this.axes = axes;
    this.centre = [0, 1, 2].map((i) => axes.reduce((sum, axis, j) => sum + (axis[i] * (low[j] + high[j])) / 2, 0));
    this.scale = this.wholeScale = 0.92 * Math.min(...this.size().map((pixels, i) => pixels / (high[i] - low[i])));
    this.redraw();
  }

  // `isShown` has a 1 for each weld that passes the table's filters.
  show(quantity, isShown) {
    const { ends, line_weld: welds } = this.data;
    const levels = this.data[`levels_${quantity.name}`];
    const colours = quantity.colours.map((hex) => [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16)));
    const byLevel = colours.map(() => []);
    welds.forEach((weld, line) => isShown[weld] && byLevel[levels[line]].push(line));
    this.lines = [byLevel.pop(), ...byLevel].flat();
    this.colourOf = (line) => colours[levels[line]];
    this.painter.setLines("welds", ends, this.lines, this.colourOf);
    const failing = this.lines.filter((line) => this.data.line_fails[line]);
    this.painter.setLines("failing", ends, failing.length * 5 < welds.length ? failing : [], this.colourOf);
    if (quantity !== this.quantity) this.painter.setPlatingColours(quantity.plating);
    this.quantity = quantity;
    this.select(this.weld);
  }

  select(weld) {
    const lines = this.lines.filter((line) => this.data.line_weld[line] === weld);
    this.weld = weld;
    this.painter.setLines("picked", this.data.ends, lines, () => PICKED_COLOUR);
    this.painter.setLines("picked-core", this.data.ends, lines, this.colourOf);
    this.redraw();
  }

  // The part nearer to the eye goes.
  setCut(axis, share) {
    this.cut = [...NO_CUT];
    if (axis !== null) {
      const sense = this.axes[2][axis] < 0 ? -1 : 1;
      this.cut[axis] = sense;
      this.cut[3] = -sense * share * this.extent[axis] + 1e-4;
    }
    this.redraw();
  }

  governingPlace(weld) {
    const { column, origin, size } = this.data;
    return ["x_mm", "y_mm", "z_mm"].map((name, i) => (column[name].values[weld] - origin[i]) / size);
  }

  // Whether any of the weld is on the side of the cut that stays.
  keeps(weld) {
    return this.data.line_weld.some((owner, line) => owner === weld && !this.isCutAway(line));
  }

  isCutAway(line) {
    return [0, 1].every((end) => dot(pointAt(this.data.ends, 2 * line + end), this.cut) / STEPS + this.cut[3] > 0);
  }

  goTo(weld) {
    this.centre = this.governingPlace(weld);
    const reach = Math.min(1500 / this.data.size, 0.5);
    this.scale = Math.max(this.scale, this.size()[1] / reach);
    this.redraw();
  }

  zoom(factor, [x, y] = times([...this.size(), 0], 0.5)) {
    const [across, down] = this.size();
    const scale = Math.min(Math.max(this.scale * factor, this.wholeScale / 4), 2e5);
    const share = 1 - this.scale / scale;
    this.move((across / 2 - x) * share, (down / 2 - y) * share);
    this.scale = scale;
  }

  move(right, down) {
    this.centre = minus(this.centre, times(this.axes[0], right / this.scale));
    this.centre = minus(this.centre, times(this.axes[1], -down / this.scale));
    this.redraw();
  }

  turn(right, down) {
    for (const [about, angle] of [[this.axes[0], -down / 150], [this.data.up, -right / 150]]) {
      const [cosine, sine] = [Math.cos(angle), Math.sin(angle)];
      this.axes = this.axes.map((axis) => {
        const [side, along] = [cross(about, axis), dot(about, axis) * (1 - cosine)];
        return unit(axis.map((part, i) => part * cosine + side[i] * sine + about[i] * along));
      });
    }
    this.redraw();
  }

  // In pixels: to the right, downwards and towards the eye.
  project(place, [across, down] = this.size()) {
    const [x, y, z] = this.axes.map((axis) => dot(axis, minus(place, this.centre)) * this.scale);
    return [across / 2 + x, down / 2 - y, z];
  }

  weldAt(x, y) {
    const size = this.size();
    let [best, least] = [-1, Infinity];
    for (const line of this.lines) {
      if (this.isCutAway(line)) continue;
      const places = [0, 1].map((end) => times(pointAt(this.data.ends, 2 * line + end), 1 / STEPS));
      const [start, end] = places.map((place) => this.project(place, size));
      const along = minus(end, start);
      const reach = ((x - start[0]) * along[0] + (y - start[1]) * along[1]) / (along[0] ** 2 + along[1] ** 2 + 1e-9);
      const near = minus(start, times(along, -Math.min(Math.max(reach, 0), 1)));
      const distance = Math.hypot(near[0] - x, near[1] - y);
      // Of the lines right under the pointer, a failing one is meant, or else the one in front.
      const cost = Math.max(distance, 2) - near[2] / this.scale * 4 + distance * 0.01 - 3 * this.data.line_fails[line];
      if (distance <= REACH_PIXELS && cost < least) [best, least] = [this.data.line_weld[line], cost];
    }
    return best;
  }

  listen(onPick) {
    const canvas = this.canvas;
    let [last, travel] = [null, 0];
    canvas.addEventListener("pointerdown", (event) => {
      canvas.setPointerCapture(event.pointerId);
      [last, travel] = [event, 0];
    });
    canvas.addEventListener("pointermove", (event) => {
      if (!last) return;
      const step = [event.clientX - last.clientX, event.clientY - last.clientY];
      [last, travel] = [event, travel + Math.hypot(...step)];
      if (event.shiftKey || event.buttons > 1) this.move(...step);
      else this.turn(...step);
    });
    canvas.addEventListener("pointerup", (event) => {
      if (last && travel < 4) onPick(this.weldAt(event.offsetX, event.offsetY));
      last = null;
    });
    canvas.addEventListener("pointercancel", () => (last = null));
    canvas.addEventListener("contextmenu", (event) => event.preventDefault());
    // The plain wheel is left to scroll the page. A pinch on a touchpad counts as Ctrl-wheel.
    const wheel = (event) => {
      if (!event.ctrlKey && !event.metaKey) return;
      event.preventDefault();
      this.zoom(Math.exp(-Math.max(-40, Math.min(event.deltaY, 40)) / 150), [event.offsetX, event.offsetY]);
    };
    canvas.addEventListener("wheel", wheel, { passive: false });
  }

  redraw() {
    this.frame ||= requestAnimationFrame(() => {
      this.frame = 0;
      const overlay = byId("overlay");
      const [width, height] = this.size().map((pixels) => Math.round(pixels * devicePixelRatio));
      for (const canvas of [this.canvas, overlay]) {
        if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
      }
      this.painter.draw(this);
      this.annotate(overlay.getContext("2d"));
    });
  }

  annotate(pen) {
    const [across, down] = this.size();
    pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    pen.clearRect(0, 0, across, down);
    Object.assign(pen, { font: "12px sans-serif", textAlign: "center", textBaseline: "middle", lineWidth: 1 });
    pen.strokeStyle = pen.fillStyle = "#5d6775";
    pen.beginPath();
    [..."xyz"].forEach((name, i) => {
      const tip = (length) => [50 + length * this.axes[0][i], down - 50 - length * this.axes[1][i]];
      pen.moveTo(...tip(0));
      pen.lineTo(...tip(28));
      pen.fillText(name, ...tip(38));
    });
    pen.stroke();
    if (this.weld < 0) return;
    Object.assign(pen, { strokeStyle: "#1c2430", lineWidth: 1.5 });
    pen.beginPath();
    pen.arc(...this.project(this.governingPlace(this.weld)).slice(0, 2), 13, 0, 2 * Math.PI);
    pen.stroke();
  }
}
