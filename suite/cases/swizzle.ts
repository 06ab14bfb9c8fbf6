import type { FormatName } from "../../oracle/gl/formats.js";
import { type Parameters, SWIZZLE_NAMES, SWIZZLES, type Swizzle } from "../../oracle/gl/parameters.js";
import { has } from "../../oracle/gl/profile.js";
import { range } from "../../oracle/math.js";
import type { Step } from "../../oracle/steps.js";
import { setForms } from "../lowering/entry-points.js";
import { cycle, type Family, family, product } from "./family.js";
import { drawableFormats } from "./format.js";
import { draw, holderOf, NEAREST, probeOf, type Scene, setUp, throughs } from "./scene.js";

/** Over six turns each channel shows each source once. Turn 0 is the identity. */
export function swizzleTurn(turn: number): Swizzle[] {
  return SWIZZLE_NAMES.map((_, channel) => cycle(SWIZZLES, channel + turn));
}

export function swizzles(sources: readonly Swizzle[]): Partial<Parameters> {
  return Object.fromEntries(SWIZZLE_NAMES.map((name, channel) => [name, sources[channel]]));
}

const PLAIN: Scene = { parameters: NEAREST, about: [], edges: [], count: 8 };

const single = family("swizzle", {
  params: ({ wide }) => product({ name: has(wide, "swizzle") ? SWIZZLE_NAMES : [], source: SWIZZLES }),
  rules: ["swizzle.channels"],
  steps: ({ name, source }, scope) => draw(scope, { ...PLAIN, parameters: { ...NEAREST, [name]: source } }),
});

/** Formats in which a swizzle meets missing channels, or a ONE of another type. */
const TELLING: readonly FormatName[] = [
  "RGBA8",
  "RG8",
  "RGB8",
  "LUMINANCE",
  "ALPHA",
  "RG16I",
  "DEPTH_COMPONENT16",
  "DEPTH_COMPONENT32F",
  "STENCIL_INDEX8",
];

const formats = family("swizzle.format", {
  params: ({ core }) => product({ format: has(core, "swizzle") ? drawableFormats(core) : [], turn: range(1, 5) }),
  rules: ["swizzle.channels", "format.expansion"],
  level: ({ format, turn }) => {
    if (format === "RGBA8") return "quick";
    return TELLING.includes(format) && (turn === 2 || turn === 5 || /DEPTH|STENCIL/.test(format)) ? "default" : "full";
  },
  steps: ({ format, turn }, scope) =>
    draw(scope, { ...PLAIN, format, parameters: { ...NEAREST, ...swizzles(swizzleTurn(turn)) } }),
});

/** A gather shows one channel's swizzle, so each of the four has a lookup of its own. */
const gathered = family("swizzle.gather", {
  params: ({ core }) => product({ turn: has(core, "gather") ? range(0, 5) : [] }),
  rules: ["swizzle.channels", "lookup.gather"],
  steps: ({ turn }, scope) => {
    const scene = { ...PLAIN, parameters: { ...NEAREST, ...swizzles(swizzleTurn(turn)) } };
    return [
      ...setUp(scope, scene),
      ...range(0, 3).map((component) => probeOf({ ...scene, lookup: { fn: "gather", component } })),
    ];
  },
});

const allAtOnce = family("swizzle.rgba", {
  params: ({ core, wide }) =>
    (has(wide, "swizzleAll") ? throughs(core, "direct").filter((through) => through !== "sampler") : []).flatMap(
      (through) =>
        product({
          through: [through],
          form: setForms(core, holderOf({ ...PLAIN, through })).filter((form) => form.endsWith("v")),
        }),
    ),
  rules: ["swizzle.all", "set.forms"],
  steps: ({ through, form }, scope) => {
    const scene = { ...PLAIN, through };
    const setTurn = (turn: number): Step => ({
      op: "set",
      on: holderOf(scene),
      form,
      pname: "TEXTURE_SWIZZLE_RGBA",
      values: swizzleTurn(turn),
      role: "setup",
    });
    return [...setUp(scope, scene), ...range(1, 6).flatMap((turn) => [setTurn(turn), probeOf(scene)])];
  },
});

export const swizzle: Family[] = [single, formats, gathered, allAtOnce];
