import { GL } from "../../oracle/gl/enums.js";
import type { Profile } from "../../oracle/gl/profile.js";
import type { Holder } from "../../oracle/steps.js";
import type { Call } from "../adapters/adapter.js";
import { entryPointName, getForms, setForms } from "../lowering/entry-points.js";
import { describeProblem, wordsOf } from "../lowering/read-reply.js";
import { SLOTS } from "../lowering/slots.js";
import type { Connection } from "./connection.js";

interface Trial {
  readonly name: string;
  readonly calls: Call[];
}

/** The most ordinary call of each setter and getter, on an object of its own. */
function trialsFor(profile: Profile, on: Holder): Trial[] {
  const isSampler = "sampler" in on;
  const slot = SLOTS.textures + 1;
  const make: Call[] = isSampler
    ? [["glGenSamplers", slot]]
    : [
        ["glGenTextures", slot],
        ["glBindTexture", GL.TEXTURE_2D, slot],
      ];
  const head = ["target" in on ? GL.TEXTURE_2D : slot, GL.TEXTURE_MAG_FILTER];
  const trial = (name: string, ...values: Call[1][]): Trial => ({
    name,
    calls: [...make, [name, ...head, ...values], [isSampler ? "glDeleteSamplers" : "glDeleteTextures", slot]],
  });
  const valueFor = (form: string): Call[1] =>
    form.endsWith("v") ? (form === "fv" ? Float32Array : Int32Array).of(GL.NEAREST, 0, 0, 0) : GL.NEAREST;
  return [
    ...setForms(profile, on).map((form) => trial(entryPointName(profile, { op: "set", on, form }), valueFor(form))),
    ...getForms(profile, on).map((form) => trial(entryPointName(profile, { op: "get", on, form }))),
  ];
}

/** The functions that are missing, throw, crash or, for a getter, write nothing. Each with what is wrong. */
export async function unusableFunctions(connection: Connection, profile: Profile): Promise<Map<string, string>> {
  const unusable = new Map(connection.missing.map((name) => [name, `${name} is missing`]));
  const holders: Holder[] = [{ target: "TEXTURE_2D" }, { texture: 1 }, { sampler: 1 }];
  const all: Trial[] = [
    { name: "glGetError", calls: [["glGetError"]] },
    ...holders.flatMap((on) => trialsFor(profile, on)),
  ];
  const trials = all.filter(({ name }) => !unusable.has(name));
  const answers = await connection.ask(trials.map(({ calls }) => calls));
  for (const [index, answer] of answers.entries()) {
    const { name, calls } = trials[index];
    if ("kind" in answer) {
      unusable.set(name, `the simplest call of ${name} ends in a ${answer.kind} (${answer.detail})`);
      continue;
    }
    const problem = answer.problems.find(({ call }) => !calls[call][0].startsWith("glDelete"));
    if (problem) unusable.set(name, describeProblem(calls[problem.call][0], problem));
    else if (/^glGet.*v/.test(name) && wordsOf(name, answer.outputs[0])[0] === null)
      unusable.set(name, `${name} writes nothing`);
  }
  return unusable;
}
