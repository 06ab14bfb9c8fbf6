import { initialParameters, PARAMETERS } from "../../../oracle/gl/parameters.js";
import type { Step } from "../../../oracle/steps.js";
import { bind, bindSampler, otherValue, set } from "../../cases/calls.js";
import { type Cause, type Cure, newCause } from "../cause.js";
import type { Experiment, Experiments } from "../experiments.js";
import { type Goal, shrinkSteps, symptomOf } from "../shrink.js";
import type { Site } from "../sites.js";
import { piecesOf, timelineOf } from "../timeline.js";
import { factorOf, type Trait } from "../traits.js";
import type { Clue } from "./clue.js";
import { conversionsOf } from "./conversions.js";

/** What the search has found so far. */
export interface Knowledge {
  /** The failure of an experiment's last step, unless known causes explain it. */
  openSite(experiment: Experiment): Site | undefined;
  clues(site: Site): readonly Clue[];
}

/** Steps that every draw needs, so that they stay whether or not they are part of the cause. */
const OF_SETTING_UP = /^(before|after)=(set |upload|storage|bindSampler|seamless|unitBias)/;

/** Asks what makes a draw see the value that it missed. */
async function cured(
  lab: Experiments,
  knowledge: Knowledge,
  { trial, timeline, moment }: Site,
  pivot: number,
): Promise<{ cure?: Cure; isRepeatable: boolean }> {
  const [calls, probe] = [trial.steps.slice(0, -1), trial.steps[moment.index]];
  if (probe.op !== "probe") return { isRepeatable: false };
  const uploads = calls.filter((step) => step.op === "upload");
  const firstUpload = calls.indexOf(uploads[0]);
  const [texture, sampler] = moment.holders;
  const other = timeline.moments.findLastIndex(
    ({ step, index, holders }) =>
      step.op === "bindTexture" && step.target === probe.target && index > pivot && holders[0] !== texture,
  );
  const setter = calls[pivot];
  const reachesOther = other >= 0 && "on" in setter && "target" in setter.on;
  const hasDrawn = calls.some(({ op }) => op === "probe");
  const cures: [Cure, Step[] | false | undefined][] = [
    ["other texture", reachesOther && calls.toSpliced(other + 1, 0, setter)],
    ["sampler", sampler && [...calls, bindSampler(probe.unit, 0), bindSampler(probe.unit, sampler.name)]],
    ["rebind", [...calls, bind(probe.target, 0), bind(probe.target, texture.name)]],
    ["upload", [...calls, ...uploads]],
    ["earlier", !hasDrawn && calls.toSpliced(pivot, 1).toSpliced(Math.min(firstUpload, pivot), 0, setter)],
  ];
  const tried = cures.flatMap(([cure, steps]) => (steps ? [{ cure, steps: [...steps, probe] }] : []));
  const experiments = await lab.all([[...calls, setter, probe], ...tried.map(({ steps }) => steps)]);
  const [isRepeatable, ...works] = experiments.map((each) => each !== undefined && !knowledge.openSite(each));
  return { cure: tried.find((_, at) => works[at])?.cure, isRepeatable };
}

function neededOfDraw(traits: readonly Trait[], isRepeatable: boolean): Trait[] {
  const [setUp, others] = [true, false].map((wanted) => traits.filter((trait) => OF_SETTING_UP.test(trait) === wanted));
  if (!isRepeatable || others.some((trait) => factorOf(trait) === "after")) return others;
  // Setting the value again helps, so one of the steps since has spoilt it.
  const since = setUp.filter((trait) => factorOf(trait) === "after");
  const ofImages = since.filter((trait) => !trait.startsWith("after=set "));
  return [...others, ...(ofImages.length > 0 ? ofImages : since)];
}

/** A target that a parameter needs in order to show is no condition. */
function isTakenForGranted(need: Trait, { facts }: Clue): boolean {
  return (
    need.startsWith("target=") &&
    facts.includes("through=draw") &&
    facts.some((fact) => /^name=(WRAP_R|CUBE_MAP_SEAMLESS)$/.test(fact))
  );
}

/** A number that is rounded to its earlier value looks lost. A larger one tells the two apart. */
async function unambiguous(
  lab: Experiments,
  knowledge: Knowledge,
  least: Experiment,
  shows: Goal["shows"],
): Promise<Experiment | undefined> {
  const site = knowledge.openSite(least);
  const pivot = site && knowledge.clues(site).find(({ facts }) => facts.includes("doubt=yes"))?.pivot;
  const setter = least.steps[pivot ?? -1];
  if (pivot === undefined || setter.op !== "set" || typeof setter.values[0] !== "number" || setter.values.length > 1)
    return undefined;
  const other = await lab.one(least.steps.with(pivot, { ...setter, values: [setter.values[0] + 2] }));
  const otherSite = other && shows(other) ? knowledge.openSite(other) : undefined;
  if (!other || !otherSite || knowledge.clues(otherSite)[0]?.kind !== "converted") return undefined;
  return (await shrinkSteps(lab, other, { shows })).at(-1);
}

/** Conversions that agree on the example's number part on one of these. */
const TELLING_NUMBERS = [300, -300, 70000];

/** The conversions that would spoil a number which the driver reads back rightly. */
async function refutedConversions(lab: Experiments, { steps }: Experiment, clues: readonly Clue[]): Promise<string[]> {
  const [{ pivot = -1 } = {}, ...rivals] = clues.filter(({ kind }) => kind === "converted");
  const setter = steps[pivot];
  if (rivals.length === 0 || setter?.op !== "set" || setter.values.length > 1 || steps.at(-1)?.op !== "get") return [];
  const tried = await lab.all(TELLING_NUMBERS.map((number) => steps.with(pivot, { ...setter, values: [number] })));
  return tried.flatMap((experiment) => {
    if (experiment?.result.status !== "pass") return [];
    const write = timelineOf(lab.terms.capabilities.profile, experiment.steps).writes.find(
      ({ index }) => index === pivot,
    );
    return write && !write.isRefused && PARAMETERS[write.name].kind === "float"
      ? conversionsOf(write).map(({ text }) => text)
      : [];
  });
}

/** Whether a setter that refuses one value refuses the initial one too, or another if that was it. */
async function refusesOthers(lab: Experiments, { steps }: Experiment): Promise<boolean> {
  const { profile } = lab.terms.capabilities;
  const setter = steps.at(-1);
  const [name] = setter?.op === "set" ? piecesOf(setter) : [];
  if (setter?.op !== "set" || !name || setter.values.length > 1) return true;
  const target = timelineOf(profile, steps).moments.at(-1)?.holders[0]?.target;
  const initial = initialParameters(target)[name];
  const value = setter.values[0] === initial ? otherValue(profile, name, initial, target) : initial;
  const other =
    value === undefined
      ? undefined
      : await lab.one(steps.with(-1, { ...setter, values: set(setter.on, name, value, setter.form).values }));
  return other?.result.status !== "pass";
}

/** Where state outlives an experiment, the calls that set it up seem needless. Each try then needs a new process. */
async function leastAlone(lab: Experiments, start: Experiment, shows: Goal["shows"]): Promise<Experiment> {
  const shrunk = async (): Promise<Experiment> => (await shrinkSteps(lab, start, { shows })).at(-1) ?? start;
  const least = await shrunk();
  const again = lab.keepsState ? await lab.alone(least.steps) : least;
  return again && shows(again) ? least : lab.apart(shrunk);
}

/**
 * Shrinks the steps up to a failure, and reads its cause from the least. Undefined if they do not fail again.
 * `isStateRight` says that the draw's state is drawn rightly when it is set up afresh.
 */
export async function isolateSteps(
  lab: Experiments,
  knowledge: Knowledge,
  steps: readonly Step[],
  isStateRight = false,
): Promise<Cause | undefined> {
  const start = await lab.one(steps);
  const first = start && knowledge.openSite(start);
  if (!start || !first) return undefined;
  const shows = (experiment: Experiment): boolean => {
    const site = knowledge.openSite(experiment);
    return site !== undefined && symptomOf(site.defect) === symptomOf(first.defect);
  };
  const least = await leastAlone(lab, start, shows);
  const example = (await unambiguous(lab, knowledge, least, shows)) ?? least;
  const site = knowledge.openSite(example) ?? first;
  const refuted = await refutedConversions(lab, example, knowledge.clues(site));
  const clues = knowledge.clues(site).filter(({ kind, detail }) => kind !== "converted" || !refuted.includes(detail));
  const hasHistory = ({ traits }: Clue): boolean =>
    traits.some((trait) => trait.startsWith("after=") && !OF_SETTING_UP.test(trait));
  const isOfQueryWithHistory = (each: Clue): boolean =>
    !site.draw && each.traits.some((trait) => trait.startsWith("after="));
  const clue = clues.find((each) => each.kind !== "initial" || !(hasHistory(each) || isOfQueryWithHistory(each)));
  if (!clue) return undefined;
  const isOfValue = site.draw !== undefined && ["lost", "changed", "initial"].includes(clue.kind);
  const { cure, isRepeatable } =
    isOfValue && clue.pivot !== undefined
      ? await cured(lab, knowledge, site, clue.pivot)
      : { cure: undefined, isRepeatable: false };
  const isOfAnyValue = clue.kind === "refused" && (await refusesOthers(lab, example));
  const needs = (isOfValue ? neededOfDraw(clue.traits, isRepeatable) : clue.traits).filter(
    (need) => !isTakenForGranted(need, clue) && !(isOfAnyValue && need.startsWith("value=")),
  );
  // With no condition, a wrong value would have shown in the fresh set-up too. So it fits by chance.
  const isByChance = isStateRight && clue.kind === "changed" && needs.length === 0 && !cure;
  const drawn = isByChance && clues.find(({ kind }) => kind === "drawn");
  if (drawn) return newCause({ effect: { kind: "call", clue: drawn }, needs: [...drawn.traits], example, site });
  return newCause({ effect: { kind: "call", clue, cure }, needs: [...new Set(needs)], example, site, rule: clue.rule });
}
