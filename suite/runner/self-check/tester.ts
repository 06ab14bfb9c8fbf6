import type { Step } from "../../../oracle/steps.js";
import { errorText, stepText } from "../../judge/wording.js";
import type { Capabilities } from "../../lowering/capabilities.js";
import { route } from "../../lowering/route.js";
import type { Connection } from "../connection.js";
import { runLanes } from "../lanes.js";
import { findLastCall, lossText } from "../last-call.js";
import type { Job, Outcome } from "../session.js";

/** What came of some steps. Nothing is judged by the oracle. */
export interface Result {
  /** `untried` steps never reached the driver. */
  readonly end: "done" | "refused" | "died" | "untried";
  /** In words, for any end but `done`. */
  readonly problem?: string;
  /** The first step that was refused. */
  readonly step?: Step;
  /** Of each probe. */
  readonly colors: readonly (ArrayLike<number> | undefined)[];
}

/** Each hang costs a whole timeout, so a tester gives up after this many. */
const MOST_HANGS = 2;

function resultOf(steps: readonly Step[], outcome: Outcome): Result {
  if ("loss" in outcome) return { end: "died", problem: `the driver ends in ${lossText(outcome.loss)}`, colors: [] };
  const { observations } = outcome;
  const colors = observations.filter((_, index) => steps[index].op === "probe").map((each) => each.colors);
  const failed = observations.findIndex(({ obstacle, errors }, index) => {
    const step = steps[index];
    return !(step.op === "set" && step.role === "quiet") && (obstacle || errors?.length);
  });
  if (failed < 0) return { end: "done", colors };
  const { obstacle, errors = [] } = observations[failed];
  const problem = `${stepText(steps[failed])}: ${obstacle ?? `raised ${errorText(errors)}`}`;
  return { end: "refused", problem, step: steps[failed], colors };
}

/** Runs the self-check's experiments on one connection. */
export class Tester {
  readonly #connection: Connection;
  #hangs = 0;

  constructor(connection: Connection) {
    this.#connection = connection;
  }

  get hasHung(): boolean {
    return this.#hangs > 0;
  }

  async tryAll(capabilities: Capabilities, lists: readonly (readonly Step[])[]): Promise<Result[]> {
    const results: Result[] = [];
    const job = (index: number): Job | undefined => {
      const steps = route(capabilities, lists[index]);
      if (!Array.isArray(steps)) {
        results[index] = { end: "untried", problem: steps.reason, colors: [] };
        return undefined;
      }
      const done = (outcome: Outcome): void => {
        this.#hangs += Number("loss" in outcome && outcome.loss.kind === "timeout");
        results[index] = resultOf(steps, outcome);
      };
      return { steps, done };
    };
    const workload = { count: lists.length, job, stopped: () => this.#hangs >= MOST_HANGS };
    const problem = (await runLanes(capabilities, workload, [this.#connection])) ?? "the driver hangs";
    return lists.map((_, index) => results[index] ?? { end: "untried", problem, colors: [] });
  }

  async tryOne(capabilities: Capabilities, steps: readonly Step[]): Promise<Result> {
    return (await this.tryAll(capabilities, [steps]))[0];
  }

  /** A result's problem, with the call named if the driver crashed. */
  async explain(capabilities: Capabilities, given: readonly Step[], { end, problem = "" }: Result): Promise<string> {
    const steps = route(capabilities, given);
    if (end !== "died" || this.hasHung || !Array.isArray(steps)) return problem;
    const last = await findLastCall(this.#connection, capabilities, steps);
    return last ? `${last.name} ends in ${lossText(last.loss)}` : problem;
  }
}
