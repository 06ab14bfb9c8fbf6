import { isRefused } from "../../oracle/state/outcome.js";
import type { Step } from "../../oracle/steps.js";
import type { CaseResult } from "../results/results.js";
import { drawTraits } from "./calls/draw-clues.js";
import { callFacts, eventsBetween, OF_ANY_PARAMETER } from "./calls/error-clues.js";
import { type Cause, newCause } from "./cause.js";
import { type Experiment, type Experiments, isDeath } from "./experiments.js";
import { fatalPoints } from "./fatal-points.js";
import { setupOf } from "./sampling/setup.js";
import type { SetupRunner } from "./sampling/setup-runner.js";
import { plainer } from "./sampling/variations.js";
import { shrinkSteps } from "./shrink.js";
import { type Moment, type Timeline, timelineOf } from "./timeline.js";
import { callTraits, familyOf, holderTraits, holds, type Trait, traitsAmong, viewTraits } from "./traits.js";

const isIllegal = ({ expectation }: Moment): boolean => "errors" in expectation && isRefused(expectation.errors);

/** What sets a step apart from the plainest of its kind. */
function stepTraits(timeline: Timeline, moment: Moment): Trait[] {
  const { step, expectation, index } = moment;
  if (expectation.kind === "probe") {
    const { view } = expectation;
    const reason = view.images.length === 0 ? "images=none" : "complete=no";
    return traitsAmong([...drawTraits(timeline, moment, view), view.incomplete && reason]);
  }
  const illegal = isIllegal(moment) && "errors" in expectation ? expectation.errors.rule : undefined;
  if (illegal && OF_ANY_PARAMETER.test(illegal)) return [`illegal=${illegal}`];
  const ofUpload = step.op === "upload" && [
    !/^RGBA8?$/.test(step.format) && `format=${step.format}`,
    step.via && `via=${step.via}`,
    step.border === 1 && "image border=yes",
    ((step.level ?? 0) > 0 || (step.levels ?? 1) > 1) && "upload=level",
    step.size.some((side) => (side & (side - 1)) !== 0) && !step.target.includes("ARRAY") && "npot=yes",
    step.size.some((side) => side > 64) && "size=large",
  ];
  return traitsAmong([
    ...holderTraits(moment),
    ...(step.op === "set" || step.op === "get" ? [...callTraits(step), `parameter=${familyOf(step.pname)}`] : []),
    illegal && `illegal=${illegal}`,
    ...(ofUpload || []),
    ...eventsBetween(timeline, [0, index], moment).flatMap((event) =>
      event === "activeTexture" ? [] : `before=${event}`,
    ),
  ]);
}

function allTraits(timeline: Timeline, moment: Moment): Set<Trait> {
  const { expectation, step } = moment;
  const facts = step.op === "set" || step.op === "get" ? callFacts(step) : [];
  return new Set([
    ...stepTraits(timeline, moment),
    ...facts,
    ...(expectation.kind === "probe" ? viewTraits(expectation.view) : []),
  ]);
}

/** The first step at which a known cause would have ended the process. */
export function knownDeath(
  causes: readonly Cause[],
  timeline: Timeline,
  status?: string,
): { cause: Cause; index: number; traits: Set<Trait> } | undefined {
  const deaths = causes.flatMap((cause) =>
    cause.effect.kind === "death" && (status ?? cause.effect.status) === cause.effect.status
      ? [{ cause, op: cause.effect.op }]
      : [],
  );
  for (const moment of deaths.length > 0 ? timeline.moments : []) {
    const alike = deaths.filter(({ op }) => op === moment.step.op);
    const traits = alike.length > 0 ? allTraits(timeline, moment) : new Set<Trait>();
    const known = alike.find(({ cause }) => holds(cause.needs, traits));
    if (known) return { cause: known.cause, index: moment.index, traits };
  }
  return undefined;
}

/** The shortest start of the steps that is still fatal. It goes up from short ones, since those that survive cost little. */
export async function fatalStart(lab: Experiments, steps: readonly Step[]): Promise<Experiment | undefined> {
  const draws = steps.flatMap((step, index) => (step.op === "probe" ? [index, index + 1] : []));
  let [survives, fatal]: [number, Experiment | undefined] = [0, undefined];
  let length = steps.length + 1;
  for (const cut of new Set([...draws, steps.length])) {
    const experiment = cut > survives ? await lab.one(steps.slice(0, cut)) : undefined;
    if (experiment && isDeath(experiment)) [length, fatal] = [cut, experiment];
    else survives = Math.max(survives, cut);
    if (fatal) break;
  }
  while (fatal && length - survives > 1 && lab.affords(fatal)) {
    const cut = survives + Math.ceil((length - survives - 1) / 4);
    const experiment = await lab.one(steps.slice(0, cut));
    if (experiment && isDeath(experiment)) [length, fatal] = [cut, experiment];
    else survives = cut;
  }
  return fatal;
}

/** The least that a death needs. */
type Least = Pick<Cause, "example" | "needs"> & { readonly where?: string };

/** For a draw that its state alone makes fatal. */
async function ofState(runner: SetupRunner, fatal: Experiment, last: Moment): Promise<Least | undefined> {
  if (last.expectation.kind !== "probe" || last.expectation.view.incomplete) return undefined;
  const { view } = last.expectation;
  const { lab } = runner;
  const dies = (experiment: Experiment | undefined): experiment is Experiment =>
    experiment?.result.status === fatal.result.status;
  const start = setupOf(view, view.probe.points.slice(0, 24));
  if (!dies((await runner.run([start]))[0])) return undefined;
  const setup = await runner.plainest(start, dies, () => lab.affords(fatal));
  const [example] = await runner.run([setup]);
  const drawn = example && timelineOf(view.profile, example.steps).moments.at(-1)?.expectation;
  if (!example || drawn?.kind !== "probe") return undefined;
  const traits = viewTraits(drawn.view);
  const needs = plainer(view.profile, setup).flatMap((ladder) => ladder.at(-1)?.need ?? []);
  return {
    ...(await fatalPoints(lab, example, drawn.view)),
    needs: [...new Set(needs.filter((need) => traits.has(need)))],
  };
}

/** Finds the call in which a case ends the process, and the least that it needs. Undefined if it now survives. */
export async function isolateDeath(
  runner: SetupRunner,
  steps: readonly Step[],
  result: CaseResult,
): Promise<Cause | undefined> {
  const { lab } = runner;
  const { profile } = lab.terms.capabilities;
  const fatal = await fatalStart(lab, steps);
  if (!fatal) return undefined;
  const lastOf = (timeline: Timeline): Moment => timeline.moments[timeline.moments.length - 1];
  const shows = (experiment: Experiment): boolean => experiment.result.status === fatal.result.status;
  const ofSteps = async (): Promise<Least> => {
    const example = (await shrinkSteps(lab, fatal, { shows })).at(-1) ?? fatal;
    const timeline = timelineOf(profile, example.steps);
    return { example, needs: stepTraits(timeline, lastOf(timeline)) };
  };
  const { example, needs, where } =
    (await ofState(runner, fatal, lastOf(timelineOf(profile, fatal.steps)))) ?? (await ofSteps());
  const { moments } = timelineOf(profile, example.steps);
  const termination = example.result.termination ?? result.termination;
  return newCause({
    effect: {
      kind: "death",
      status: fatal.result.status === "timeout" ? "timeout" : "crash",
      how: termination?.cause ?? "",
      op: moments[moments.length - 1].step.op,
      call: result.termination?.call,
      where,
      isLegal: !moments.some(isIllegal),
    },
    needs,
    example,
  });
}
