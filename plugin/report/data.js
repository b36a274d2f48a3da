// Unpacks what model_data.py packed.

const ARRAY_TYPES = { uint8: Uint8Array, uint16: Uint16Array, uint32: Uint32Array, float64: Float64Array };

async function unpack(text) {
  const letters = atob(text);
  const bytes = new Uint8Array(letters.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = letters.charCodeAt(i);
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  const buffer = await new Response(stream).arrayBuffer();
  let at = 4 + new DataView(buffer).getUint32(0, true);
  const data = JSON.parse(new TextDecoder().decode(buffer.slice(4, at)));
  for (const [name, type, length] of data.arrays) {
    data[name] = new ARRAY_TYPES[type](buffer.slice(at, at + length));
    at += length;
  }
  data.column = {};
  for (const column of data.columns) {
    column.values = data[`column_${column.name}`];
    data.column[column.name] = column;
  }
  return data;
}

// As number_text in maps/quantities.py.
function cellText(column, row) {
  const value = column.values[row];
  if (column.texts) return column.texts[value];
  if (Number.isNaN(value)) return "–";
  if (!Number.isFinite(value)) return "∞";
  const digits = Number(column.form[1]);
  if (column.form.endsWith("f")) return value.toFixed(digits);
  const rounded = Number(value.toPrecision(digits));
  if (rounded !== 0 && (Math.abs(rounded) < 1e-4 || Math.abs(rounded) >= 1e6)) {
    return rounded.toExponential().replace("e+", "e");
  }
  return rounded.toLocaleString("en-US", { maximumFractionDigits: 10 });
}

const byId = (id) => document.getElementById(id);

// Names from the user's files only ever become text nodes.
function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

function cellContent(column, row) {
  const text = cellText(column, row);
  if (column.name !== "verdict") return text;
  return element("span", { className: `badge is-${text.replace(" ", "-")}` }, text);
}
