import type { Profile } from "../gl/profile.js";
import { isTarget } from "../gl/targets.js";
import { runStep } from "../state/machine.js";
import { getParameter } from "../state/queries.js";
import { setParameter } from "../state/setters.js";
import { functionName, GET_FORMS, type Holder, SET_FORMS } from "../steps.js";
import { contextWith, enumFrom, OBJECT, valueFrom, valuesFrom } from "./inputs.js";
import type { Call, ErrorCode } from "./types.js";

export function errorsOf(profile: Profile, call: Call): ErrorCode[] {
  const target = enumFrom(call.target ?? "TEXTURE_2D");
  const pname = valueFrom(call.pname);
  const context = contextWith(profile, isTarget(target) ? target : undefined);
  runStep(context, { op: "createSampler", sampler: OBJECT });

  const holders: Holder[] = [{ target }, { texture: OBJECT }, { sampler: OBJECT }];
  for (const on of holders) {
    const getForm = GET_FORMS.find((form) => functionName({ op: "get", on, form }) === call.function);
    if (getForm) return [...getParameter(context, { op: "get", on, form: getForm, pname }).errors.codes];
    const form = SET_FORMS.find((each) => functionName({ op: "set", on, form: each }) === call.function);
    if (!form) continue;
    if (call.value === undefined) throw new RangeError(`${call.function} needs a value.`);
    return [...setParameter(context, { op: "set", on, form, pname, values: valuesFrom(call.value) }).errors.codes];
  }
  throw new RangeError(`"${call.function}" is no setter or getter of texture or sampler parameters.`);
}
