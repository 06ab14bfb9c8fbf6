import { FORMATS, type FormatName, hasDepth } from "../../oracle/gl/formats.js";
import { WRAPS } from "../../oracle/gl/parameters.js";
import { has, type Profile } from "../../oracle/gl/profile.js";
import { SHAPES, type Target } from "../../oracle/gl/targets.js";
import { range } from "../../oracle/math.js";
import type { RuleId } from "../../oracle/rules/catalogue.js";
import { WRAP_RULES } from "../judge/provenance.js";
import { type Combination, type Site, sceneOf, turnCount, wrapPhase } from "./combo-scene.js";
import { seamlessOn } from "./cube.js";
import { cycle, type Family, family, type Level, product, type Scope } from "./family.js";
import { minFilterRule } from "./filter.js";
import { LOOKUP_KINDS } from "./lookup.js";
import {
  COMPARING,
  canDraw,
  draw,
  drawableTargets,
  parametersOf,
  SIZE_CLASSES,
  throughs,
  usualFormat,
  wrapModes,
} from "./scene.js";

type Content = Pick<Site, "format" | "reads">;

/** One format of each class that the profile has. The first is the usual one. */
function contentsOf(profile: Profile): Content[] {
  const plain: FormatName[] = [
    usualFormat(profile),
    has(profile, "modern") ? "RGB10_A2" : "RGBA_4444",
    "LUMINANCE_ALPHA",
    "SRGB8_ALPHA8",
    "RGBA8_SNORM",
    "RGBA16F",
    "RGBA8I",
    "RGBA32UI",
    has(profile, "modern") ? "DEPTH24_STENCIL8" : "DEPTH_COMPONENT24",
    "DEPTH_COMPONENT32F",
  ];
  const contents: Content[] = [
    ...plain.map((format) => ({ format, reads: undefined })),
    ...(has(profile, "stencilMode") ? [{ format: "DEPTH24_STENCIL8", reads: "stencil" } as const] : []),
    ...(has(profile, "compare")
      ? (["DEPTH_COMPONENT16", "DEPTH_COMPONENT32F"] as const).map((format) => ({ format, reads: "shadow" as const }))
      : []),
  ];
  return contents.filter(({ format }) => canDraw(profile, { format, parameters: {} }));
}

function isPossible(profile: Profile, { target, format, reads, kind, size }: Site): boolean {
  if (kind.id === "fixed" && !has(profile, "shaders")) return false;
  if (size === "npot" && !has(profile, "npotImages")) return false;
  const parameters =
    reads === "shadow" ? COMPARING : reads ? { DEPTH_STENCIL_TEXTURE_MODE: "STENCIL_INDEX" as const } : {};
  return canDraw(profile, { target, format, lookup: kind.lookup, parameters });
}

/** Sites that bring each item of several lists in, with as few sites as the lists allow. */
function sitesFor(sites: readonly Site[], aspects: readonly ((site: Site) => string | undefined)[]): Site[] {
  const wanted = new Set(
    sites.flatMap((site) => aspects.flatMap((aspect, index) => (aspect(site) ? [`${index} ${aspect(site)}`] : []))),
  );
  const keys = sites.map((site) => aspects.map((aspect, index) => `${index} ${aspect(site)}`));
  const chosen: Site[] = [];
  // Greedy: first the sites that bring something new in every aspect, then those that bring less.
  for (const gain of range(1, aspects.length).reverse()) {
    for (const [index, site] of sites.entries()) {
      if (keys[index].filter((key) => wanted.has(key)).length < gain) continue;
      for (const key of keys[index]) wanted.delete(key);
      chosen.push(site);
    }
  }
  return chosen;
}

const contentKey = ({ format, reads }: Site): string => `${format} ${reads}`;
/** Whether filters, and so everything else, can show. */
const showsAll = ({ format, reads }: Site): boolean =>
  !reads && !hasDepth(FORMATS[format]) && FORMATS[format].numeric !== "int" && FORMATS[format].numeric !== "uint";
const readsLod = ({ kind }: Site): boolean => kind.id !== "gather" && kind.id !== "fetch";

/** The sites that run every turn: between them each target, format class, lookup and size meets each value of each parameter. */
function thoroughSites(profile: Profile, sites: readonly Site[]): Site[] {
  const usual = sites.filter((site) => !site.size);
  // WRAP_R shows on a 3D texture alone, so that is where formats and lookups go if they can.
  const roomiest = (site: Site): Target =>
    isPossible(profile, { ...site, target: "TEXTURE_3D" }) ? "TEXTURE_3D" : "TEXTURE_2D";
  const spacious = usual.filter((site) => site.target === roomiest(site) && site.reads !== "shadow");
  const isPlain = (site: Site): boolean => site.format === usualFormat(profile);
  const sharp = has(profile, "shaderLod") ? "lod" : "implicit";
  const isSharp = (site: Site): boolean => site.kind.id === (SHAPES[site.target].rectangle ? "implicit" : sharp);
  const shadows = usual.filter((site) => site.reads === "shadow" && site.format === "DEPTH_COMPONENT16");
  const isNewContent = (site: Site): boolean => readsLod(site) && !isPlain(site);
  const tellsSwizzles = ({ format }: Site): boolean => FORMATS[format].base === "RGBA" || !has(profile, "swizzle");
  const isNewLookup = (site: Site): boolean => showsAll(site) && tellsSwizzles(site) && site.kind.id !== sharp;
  const chosen = [
    ...usual.filter((site) => isPlain(site) && isSharp(site)),
    ...sitesFor(spacious, [
      (site) => (isNewContent(site) ? contentKey(site) : undefined),
      (site) => (isNewLookup(site) ? site.kind.id : undefined),
    ]),
    ...sites.filter((site) => site.size && site.target === roomiest(site) && isPlain(site) && isSharp(site)),
    ...sitesFor(shadows, [(site) => site.target, (site) => site.kind.id]),
  ];
  // Each mode of each axis must meet each filter, which takes a site for each phase between them.
  const modeCount = wrapModes(profile, "TEXTURE_2D").length;
  const phaseOn =
    (axis: number) =>
    (site: Site): string | undefined =>
      axis < SHAPES[site.target].axes &&
      !SHAPES[site.target].cube &&
      !SHAPES[site.target].rectangle &&
      showsAll(site) &&
      readsLod(site) &&
      !site.size
        ? `${wrapPhase(site, axis) % modeCount}`
        : undefined;
  const phases = [0, 1, 2].map(phaseOn);
  const met = new Set(chosen.flatMap((site) => phases.map((phase, axis) => `${axis} ${phase(site)}`)));
  const unmet = phases.map(
    (phase, axis) => (site: Site) => (met.has(`${axis} ${phase(site)}`) ? undefined : phase(site)),
  );
  return [...chosen, ...sitesFor(spacious, unmet)];
}

interface Plan {
  readonly rows: Combination[];
  readonly levels: Map<Combination, Level>;
}

function planFor({ core }: Scope): Plan {
  const targets = drawableTargets(core);
  const sites: Site[] = [
    ...product({ target: targets, content: contentsOf(core), kind: LOOKUP_KINDS, size: [undefined] }),
    ...product({
      target: targets,
      content: contentsOf(core).slice(0, 1),
      kind: LOOKUP_KINDS.slice(0, 2),
      size: SIZE_CLASSES,
    }),
  ]
    .map(({ target, content, kind, size }) => ({ target, ...content, kind, size }))
    .filter((site) => isPossible(core, site));
  const thorough = new Set(thoroughSites(core, sites));
  // The other pairs of target, format class and lookup get one turn each.
  const crossed = sitesFor(
    sites.filter((site) => !site.size),
    [
      (site) => `${site.target} ${contentKey(site)}`,
      (site) => `${site.target} ${site.kind.id}`,
      (site) => `${contentKey(site)} ${site.kind.id}`,
    ],
  );
  const ways = throughs(core, "direct");
  const levels = new Map<Combination, Level>();
  const rows = sites.flatMap((site) => {
    const crossing = crossed.indexOf(site);
    const isQuick =
      thorough.has(site) &&
      site.target === "TEXTURE_2D" &&
      site.format === usualFormat(core) &&
      readsLod(site) &&
      !site.size;
    return range(0, turnCount(site) - 1).flatMap((turn) =>
      // Ways to set share a driver's routine, so they come almost free.
      (thorough.has(site) ? ways.slice(0, 2) : [cycle(ways, turn + site.format.length + site.target.length)]).map(
        (through) => {
          const row = { ...site, turn, through };
          const isCrossing = crossing >= 0 && turn === (SHAPES[site.target].rectangle ? 1 : 2 + (crossing % 4));
          levels.set(row, isQuick ? "quick" : thorough.has(site) || isCrossing ? "default" : "full");
          return row;
        },
      ),
    );
  });
  return { rows, levels };
}

function rulesOf(profile: Profile, row: Combination): RuleId[] {
  const parameters = parametersOf(sceneOf(profile, row));
  const wraps = [parameters.TEXTURE_WRAP_S, parameters.TEXTURE_WRAP_T, parameters.TEXTURE_WRAP_R].slice(
    0,
    SHAPES[row.target].axes,
  );
  const rules: (RuleId | false)[] = [
    row.kind.rule,
    row.reads === "shadow" && "compare.function",
    row.reads === "stencil" && "depth.stencil",
    minFilterRule(parameters.TEXTURE_MIN_FILTER),
    ...wraps.map((mode) => WRAP_RULES[mode]),
    wraps.some((mode) => WRAPS[mode].border) && "border.color",
    row.through === "sampler" && "sampler.override",
  ];
  return [...new Set(rules.filter((rule) => rule !== false))];
}

/** Each parameter on each target, format class, lookup and size. */
export const combo: Family = (scope) => {
  const { rows, levels } = planFor(scope);
  return family("combo", {
    params: () => rows,
    rules: (row: Combination) => rulesOf(scope.core, row),
    level: (row) => levels.get(row) as Level,
    steps: (row) => [
      ...(SHAPES[row.target].cube && has(scope.core, "seamlessSwitch") ? seamlessOn(scope) : []),
      ...draw(scope, sceneOf(scope.core, row)),
    ],
  })(scope);
};
