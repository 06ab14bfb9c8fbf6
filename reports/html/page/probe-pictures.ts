/*!
 * Every report embeds pixelmatch, and so carries its notice.
 *
 * ISC License
 *
 * Copyright (c) 2025, Mapbox
 *
 * Permission to use, copy, modify, and/or distribute this software for any purpose with or without fee is hereby
 * granted, provided that the above copyright notice and this permission notice appear in all copies.
 *
 * THE SOFTWARE IS PROVIDED "AS IS" AND THE AUTHOR DISCLAIMS ALL WARRANTIES WITH REGARD TO THIS SOFTWARE INCLUDING
 * ALL IMPLIED WARRANTIES OF MERCHANTABILITY AND FITNESS. IN NO EVENT SHALL THE AUTHOR BE LIABLE FOR ANY SPECIAL,
 * DIRECT, INDIRECT, OR CONSEQUENTIAL DAMAGES OR ANY DAMAGES WHATSOEVER RESULTING FROM LOSS OF USE, DATA OR PROFITS,
 * WHETHER IN AN ACTION OF CONTRACT, NEGLIGENCE OR OTHER TORTIOUS ACTION, ARISING OUT OF OR IN CONNECTION WITH THE
 * USE OR PERFORMANCE OF THIS SOFTWARE.
 */
import pixelmatch from "pixelmatch";
import type { PointDetail, ProbeDetail } from "../../../suite/results/results.js";
import { type Child, h, svg } from "./dom.js";

/** The channels that a picture shows as red, green and blue. Alpha is data, so it is never blended. */
export type Channels = readonly [number, number, number];
export const COLOUR: Channels = [0, 1, 2];
export const ALPHA: Channels = [3, 3, 3];

const NOT_FINITE = [255, 0, 255, 255];
/** Above the rounding of an 8-bit mid-tone, which would otherwise mark every point. */
const VISIBLE_DIFFERENCE = 0.01;

export function heightOf({ points, width }: ProbeDetail): number {
  return Math.ceil(points.length / width);
}

function image(probe: ProbeDetail, side: "expected" | "actual", channels: Channels): ImageData {
  const [black, white] = probe.range;
  const result = new ImageData(probe.width, heightOf(probe));
  probe.points.forEach((point, index) => {
    const values = channels.map((channel) => point[side][channel]);
    const bytes = values.map((value) => (255 * (value - black)) / (white - black || 1));
    result.data.set(values.every(Number.isFinite) ? [...bytes, 255] : NOT_FINITE, 4 * index);
  });
  return result;
}

function canvasOf(pixels: ImageData, label: string): HTMLCanvasElement {
  const canvas = h("canvas", { width: pixels.width, height: pixels.height, role: "img", "aria-label": label });
  canvas.getContext("2d")?.putImageData(pixels, 0, 0);
  return canvas;
}

export interface Pictures {
  readonly golden: HTMLCanvasElement;
  readonly actual: HTMLCanvasElement;
  readonly difference: HTMLCanvasElement;
}

export function pictures(probe: ProbeDetail, channels: Channels): Pictures {
  const name = channels === ALPHA ? "alpha" : "colour";
  const [golden, actual] = [image(probe, "expected", channels), image(probe, "actual", channels)];
  const difference = new ImageData(golden.width, golden.height);
  const ignoreMask = new Uint8Array(golden.width * golden.height);
  ignoreMask.set(probe.points.map(({ verdict }) => Number(verdict === "undefined")));
  // Neighbouring points are separate lookups, so nothing here is anti-aliasing.
  pixelmatch(golden.data, actual.data, difference.data, golden.width, golden.height, {
    threshold: VISIBLE_DIFFERENCE,
    includeAA: true,
    diffColor: [74, 127, 212],
    diffMask: true,
    ignoreMask,
  });
  return {
    golden: canvasOf(golden, `Golden ${name}`),
    actual: canvasOf(actual, `Actual ${name}`),
    difference: canvasOf(difference, `Difference in ${name}`),
  };
}

const MASK_SHAPES: Readonly<Record<Exclude<PointDetail["verdict"], "pass">, string>> = {
  fail: "m.28 .28l.44 .44m0 -.44l-.44 .44",
  warn: "m.5 .28l.24 .42h-.48z",
  undefined: "m.3 .5h.4",
};

/** The verdict of each point, as a shape on a colour. */
export function mask(probe: ProbeDetail): SVGElement {
  const corner = (index: number): string => `M${index % probe.width} ${Math.floor(index / probe.width)}`;
  const layers = Object.entries(MASK_SHAPES).map(([verdict, shape]) => {
    const corners = probe.points.flatMap((point, index) => (point.verdict === verdict ? corner(index) : []));
    const path = (name: string, outline: string): SVGElement =>
      svg("path", { class: name, d: corners.map((start) => start + outline).join("") });
    return svg("g", { class: verdict }, path("cell", "h1v1h-1z"), path("shape", shape));
  });
  const viewBox = `0 0 ${probe.width} ${heightOf(probe)}`;
  return svg("svg", { class: "mask", viewBox, role: "img", "aria-label": "Out-of-bounds mask" }, layers);
}

export function thumbnails(probe: ProbeDetail): Child {
  if (probe.points.length === 0) return undefined;
  const { golden, actual } = pictures(probe, COLOUR);
  return h(
    "div",
    { class: "thumbnails" },
    h("figure", {}, golden, h("figcaption", {}, "Golden")),
    h("figure", {}, actual, h("figcaption", {}, "Actual")),
  );
}
