// One case for each thing that the other cases take for granted, and that a small GL may not have. The self-check tries
// the same steps, so that what is lacking fails here alone.
import type { Feature } from "../../oracle/gl/features.js";
import { acceptsFormat, FORMAT_NAMES, type FormatName } from "../../oracle/gl/formats.js";
import { has } from "../../oracle/gl/profile.js";
import { range, type Size, type Vec4 } from "../../oracle/math.js";
import type { Lookup, Step, UploadStep } from "../../oracle/steps.js";
import { bind, set, setAll } from "./calls.js";
import { type Family, family, onceIf, product, type Scope } from "./family.js";
import { baseSize, COMPARING, canDraw, FIXED, IMPLICIT, NEAREST, usualDepthFormat, usualFormat } from "./scene.js";

/** Of level 0, and of the levels above it. One colour looks the same whatever else is wrong with sampling. */
export const LEVEL_COLORS: readonly Vec4[] = [
  [0.2, 0.8, 0.4, 1],
  [0.8, 0.2, 0.6, 1],
];

/** Makes a texture with one image. */
export function imageSteps(
  { core }: Scope,
  { target = "TEXTURE_2D", ...more }: Partial<UploadStep> = {},
): [Step, UploadStep] {
  const size = baseSize(target);
  return [bind(target, 1), { op: "upload", target, format: usualFormat(core), size, color: LEVEL_COLORS[0], ...more }];
}

function look(lookup: Lookup, sampler: "float" | "shadow" = "float"): Step[] {
  const point = { coord: [0.5, 0.5], ...(lookup.proj && { q: 1 }), ...(sampler === "shadow" && { ref: 0 }) };
  return [
    ...setAll({ target: "TEXTURE_2D" }, { ...NEAREST, ...(sampler === "shadow" && COMPARING) }),
    { op: "probe", target: "TEXTURE_2D", unit: 0, sampler, lookup, points: [point] },
  ];
}

/** Uploads the levels of a mipmap in some order, and draws level 0. */
export function levelSteps(scope: Scope, levels: readonly number[] = range(0, 6)): Step[] {
  const uploads = levels.map((level) => {
    const size: Size = [64 >> level, 64 >> level, 1];
    return imageSteps(scope, { level, size, color: LEVEL_COLORS[Math.min(level, 1)] })[1];
  });
  return [bind("TEXTURE_2D", 1), ...uploads, ...look(IMPLICIT)];
}

export function hasShadowLookup({ core }: Scope): boolean {
  return (
    has(core, "shaders") &&
    has(core, "compare") &&
    canDraw(core, { format: usualDepthFormat(core), parameters: COMPARING })
  );
}

export function shadowSteps(scope: Scope): Step[] {
  return [...imageSteps(scope, { format: usualDepthFormat(scope.core) }), ...look(IMPLICIT, "shadow")];
}

export function formatsOf({ wide }: Scope): FormatName[] {
  return FORMAT_NAMES.filter((format) => acceptsFormat(wide, format, "TEXTURE_2D"));
}

export const formatCaseId = (format: FormatName): string => `api.format.${format.toLowerCase()}`;

export const IMAGE_KINDS = {
  small: { size: [1, 1, 1] },
  oblong: { size: [64, 32, 1] },
  npot: { size: [48, 48, 1] },
  border: { size: [32, 32, 1], border: 1 },
} as const satisfies Record<string, Partial<UploadStep>>;

type Use = readonly [name: string, feature: Feature | undefined, steps: (scope: Scope) => Step[]];

const fixedDraw = (scope: Scope): Step[] => [...imageSteps(scope), ...look(FIXED)];
const after =
  (...steps: Step[]) =>
  (scope: Scope): Step[] => [...imageSteps(scope), ...steps];
const replaced =
  (via: UploadStep["via"], image: Partial<UploadStep> = {}) =>
  (scope: Scope): Step[] => [...imageSteps(scope, image), imageSteps(scope, { ...image, via })[1]];

/** Functions that the other cases do without, or are skipped for. Each has steps that call it. */
const FUNCTIONS: readonly Use[] = [
  ["glBegin", "compat", fixedDraw],
  ["glVertex2f", "compat", fixedDraw],
  ["glTexCoord2f", "compat", fixedDraw],
  ["glTexCoord4f", "compat", (scope) => [...imageSteps(scope), ...look({ ...FIXED, proj: true })]],
  ["glGetError", undefined, after(set({ target: "TEXTURE_2D" }, "TEXTURE_MAG_FILTER", "NEAREST"))],
  ["glPixelStorei", undefined, (scope) => imageSteps(scope, { format: "RGB", size: [2, 2, 1] })],
  ["glDeleteTextures", undefined, after({ op: "deleteTexture", texture: 1 })],
  ["glTexSubImage1D", "desktop", replaced("subImage", { target: "TEXTURE_1D" })],
  ["glTexSubImage2D", undefined, replaced("subImage")],
  ["glTexSubImage3D", "texture3D", replaced("subImage", { target: "TEXTURE_3D" })],
  ["glCopyTexImage2D", undefined, replaced("copy", { format: "RGB" })],
  ["glCopyTexSubImage2D", undefined, replaced("copySubImage", { format: "RGB" })],
  ["glPushAttrib", "compat", after({ op: "pushAttrib" }, { op: "popAttrib" })],
  ["glTexEnvf", "unitBias", after({ op: "unitBias", bias: 0 })],
  ["glFramebufferTexture2D", "framebuffers", after({ op: "attach", texture: 1 })],
  ["glBlitFramebuffer", "blit", after({ op: "attach", texture: 1, blit: true })],
];

const CLAIM = { rules: ["api.functions"], level: "quick", claim: true } as const;

export const basics: Family[] = [
  family("api", {
    ...CLAIM,
    params: ({ core }) =>
      FUNCTIONS.flatMap(([name, feature, steps]) =>
        has(core, feature) ? { use: { id: name.toLowerCase(), steps } } : [],
      ),
    steps: ({ use }, scope) => use.steps(scope),
  }),
  family("api.format", {
    ...CLAIM,
    params: (scope) => formatsOf(scope).map((format) => ({ of: { id: format.toLowerCase(), format } })),
    steps: ({ of: { format } }, scope) => imageSteps(scope, { format }),
  }),
  family("api.image", {
    ...CLAIM,
    params: ({ core, wide }) =>
      product({ kind: ["small", "oblong", "npot", "border"] }).filter(
        ({ kind }) => (kind !== "npot" || has(wide, "npotImages")) && (kind !== "border" || has(core, "compat")),
      ),
    steps: ({ kind }, scope) => imageSteps(scope, IMAGE_KINDS[kind]),
  }),
  family("api.mipmap_levels", { ...CLAIM, params: () => onceIf(true), steps: (_, scope) => levelSteps(scope) }),
  family("api.shadow_lookup", {
    ...CLAIM,
    params: (scope) => onceIf(hasShadowLookup(scope)),
    steps: (_, scope) => shadowSteps(scope),
  }),
];
