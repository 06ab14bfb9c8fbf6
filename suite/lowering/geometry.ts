import type { Readout } from "../../oracle/bounds/precision.js";
import type { Point, ProbeStep } from "../../oracle/steps.js";
import { WINDOW_SIZE } from "../adapters/adapter.js";
import type { Surface } from "./capabilities.js";
import { refIndex } from "./glsl.js";

/** Each point is one triangle, of which one pixel is read: the first of a 2×2 quad. */
interface Grid {
  readonly origin: number;
  readonly cell: number;
  readonly columns: number;
  /** In pixels from the lower left corner of that pixel. */
  readonly corners: readonly (readonly [number, number])[];
}

// biome-ignore format: a table
const TIGHT: Grid = { origin: 0, cell: 2, columns: 32, corners: [[0, 0], [2, 0], [0, 2]] };
/** The pixel lies well inside its triangle, so that no rasteriser's edge rule matters. */
// biome-ignore format: a table
const ROOMY: Grid = { origin: 2, cell: 4, columns: 15, corners: [[-1, -1], [4, -1], [-1, 4]] };

/** For a GL that draws only quads. Neither diagonal meets the pixel's centre. */
// biome-ignore format: a table
const QUAD_CORNERS: Grid["corners"] = [[-1, -1], [3, -1], [3, 2], [-1, 2]];

export const FLOATS_PER_VERTEX = 16;

function gridFor({ encoding }: Readout): Grid {
  return encoding === "unorm" ? ROOMY : TIGHT;
}

/** Points in a row of a probe. */
export function columnsOf(readout: Readout): number {
  return gridFor(readout).columns;
}

function pixelOf({ origin, cell, columns }: Grid, index: number): [x: number, y: number] {
  return [origin + cell * (index % columns), origin + cell * Math.floor(index / columns)];
}

/** A lookup's P: the coordinates, the reference where the function has it there, and q. */
function packedCoord(probe: ProbeStep, point: Point, ref: number | undefined): number[] {
  const packed = [0, 0, 0, 1].map((filler, index) => point.coord[index] ?? filler);
  if (ref !== undefined) packed[ref] = point.ref ?? 0;
  if (probe.lookup.proj) packed[3] = point.q ?? 1;
  return packed;
}

/** The corners of each point's triangle or quad, in the layout of `ATTRIBUTES`. */
export function verticesOf(probe: ProbeStep, readout: Surface, quads = false): Float32Array {
  const grid = gridFor(readout);
  const corners = quads ? QUAD_CORNERS : grid.corners;
  const { fn, stage } = probe.lookup;
  const varies = readout.interpolated && stage !== "vertex" && (fn === "implicit" || fn === "bias");
  const ref = refIndex(probe);
  const vertices = new Float32Array(probe.points.length * corners.length * FLOATS_PER_VERTEX);
  let at = 0;
  for (const [index, point] of probe.points.entries()) {
    const [x, y] = pixelOf(grid, index);
    const coord = packedCoord(probe, point, ref);
    const sampleX = 0.5 + (readout.shifts?.[0][index % grid.columns] ?? 0);
    const sampleY = 0.5 + (readout.shifts?.[1][Math.floor(index / grid.columns)] ?? 0);
    for (const [right, up] of corners) {
      vertices[at] = (2 * (x + right)) / WINDOW_SIZE - 1;
      vertices[at + 1] = (2 * (y + up)) / WINDOW_SIZE - 1;
      vertices[at + 2] = point.lod ?? 0;
      vertices[at + 3] = point.ref ?? 0;
      for (let part = 0; part < 4; part++) {
        const dx = point.dx?.[part] ?? 0;
        const dy = point.dy?.[part] ?? 0;
        vertices[at + 4 + part] = coord[part] + (varies ? dx * (right - sampleX) + dy * (up - sampleY) : 0);
        vertices[at + 8 + part] = dx;
        vertices[at + 12 + part] = dy;
      }
      at += FLOATS_PER_VERTEX;
    }
  }
  return vertices;
}

/** The rectangle from the window's origin that holds every point's pixel. */
export function readRectangle(
  probe: ProbeStep,
  readout: Surface,
): { width: number; height: number; bytesPerPixel: number } {
  // Some GLs count rows from the window's top and some turn the rectangle over. For the whole window that is the same.
  const height = readout.topRowFirst ? WINDOW_SIZE : pixelOf(gridFor(readout), probe.points.length - 1)[1] + 1;
  return { width: WINDOW_SIZE, height, bytesPerPixel: readout.encoding === "unorm" ? 4 : 16 };
}

/** Where a point's pixel starts in that rectangle, in channels. */
export function channelOffset(readout: Surface, index: number): number {
  const [x, y] = pixelOf(gridFor(readout), index);
  return 4 * ((readout.topRowFirst ? WINDOW_SIZE - 1 - y : y) * WINDOW_SIZE + x);
}

/** How the channels that are read back are typed. */
export function channelType({ sampler, lookup }: ProbeStep, { encoding }: Readout): "unorm" | "float" | "int" | "uint" {
  if (encoding !== "bits") return encoding;
  return lookup.fn === "size" ? "int" : sampler === "shadow" ? "float" : sampler;
}

export function colorsFrom(bytes: Uint8Array, probe: ProbeStep, readout: Surface): Float64Array {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const read = {
    unorm: (at: number): number => bytes[at] / 255,
    float: (at: number): number => view.getFloat32(4 * at, true),
    int: (at: number): number => view.getInt32(4 * at, true),
    uint: (at: number): number => view.getUint32(4 * at, true),
  }[channelType(probe, readout)];
  const colors = new Float64Array(4 * probe.points.length);
  const { channels = [0, 1, 2, 3] } = readout;
  for (let at = 0; at < colors.length; at++) colors[at] = read(channelOffset(readout, at >> 2) + channels[at % 4]);
  return colors;
}
