// Which cases a bare sampler runs.
import { FORMAT_NAMES } from "../../oracle/gl/formats.js";
import { MAG_FILTERS, MIN_FILTERS, type StateName, WRAP_MODES } from "../../oracle/gl/parameters.js";
import type { Profile } from "../../oracle/gl/profile.js";
import { SHAPES, TARGETS } from "../../oracle/gl/targets.js";
import { expectationsOf } from "../../oracle/state/machine.js";
import type { SetStep, Step } from "../../oracle/steps.js";
import { type Case, cycle } from "../cases/family.js";
import { rulesInPlay } from "../judge/provenance.js";
import { topicOf } from "../results/results.js";
import { type Selection, selectCases } from "../runner/select.js";
import type { Session } from "../runner/session.js";
import { UserError } from "../user-error.js";
import { type Declaration, formatWord, takesLod } from "./declaration.js";
import { ABOUT_GL, lacking, PARAMETER_WORDS } from "./needs.js";
import { routeForSampler } from "./route.js";

const SAMPLING_TOPICS = /^(wrap|filter|lod|level|cube|swizzle|compare|depth|format|border|lookup|combo)$/;
/** Of those topics, the rules that GL keeps before it samples. */
const RULES_OF_GL =
  /^(lod.(unit-bias|bias-limit)|level.(immutable|generate|automatic)|border.conversion|swizzle.all|depth.mode|format.srgb-decode)$/;
/** Their parameters are only circumstances, so that a sampler can be given others. */
const LOOSE_TOPICS = /^(combo|format|lookup)$/;

/** Sampler objects, direct access and fixed function only repeat a case, and so does a new image between draws. */
function goesThroughGl(step: Step, index: number, steps: readonly Step[]): boolean {
  if (step.op === "upload") return steps.slice(0, index).some(({ op }) => op === "probe");
  return step.op === "set" ? !("target" in step.on) : step.op === "probe" && step.lookup.stage !== undefined;
}

/** A setting that the sampler has in place of one that it lacks; none where the initial value will do. */
function fittedSetting(declaration: Declaration, step: SetStep, turn: number): SetStep[] {
  const { words } = declaration;
  const word = PARAMETER_WORDS[step.pname as StateName];
  if (word) return words.has(word) ? [step] : [];
  const [value] = step.values;
  const choices = [WRAP_MODES, MAG_FILTERS, MIN_FILTERS].findLast((list: readonly unknown[]) => list.includes(value));
  if (!choices) return [step];
  const isFilter = choices === MIN_FILTERS;
  const kind = step.pname === "TEXTURE_MAG_FILTER" ? MAG_FILTERS : choices;
  const offered = kind.filter((each) => words.has(each));
  // With no λ to choose by, both filters must be the same.
  if (isFilter && !takesLod(declaration)) return [{ ...step, values: [cycle(offered, turn)] }];
  return words.has(`${value}`) ? [step] : [{ ...step, values: [cycle(offered, choices.indexOf(value as never))] }];
}

function fittedSteps(declaration: Declaration, steps: readonly Step[]): Step[] {
  // The minification filter is what differs between the turns of a combination.
  const min = steps.findLast((step) => step.op === "set" && step.pname === "TEXTURE_MIN_FILTER") as SetStep | undefined;
  const turn = Math.max(0, MIN_FILTERS.indexOf(min?.values[0] as never));
  return steps.flatMap((step): Step[] => {
    if (step.op === "set") return fittedSetting(declaration, step, turn);
    return step.op === "seamless" && !declaration.words.has("SEAMLESS") ? [] : [step];
  });
}

/** The word without which a case of this main rule would pass by texproof's work, not the sampler's. */
const RULE_WORDS: readonly [RegExp, string][] = [
  [/^lod.scale$/, "derivatives"],
  [/^lod.explicit$/, "lod"],
  [/^swizzle\./, "SWIZZLE"],
  [/^compare\./, "COMPARE"],
  [/^depth.stencil$/, "STENCIL_INDEX8"],
];

/** The words that the parts of an id stand for. */
const ID_WORDS: ReadonlyMap<string, string> = new Map([
  ...TARGETS.map((target) => [SHAPES[target].id, target] as const),
  ...FORMAT_NAMES.map((format) => [format.toLowerCase(), formatWord(format)] as const),
]);

/** What a case's name says that it needs. Looking there first spares making the steps of most cases. */
function wordsNamed(testCase: Case): string[] {
  const [topic, ...parts] = testCase.id.split(".");
  // ALPHA is also a swizzle, and any format will do for the usual one of a combination.
  const named = parts.filter((part) => part !== "alpha" && !(topic === "combo" && /^rgba8?$/.test(part)));
  const ofRule = topic === "combo" ? [] : RULE_WORDS.filter(([pattern]) => pattern.test(testCase.rules[0]));
  return [...named.flatMap((part) => ID_WORDS.get(part) ?? []), ...ofRule.map(([, word]) => word)];
}

/** A case as a sampler runs it, or why it is left out. */
export function caseForSampler(declaration: Declaration, profile: Profile, testCase: Case): Case | string {
  const { id, level } = testCase;
  const topic = topicOf(id);
  if (!SAMPLING_TOPICS.test(topic) || /\.(fixed|vertex|proj)\b/.test(id)) return ABOUT_GL;
  const isCombination = topic === "combo";
  if (!isCombination && RULES_OF_GL.test(testCase.rules[0])) return ABOUT_GL;
  const word = wordsNamed(testCase).find((each) => !declaration.words.has(each));
  if (word) return lacking(word);

  const steps = (): Step[] =>
    LOOSE_TOPICS.test(topic) ? fittedSteps(declaration, testCase.steps()) : testCase.steps();
  const fitted = steps();
  if (!isCombination && fitted.some(goesThroughGl)) return ABOUT_GL;
  const routed = routeForSampler(declaration, profile, fitted);
  if (!Array.isArray(routed)) return routed.reason;
  if (!isCombination) return { id, level, rules: testCase.rules, steps };
  const rules = expectationsOf(profile, routed).flatMap((each) =>
    each.kind === "probe" ? rulesInPlay(each.view) : [],
  );
  return { id, level, rules: [...new Set(rules)], steps };
}

/** The selected cases that bear on a target. A sampler has few, and so gets those of every level by default. */
export function casesFor({ api, capabilities }: Session, selection: Selection): Case[] {
  const { sampler, profile } = capabilities;
  if (!sampler) return selectCases(api, selection);
  const selected = selectCases(api, { ...selection, level: selection.level === "quick" ? "quick" : "full" });
  const outcomes = selected.map((each) => caseForSampler(sampler, profile, each));
  const cases = outcomes.filter((each) => typeof each !== "string");
  if (cases.length > 0 || selected.length === 0 || selection.shard) return cases;
  throw new UserError(`No selected case suits this sampler: ${selected[0].id} ${outcomes[0]}.`);
}
