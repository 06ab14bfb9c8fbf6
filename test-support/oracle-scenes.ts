import { apiNamed } from "../oracle/gl/apis.js";
import { PARAMETERS } from "../oracle/gl/parameters.js";
import { makeProfile } from "../oracle/gl/profile.js";
import { expectationsOf } from "../oracle/state/machine.js";

/** The border's type picks the setter, and a bare list is a float colour. */
function setStep(on, pname, value) {
  const border = Array.isArray(value) ? { type: "float", values: value } : value;
  if (typeof border === "object")
    return {
      op: "set",
      on,
      pname,
      form: { float: "fv", int: "Iiv", uint: "Iuiv" }[border.type],
      values: border.values,
    };
  return { op: "set", on, pname, form: PARAMETERS[pname].kind === "float" ? "f" : "i", values: [value] };
}

/** Setters for these parameters, whose names may leave out `TEXTURE_`. */
export function setSteps(on, state) {
  return Object.entries(state).map(([name, value]) =>
    setStep(on, name in PARAMETERS ? name : `TEXTURE_${name}`, value),
  );
}

/** What the oracle expects of the last step. `api` is a name, perhaps followed by extensions. */
export function outcome(api, ...steps) {
  const [name, ...extensions] = api.split(" ");
  return expectationsOf(makeProfile(apiNamed(name), extensions), steps).at(-1);
}

/** The view of one texture, which is 2D, RGBA32F and unfiltered unless the scene says otherwise. */
export function viewOfScene(scene) {
  const { api = "gl-4.6-compat", target = "TEXTURE_2D", format = "RGBA32F", sampler = "float" } = scene;
  const { uploads = [{ size: [4, 4, 1] }], state = {}, more = [], lookup = { fn: "lod" } } = scene;
  return outcome(
    api,
    { op: "bindTexture", target, texture: 1 },
    ...uploads.map((upload) => ({ op: "upload", target, format, ...upload })),
    ...setSteps({ target }, { MIN_FILTER: "NEAREST", MAG_FILTER: "NEAREST", ...state }),
    ...more,
    { op: "probe", target, unit: 0, sampler, lookup, points: [] },
  ).view;
}

/** An upload whose texels have these values in every channel. */
export function greys(size, values, more = {}) {
  return { size, texels: values.flatMap((value) => [value, value, value, value]), ...more };
}
