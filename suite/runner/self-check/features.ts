// Finds the images, parameters and lookups that a GL refuses outright, so that each fails one case and the others go
// round it. What it takes and then gets wrong is left to the cases.
import { hex, nameOf } from "../../../oracle/gl/enums.js";
import { FORMATS, type FormatName, formatClass } from "../../../oracle/gl/formats.js";
import { initialParameters, stateNames } from "../../../oracle/gl/parameters.js";
import { has } from "../../../oracle/gl/profile.js";
import { SHAPES, type Target } from "../../../oracle/gl/targets.js";
import type { Holder, Step } from "../../../oracle/steps.js";
import {
  formatCaseId,
  formatsOf,
  hasShadowLookup,
  IMAGE_KINDS,
  imageSteps,
  LEVEL_COLORS,
  levelSteps,
  shadowSteps,
} from "../../cases/basics.js";
import { bind, otherValue, set } from "../../cases/calls.js";
import type { Scope } from "../../cases/family.js";
import { draw, drawableTargets, NEAREST } from "../../cases/scene.js";
import { colorAt } from "../../judge/judge.js";
import type { Capabilities, ImageHabits } from "../../lowering/capabilities.js";
import { LACKS, type Lack } from "../../lowering/lacks.js";
import { NOT_COMPILED } from "../../lowering/read-reply.js";
import { looksLike } from "./known-texture.js";
import type { Result, Tester } from "./tester.js";
import { SPELLINGS } from "./ways-to-draw.js";

interface Inquiry {
  readonly tester: Tester;
  readonly scope: Scope;
  /** With what has been found so far. */
  readonly capabilities: Capabilities;
}

interface Found {
  readonly lacks: readonly (readonly [key: string, lack: Lack])[];
  readonly images?: ImageHabits;
}

const isRefused = ({ end }: Result): boolean => end === "refused" || end === "died";

function lackOf(name: string, caseId?: string): Lack {
  return { name, reason: `needs ${name}, which the GL lacks${caseId ? `: see ${caseId}` : ""}`, caseId };
}

async function sizes({ tester, scope, capabilities }: Inquiry): Promise<Found> {
  const trial = (kind: keyof typeof IMAGE_KINDS): Step[] => imageSteps(scope, IMAGE_KINDS[kind]);
  const [small, oblong, npot, border] = await tester.tryAll(
    capabilities,
    (["small", "oblong", "npot", "border"] as const).map(trial),
  );
  const sides = isRefused(small) ? [2, 4, 8, 16, 32, 64] : [];
  const squares = await tester.tryAll(
    capabilities,
    sides.map((side) => imageSteps(scope, { size: [side, side, 1] })),
  );
  const least = sides.find((_, index) => squares[index].end === "done") ?? 1;
  const rows = [
    [small, LACKS.smallImages, lackOf(`images of fewer than ${least} texels a side`, "api.image.small")],
    [oblong, LACKS.oblongImages, lackOf("images that are not square", "api.image.oblong")],
    [npot, LACKS.npot, lackOf("images whose size is no power of two", "api.image.npot")],
    [border, LACKS.imageBorder, lackOf("images with a border", "api.image.border")],
  ] as const;
  const lacks = rows.flatMap(([result, key, lack]) => (isRefused(result) ? [[key, lack] as const] : []));
  return {
    lacks,
    ...((least > 1 || isRefused(oblong)) && { images: { sizes: { least, square: isRefused(oblong) } } }),
  };
}

/** Without glPixelStorei, rows should be padded to four bytes, but a small GL seldom expects that. */
async function rowPadding({ tester, scope, capabilities }: Inquiry): Promise<Found> {
  if (!capabilities.unusable.has("glPixelStorei")) return { lacks: [] };
  const [bound, , ...look] = levelSteps(scope, [0]);
  const images = { ...capabilities.images, tightRows: true };
  const upload = imageSteps(scope, { format: "RGB", size: [2, 2, 1] })[1];
  const steps = look.map((step) => (step.op === "probe" ? { ...step, points: [{ coord: [0.25, 0.75] }] } : step));
  const works = async (tried: Capabilities): Promise<boolean> => {
    const [colors] = (await tester.tryOne(tried, [bound, upload, ...steps])).colors;
    return colors !== undefined && looksLike(colorAt(colors, 0), LEVEL_COLORS[0]);
  };
  return { lacks: [], ...(!(await works(capabilities)) && (await works({ ...capabilities, images })) && { images }) };
}

function spellingLack(format: FormatName, internal: number): Lack {
  const other = internal <= 4 ? `${internal}` : `GL_${nameOf(internal) ?? hex(internal)}`;
  const evidence = `glTexImage2D takes the internal format GL_${format} only when it is given as ${other}`;
  return { ...lackOf(`the name GL_${format} for an internal format`, formatCaseId(format)), evidence };
}

/** Formats of one class tend to be one piece of work. */
function classLacks(refused: readonly FormatName[]): Found["lacks"] {
  return refused.map((format) => {
    const alike = refused.filter((other) => formatClass(FORMATS[other]) === formatClass(FORMATS[format]));
    const name = `the texture format${alike.length > 1 ? "s" : ""} ${alike.join(", ")}`;
    return [LACKS.format(format), { ...lackOf(name, formatCaseId(alike[0])), caseId: formatCaseId(format) }];
  });
}

async function formats({ tester, scope, capabilities }: Inquiry): Promise<Found> {
  const { images } = capabilities;
  const plain = images?.usualFormat ? { ...capabilities, images: { ...images, usualFormat: undefined } } : capabilities;
  const all = formatsOf(scope);
  const results = await tester.tryAll(
    plain,
    all.map((format) => imageSteps(scope, { format })),
  );
  const spellings = new Map(images?.spellings);
  const refused: FormatName[] = [];
  for (const format of all.filter((_, index) => isRefused(results[index]))) {
    for (const internal of spellings.has(format) ? [] : (SPELLINGS[format] ?? [])) {
      const respelt = { ...plain, images: { ...plain.images, spellings: new Map([[format, internal]]) } };
      if (!spellings.has(format) && (await tester.tryOne(respelt, imageSteps(scope, { format }))).end === "done")
        spellings.set(format, internal);
    }
    if (!spellings.has(format)) refused.push(format);
  }
  const lacks = [
    ...classLacks(refused),
    ...[...spellings].map(([format, internal]) => [LACKS.spelling(format), spellingLack(format, internal)] as const),
  ];
  if (images?.usualFormat && !refused.includes("RGBA")) {
    const evidence = "an RGBA texture is taken without an error and does not draw, as an RGB one does";
    lacks.push([LACKS.format("RGBA"), { ...lackOf("the texture format RGBA", formatCaseId("RGBA")), evidence }]);
  }
  return { lacks, ...(spellings.size > 0 && { images: { spellings } }) };
}

const otherTargets = ({ core }: Scope): Target[] => drawableTargets(core).filter((target) => target !== "TEXTURE_2D");
const drawCaseId = (target: Target): string => `api.draw.${SHAPES[target].id}`;

async function targets({ tester, scope, capabilities }: Inquiry): Promise<Found> {
  const all = otherTargets(scope);
  const results = await tester.tryAll(
    capabilities,
    all.flatMap((target) => [[bind(target, 1)], imageSteps(scope, { target })]),
  );
  const lacks = all.flatMap((target, index) => {
    const lack = lackOf(`GL_${target}`, drawCaseId(target));
    return [LACKS.binding(target), LACKS.images(target)].flatMap((key, at) =>
      isRefused(results[2 * index + at]) ? [[key, lack] as const] : [],
    );
  });
  return { lacks };
}

async function mipmaps({ tester, scope, capabilities }: Inquiry): Promise<Found> {
  if (capabilities.lacks?.has(LACKS.mipmaps)) return { lacks: [] };
  const orders = [[0], undefined, [6, 5, 4, 3, 2, 1, 0]];
  const [single, rising, falling] = await tester.tryAll(
    capabilities,
    orders.map((levels) => levelSteps(scope, levels)),
  );
  const shows = ({ colors: [colors] }: Result, level: number): boolean =>
    colors !== undefined && looksLike(colorAt(colors, 0), LEVEL_COLORS[level]);
  const lack = lackOf("mipmap levels", "api.mipmap_levels");
  if (single.end === "done" && rising.step?.op === "upload") return { lacks: [[LACKS.mipmaps, lack]] };
  // A crash at the draw is a bug of sampling, which the cases must be left to meet.
  if (single.end === "done" && rising.end === "died") {
    const uploads = levelSteps(scope).filter(({ op }) => op !== "probe");
    return { lacks: isRefused(await tester.tryOne(capabilities, uploads)) ? [[LACKS.mipmaps, lack]] : [] };
  }
  const evidence = "glTexImage2D ignores its level: whichever image comes last replaces level 0";
  return {
    lacks: shows(single, 0) && shows(rising, 1) && shows(falling, 0) ? [[LACKS.mipmaps, { ...lack, evidence }]] : [],
  };
}

/** A parameter is lacking when both its initial value and another are refused. The cases that set it fail for that. */
async function parameters({ tester, scope, capabilities }: Inquiry): Promise<Found> {
  const { profile } = capabilities;
  const holders: Holder[] = [{ target: "TEXTURE_2D" }, ...(has(profile, "samplers") ? [{ sampler: 1 }] : [])];
  const trials = holders.flatMap((on) => {
    const made: Step = "sampler" in on ? { op: "createSampler", sampler: 1 } : bind("TEXTURE_2D", 1);
    return stateNames(scope.wide, "sampler" in on).map((name) => {
      const initial = initialParameters("TEXTURE_2D")[name];
      const other = otherValue(profile, name, initial, "TEXTURE_2D") ?? initial;
      return { on, name, usual: [made, set(on, name, initial)], other: [made, set(on, name, other)] };
    });
  });
  const refusedOf = async (some: typeof trials, key: "usual" | "other"): Promise<typeof trials> => {
    const results = await tester.tryAll(
      capabilities,
      some.map((trial) => trial[key]),
    );
    return some.filter((_, index) => isRefused(results[index]) && (results[index].step?.op ?? "set") === "set");
  };
  const refused = await refusedOf(await refusedOf(trials, "other"), "usual");
  return {
    lacks: refused.map(({ on, name }) => [
      LACKS.parameter(on, name),
      lackOf(`GL_${name}${"sampler" in on ? " of samplers" : ""}`),
    ]),
  };
}

/** Fixed function may stand in for a kind of sampler that does not compile. */
async function lookups({ tester, scope, capabilities }: Inquiry): Promise<Found> {
  const { shading, fixed } = capabilities;
  // Each costs a compilation, which is not worth it where the shading language has long had them all.
  const tried = fixed && shading?.dialect === "classic" ? otherTargets(scope) : [];
  const trials = tried.map((target) => ({
    key: LACKS.lookup(target),
    lack: lackOf(`GL_${target} in shaders`, drawCaseId(target)),
    steps: draw(scope, { target, parameters: NEAREST, edges: [], count: 1 }),
  }));
  if (shading && hasShadowLookup(scope)) {
    const lack = lackOf("shadow samplers in shaders", "api.shadow_lookup");
    trials.push({ key: LACKS.shadowLookup, lack, steps: shadowSteps(scope) });
  }
  const results = await tester.tryAll(
    capabilities,
    trials.map(({ steps }) => steps),
  );
  const failed = trials.filter((_, index) => results[index].step && results[index].problem?.includes(NOT_COMPILED));
  return { lacks: failed.map(({ key, lack }) => [key, lack]) };
}

/** The capabilities with what the GL lacks. Each stage goes round what the earlier ones found. */
export async function withLacks(tester: Tester, scope: Scope, given: Capabilities): Promise<Capabilities> {
  let capabilities = given;
  // If no plain image is taken, a refusal says nothing of any one feature.
  if ((await tester.tryOne(given, levelSteps(scope, [0]).slice(0, 2))).end !== "done") return given;
  for (const stage of [parameters, rowPadding, sizes, formats, targets, mipmaps, lookups]) {
    const { lacks, images } = await stage({ tester, scope, capabilities });
    if (lacks.length === 0 && !images) continue;
    capabilities = {
      ...capabilities,
      lacks: new Map([...(capabilities.lacks ?? []), ...lacks]),
      images: { ...capabilities.images, ...images },
    };
  }
  return capabilities;
}
