// What one run is held to: a baseline, as far as an upgrade of texproof has left it valid, and a list of flakes.
import type { Api } from "../../oracle/gl/apis.js";
import type { Case } from "../cases/family.js";
import { allCases } from "../cases/index.js";
import type { CaseResult, GateOutcome } from "../results/results.js";
import type { Baseline } from "./baseline.js";
import { changeOf, gateOutcome } from "./compare.js";
import type { CaseRecord } from "./coverage.js";
import { type Comparison, correctedCases, newerCases } from "./upgrade.js";

export interface Gate {
  recordOf(id: string): CaseRecord | undefined;
  /** Whether the result is not the baseline's, whatever the reason. */
  differs(result: CaseResult): boolean;
  /** Finds out which differences are texproof's own doing. It may start the driver. */
  review(results: readonly CaseResult[]): Promise<void>;
  outcome(results: readonly CaseResult[]): GateOutcome;
}

export interface GateSettings {
  readonly api: Api;
  readonly baseline?: Baseline;
  readonly flakes: readonly RegExp[];
  readonly options: Comparison["options"] & { readonly baseline?: string };
  /** Ends the driver's processes, since some targets serve one at a time. */
  release(): Promise<void>;
}

export async function openGate(
  { api, baseline, flakes, options, release }: GateSettings,
  cases: readonly Case[],
): Promise<Gate> {
  const comparison = baseline && { baseline, api, options };
  const newer = new Set(comparison ? await newerCases(comparison, cases) : []);
  const corrected = new Set<string>();
  const knownIds = baseline && new Set([...allCases(api), ...cases].map(({ id }) => id));
  const isKnownId = (id: string): boolean => knownIds?.has(id) ?? true;
  const outcome = (results: readonly CaseResult[]): GateOutcome =>
    gateOutcome(results, { baseline, baselinePath: options.baseline, flakes, isKnownId, newer, corrected });
  return {
    recordOf: (id) => baseline?.records.get(id),
    differs: (result) => changeOf(result, baseline) !== undefined,
    async review(results: readonly CaseResult[]): Promise<void> {
      const changed = new Set(outcome(results).changes.map(({ id }) => id));
      if (!comparison || changed.size === 0) return;
      const differing = results.filter(({ id }) => changed.has(id));
      for (const id of await correctedCases(comparison, differing, release)) corrected.add(id);
    },
    outcome,
  };
}
