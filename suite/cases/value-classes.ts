import { type EnumName, GL, type Value } from "../../oracle/gl/enums.js";
import { PARAMETERS, type ParameterName, valueFeature } from "../../oracle/gl/parameters.js";
import { has, type Profile } from "../../oracle/gl/profile.js";
import type { Target } from "../../oracle/gl/targets.js";
import { INT_MAX, isFloatForm } from "../../oracle/state/conversions.js";
import { targetRefusals } from "../../oracle/state/setters.js";
import type { SetForm } from "../../oracle/steps.js";

/** Values of one kind for one parameter. Each entry is the arguments of one call. */
export interface ValueClass {
  readonly id: "legal" | "target" | "foreign" | "neighbour" | "negative" | "fraction" | "huge" | "scalar";
  /** Whether its values are meant to be refused. The oracle decides; this only files the case under a topic. */
  readonly illegal: boolean;
  valuesFor(form: SetForm): readonly (readonly Value[])[];
}

const INT_MIN = -INT_MAX - 1;

/** `floats` go only through the float forms. Negative values do not go through the unsigned one. */
function scalars(
  id: ValueClass["id"],
  illegal: boolean,
  whole: readonly Value[],
  floats: readonly number[] = [],
): ValueClass[] {
  const valuesFor = (form: SetForm): Value[][] =>
    [...whole, ...(isFloatForm(form) ? floats : [])]
      .filter((value) => form !== "Iuiv" || typeof value === "string" || value >= 0)
      .map((value) => [value]);
  return whole.length + floats.length > 0 ? [{ id, illegal, valuesFor }] : [];
}

/** Enums that a careless table might let in: those of other parameters. */
const STRAYS: readonly EnumName[] = [
  "NONE",
  "NEAREST",
  "LINEAR_MIPMAP_LINEAR",
  "NEAREST_MIPMAP_NEAREST",
  "REPEAT",
  "LEQUAL",
  "RGB",
  "LUMINANCE",
  "DEPTH_STENCIL",
];

function enumClasses(profile: Profile, name: ParameterName, target: Target | undefined): ValueClass[] {
  const all = PARAMETERS[name].values ?? [];
  const known = all.filter((value) => has(profile, valueFeature(name, value)));
  const legal = known.filter((value) => targetRefusals(profile, target, name, value as never).length === 0);
  const numbers: number[] = all.map((value) => GL[value]);
  // Vendors have filled the gaps of later ranges, so only GL 1.0's have neighbours that are sure to be no such value.
  const beside = numbers.filter((value) => value < 0x8000).flatMap((value) => [value - 1, value + 1]);
  const isStray = (value: Value): boolean =>
    value !== -1 && !numbers.includes(typeof value === "number" ? value : GL[value]);
  const last = Math.max(...legal.map((value) => GL[value]));
  return [
    ...scalars("legal", false, legal),
    ...scalars(
      "target",
      true,
      known.filter((value) => !legal.includes(value)),
    ),
    ...scalars(
      "foreign",
      true,
      all.filter((value) => !known.includes(value)),
    ),
    ...scalars("neighbour", true, [...new Set([...beside, ...STRAYS])].filter(isStray)),
    ...scalars("negative", true, [-1, -last]),
    ...scalars(
      "fraction",
      false,
      [],
      legal.slice(0, 2).flatMap((value) => [GL[value] + 0.25, GL[value] - 0.25]),
    ),
    // The first has a legal value in its low 16 bits.
    ...scalars("huge", true, [0x10000 + last, 2 ** 30], [1e10]),
  ];
}

function levelClasses(profile: Profile, name: ParameterName, target: Target | undefined): ValueClass[] {
  const isPinned = targetRefusals(profile, target, name, 1).length > 0;
  const negative = scalars("negative", true, [-1, -1000, INT_MIN]);
  if (isPinned)
    return [
      ...scalars("legal", false, [0]),
      ...scalars("target", true, [1, 1000]),
      ...negative,
      ...scalars("fraction", false, [], [0.3, -0.3]),
    ];
  return [
    ...scalars("legal", false, [1, 0, 7, 1001]),
    ...negative,
    ...scalars("fraction", false, [], [1.7, -0.3, 3.3, -0.7]),
    ...scalars("huge", false, [70000, 2 ** 30], [1e10]),
  ];
}

function floatClasses(name: ParameterName): ValueClass[] {
  if (name === "TEXTURE_PRIORITY") {
    return [
      ...scalars("legal", false, [0, INT_MAX, 2 ** 30], [1]),
      ...scalars("negative", false, [-(2 ** 30)], [-0.5]),
      ...scalars("fraction", false, [], [0.7, 0.25]),
      ...scalars("huge", false, [], [1.5, 1e10]),
    ];
  }
  if (name === "TEXTURE_MAX_ANISOTROPY") {
    return [
      ...scalars("legal", false, [1, 2]),
      ...scalars("negative", true, [0, -1], [0.99]),
      ...scalars("fraction", false, [], [1.7, 1.25]),
      ...scalars("huge", false, [1000]),
    ];
  }
  return [
    ...scalars("legal", false, [0, 1, 12]),
    ...scalars("negative", false, [-1, -2000], [-1.7, -0.3]),
    ...scalars("fraction", false, [], [1.7, 2.3, 0.015625]),
    ...scalars("huge", false, [2000, 2 ** 24], [1e6]),
  ];
}

function borderClasses(): ValueClass[] {
  const colors = (id: ValueClass["id"], byForm: Partial<Record<SetForm, number[]>>): ValueClass => ({
    id,
    illegal: false,
    valuesFor: (form) => (byForm[form] ? [byForm[form]] : []),
  });
  return [
    colors("legal", {
      fv: [0.25, 1, 0, 0.6],
      iv: [2 ** 29, INT_MAX, 0, 2 ** 30],
      Iiv: [1, 20, 0, 100],
      Iuiv: [3, 0, 200, 40],
    }),
    colors("negative", {
      fv: [-0.25, -1, 0.5, -0.6],
      iv: [-(2 ** 29), INT_MIN, 2 ** 30, -INT_MAX],
      Iiv: [-1, -20, 5, -100],
    }),
    colors("huge", {
      fv: [1.5, 100, -3, 1e6],
      Iiv: [INT_MAX, INT_MIN, 2 ** 24 + 1, -(2 ** 24) - 1],
      Iuiv: [2 ** 32 - 1, 2 ** 31, 2 ** 24 + 1, 7],
    }),
  ];
}

/** One of four values is the one under test; the others are legal and new, so that a partial update shows. */
function asSwizzles(single: ValueClass): ValueClass {
  const others: Value[] = ["BLUE", "ONE", "RED", "GREEN"];
  const valuesFor = (form: SetForm): Value[][] =>
    form.endsWith("v") ? single.valuesFor(form).map(([value], index) => others.with(3 - (index % 4), value)) : [];
  return { ...single, valuesFor };
}

export function valueClasses(profile: Profile, name: ParameterName, target: Target | undefined): ValueClass[] {
  const scalar: ValueClass = {
    id: "scalar",
    illegal: true,
    valuesFor: (form) => (form.endsWith("v") ? [] : [[name === "TEXTURE_BORDER_COLOR" ? 1 : "RED"]]),
  };
  switch (PARAMETERS[name].kind) {
    case "color":
      return [...borderClasses(), scalar];
    case "enum":
      return PARAMETERS[name].vector
        ? [...enumClasses(profile, name, target).map(asSwizzles), scalar]
        : enumClasses(profile, name, target);
    case "level":
      return levelClasses(profile, name, target);
    case "float":
      return floatClasses(name);
    case "boolean":
      return [
        ...scalars("legal", false, [0, 1, 0]),
        ...scalars("fraction", false, [], [0.25]),
        ...scalars("huge", false, [2, 256]),
      ];
  }
}
