import type { Impact } from "../results/finding.js";
import type { CaseResult } from "../results/results.js";
import type { CauseFinder } from "./finder.js";
import { fitting } from "./sampling/fit.js";
import type { Site } from "./sites.js";
import { listed, sentence } from "./wording/conditions.js";
import { deathText, placeText } from "./wording/titles.js";

/** What can be said of failures for which no cause was isolated. Those with one title are one finding. */
export interface Leftover {
  readonly title: string;
  readonly impact: Impact;
  /** Present where the title is the whole story. */
  readonly cause?: string;
  readonly diagnosis?: string;
}

const WARNINGS: Record<string, string> = {
  "filter.precision": "Filter weights or λ are right only at a coarse precision",
  "filter.anisotropic-lod": "Anisotropic filtering reads levels beyond MIN_LOD or MAX_LOD",
  "compare.filter": "A filtered comparison is not in proportion to the comparisons that pass",
  "cube.corner": "At the corner of a seamless cube map, the missing texel is not made from its three neighbours",
};

function symptomText(finder: CauseFinder, site: Site): string {
  const { draw } = site;
  if (draw)
    return draw.view.incomplete ? "an incomplete texture is drawn wrongly" : placeText(draw.regionAt(draw.wrong[0]));
  const [clue] = finder.clues(site);
  const subject = clue?.subject ? ` of ${clue.subject}` : "";
  if (clue?.subject === "draw") return "drawing raises an error";
  return clue?.facts.includes("through=query")
    ? `a query${subject} returns a wrong value`
    : `a call${subject.replace(/^ of (?!gl)/, " for ")} raises the wrong error, or none`;
}

/** For a case that fails only after others. One stored draw has to tell what it does then. */
export function historyLeftover(
  finder: CauseFinder,
  result: CaseResult,
  site: Site | undefined,
  mayFit: boolean,
): Leftover {
  const { status, termination, history } = result;
  const { draw } = site ?? {};
  const [fit] =
    draw && mayFit && !draw.view.incomplete ? fitting({ draw, account: finder.model.account(draw) }, false) : [];
  const effect =
    status === "crash" || status === "timeout"
      ? deathText({ status, how: termination?.cause ?? "", call: termination?.call })
      : fit
        ? `a draw is as if ${fit.text}`
        : site
          ? symptomText(finder, site)
          : "calls go wrong";
  const when =
    history?.needs === "many"
      ? "once enough earlier cases have run in the same process, as with a leak or a full table"
      : "after certain earlier cases in the same process, as with a stale cache";
  return {
    title: sentence(when, effect),
    impact: status === "fail" ? "common" : "crash",
    cause: `history.${status}`,
    diagnosis: `It does not happen in a process of its own. ${result.id} needs ${history?.count ?? history?.cases.length} earlier cases, the last of them ${history?.cases.at(-1)}.`,
  };
}

/** Functions and features that few programs miss. */
const SELDOM_USED = /1D|Copy|Attrib|Prioritize|Resident|^glGet|Parameter(I|x)|Multisample|border|RECTANGLE/;

const impactOfLacking = (names: readonly string[]): Impact =>
  names.every((name) => SELDOM_USED.test(name)) ? "rare" : "common";

/** Kinds of missing thing, with how many make one finding, and what is said once after their names. */
const LACKED = [
  { kind: "functions", pattern: /^gl\w+$/, least: 3, ending: "" },
  { kind: "lookups", pattern: / in shaders$/, least: 2, ending: " in shaders" },
];

/** Many missing things of one kind are one thing to fix, and must not crowd out the rest. */
export function manyLacks({ lacks = "" }: CaseResult, all: readonly string[]): Leftover | undefined {
  const group = LACKED.find(({ pattern }) => pattern.test(lacks));
  const names = all.filter((name) => group?.pattern.test(name)).map((name) => name.replace(group?.ending ?? "", ""));
  if (!group || names.length < group.least) return undefined;
  return {
    title: `The GL lacks ${listed(names, "and", 16, `more ${group.kind}`)}${group.ending}`,
    impact: impactOfLacking(names),
    cause: `lacks ${group.kind}`,
  };
}

/** Behind so many, a failure with no cause of its own is mostly their joint work, and its symptom tells nothing. */
const MANY_CAUSES = 8;

/** `why` says why no cause was isolated. */
export function leftoverOf(finder: CauseFinder, result: CaseResult, site: Site | undefined, why: string): Leftover {
  const { status, termination, lacks, obstacle, rule, message } = result;
  if (lacks) return { title: `The GL lacks ${lacks}`, impact: impactOfLacking([lacks]), cause: `lacks ${lacks}` };
  if (status === "crash" || status === "timeout") {
    const death = deathText({ status, how: termination?.cause ?? "", call: termination?.call });
    const title = termination?.corruptsHeap
      ? `${result.id} damages the heap, so that the process dies later`
      : `${death}, in a state that is not known`;
    return { title: sentence(title), impact: "crash", diagnosis: why };
  }
  if (status === "warn" && rule && WARNINGS[rule])
    return { title: WARNINGS[rule], impact: "pedantic", cause: `warning.${rule}` };
  if (!site) return { title: sentence(obstacle ?? message.replace(/\. See .*/, "")), impact: "common" };

  const [clue] = site.draw ? [] : finder.clues(site);
  const impact =
    status === "warn" ? "pedantic" : clue?.kind === "accepted" || clue?.kind === "code" ? "lenient" : "common";
  if (impact === "common" && finder.causes.length >= (finder.lab.isSpent ? 1 : MANY_CAUSES))
    return { title: "Other cases fail, for reasons that are not known", impact, diagnosis: why };
  return { title: sentence(`${symptomText(finder, site)}, for a reason that is not known`), impact, diagnosis: why };
}
