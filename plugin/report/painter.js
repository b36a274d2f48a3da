// Draws the plating and the weld lines with WebGL 2.

const MANY_LINES = 20000;
const PICKED_COLOUR = [194, 24, 155];

class Painter {
  constructor(gl, data) {
    this.gl = gl;
    this.data = data;
    this.programs = { plating: this.link(PLATING_SHADERS), lines: this.link(LINE_SHADERS) };
    this.shapes = {};
    this.buildPlating();
    const edges = Uint32Array.from({ length: data.outline.length / 6 }, (_, line) => line);
    this.setLines("outline", data.outline, edges, () => [128, 132, 138]);
  }

  link(sources) {
    const gl = this.gl;
    const program = gl.createProgram();
    [gl.VERTEX_SHADER, gl.FRAGMENT_SHADER].forEach((type, stage) => {
      const shader = gl.createShader(type);
      gl.shaderSource(shader, SHADER_HEAD + sources[stage]);
      gl.compileShader(shader);
      gl.attachShader(program, shader);
    });
    gl.linkProgram(program);
    if (!gl.getProgramParameter(program, gl.LINK_STATUS)) throw new Error(gl.getProgramInfoLog(program));
    return program;
  }

  shape(name, program) {
    const gl = this.gl;
    this.shapes[name] ??= { program, vertices: gl.createVertexArray(), buffers: {}, count: 0 };
    gl.bindVertexArray(this.shapes[name].vertices);
    return this.shapes[name];
  }

  // Rows are padded to four numbers, which drivers take without converting them.
  setAttribute(shape, name, values, type) {
    const gl = this.gl;
    const location = gl.getAttribLocation(shape.program, name);
    gl.bindBuffer(gl.ARRAY_BUFFER, (shape.buffers[name] ??= gl.createBuffer()));
    gl.bufferData(gl.ARRAY_BUFFER, values, gl.STATIC_DRAW);
    gl.enableVertexAttribArray(location);
    gl.vertexAttribPointer(location, 4, type, true, 0, 0);
  }

  buildPlating() {
    const { points, triangles } = this.data;
    const places = new Uint16Array(triangles.length * 4);
    const normals = new Int8Array(triangles.length * 4);
    for (let first = 0; first < triangles.length; first += 3) {
      const [a, b, c] = [0, 1, 2].map((corner) => pointAt(points, triangles[first + corner]));
      const normal = unit(cross(minus(b, a), minus(c, a))).map((part) => part * 127);
      [a, b, c].forEach((point, corner) => {
        places.set(point, (first + corner) * 4);
        normals.set(normal, (first + corner) * 4);
      });
    }
    const shape = this.shape("plating", this.programs.plating);
    shape.count = triangles.length;
    this.setAttribute(shape, "place", places, this.gl.UNSIGNED_SHORT);
    this.setAttribute(shape, "normal", normals, this.gl.BYTE);
  }

  setPlatingColours(byZone) {
    const zones = this.data.triangle_zone;
    const packed = byZone.map(([red, green, blue]) => red + (green << 8) + (blue << 16));
    const colours = new Uint32Array(zones.length * 3);
    for (let corner = 0; corner < colours.length; corner++) colours[corner] = packed[zones[(corner / 3) | 0]];
    this.setAttribute(this.shape("plating"), "colour", colours, this.gl.UNSIGNED_BYTE);
  }

  setLines(name, ends, lines, colourOf) {
    const gl = this.gl;
    const places = new Uint16Array(lines.length * 16);
    const others = new Uint16Array(lines.length * 16);
    const colours = new Uint8Array(lines.length * 16);
    const corners = new Uint32Array(lines.length * 6);
    lines.forEach((line, number) => {
      const colour = colourOf(line);
      for (let corner = 0; corner < 4; corner++) {
        const end = corner >> 1;
        for (let axis = 0; axis < 3; axis++) {
          const at = number * 16 + corner * 4 + axis;
          places[at] = ends[line * 6 + end * 3 + axis];
          others[at] = ends[line * 6 + (1 - end) * 3 + axis];
          colours[at] = colour[axis];
        }
      }
      [0, 1, 2, 0, 2, 3].forEach((corner, i) => (corners[number * 6 + i] = number * 4 + corner));
    });
    const shape = this.shape(name, this.programs.lines);
    shape.count = corners.length;
    this.setAttribute(shape, "place", places, gl.UNSIGNED_SHORT);
    this.setAttribute(shape, "other", others, gl.UNSIGNED_SHORT);
    this.setAttribute(shape, "colour", colours, gl.UNSIGNED_BYTE);
    gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, (shape.buffers.corners ??= gl.createBuffer()));
    gl.bufferData(gl.ELEMENT_ARRAY_BUFFER, corners, gl.STATIC_DRAW);
  }

  draw(view) {
    const gl = this.gl;
    gl.viewport(0, 0, gl.canvas.width, gl.canvas.height);
    gl.depthMask(true);
    gl.clearColor(1, 1, 1, 1);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
    gl.enable(gl.DEPTH_TEST);
    gl.enable(gl.BLEND);
    gl.blendFunc(gl.SRC_ALPHA, gl.ONE_MINUS_SRC_ALPHA);
    gl.depthFunc(gl.LEQUAL);
    if (view.hasPlating) this.pass(view, "plating", {});
    // Lines leave the depth as it is, so that the worst, which are drawn last, stay on top.
    gl.depthMask(false);
    this.pass(view, "outline", { width: 0.9, lift: 1.5 });
    const isCrowded = this.shapes.welds.count > MANY_LINES * 6;
    const width = isCrowded ? Math.min(1.2 * Math.sqrt(view.magnification()), 4) : 4;
    gl.depthFunc(gl.ALWAYS);
    if (!isCrowded) this.pass(view, "welds", { width: 1.3, opacity: 0.5 });
    this.pass(view, "picked", { width: width + 6, opacity: 0.9 });
    gl.depthFunc(gl.LEQUAL);
    this.pass(view, "welds", { width, lift: 4 });
    gl.depthFunc(gl.ALWAYS);
    if (isCrowded) this.pass(view, "failing", { width: width + 1.5 });
    this.pass(view, "picked-core", { width });
  }

  pass(view, name, { width = 0, lift = 0, opacity = 1 }) {
    const gl = this.gl;
    const shape = this.shapes[name];
    if (!shape?.count) return;
    const [across, down] = view.size();
    const uniform = (key) => gl.getUniformLocation(shape.program, key);
    gl.useProgram(shape.program);
    gl.bindVertexArray(shape.vertices);
    gl.uniformMatrix3fv(uniform("turn"), true, view.axes.flat());
    gl.uniform3fv(uniform("centre"), view.centre);
    gl.uniform2f(uniform("zoom"), (2 * view.scale) / across, (2 * view.scale) / down);
    gl.uniform2f(uniform("pixel"), 2 / across, 2 / down);
    gl.uniform4fv(uniform("cut"), view.cut);
    gl.uniform1f(uniform("lift"), lift && lift / view.scale + 3e-5);
    gl.uniform1f(uniform("width"), width);
    gl.uniform1f(uniform("opacity"), opacity);
    if (name === "plating") gl.drawArrays(gl.TRIANGLES, 0, shape.count);
    else gl.drawElements(gl.TRIANGLES, shape.count, gl.UNSIGNED_INT, 0);
  }
}

const pointAt = (array, index) => [array[index * 3], array[index * 3 + 1], array[index * 3 + 2]];
const minus = (a, b) => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
const times = (a, factor) => [a[0] * factor, a[1] * factor, a[2] * factor];
const unit = (a) => times(a, 1 / (Math.sqrt(dot(a, a)) || 1));
