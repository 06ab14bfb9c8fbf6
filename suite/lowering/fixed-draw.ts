import { GL } from "../../oracle/gl/enums.js";
import { has } from "../../oracle/gl/profile.js";
import { positionCount, SHAPES } from "../../oracle/gl/targets.js";
import { range } from "../../oracle/math.js";
import type { ProbeStep } from "../../oracle/steps.js";
import type { Call } from "../adapters/adapter.js";
import { type Capabilities, type FixedStyle, readoutFor } from "./capabilities.js";
import { multitextureName } from "./function-names.js";
import { FLOATS_PER_VERTEX, verticesOf } from "./geometry.js";
import { SLOTS } from "./slots.js";

/** A function that takes one attribute of a vertex. */
interface Form {
  readonly name: string;
  readonly size: number;
}

type Submission =
  | { readonly by: "immediate"; readonly vertex: Form; readonly coord: Form }
  | { readonly by: Exclude<FixedStyle["submit"], "immediate"> };

export const USUAL_STYLE: FixedStyle = { submit: "immediate", primitive: "TRIANGLES" };
const ARRAY_FUNCTIONS = ["glEnableClientState", "glDisableClientState", "glVertexPointer", "glTexCoordPointer"];
const DRAW_FUNCTIONS = {
  arrays: ["glDrawArrays"],
  elements: ["glDrawElements"],
  buffers: ["glDrawArrays", "glGenBuffers", "glBindBuffer", "glBufferData"],
};

function neededCoordinates({ target, sampler, lookup }: ProbeStep): number {
  return lookup.proj ? 4 : sampler === "shadow" ? 3 : positionCount(SHAPES[target]);
}

function isPlanar(probe: ProbeStep): boolean {
  return probe.target === "TEXTURE_2D" && neededCoordinates(probe) === 2 && probe.unit === 0;
}

function formsOf(stem: string, sizes: readonly number[]): Form[] {
  return ["f", "fv"].flatMap((type) => sizes.map((size) => ({ name: `${stem}${size}${type}`, size })));
}

function coordForms(capabilities: Capabilities, probe: ProbeStep, wide: boolean): Form[] {
  const forms =
    probe.unit === 0
      ? formsOf("glTexCoord", isPlanar(probe) && !wide ? [2, 3, 4] : [4, 3, 2])
      : [
          ...[4, 2].map((size) => ({ name: multitextureName(capabilities, `glMultiTexCoord${size}f`), size })),
          { name: "glMultiTexCoord4fv", size: 4 },
        ];
  return forms.filter(({ size }) => size >= neededCoordinates(probe));
}

/** How a probe's vertices reach the GL, or the first function that this would need. */
function submission(capabilities: Capabilities, probe: ProbeStep): Submission | string {
  const { profile, unusable, fixedStyle: { submit, wide = false } = USUAL_STYLE } = capabilities;
  const lacked = (names: readonly string[]): string | undefined => names.find((name) => unusable.has(name));
  const usable = (forms: Form[]): Form | undefined => forms.find(({ name }) => !unusable.has(name));
  let wanted: string | undefined;
  if (submit === "immediate" && has(profile, "compat")) {
    const coords = coordForms(capabilities, probe, wide);
    const [vertex, coord] = [usable(formsOf("glVertex", wide ? [4, 3, 2] : [2, 3, 4])), usable(coords)];
    wanted = lacked(["glBegin", "glEnd"]);
    if (!wanted && vertex && coord) return { by: "immediate", vertex, coord };
    wanted ??= vertex ? coords[0].name : "glVertex2f";
  }
  const by = submit === "immediate" ? "arrays" : submit;
  const client = probe.unit > 0 ? [multitextureName(capabilities, "glClientActiveTexture")] : [];
  const missing = lacked([...ARRAY_FUNCTIONS, ...DRAW_FUNCTIONS[by], ...client]);
  return missing ? (wanted ?? missing) : { by };
}

/** The function for want of which fixed function cannot draw a probe. */
export function missingForFixedDraw(capabilities: Capabilities, probe: ProbeStep): string | undefined {
  const way = submission(capabilities, probe);
  return typeof way === "string" ? way : undefined;
}

interface Vertex {
  readonly position: readonly number[];
  readonly coord: readonly number[];
}

function arrayCalls(
  capabilities: Capabilities,
  probe: ProbeStep,
  by: keyof typeof DRAW_FUNCTIONS,
  batches: readonly (readonly Vertex[])[],
): Call[] {
  const { primitive, wide } = capabilities.fixedStyle ?? USUAL_STYLE;
  const pointer = (name: string, key: keyof Vertex, size: number, slot: number): Call[] => {
    const values = Float32Array.from(batches.flat().flatMap((vertex) => vertex[key].slice(0, size)));
    if (by !== "buffers") return [[name, size, GL.FLOAT, 0, values]];
    return [
      ["glBindBuffer", GL.ARRAY_BUFFER, slot],
      ["glBufferData", GL.ARRAY_BUFFER, values, GL.DYNAMIC_DRAW],
      [name, size, GL.FLOAT, 0, null],
    ];
  };
  const draws = batches.map(({ length }, index): Call => {
    if (by !== "elements") return ["glDrawArrays", GL[primitive], index * length, length];
    const indices = Uint16Array.from(range(index * length, (index + 1) * length - 1));
    return ["glDrawElements", GL[primitive], length, GL.UNSIGNED_SHORT, indices];
  });
  const client = (unit: number): Call[] =>
    probe.unit > 0 ? [[multitextureName(capabilities, "glClientActiveTexture"), GL.TEXTURE0 + unit]] : [];
  // Shaders keep a buffer bound, which would turn a pointer into an offset.
  const bind = (slot: number): Call[] => (capabilities.shading ? [["glBindBuffer", GL.ARRAY_BUFFER, slot]] : []);
  return [
    ...client(probe.unit),
    ["glEnableClientState", GL.VERTEX_ARRAY],
    ["glEnableClientState", GL.TEXTURE_COORD_ARRAY],
    ...bind(0),
    ...pointer("glVertexPointer", "position", wide ? 3 : 2, SLOTS.positions),
    ...pointer("glTexCoordPointer", "coord", neededCoordinates(probe) <= 2 ? 2 : 4, SLOTS.coordinates),
    ...draws,
    ...bind(SLOTS.buffer),
    ["glDisableClientState", GL.TEXTURE_COORD_ARRAY],
    ["glDisableClientState", GL.VERTEX_ARRAY],
    ...client(0),
  ];
}

/** Calls that a new context needs before it draws in its style. */
export function fixedPrelude({ fixedStyle: { submit, setUp = [] } = USUAL_STYLE }: Capabilities): Call[] {
  const buffers = submit === "buffers" ? [SLOTS.positions, SLOTS.coordinates] : [];
  return [...buffers.map((slot): Call => ["glGenBuffers", slot]), ...setUp];
}

/** Sends the shapes of a probe, with its texture enabled. */
export function fixedDraw(capabilities: Capabilities, probe: ProbeStep): Call[] {
  const way = submission(capabilities, probe);
  if (typeof way === "string") throw new Error(`The probe was not routed: it needs ${way}.`);
  const { primitive, finishes } = capabilities.fixedStyle ?? USUAL_STYLE;
  const floats = verticesOf(probe, readoutFor(capabilities, probe.lookup), primitive === "QUADS");
  const vertices = range(0, floats.length / FLOATS_PER_VERTEX - 1).map((index): Vertex => {
    const at = index * FLOATS_PER_VERTEX;
    return { position: [floats[at], floats[at + 1], 0, 1], coord: [...floats.subarray(at + 4, at + 8)] };
  });
  // A strip or a fan is one triangle.
  const batches = primitive.startsWith("TRIANGLE_")
    ? probe.points.map((_, index) => vertices.slice(3 * index, 3 * index + 3))
    : [vertices];
  const finish: Call[] = finishes && !capabilities.unusable.has("glFinish") ? [["glFinish"]] : [];
  if (way.by !== "immediate") return [...arrayCalls(capabilities, probe, way.by, batches), ...finish];

  const send = ({ name, size }: Form, values: readonly number[], ...head: number[]): Call =>
    name.endsWith("v") ? [name, ...head, Float32Array.from(values)] : [name, ...head, ...values.slice(0, size)];
  const unit = probe.unit > 0 ? [GL.TEXTURE0 + probe.unit] : [];
  const calls: Call[] = [];
  for (const batch of batches) {
    calls.push(["glBegin", GL[primitive]]);
    for (const { position, coord } of batch) calls.push(send(way.coord, coord, ...unit), send(way.vertex, position));
    calls.push(["glEnd"]);
  }
  return [...calls, ...finish];
}
