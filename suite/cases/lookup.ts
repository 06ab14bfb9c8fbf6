import { has } from "../../oracle/gl/profile.js";
import { SHAPES } from "../../oracle/gl/targets.js";
import { applies, type RuleId } from "../../oracle/rules/catalogue.js";
import type { Lookup } from "../../oracle/steps.js";
import { type Family, type FamilyDeclaration, family, onceIf, product } from "./family.js";
import {
  baseSize,
  COMPARING,
  canDraw,
  draw,
  drawableTargets,
  FIXED,
  NEAREST_LEVEL,
  probeOf,
  type Scene,
  setUp,
  usualDepthFormat,
  wrapsOf,
} from "./scene.js";

export interface LookupKind {
  readonly id: string;
  readonly lookup: Lookup;
  readonly rule: RuleId;
}

const OFFSET = [-3, 2, 1];

/** Ids and order are part of the combinations' ids and content: add at the end. */
export const LOOKUP_KINDS: readonly LookupKind[] = [
  { id: "implicit", lookup: { fn: "implicit" }, rule: "lod.scale" },
  { id: "lod", lookup: { fn: "lod" }, rule: "lod.explicit" },
  { id: "bias", lookup: { fn: "bias" }, rule: "lod.shader-bias" },
  { id: "grad", lookup: { fn: "grad" }, rule: "lod.explicit" },
  { id: "proj", lookup: { fn: "implicit", proj: true }, rule: "lookup.projective" },
  { id: "offset", lookup: { fn: "lod", offset: OFFSET }, rule: "lookup.offset" },
  { id: "vertex", lookup: { fn: "lod", stage: "vertex" }, rule: "lookup.vertex" },
  { id: "fixed", lookup: FIXED, rule: "lod.scale" },
  { id: "gather", lookup: { fn: "gather", component: 1 }, rule: "lookup.gather" },
  { id: "fetch", lookup: { fn: "fetch" }, rule: "lookup.fetch" },
];

const RARER_KINDS: readonly LookupKind[] = [
  { id: "proj_bias", lookup: { fn: "bias", proj: true }, rule: "lookup.projective" },
  { id: "proj_lod", lookup: { fn: "lod", proj: true }, rule: "lookup.projective" },
  { id: "proj_grad", lookup: { fn: "grad", proj: true }, rule: "lookup.projective" },
  { id: "proj_fixed", lookup: { ...FIXED, proj: true }, rule: "lookup.projective" },
  { id: "offset_implicit", lookup: { fn: "implicit", offset: [7, -8, -1] }, rule: "lookup.offset" },
  { id: "offset_grad", lookup: { fn: "grad", offset: OFFSET }, rule: "lookup.offset" },
  { id: "offset_proj", lookup: { fn: "implicit", proj: true, offset: OFFSET }, rule: "lookup.offset" },
  { id: "offset_gather", lookup: { fn: "gather", offset: OFFSET }, rule: "lookup.gather" },
  { id: "offset_fetch", lookup: { fn: "fetch", offset: OFFSET }, rule: "lookup.fetch" },
  { id: "gather_blue", lookup: { fn: "gather", component: 2 }, rule: "lookup.gather" },
  { id: "gather_alpha", lookup: { fn: "gather", component: 3 }, rule: "lookup.gather" },
  { id: "vertex_implicit", lookup: { fn: "implicit", stage: "vertex" }, rule: "lookup.vertex" },
  { id: "vertex_grad", lookup: { fn: "grad", stage: "vertex" }, rule: "lookup.vertex" },
  { id: "vertex_fetch", lookup: { fn: "fetch", stage: "vertex" }, rule: "lookup.vertex" },
  { id: "vertex_size", lookup: { fn: "size", stage: "vertex" }, rule: "lookup.vertex" },
  { id: "size", lookup: { fn: "size" }, rule: "lookup.fetch" },
];

type Row = { kind: LookupKind; target: NonNullable<Scene["target"]>; sampler: undefined | "shadow" };

function sceneOf({ kind, target, sampler }: Row, depth: Scene["format"], hasBaseLevel: boolean): Scene {
  const isRectangle = target === "TEXTURE_RECTANGLE";
  const levels = isRectangle
    ? { TEXTURE_MIN_FILTER: "NEAREST" as const }
    : hasBaseLevel
      ? { TEXTURE_BASE_LEVEL: 1 }
      : {};
  // Wrap modes on a cube have cases of their own.
  const wraps = SHAPES[target].cube ? wrapsOf(target, () => "CLAMP_TO_EDGE") : {};
  return {
    target,
    lookup: kind.lookup,
    format: sampler && depth,
    parameters: { ...NEAREST_LEVEL, ...levels, ...wraps, ...(sampler && COMPARING) },
  };
}

const EACH_LOOKUP: Omit<FamilyDeclaration<Row>, "steps"> = {
  params: ({ core, wide }): Row[] =>
    product({
      kind: [...LOOKUP_KINDS, ...RARER_KINDS],
      target: drawableTargets(core),
      sampler: has(core, "compare") ? [undefined, "shadow"] : [undefined],
    }).filter(
      (row) =>
        canDraw(wide, sceneOf(row as Row, usualDepthFormat(wide), false)) &&
        (row.kind.lookup.stage !== "fixed" || has(core, "shaders")) &&
        !(row.sampler && (row.kind.lookup.fn === "size" || (row.kind.lookup.component ?? 0) > 1)),
    ) as Row[],
  rules: ({ kind }) => [kind.rule],
  level: ({ kind, target, sampler }) => {
    // On a cube map array the reference no longer fits among the coordinates.
    if (target !== "TEXTURE_2D")
      return target === "TEXTURE_CUBE_MAP_ARRAY" && sampler && kind.id === "gather" ? "default" : "full";
    if (LOOKUP_KINDS.includes(kind)) return sampler ? "default" : "quick";
    return !sampler || kind.lookup.proj ? "default" : "full";
  },
};

/** Each lookup function alone. Only an offset has to do with the edges, and only some count from the base level. */
const kinds = family<Row>("lookup", {
  ...EACH_LOOKUP,
  steps: (row, scope) => {
    const { fn, offset } = row.kind.lookup;
    const hasBaseLevel = has(scope.core, "lodClamp") && ["fetch", "size", "gather"].includes(fn);
    const scene = sceneOf(row, usualDepthFormat(scope.wide), hasBaseLevel);
    return draw(scope, offset ? { ...scene, about: ["wrap"] } : { ...scene, about: [], edges: [] });
  },
});

/** A lookup function may have its own code for every stage. */
const throughStages = family<Row>("combo.lookup", {
  ...EACH_LOOKUP,
  steps: (row, scope) => draw(scope, sceneOf(row, usualDepthFormat(scope.wide), has(scope.core, "lodClamp"))),
});

/** Just off each side, and far off. No wrap mode may bring the index back. */
const fetchOutside = family("lookup.fetch_outside", {
  params: ({ core }) => onceIf(applies("lookup.fetch-outside", core)),
  rules: ["lookup.fetch-outside"],
  steps: (_, scope) => {
    const scene: Scene = { parameters: NEAREST_LEVEL, lookup: { fn: "fetch" } };
    const [width, height] = baseSize("TEXTURE_2D");
    // biome-ignore format: a table
    const places = [[width, 0], [0, height], [-1, 1], [1, -1], [width + 100, 2], [-40, -40], [3, 2]];
    const points = [...places.map((coord) => ({ coord, lod: 0 })), { coord: [width / 2, 0], lod: 1 }];
    return [...setUp(scope, scene), probeOf(scene, points)];
  },
});

export const lookup: Family[] = [kinds, throughStages, fetchOutside];
