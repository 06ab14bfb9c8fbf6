import type { Gap } from "../config.js";
import { matchesGlob } from "../glob.js";
import { WAYS_TO_DRAW } from "../lowering/lacks.js";
import { type CaseResult, isFailure, topicOf } from "../results/results.js";
import { NAMED_GAPS } from "./gaps.js";

/** The share of a gap's cases that must fail, or be skipped for something that the GL lacks. */
const NEARLY_ALL = 0.8;
const FEWEST_CASES = 2;

const isLost = ({ status, lacks }: CaseResult): boolean => isFailure(status) || lacks !== undefined;

/** The cases that tell whether a GL has the thing at all, where that is not all those of the gap's rules. */
const WITNESSES: Readonly<Record<string, (result: CaseResult) => boolean>> = {
  "no-mipmaps": ({ id }) => /^filter\..*_mipmap_/.test(id),
  "no-linear": ({ id }) => /^(wrap\.2d\.\w+|filter\.2d\.linear)\.linear/.test(id),
  "no-border": ({ id }) => /^border\.|^wrap\.2d\.clamp(_to_border|\.linear)/.test(id),
  "no-errors": ({ id }) => topicOf(id) === "error",
  "no-queries": ({ id }) => topicOf(id) === "initial" || /^api\.glget\w+parameter/.test(id),
};

function isShown(gap: string, results: readonly CaseResult[], draws: boolean): boolean {
  if (gap === "no-shaders") return draws && results.some(({ lacks }) => lacks === WAYS_TO_DRAW.shading);
  if (!draws && gap !== "no-errors" && gap !== "no-queries") return false;
  const isOfRules = ({ rules }: CaseResult): boolean =>
    NAMED_GAPS[gap].rules.some((glob) => matchesGlob(glob, rules[0]));
  const witnesses = results
    .filter(WITNESSES[gap] ?? isOfRules)
    .filter((each) => each.status !== "skip" || isLost(each));
  return witnesses.length >= FEWEST_CASES && witnesses.filter(isLost).length >= NEARLY_ALL * witnesses.length;
}

/** A note with the gaps that a run has shown and that are not declared, as a line for the config file. */
export function gapAdvice(results: readonly CaseResult[], gaps: readonly Gap[]): string[] {
  const declared = gaps.map(({ gap }) => gap);
  const draws = results.some(({ id, status }) => status === "pass" && /^(wrap|filter|api\.draw)\./.test(id));
  const shown = Object.keys(NAMED_GAPS).filter((gap) => !declared.includes(gap) && isShown(gap, results, draws));
  if (shown.length === 0) return [];
  const names = shown.map((gap) => `"${gap.replace("-", " ")}"`).join(", ");
  const line = declared.length > 0 ? `add to its "gaps": ${names}` : `add: "gaps": [${names}]`;
  return [
    `Hardly any case of some features works. For those left out on purpose, open texproof.config.json and ${line}`,
  ];
}
