import { apiNamed } from "../oracle/gl/apis.js";
import type { CallList } from "../suite/adapters/adapter.js";
import { DriverProcess } from "../suite/adapters/driver-process.js";
import { casesAt } from "../suite/cases/index.js";
import { type Baseline, readBaseline } from "../suite/gate/baseline.js";
import { Canvas } from "../suite/lowering/canvas.js";
import { lower } from "../suite/lowering/lower.js";
import { planCase, taintsContext } from "../suite/runner/attempt.js";
import { openSession } from "../suite/runner/open-session.js";
import { resolvePrecision } from "../suite/runner/precision-option.js";

const BATCH = 24;

/** The default suite's GL calls, a list of lists for each context that it takes. Cases that kill the driver are left out. */
async function recordedCalls(api: string, baseline: Baseline): Promise<CallList[][]> {
  const session = await openSession({ target: "egl", api });
  await session.close();
  const { capabilities } = session;
  let canvas = new Canvas(capabilities);
  const contexts: CallList[][] = [[canvas.prelude()]];
  for (const testCase of casesAt(session.api, "default")) {
    const plan = planCase({ capabilities, precision: resolvePrecision() }, testCase);
    if ("status" in plan || baseline.statuses.get(testCase.id) === "crash") continue;
    contexts.at(-1)?.push(lower(capabilities, canvas, plan.steps).calls);
    if (!taintsContext(plan.steps, plan.expectations)) continue;
    canvas = new Canvas(capabilities);
    contexts.push([canvas.prelude()]);
  }
  return contexts;
}

/** Seconds to replay those calls in one process, with no oracle, judge or report. */
export async function floorSeconds(api: string, baseline: string, env: Record<string, string>): Promise<number> {
  const contexts = await recordedCalls(api, readBaseline(baseline));
  const start = performance.now();
  const driver = await DriverProcess.start({ target: "egl", api: apiNamed(api) }, { timeoutSeconds: 60, env });
  for (const lists of contexts) {
    let previous: Promise<unknown> | undefined;
    for (let from = 0; from < lists.length; from += BATCH) {
      const queued = driver.replay(lists.slice(from, from + BATCH));
      await previous;
      previous = queued;
    }
    await previous;
    await driver.renew();
    if (!driver.alive) throw new Error("The driver died during the replay, so there is no floor to report.");
  }
  await driver.close();
  return (performance.now() - start) / 1000;
}
