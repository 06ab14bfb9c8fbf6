import { GL } from "../../oracle/gl/enums.js";
import type { Profile } from "../../oracle/gl/profile.js";
import type { Holder } from "../../oracle/steps.js";
import { type Call, type Reply, WINDOW_SIZE } from "../adapters/adapter.js";
import type { Loss } from "../adapters/driver-process.js";
import { DISABLE_DITHER, TIGHT_ROWS } from "../lowering/canvas.js";
import type { Capabilities } from "../lowering/capabilities.js";
import { entryPointName, getForms, setForms } from "../lowering/entry-points.js";
import { describeProblem, wordsOf } from "../lowering/read-reply.js";
import { SLOTS } from "../lowering/slots.js";
import type { Connection } from "./connection.js";
import { lossText } from "./last-call.js";

interface Trial {
  readonly name: string;
  readonly calls: Call[];
}

const SLOT = SLOTS.textures + 1;
const MAKE_TEXTURE: readonly Call[] = [
  ["glGenTextures", SLOT],
  ["glBindTexture", GL.TEXTURE_2D, SLOT],
];
/** A GL may have queued an error for each query that it did not know. */
const MOST_ERROR_FLAGS = 64;

/** The most ordinary call of each setter and getter, on an object of its own. */
function trialsFor(profile: Profile, on: Holder): Trial[] {
  const isSampler = "sampler" in on;
  const make: readonly Call[] = isSampler ? [["glGenSamplers", SLOT]] : MAKE_TEXTURE;
  const head = ["target" in on ? GL.TEXTURE_2D : SLOT, GL.TEXTURE_MAG_FILTER];
  const trial = (name: string, ...values: Call[1][]): Trial => ({
    name,
    calls: [...make, [name, ...head, ...values], [isSampler ? "glDeleteSamplers" : "glDeleteTextures", SLOT]],
  });
  const valueFor = (form: string): Call[1] =>
    form.endsWith("v") ? (form === "fv" ? Float32Array : Int32Array).of(GL.NEAREST, 0, 0, 0) : GL.NEAREST;
  return [
    ...setForms(profile, on).map((form) => trial(entryPointName(profile, { op: "set", on, form }), valueFor(form))),
    ...getForms(profile, on).map((form) => trial(entryPointName(profile, { op: "get", on, form }))),
  ];
}

/** Calls that every case makes and can do without. */
const DISPENSABLE: readonly Trial[] = [
  { name: "glGetError", calls: Array(MOST_ERROR_FLAGS).fill(["glGetError"]) },
  { name: "glPixelStorei", calls: [TIGHT_ROWS] },
  { name: "glViewport", calls: [["glViewport", 0, 0, WINDOW_SIZE, WINDOW_SIZE]] },
  {
    name: "glDeleteTextures",
    calls: [...MAKE_TEXTURE, ["glBindTexture", GL.TEXTURE_2D, 0], ["glDeleteTextures", SLOT]],
  },
];

/** What is wrong with a function, if anything. */
function faultOf({ name, calls }: Trial, answer: Reply | Loss): string | undefined {
  if ("kind" in answer) return `the simplest call of ${name} ends in ${lossText(answer)}`;
  const problem = answer.problems.find(({ call }) => calls[call][0] === name || !calls[call][0].startsWith("glDelete"));
  if (problem) return describeProblem(calls[problem.call][0], problem);
  if (name === "glGetError" && answer.outputs.at(-1)) return "glGetError never clears the error";
  return /^glGet.*v/.test(name) && wordsOf(name, answer.outputs[0])[0] === null ? `${name} writes nothing` : undefined;
}

/** Finds the functions that are missing, throw, crash or, for a getter, write nothing. */
export async function checkFunctions(
  connection: Connection,
  profile: Profile,
): Promise<Pick<Capabilities, "unusable" | "keepsDither">> {
  const unusable = new Map(connection.missing.map((name) => [name, `${name} is missing`]));
  const check = async (all: readonly Trial[]): Promise<void> => {
    const trials = all.filter(({ name }) => !unusable.has(name));
    const isLeftOut = ([name]: Call): boolean => name.startsWith("glDelete") && unusable.has(name);
    const sent = trials.map(({ name, calls }) => ({ name, calls: calls.filter((call) => !isLeftOut(call)) }));
    const answers = await connection.ask(sent.map(({ calls }) => calls));
    for (const [index, trial] of sent.entries()) {
      const fault = faultOf(trial, answers[index]);
      if (fault) unusable.set(trial.name, fault);
    }
  };
  await check(DISPENSABLE);
  const holders: Holder[] = [{ target: "TEXTURE_2D" }, { texture: 1 }, { sampler: 1 }];
  await check(holders.flatMap((on) => trialsFor(profile, on)));
  const [dither] = await connection.ask([[DISABLE_DITHER]]);
  return { unusable, keepsDither: "kind" in dither || dither.problems.some(({ kind }) => kind === "threw") };
}
