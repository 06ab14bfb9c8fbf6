import type { Case } from "../cases/family.js";
import { IMPACTS } from "../results/finding.js";
import { compareIds, worseStatus } from "../results/order.js";
import type { CaseResult, Finding } from "../results/results.js";
import { type Attempt, jobFor, planCase } from "../runner/attempt.js";
import { type Bug, bugsOf, isUnnamed } from "./bugs.js";
import { drawTraits } from "./calls/draw-clues.js";
import { knownDeath } from "./deaths.js";
import { describeBug } from "./describe-bug.js";
import { type Evidence, recalled } from "./evidence.js";
import { type Experiments, isDeath } from "./experiments.js";
import { CauseFinder } from "./finder.js";
import { impactOf } from "./impact.js";
import { historyLeftover, type Leftover, leftoverOf, manyLacks } from "./leftovers.js";
import type { Draw } from "./model/draw.js";
import { evenSample } from "./model/driver-model.js";
import { lastDraw, type Site, sitesOf } from "./sites.js";
import { causeFromStored } from "./stored.js";
import { timelineOf } from "./timeline.js";

export interface JudgedCase {
  readonly testCase: Case;
  readonly result: CaseResult;
  /** Absent when the run had no room for it. */
  readonly evidence?: Evidence;
}

export interface Failures {
  /** Those to explain. */
  readonly wanted: readonly JudgedCase[];
  /** Failures that the baseline expects. A cause that explains one of them is not new. */
  readonly expected: readonly JudgedCase[];
  readonly passed: readonly JudgedCase[];
  onProgress?(done: number, total: number): void;
}

/** A case that draws many times mostly fails in the same way each time. */
const MOST_DRAWS_OF_A_CASE = 6;
const MOST_WITNESSES = 80;
const MOST_PICTURES = 12;
const FEW_CASES = 4;
const MANY_CONDITIONS = 3;

/** Takes a run's failures through the finder, the simplest first. */
class Search {
  readonly finder: CauseFinder;
  readonly #lab: Experiments;
  readonly #failures: Failures;
  #witnesses: Draw[] | undefined;
  #example: Attempt | undefined;

  constructor(lab: Experiments, failures: Failures) {
    this.#lab = lab;
    this.#failures = failures;
    this.finder = new CauseFinder(lab, async (site) => {
      this.#witnesses ??= await this.#storedDraws();
      const example = { ...(this.#example as Attempt), steps: site.trial.steps.slice(0, site.moment.index + 1) };
      return causeFromStored(this.finder.model, site, example, this.#witnesses);
    });
  }

  async #rerun(testCase: Case): Promise<Attempt | undefined> {
    let attempt: Attempt | undefined;
    const report = (each: Attempt): void => {
      attempt = each;
    };
    await this.#lab.execute({ count: 1, job: () => jobFor(this.#lab.terms, testCase, report) });
    return attempt;
  }

  async #storedDraws(): Promise<Draw[]> {
    const draws: Draw[] = [];
    for (const { testCase } of [this.#failures.passed, this.#failures.wanted.filter((each) => !isDeath(each))].flatMap(
      (some) => evenSample(some, MOST_WITNESSES),
    )) {
      const draw = lastDraw(this.#lab.terms, (await this.#rerun(testCase)) ?? {});
      if (draw && !draw.view.incomplete) draws.push(draw);
    }
    return draws;
  }

  async sitesOf({ testCase, result, evidence }: JudgedCase): Promise<Site[]> {
    const mayRerun =
      !evidence && !isDeath({ result }) && !result.history && !this.#lab.isOutOfTime && !this.#lab.stopReason;
    const { trial, ruling } =
      (evidence ? recalled(this.#lab.terms, evidence) : mayRerun ? await this.#rerun(testCase) : undefined) ?? {};
    this.#example = { result, trial, ruling };
    const sites = trial && ruling ? sitesOf(this.#lab.terms, trial, ruling) : [];
    const draws = evenSample(
      sites.filter(({ draw }) => draw),
      MOST_DRAWS_OF_A_CASE,
    );
    return sites.filter((site) => !site.draw || draws.includes(site));
  }

  /** Gives the cases that have a failure without a cause. */
  async run(cases: readonly JudgedCase[]): Promise<JudgedCase[]> {
    const { finder } = this;
    const open = new Set<JudgedCase>();
    const drawing: { judged: JudgedCase; weight: number }[] = [];
    let done = 0;
    const examine = async (judged: JudgedCase, sites: readonly Site[]): Promise<void> => {
      const { id, status } = judged.result;
      for (const site of sites) {
        // A warning about a draw is a matter of degree, with nothing to isolate.
        const isExplained = this.#lab.isOutOfTime
          ? false
          : status === "warn" && site.draw
            ? finder.absorb(id, site)
            : await finder.examine(id, site);
        if (!isExplained) open.add(judged);
      }
    };
    const advance = (): void => this.#failures.onProgress?.(++done, cases.length);

    // Calls come first, since a wrong call spoils the draws after it.
    for (const judged of cases.filter((each) => !isDeath(each))) {
      const sites = await this.sitesOf(judged);
      if (sites.length === 0) open.add(judged);
      await examine(
        judged,
        sites.filter(({ draw }) => !draw),
      );
      const first = sites.find(({ draw }) => draw);
      if (first?.draw)
        drawing.push({ judged, weight: weightOf(first, first.draw) + (judged.result.status === "warn" ? 1000 : 0) });
      else advance();
    }
    for (const { judged } of drawing.sort((one, other) => one.weight - other.weight)) {
      await examine(
        judged,
        (await this.sitesOf(judged)).filter(({ draw }) => draw),
      );
      advance();
    }
    for (const judged of cases.filter(isDeath)) {
      const plan = planCase(this.#lab.terms, judged.testCase);
      if ("status" in plan || !(await finder.examineDeath(judged.result, plan.steps))) open.add(judged);
      advance();
    }
    return [...open];
  }

  /** Whether a bug explains a failure that the baseline expects. */
  async oldBugs(bugs: readonly Bug[]): Promise<Set<Bug>> {
    const old = new Set<Bug>();
    const { terms } = this.#lab;
    for (const judged of bugs.length > 1 ? this.#failures.expected : []) {
      const plan = isDeath(judged) ? planCase(terms, judged.testCase) : undefined;
      const death =
        plan && "steps" in plan
          ? knownDeath(this.finder.causes, timelineOf(terms.capabilities.profile, plan.steps))?.cause
          : undefined;
      const causes = death ? [death] : (await this.sitesOf(judged)).flatMap((site) => this.finder.causesOf(site) ?? []);
      for (const bug of bugs) if (bug.causes.some((cause) => causes.includes(cause))) old.add(bug);
    }
    return old;
  }
}

/** How much a wrong draw leans on: the fewer things, the likelier that one bug is behind it. */
function weightOf({ timeline, moment }: Site, { view }: Draw): number {
  const traits = drawTraits(timeline, moment, view);
  const history = traits.filter((trait) => /^(earlier|sampler|unit|object)=/.test(trait)).length;
  return traits.length + 10 * history + (view.incomplete ? 5 : 0) + moment.index / 1000;
}

const casesOf = ({ causes }: Bug): string[] => [...new Set(causes.flatMap(({ cases }) => [...cases]))].sort(compareIds);

/** A few draws with no name, or a model with so many conditions that it may fit what another one left by chance. */
function isSlight(bug: Bug): boolean {
  const [lead] = bug.leads;
  return isUnnamed(lead)
    ? casesOf(bug).length <= FEW_CASES
    : lead.effect.kind === "deviation" && lead.needs.length >= MANY_CONDITIONS;
}

/** Without the old bugs and the slight ones whose cases others have too. Those will show once the others are mended. */
function newBugs(bugs: readonly Bug[], old: ReadonlySet<Bug>): Bug[] {
  let kept = bugs.toSorted((one, other) => casesOf(one).length - casesOf(other).length);
  for (const bug of kept.filter((each) => old.has(each) || isSlight(each))) {
    const others = new Set(kept.flatMap((each) => (each === bug ? [] : casesOf(each))));
    if (casesOf(bug).every((id) => others.has(id))) kept = kept.filter((each) => each !== bug);
  }
  return kept;
}

function whyUnknown(lab: Experiments, result: CaseResult): string {
  if (lab.isOff) return "The cause was not looked for, since --diagnose is 0.";
  if (lab.isOutOfTime) return "The time for finding causes ran out; --diagnose SECONDS gives more.";
  if (lab.session.isRecorded) return "The driver cannot be asked, and no model fits the stored results.";
  if (lab.isSpent)
    return lab.stopReason
      ? `The driver could not be asked any more: ${lab.stopReason}.`
      : "The experiments were used up on other bugs. Mend those, and run again.";
  if (isDeath({ result }) && !lab.affords({ result })) return "Finding the cause would take too many more restarts.";
  return "It did not happen again when its calls were tried alone, or other bugs were in the way.";
}

/** The bugs behind a run's failures, worst first. Every wanted case is in at least one. */
export async function findingsOf(lab: Experiments, failures: Failures): Promise<Finding[]> {
  const search = new Search(lab, failures);
  const { finder } = search;
  const statuses = new Map(failures.wanted.map(({ result }) => [result.id, result.status]));
  const complete = (about: Omit<Finding, "status" | "cases">, cases: readonly string[]): Finding => ({
    ...about,
    status: cases.map((id) => statuses.get(id) ?? "warn").reduce(worseStatus),
    cases,
  });
  const lacks = [...new Set(failures.wanted.flatMap(({ result }) => result.lacks ?? []))];
  const isPlain = ({ result }: JudgedCase): boolean => result.history !== undefined || result.lacks !== undefined;
  const open = [
    ...(await search.run(failures.wanted.filter((each) => !isPlain(each)))),
    ...failures.wanted.filter(isPlain),
  ];

  const leftovers = new Map<string, { about: Leftover & Pick<Finding, "rule">; cases: string[] }>();
  for (const judged of open) {
    const { result } = judged;
    // A cause that was found later may explain it after all.
    const sites = (await search.sitesOf(judged)).filter(
      (site) =>
        lab.isOutOfTime || !(result.history ? finder.absorbStray(result.id, site) : finder.absorb(result.id, site)),
    );
    const isExplained =
      (sites.length === 0 || result.history) && finder.causes.some(({ cases }) => cases.has(result.id));
    if (isExplained) continue;
    const known =
      result.history && [...leftovers.values()].find(({ about }) => about.cause === `history.${result.status}`)?.about;
    const about =
      known ??
      (result.history
        ? historyLeftover(finder, result, sites[0], !lab.isOutOfTime)
        : (manyLacks(result, lacks) ?? leftoverOf(finder, result, sites[0], whyUnknown(lab, result))));
    const group = leftovers.get(about.title) ?? {
      about: { ...about, ...(result.rule && { rule: result.rule }) },
      cases: [],
    };
    leftovers.set(about.title, group);
    group.cases.push(result.id);
  }

  const found = bugsOf(finder).filter((bug) => casesOf(bug).length > 0);
  const bugs = newBugs(found, await search.oldBugs(found)).sort(
    (one, other) =>
      IMPACTS.indexOf(impactOf(one)) - IMPACTS.indexOf(impactOf(other)) || casesOf(other).length - casesOf(one).length,
  );
  const findings = [...leftovers.values()].map(({ about, cases }) => complete(about, cases.sort(compareIds)));
  for (const bug of bugs) {
    const wantsPicture = findings.filter(({ picture }) => picture).length < MOST_PICTURES;
    findings.push(complete((await describeBug(finder, bug, wantsPicture)).finding, casesOf(bug)));
  }
  return findings;
}
