import { WINDOW_SIZE } from "../../suite/adapters/adapter.js";
import { ATTRIBUTES } from "../../suite/lowering/glsl.js";
import type { Helper } from "./helpers.js";

export const PAGE_HELPERS: readonly Helper[] = [
  {
    name: "expect_error",
    source: `// GL may hold several errors. Each must be one of those given. A check for none is silent if it holds.
function expect_error(what, ...allowed) {
  const names = ["NO_ERROR", "INVALID_ENUM", "INVALID_VALUE", "INVALID_OPERATION"];
  const name = (code) => names.find((each) => gl[each] === code) ?? code;
  const raised = [];
  for (let error; raised.length < 8 && (error = gl.getError()); ) raised.push(error);
  if (raised.length === 0) raised.push(gl.NO_ERROR);
  const ok = raised.every((error) => allowed.includes(error));
  if (ok && !allowed.some(Boolean)) return;
  verdict(ok, what, { expected: allowed.map(name).join(" or "), actual: raised.map(name).join(" and ") });
}`,
  },
  {
    name: "clear_errors",
    source: `function clear_errors() {
  for (let reads = 0; reads < 8 && gl.getError(); reads++);
}`,
  },
  { name: "got", source: "let got = []; // What was last read." },
  {
    name: "query",
    source: `function query(answer) {
  got = answer === null ? [] : [Number(answer)];
}`,
  },
  { name: "between", source: "const between = (low, value, high) => low <= value && value <= high;" },
  { name: "at_most", source: "const at_most = (count) => got.length <= count;" },
  {
    name: "spell",
    source: `function spell(kind, values) {
  const hex = (value) => "0x" + value.toString(16).toUpperCase().padStart(4, "0");
  return values.map(kind === "enums" ? hex : (value) => Number(value.toPrecision(10))).join(" ") || "nothing";
}`,
  },
  {
    name: "expect_answer",
    source: `function expect_answer(what, kind, expected, ok) {
  verdict(ok, what, { expected, actual: spell(kind, got) });
}`,
  },
  { name: "kept", source: "const kept = [];" },
  {
    name: "expect_kept",
    source: `function expect_kept(what, kind, before) {
  verdict(String(before) === String(got), what, { expected: spell(kind, before), actual: spell(kind, got) });
}`,
  },
  {
    name: "read_pixels",
    source: `let pixels;
function read_pixels(width, height, format, type, Transfer) {
  pixels = new Transfer(4 * width * height);
  gl.readPixels(0, 0, width, height, format, type, pixels);
}`,
  },
  {
    name: "pixel",
    source: `// Takes the bits of one of the pixels that were read as values of another kind.
function pixel(x, y, channels, Value, divisor) {
  got = channels.map((channel) => new Value(pixels.buffer)[4 * (y * ${WINDOW_SIZE} + x) + channel] / divisor);
}`,
  },
  {
    name: "inside",
    source: `function inside(low, high) {
  return got.every((value, i) => high[i] - low[i] === Infinity || between(low[i], value, high[i]));
}`,
  },
  {
    name: "expect_color",
    source: `// Every legal result lies between low and high, with room for coarse precision.
function expect_color(what, ideal, low, high) {
  const [expected, lowest, highest, actual] = [ideal, low, high, got].map((values) => spell("numbers", values));
  verdict(inside(low, high), what, { expected, lowest, highest, actual });
}`,
  },
  {
    name: "refuse_color",
    source: `// Each channel of these colours may occur, but no legal choice of texels and weights gives them together.
function refuse_color(low, high) {
  if (inside(low, high)) verdict(false, "no legal choice of texels and weights gives these channels together");
}`,
  },
  {
    name: "build_program",
    source: `function build_program(vertex, fragment) {
  const program = gl.createProgram();
  let log = "";
  for (const [type, source] of [[gl.VERTEX_SHADER, vertex], [gl.FRAGMENT_SHADER, fragment]]) {
    const shader = gl.createShader(type);
    gl.shaderSource(shader, source);
    gl.compileShader(shader);
    log += gl.getShaderInfoLog(shader);
    gl.attachShader(program, shader);
  }
  [${ATTRIBUTES.map((name) => `"a_${name}"`).join(", ")}].forEach((name, index) => gl.bindAttribLocation(program, index, name));
  gl.linkProgram(program);
  if (!gl.getProgramParameter(program, gl.LINK_STATUS)) throw new Error(log + gl.getProgramInfoLog(program));
  return program;
}`,
  },
];
