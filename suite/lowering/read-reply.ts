import type { Step } from "../../oracle/steps.js";
import type { CallProblem, Output, Reply } from "../adapters/adapter.js";
import { GL_FUNCTIONS, hasOutput, UNTOUCHED_BITS, UNTOUCHED_FLOAT } from "../adapters/gl-functions.js";
import { printableLine } from "../adapters/printable.js";
import { NO_ERRORS, type Observation, type Words } from "../observation.js";
import { type Capabilities, readoutFor } from "./capabilities.js";
import { colorsFrom } from "./geometry.js";
import type { Lowered } from "./lower.js";

const WITH_OUTPUT = new Set(Object.keys(GL_FUNCTIONS).filter((name) => hasOutput(GL_FUNCTIONS[name])));
const LONGEST_REMARK = 300;

export const NOT_COMPILED = "the lookup's shader does not compile";

export function describeProblem(name: string, { kind, message }: CallProblem): string {
  if (kind === "withheld") return message;
  return kind === "missing"
    ? `${name} is missing`
    : `${name} throws: ${printableLine(message).slice(0, LONGEST_REMARK)}`;
}

/** An obstacle without the driver's own text, which may hold the arguments and so differ from call to call. */
export function obstacleKind(obstacle: string): string {
  return obstacle.split(": ", 1)[0];
}

/** The function that an obstacle shows to be absent. */
export function lackBehind(obstacle: string): string | undefined {
  return /^(gl\w+) is missing$/.exec(obstacle)?.[1];
}

export function wordsOf(name: string, output: Output): Words {
  const untouched = name.endsWith("fv") || name === "glGetFloatv" ? UNTOUCHED_FLOAT : UNTOUCHED_BITS;
  return Array.isArray(output) ? output.map((word) => (word === untouched ? null : word)) : [null, null, null, null];
}

/** Sorts a reply's outputs back to the steps that they belong to. */
export function readReply(
  capabilities: Capabilities,
  steps: readonly Step[],
  { calls, ends }: Lowered,
  reply: Reply,
): Observation[] {
  const problems = new Map(reply.problems.map((problem) => [problem.call, problem]));
  let call = 0;
  let next = 0;
  return steps.map((step, index): Observation => {
    let errors: readonly number[] | undefined;
    let colors: Float64Array | undefined;
    let obstacle: string | undefined;
    let log = "";
    const words: Words[] = [];
    for (; call < ends[index]; call++) {
      const name = calls[call][0];
      const problem = problems.get(call);
      if (problem && !name.endsWith("InfoLog")) obstacle ??= describeProblem(name, problem);
      if (!WITH_OUTPUT.has(name)) continue;
      const output = reply.outputs[next++];
      if (name === "glGetError") {
        errors ??= NO_ERRORS;
        if (output && !errors.includes(output as number)) errors = [...errors, output as number];
      } else if (step.op !== "probe") {
        words.push(wordsOf(name, output));
      } else if (typeof output === "string") {
        log += output;
      } else if (output instanceof Uint8Array) {
        colors = colorsFrom(output, step, readoutFor(capabilities, step.lookup));
      } else if (wordsOf(name, output)[0] === 0) {
        obstacle ??= `${NOT_COMPILED}${log ? `: ${printableLine(log).slice(0, LONGEST_REMARK)}` : ""}`;
      }
    }
    return {
      errors,
      colors,
      obstacle,
      words: step.op === "get" ? words[0] : undefined,
      state: step.op === "snapshot" ? words : undefined,
    };
  });
}
