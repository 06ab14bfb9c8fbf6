import { PRECISIONS } from "../../oracle/bounds/precision.js";
import type { Api } from "../../oracle/gl/apis.js";
import { makeProfile } from "../../oracle/gl/profile.js";
import { RULES } from "../../oracle/rules/catalogue.js";
import type { Level } from "../cases/family.js";
import { casesAt } from "../cases/index.js";
import { matchesGlob } from "../glob.js";
import type { Standard } from "../judge/judge.js";
import { idealCapabilities } from "../lowering/capabilities.js";
import { sampleOf } from "../random.js";
import { UserError } from "../user-error.js";
import { faultsOf } from "./catalogue.js";
import type { Fault } from "./fault.js";
import { legalVariants } from "./legal-variants.js";
import { benchFor, simulate } from "./simulate.js";

export interface SelftestOptions {
  readonly api: Api;
  readonly level: Level;
  /** Globs over the ids of faults and variants. */
  readonly filter?: readonly string[];
  /** Try only so many faults, drawn by `seed`. */
  readonly sample?: number;
  readonly seed?: number;
  readonly onProgress?: (done: number, total: number) => void;
}

export interface SelftestResults {
  /** Each fault with the first case that caught it. */
  readonly faults: readonly { readonly fault: Fault; readonly caughtBy?: string }[];
  /** Each legal variant with the number of cases that it changed, and those that it made fail. */
  readonly variants: readonly {
    readonly variant: Fault;
    readonly touched: number;
    readonly failed: readonly string[];
  }[];
}

/** An API without extensions, so that the figures hold for every driver of that version. */
export function selftestStandard(api: Api): Standard {
  return { capabilities: idealCapabilities(makeProfile(api)), precision: PRECISIONS.default };
}

export function selectFaults({ api, filter = [], sample, seed = 1 }: SelftestOptions): {
  faults: Fault[];
  variants: Fault[];
} {
  const profile = makeProfile(api);
  const isWanted = ({ id }: Fault): boolean =>
    filter.length === 0 || filter.some((pattern) => matchesGlob(pattern.toLowerCase(), id));
  const [faults, variants] = [faultsOf(profile).filter(isWanted), legalVariants(profile).filter(isWanted)];
  if (faults.length + variants.length === 0)
    throw new UserError(`No fault of ${api.name} matches ${filter.join(" or ")}.`);
  return { faults: sample === undefined ? faults : sampleOf(faults, sample, seed), variants };
}

/** Puts each fault and each legal variant in front of the reference, and runs the suite until it is caught. */
export function selftest(options: SelftestOptions): SelftestResults {
  const { api, level, onProgress } = options;
  const standard = selftestStandard(api);
  const { faults, variants: legal } = selectFaults(options);
  const variants = legal.map((variant) => ({ variant, touched: 0, failed: [] as string[] }));
  const caughtBy = new Map<Fault, string>();
  const cases = casesAt(api, level);
  let left = faults;
  for (const [index, testCase] of cases.entries()) {
    onProgress?.(index, cases.length);
    const bench = benchFor(standard, testCase);
    if (!bench) continue;
    const before = caughtBy.size;
    for (const fault of left) {
      const verdict = simulate(standard, bench, fault);
      // Where the rule is only a recommendation, a warning is all that there can be.
      if (verdict === "fail" || (verdict === "warn" && RULES[fault.rule].recommended)) caughtBy.set(fault, testCase.id);
    }
    if (caughtBy.size > before) left = left.filter((fault) => !caughtBy.has(fault));
    for (const entry of variants) {
      const verdict = simulate(standard, bench, entry.variant);
      if (verdict) entry.touched++;
      if (verdict === "fail") entry.failed.push(testCase.id);
    }
  }
  return { faults: faults.map((fault) => ({ fault, caughtBy: caughtBy.get(fault) })), variants };
}
