import { PARAMETERS, type StateName, type StateValue, stateNames } from "../../oracle/gl/parameters.js";
import { has, since } from "../../oracle/gl/profile.js";
import { getForms } from "../lowering/entry-points.js";
import { BORDER, floatBorder, get, set } from "./calls.js";
import { type Family, family, product } from "./family.js";
import { isPrimary, subjects } from "./holders.js";
import { NEAREST_LEVEL, uploadOf } from "./scene.js";

const SAMPLES: Record<string, readonly number[]> = {
  rounding: [1.7, 2.3, 1000.6],
  negative: [-1.7, -2.3, -1000],
  saturation: [3e9, 1e20],
};

function samplesFor(name: StateName, kind: string): readonly StateValue[] {
  if (name === "TEXTURE_BORDER_COLOR")
    return (
      { rounding: [BORDER, floatBorder(0, 1, 0.5, 1)], negative: [floatBorder(-1, -0.5, 0.25, -0.01)] }[kind] ?? []
    );
  if (name === "TEXTURE_PRIORITY" || name === "TEXTURE_MAX_ANISOTROPY") return [];
  return PARAMETERS[name].kind === "float" ? SAMPLES[kind] : [];
}

/** Float state through the getters of other types. */
const converted = family("query", {
  params: ({ wide }) =>
    subjects(wide)
      .filter(isPrimary)
      .flatMap((subject) =>
        product({
          name: stateNames(wide, !subject.target),
          subject: [subject],
          form: getForms(wide, subject.on),
          kind: Object.keys(SAMPLES),
        }),
      )
      .filter(
        ({ name, form, kind }) =>
          form !== "fv" && samplesFor(name, kind).length > 0 && (form === "iv" || name !== "TEXTURE_BORDER_COLOR"),
      ),
  rules: ["query.conversion"],
  level: ({ subject }) => (subject.id === "2d" ? "quick" : "default"),
  steps: ({ name, subject, form, kind }, { core }) => [
    ...subject.make,
    ...samplesFor(name, kind).flatMap((value) => [set(subject.on, name, value), get(core, subject.on, name, form)]),
  ],
});

/** An unsigned value beyond the signed range must not turn negative on its way to float state. */
const unsigned = family("query.unsigned", {
  params: ({ core }) => product({ subject: has(core, "integerForms") ? subjects(core).filter(isPrimary) : [] }),
  rules: ["set.conversion"],
  steps: ({ subject: { make, on } }, { core }) => [
    ...make,
    set(on, "TEXTURE_MAX_LOD", 3 * 2 ** 30, "Iuiv"),
    get(core, on, "TEXTURE_MAX_LOD"),
  ],
});

/** Where no parameter is a float, an enum is all that there is to convert. */
const enums = family("query.mag_filter", {
  params: ({ core }) => product({ form: getForms(core, { target: "TEXTURE_2D" }) }),
  rules: ["query.value", "query.conversion"],
  level: "quick",
  steps: ({ form }, { core }) => {
    const [{ make, on }] = subjects(core);
    return [...make, set(on, "TEXTURE_MAG_FILTER", "NEAREST"), get(core, on, "TEXTURE_MAG_FILTER", form)];
  },
});

const readOnly = family("query", {
  params: ({ core, wide }) => {
    const exists = {
      TEXTURE_RESIDENT: has(core, "compat"),
      TEXTURE_IMMUTABLE_FORMAT: has(wide, "storage"),
      TEXTURE_IMMUTABLE_LEVELS: since(core, 43, 30),
      TEXTURE_TARGET: since(core, 45),
    };
    return product({ name: (Object.keys(exists) as (keyof typeof exists)[]).filter((name) => exists[name]) });
  },
  rules: ["query.read-only"],
  steps: ({ name }, scope) => {
    const [{ make, on }] = subjects(scope.core);
    const reads = getForms(scope.core, on).map((form) => get(scope.core, on, name, form));
    return [
      ...make,
      ...reads,
      uploadOf(scope, {
        parameters: NEAREST_LEVEL,
        immutable: has(scope.core, "storage") || name === "TEXTURE_IMMUTABLE_FORMAT",
      }),
      ...reads,
    ];
  },
});

/** The clamps of an immutable texture act at the draw. In ES the stored levels stay as they were set. */
const immutableLevels = family("query.immutable", {
  params: ({ core }) =>
    product({
      name: has(core, "storage") && !has(core, "desktop") ? (["TEXTURE_BASE_LEVEL", "TEXTURE_MAX_LEVEL"] as const) : [],
    }),
  rules: ["level.immutable"],
  steps: ({ name }, scope) => {
    const [{ make, on }] = subjects(scope.core);
    const upload = uploadOf(scope, { parameters: NEAREST_LEVEL, immutable: true });
    return [...make, upload, set(on, name, 20), get(scope.core, on, name)];
  },
});

export const query: Family[] = [converted, unsigned, enums, readOnly, immutableLevels];
