import type { Step } from "../../oracle/steps.js";
import type { Call, CallList, Reply } from "../adapters/adapter.js";
import type { Loss } from "../adapters/driver-process.js";
import { printableLine } from "../adapters/printable.js";
import { replayGuarded } from "../adapters/set-up-guard.js";
import { Canvas } from "../lowering/canvas.js";
import type { Capabilities } from "../lowering/capabilities.js";
import { errorCalls, lower } from "../lowering/lower.js";
import type { Connection } from "./connection.js";
import type { LastCall } from "./session.js";

const LONGEST_WORDS = 300;

/** How a driver ended, with the last line that it printed. */
export function lossText({ kind, detail, output }: Loss): string {
  const words = printableLine(output.trim().split("\n").at(-1) ?? "").slice(0, LONGEST_WORDS);
  return `a ${kind} (${detail}${words && `, after printing "${words}"`})`;
}

/** An array lives only as long as its list, so the calls from one that gives a pointer go with the draw. */
function groupsOf(calls: CallList): Call[][] {
  const groups: Call[][] = [];
  let holdsPointer = false;
  for (const call of calls) {
    if (holdsPointer) groups[groups.length - 1].push(call);
    else groups.push([call]);
    holdsPointer = /^gl(Vertex|TexCoord)Pointer/.test(call[0]) || (holdsPointer && !call[0].startsWith("glDraw"));
  }
  return groups;
}

class Death {
  constructor(
    readonly call: Call,
    readonly loss: Loss,
  ) {}
}

async function sendSingly(connection: Connection, calls: CallList): Promise<Reply> {
  const outputs: Reply["outputs"][number][] = [];
  const problems: Reply["problems"][number][] = [];
  let done = 0;
  for (const group of groupsOf(calls)) {
    const [answer] = await connection.ask([group]);
    if ("kind" in answer) throw new Death(group[group.length - 1], answer);
    outputs.push(...answer.outputs);
    problems.push(...answer.problems.map((problem) => ({ ...problem, call: done + problem.call })));
    done += group.length;
  }
  return { outputs, problems, seconds: 0 };
}

/** Runs steps in a new process, one call at a time. Undefined if they survive. */
export async function findLastCall(
  connection: Connection,
  capabilities: Capabilities,
  steps: readonly Step[],
): Promise<LastCall | undefined> {
  await connection.close();
  const canvas = new Canvas(capabilities);
  const prelude = [...canvas.prelude(), ...errorCalls(capabilities, 4)];
  const lowered = lower(capabilities, canvas, steps);
  // Copies, since a call is known by its identity and some are shared.
  const calls = lowered.calls.map((call): Call => [...call]);
  try {
    for (const list of [prelude, calls]) await replayGuarded(list, (some) => sendSingly(connection, some));
    return undefined;
  } catch (death) {
    if (!(death instanceof Death)) throw death;
    const index = calls.indexOf(death.call);
    const step = index < 0 ? -1 : lowered.ends.findIndex((end) => index < end);
    return { name: death.call[0], ...(step >= 0 && { step }), loss: death.loss };
  } finally {
    await connection.close();
  }
}
