// A small GL often dies when it draws with a texture that it has refused. So a draw is withheld next to the driver,
// where the outcome of the set-up is known without a round trip.
import type { Call, CallList, CallProblem, Output, Reply } from "./adapter.js";
import { GL_FUNCTIONS, hasOutput } from "./gl-functions.js";

/** Reads the error of calls that must succeed for the rest of the list to draw. GL does not get the mark. */
export const CHECK_SET_UP: Call = ["glGetError", "set-up"];

/** The calls that draw, or that use an image. */
const GUARDED = new Set(
  Object.keys(GL_FUNCTIONS).filter((name) =>
    /^gl(Begin|End|(Vertex|(Multi)?TexCoord)(\d|Pointer)|Draw|ReadPixels|GenerateMipmap|Blit|(Copy)?TexSubImage)/.test(
      name,
    ),
  ),
);

export function withheld(call: number): CallProblem {
  return { call, kind: "withheld", message: "a call that prepares the draw failed" };
}

/** Follows the calls of one list. */
export class SetUpGuard {
  #failed = false;
  /** A call since the last glGetError could not be made. */
  #stumbled = false;

  withholds([name]: Call): boolean {
    return this.#failed && GUARDED.has(name);
  }

  saw([name, mark]: Call, output: Output, hadProblem: boolean): void {
    if (name === "glGetError") {
      this.#failed ||= mark !== undefined && (this.#stumbled || Boolean(output));
      this.#stumbled = false;
    } else if (hadProblem) {
      this.#stumbled ||= !name.endsWith("InfoLog");
    } else if (name === "glGetProgramiv") {
      this.#failed ||= Array.isArray(output) && output[0] === 0;
    }
  }
}

/** Cuts a list before each guarded call whose set-up has not been answered for yet. */
function stretchesOf(list: CallList): Call[][] {
  const stretches: Call[][] = [[]];
  let isOpen = false;
  for (const call of list) {
    if (isOpen && GUARDED.has(call[0])) {
      stretches.push([]);
      isOpen = false;
    }
    isOpen ||= call[0] === "glGetProgramiv" || (call[0] === "glGetError" && call.length > 1);
    stretches[stretches.length - 1].push(call);
  }
  return stretches;
}

/** The same for a host that makes whatever calls it is sent. */
export async function replayGuarded(list: CallList, send: (calls: CallList) => Promise<Reply>): Promise<Reply> {
  const guard = new SetUpGuard();
  const outputs: Output[] = [];
  const problems: CallProblem[] = [];
  let [seconds, index] = [0, 0];
  for (const stretch of stretchesOf(list)) {
    const isSent = stretch.map((call) => !guard.withholds(call));
    const reply = await send(stretch.filter((_, at) => isSent[at]));
    seconds += reply.seconds;
    let [sent, answered] = [0, 0];
    for (const [at, call] of stretch.entries()) {
      const problem = isSent[at] ? reply.problems.find((each) => each.call === sent) : withheld(index);
      const gives = Object.hasOwn(GL_FUNCTIONS, call[0]) && hasOutput(GL_FUNCTIONS[call[0]]);
      const output = gives && isSent[at] ? reply.outputs[answered++] : null;
      if (gives) outputs.push(output);
      if (problem) problems.push({ ...problem, call: index });
      guard.saw(call, output, problem !== undefined);
      sent += Number(isSent[at]);
      index++;
    }
  }
  return { outputs, problems, seconds };
}
