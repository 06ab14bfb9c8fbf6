import { IMPACTS, type Impact } from "../results/finding.js";
import { type Bug, factsOf } from "./bugs.js";
import type { Cause } from "./cause.js";

/** State, values and ways to reach them that few programs use. */
const RARE = [
  /^target=TEXTURE_(1D|RECTANGLE|CUBE_MAP_ARRAY|2D_MULTI)/,
  /^format class=(snorm|int|uint|stencil|float_depth)/,
  /^(lookup=(gather|size)|stage=vertex|offset=|image border=|unit bias=|object=default|chain=headless|inside=|size=thin)/,
  /^[gs]et form=(I|x)/,
  /^(before|after|earlier)=(p...?Attrib|refused call|copy)/,
  /\b(MIN_LOD|MAX_LOD|PRIORITY|DEPTH_TEXTURE_MODE|DEPTH_STENCIL_TEXTURE_MODE|SRGB_DECODE|REDUCTION_MODE|CUBE_MAP_SEAMLESS|RESIDENT)/,
  /MIRROR_CLAMP|=huge/,
];

const isRare = (word: string): boolean => RARE.some((pattern) => pattern.test(word.replace(/^TEXTURE_/, "")));

function impactOfCause(cause: Cause): Impact {
  const { effect, needs, site } = cause;
  if (effect.kind === "death") return effect.isLegal ? "crash" : "lenient";
  if (site?.defect.verdict === "warn" || needs.some((need) => /^number=|^get form=Iuiv/.test(need))) return "pedantic";
  if (effect.kind !== "call") {
    const about = effect.kind === "deviation" ? (effect.deviation.about ?? []) : [];
    return [...needs, ...about].some(isRare) ? "rare" : "common";
  }
  const { kind, detail } = effect.clue;
  if (kind === "accepted" || kind === "code" || kind === "stored anyway" || (kind === "answer" && detail === "refused"))
    return "lenient";
  const isOnlyRare = (factor: string): boolean =>
    factsOf([cause], factor).length > 0 && factsOf([cause], factor).every(isRare);
  // Programs set parameters and draw. Few ask for them back, or draw with an incomplete texture on purpose.
  const isOfQueries =
    kind === "refused" || kind === "obstacle"
      ? factsOf([cause], "setter").length === 0
      : kind !== "raised" && !factsOf([cause], "through").includes("draw");
  const isUnusual =
    ["sampled", "blank", "unrestored"].includes(kind) ||
    needs.some(isRare) ||
    isOnlyRare("name") ||
    isOnlyRare("given");
  return isOfQueries || isUnusual ? "rare" : "common";
}

export function worstImpact(impacts: readonly Impact[]): Impact {
  return IMPACTS.find((impact) => impacts.includes(impact)) ?? "pedantic";
}

/** It follows from the effect and from the state that it needs, never from the number of cases. */
export function impactOf({ causes }: Bug): Impact {
  return worstImpact(causes.map(impactOfCause));
}
