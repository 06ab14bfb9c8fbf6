import type { Value } from "../../oracle/gl/enums.js";
import {
  initialParameters,
  MAG_FILTERS,
  PARAMETER_NAMES,
  PARAMETERS,
  type ParameterName,
  type StateName,
  stateNames,
} from "../../oracle/gl/parameters.js";
import { has, type Profile } from "../../oracle/gl/profile.js";
import { SHAPES } from "../../oracle/gl/targets.js";
import type { RuleId } from "../../oracle/rules/catalogue.js";
import { FIXED_ONE, isScaled } from "../../oracle/state/conversions.js";
import type { SetForm, SetStep, Step } from "../../oracle/steps.js";
import { getForms, setForms } from "../lowering/entry-points.js";
import { bind, get, otherValue, quietSet, set } from "./calls.js";
import { cycle, type Family, family, type Level, onceIf, type Scope } from "./family.js";
import { isPrimary, type Subject, subjects } from "./holders.js";
import { type ValueClass, valueClasses } from "./value-classes.js";

interface Row {
  readonly name: ParameterName;
  readonly subject: Subject;
  readonly values: ValueClass;
}

/** Why this subject refuses the parameter whatever its value, if it does. */
function wholesaleRule({ wide }: Scope, { name, subject }: Pick<Row, "name" | "subject">): RuleId | undefined {
  const { feature, sampler } = PARAMETERS[name];
  if (!has(wide, feature) || (!subject.target && !sampler)) return "error.pname";
  return sampler && subject.target && SHAPES[subject.target].multisample
    ? "error.multisample-sampler-state"
    : undefined;
}

function rows(scope: Scope): Row[] {
  return PARAMETER_NAMES.flatMap((name) =>
    subjects(scope.core).flatMap((subject) => {
      const classes = valueClasses(scope.core, name, subject.target);
      const isRefused = wholesaleRule(scope, { name, subject }) !== undefined;
      const kept = isRefused ? classes.slice(0, 1).map((values) => ({ ...values, illegal: true })) : classes;
      return kept
        .filter((values) => setForms(scope.core, subject.on).some((form) => values.valuesFor(form).length > 0))
        .map((values) => ({ name, subject, values }));
    }),
  );
}

function refusalRule({ name, subject, values }: Row): RuleId {
  if (values.id === "scalar") return "error.scalar-form";
  if (name === "TEXTURE_MAX_ANISOTROPY") return "error.anisotropy";
  if (values.id !== "target") return PARAMETERS[name].kind === "level" ? "error.negative-level" : "error.value";
  if (name !== "TEXTURE_BASE_LEVEL") return name.includes("WRAP") ? "error.rectangle-wrap" : "error.rectangle-filter";
  return subject.target === "TEXTURE_RECTANGLE" ? "error.rectangle-level" : "error.multisample-level";
}

function rulesOf(row: Row, scope: Scope): RuleId[] {
  const special: RuleId[] =
    row.name === "TEXTURE_SWIZZLE_RGBA" ? ["swizzle.all"] : row.name === "TEXTURE_PRIORITY" ? ["set.priority"] : [];
  if (row.values.illegal) return ["error.no-effect", wholesaleRule(scope, row) ?? refusalRule(row), ...special];
  const forms: RuleId[] =
    "texture" in row.subject.on ? ["set.direct"] : has(scope.core, "fixedPoint") ? ["set.fixed-point"] : [];
  return [
    ...special,
    row.values.id === "fraction" ? "set.conversion" : "set.value",
    "query.value",
    "set.isolated",
    ...forms,
  ];
}

function levelOf({ name, subject, values }: Row): Level {
  if (isPrimary(subject)) return values.id === "legal" || subject.id === "2d" ? "quick" : "default";
  // Enums are converted before the target matters, and glTextureParameter shares its checks of values.
  const isSecondary =
    (values.id === "fraction" && PARAMETERS[name].kind === "enum") ||
    ("texture" in subject.on && !["legal", "target"].includes(values.id));
  return isSecondary ? "full" : "default";
}

/** Moves all state off its initial value, so that a call which resets any of it shows. The parameter under test goes first. */
function unsettle(profile: Profile, { name: tested, subject: { on, target } }: Row): SetStep[] {
  const isMultisample = target && SHAPES[target].multisample;
  const names = stateNames(profile, !target).toSorted((a, b) => Number(b === tested) - Number(a === tested));
  return names.flatMap((name: StateName) => {
    const value =
      isMultisample && PARAMETERS[name].sampler
        ? undefined
        : otherValue(profile, name, initialParameters(target)[name], target);
    return value === undefined ? [] : [quietSet(on, name, value)];
  });
}

function callsOf({ name: pname, subject: { on }, values }: Row, form: SetForm): SetStep[] {
  const scaled = (value: Value): Value =>
    typeof value === "number" && form.startsWith("x") && isScaled(pname) && Math.abs(value) < 2 ** 15
      ? value * FIXED_ONE
      : value;
  return values.valuesFor(form).map((given) => ({ op: "set", on, form, pname, values: given.map(scaled) }));
}

/**
 * Each value through each form, read back through the getter of its own type. The primary subjects check all other
 * state after each call; the rest check at the end that all else, and what was refused, is unchanged.
 */
function stepsOf(row: Row, scope: Scope): Step[] {
  const { name, subject, values } = row;
  const { core } = scope;
  const { on } = subject;
  const snapshot: Step = { op: "snapshot", on };
  const readsAfter = ({ form }: SetStep): Step[] => {
    // Every getter has to refuse a parameter that is not there.
    if (wholesaleRule(scope, row)) return getForms(core, on).map((getter) => get(core, on, name, getter));
    const isIntegerColor = name === "TEXTURE_BORDER_COLOR" && (form === "Iiv" || form === "Iuiv");
    return [get(core, on, name, isIntegerColor ? form : undefined)];
  };
  const checked = setForms(core, on)
    .flatMap((form) => callsOf(row, form))
    .flatMap((call) => {
      if (isPrimary(subject)) return [call, ...readsAfter(call), snapshot];
      return values.illegal ? [call] : [call, ...readsAfter(call)];
    });
  return [...subject.make, ...unsettle(core, row), snapshot, ...checked, ...(isPrimary(subject) ? [] : [snapshot])];
}

const cache = new WeakMap<Scope, Row[]>();

function rowsOf(scope: Scope): Row[] {
  if (!cache.has(scope)) cache.set(scope, rows(scope));
  return cache.get(scope) as Row[];
}

function topic(prefix: string, illegal: boolean): Family {
  const params = (scope: Scope): Row[] => rowsOf(scope).filter(({ values }) => values.illegal === illegal);
  return family(prefix, { rules: rulesOf, params, level: levelOf, steps: stepsOf });
}

/** Where glTextureParameter comes from the extension. Where the version has it, it is in the product below. */
export const directExtension: Family = family("set.direct", {
  params: ({ core, wide }) => onceIf(has(wide, "directAccess") && !has(core, "directAccess")),
  rules: ["set.direct"],
  steps: (_, { wide }) => {
    const [named, bound] = [{ texture: 1 }, { target: "TEXTURE_2D" }] as const;
    const calls = setForms(wide, named).flatMap((form, index) => [
      set(named, "TEXTURE_MAG_FILTER", cycle(MAG_FILTERS, index), form),
      get(wide, named, "TEXTURE_MAG_FILTER"),
      get(wide, bound, "TEXTURE_MAG_FILTER"),
    ]);
    return [{ op: "createTexture", target: "TEXTURE_2D", texture: 1 }, bind("TEXTURE_2D", 2), ...calls];
  },
});

/** Entry point × target × parameter × class of value. */
export const accepted: Family = topic("set", false);
export const refused: Family = topic("error", true);

/** The values of a class through the setter of their own type. A border has three types. */
function plainCalls(row: Row, { core }: Scope): SetStep[] {
  const { kind, vector } = PARAMETERS[row.name];
  const own: SetForm[] = kind === "color" ? ["fv", "Iiv", "Iuiv"] : kind === "float" ? ["f"] : vector ? ["iv"] : ["i"];
  return setForms(core, row.subject.on).flatMap((form) => (own.includes(form) ? callsOf(row, form) : []));
}

/** The accepted values through every getter. WebGL has only one. */
export const readBack: Family = family<Row>("query.stored", {
  params: (scope) =>
    has(scope.core, "native")
      ? rowsOf(scope).filter((row) => !row.values.illegal && plainCalls(row, scope).length > 0)
      : [],
  rules: ["query.value", "query.conversion"],
  level: levelOf,
  steps: (row, scope) => {
    const { on, make } = row.subject;
    // What an unsigned getter makes of a negative value has a case of its own.
    const getters = getForms(scope.core, on).filter((form) => form !== "Iuiv" || row.values.id !== "negative");
    const reads = getters.map((form) => get(scope.core, on, row.name, form));
    return [...make, ...plainCalls(row, scope).flatMap((call) => [call, ...reads])];
  },
});
