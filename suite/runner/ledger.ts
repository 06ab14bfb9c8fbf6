import type { Profile } from "../../oracle/gl/profile.js";
import { citation, RULES, type RuleId } from "../../oracle/rules/catalogue.js";
import type { Case } from "../cases/family.js";
import type { Evidence } from "../causes/evidence.js";
import { evidenceOf } from "../causes/evidence.js";
import { byId } from "../results/order.js";
import { type CaseResult, isFailure, type RuleInfo, topicOf } from "../results/results.js";
import type { Attempt } from "./attempt.js";

/** Pictures and observations are kept for a bounded number of cases, so that memory does not grow with the failures. */
const MOST_DETAILS = 300;
const MOST_DETAILS_OF_A_KIND = 20;
const MOST_EVIDENCE_BYTES = 24 * 2 ** 20;
/** In a run of this many cases or fewer, those that pass keep their pictures too. */
const SMALL_RUN = 60;

/** What a run remembers of its cases. */
export class Ledger {
  readonly results = new Map<string, CaseResult>();
  readonly evidence = new Map<string, Evidence>();
  failures = 0;
  readonly #isSmall: boolean;
  readonly #detailsByKind = new Map<string, number>();
  #details = 0;
  #evidenceBytes = 0;

  constructor(total: number) {
    this.#isSmall = total <= SMALL_RUN;
  }

  /** A later attempt at a case replaces the earlier. */
  record(testCase: Case, attempt: Attempt): void {
    const first = this.results.get(testCase.id);
    const { result } = attempt;
    const detail = this.#wantsDetail(result) ? attempt.detail?.() : undefined;
    this.failures += Number(isFailure(result.status)) - Number(first !== undefined && isFailure(first.status));
    this.results.set(testCase.id, { ...result, ...(detail && { detail }) });
    this.evidence.delete(testCase.id);
    if (result.status === "pass" || !attempt.trial || !attempt.ruling || this.#evidenceBytes > MOST_EVIDENCE_BYTES)
      return;
    const evidence = evidenceOf(testCase, attempt.trial, attempt.ruling);
    this.#evidenceBytes += evidence.bytes;
    this.evidence.set(testCase.id, evidence);
  }

  amend({ id }: Case, fields: Partial<Pick<CaseResult, "message" | "flaky" | "history" | "signature">>): void {
    this.results.set(id, { ...(this.results.get(id) as CaseResult), ...fields });
  }

  #wantsDetail({ id, status, rule }: CaseResult): boolean {
    if (this.#isSmall) return true;
    if (status === "pass" || status === "skip" || this.#details >= MOST_DETAILS) return false;
    const kind = `${status} ${topicOf(id)} ${rule}`;
    const count = this.#detailsByKind.get(kind) ?? 0;
    // Later kinds get fewer, so that the first do not use up the room.
    if (count >= Math.ceil((MOST_DETAILS_OF_A_KIND * (MOST_DETAILS - this.#details) ** 2) / MOST_DETAILS ** 2))
      return false;
    this.#detailsByKind.set(kind, count + 1);
    this.#details++;
    return true;
  }

  sorted(): CaseResult[] {
    return [...this.results.values()].sort(byId);
  }
}

/** The rules that these cases name or cite. */
export function ruleInfos(
  profile: Profile,
  cases: readonly CaseResult[],
  cited: readonly (string | undefined)[] = [],
): RuleInfo[] {
  const ids = new Set(
    [...cases.flatMap(({ rules, rule }) => [...rules, rule]), ...cited].filter((id) => id !== undefined),
  ) as Set<RuleId>;
  const infoOf = (id: RuleId): RuleInfo => ({
    id,
    text: RULES[id].text,
    section: citation(id, profile),
    force: RULES[id].recommended ? "recommended" : "required",
  });
  return [...ids].map(infoOf).sort(byId);
}
