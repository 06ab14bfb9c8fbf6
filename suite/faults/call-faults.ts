import {
  initialParameters,
  PARAMETER_NAMES,
  PARAMETERS,
  type ParameterName,
  type StateName,
  type StateValue,
  shortName,
  stateNames,
} from "../../oracle/gl/parameters.js";
import { has, type Profile, since } from "../../oracle/gl/profile.js";
import { SHAPES, type Target } from "../../oracle/gl/targets.js";
import { applies, RULE_IDS, RULES, type RuleId } from "../../oracle/rules/catalogue.js";
import { isFloatForm } from "../../oracle/state/conversions.js";
import { isRefused } from "../../oracle/state/outcome.js";
import { functionName, type Holder, type SetStep, type Step } from "../../oracle/steps.js";
import { otherValue, quietSet } from "../cases/calls.js";
import { targetsOf } from "../cases/holders.js";
import { getForms, setForms } from "../lowering/entry-points.js";
import { HOLDER_KINDS } from "./conditions.js";
import { isSame } from "./draw-edits.js";
import { type Edit, type Fault, NO_EDITS } from "./fault.js";
import type { CallRecord } from "./trace.js";

interface CallCondition {
  readonly id: string;
  readonly text: string;
  readonly target?: Target;
  readonly form?: string;
  readonly on?: Holder;
  holds(call: CallRecord): boolean;
}

const ALWAYS: CallCondition = { id: "", text: "", holds: () => true };

export interface CallEffect extends Pick<Fault, "id" | "text" | "rule"> {
  /** The one parameter whose calls it may touch, which saves looking at the others. */
  readonly pname?: ParameterName;
  edit(call: CallRecord): Omit<Edit, "index"> | undefined;
}

export function callFault(effect: CallEffect, condition: CallCondition = ALWAYS): Fault {
  return {
    id: condition.id ? `${effect.id}.${condition.id}` : effect.id,
    effect: effect.id,
    text: condition.text ? `${effect.text}, ${condition.text}` : effect.text,
    rule: effect.rule,
    edits(trace): readonly Edit[] {
      const calls = effect.pname ? trace.callsByParameter.get(effect.pname) : trace.calls;
      if (!calls) return NO_EDITS;
      const edits: Edit[] = [];
      for (const call of calls) {
        const edit = condition.holds(call) ? effect.edit(call) : undefined;
        if (edit) edits.push({ ...edit, index: call.index });
      }
      return edits;
    },
  };
}

function callConditions(profile: Profile, op: "set" | "get"): CallCondition[] {
  const targets = targetsOf(profile).map(
    (target): CallCondition => ({
      target,
      id: `on_${SHAPES[target].id}`,
      text: `on ${target}`,
      holds: ({ expectation }) => expectation.holder?.target === target,
    }),
  );
  const entries = HOLDER_KINDS.flatMap((on) =>
    (op === "set" ? setForms(profile, on) : getForms(profile, on)).map((form): CallCondition => {
      const name = functionName({ op, on, form });
      return {
        form,
        on,
        id: `via_${name.toLowerCase()}`,
        text: `in ${name}`,
        holds: ({ entryPoint }) => entryPoint === name,
      };
    }),
  );
  const samplers: CallCondition[] = has(profile, "samplers")
    ? [{ on: { sampler: 1 }, id: "on_sampler", text: "on samplers", holds: ({ step }) => "sampler" in step.on }]
    : [];
  return [ALWAYS, ...targets, ...samplers, ...entries];
}

export const INVALID_VALUE: Step = { op: "invalidValue" };

/** The same call with a parameter that does not exist. */
export function asInvalidEnum(step: CallRecord["step"]): Step {
  return { ...step, pname: 0 };
}

export function isSetOf({ step }: CallRecord, name: ParameterName): boolean {
  return step.op === "set" && step.pname === name;
}

export function isRefusedSet(call: CallRecord, name: ParameterName, rule?: RuleId): boolean {
  return isSetOf(call, name) && isRefused(call.expectation.errors) && (!rule || call.expectation.errors.rule === rule);
}

export function isAcceptedSet(call: CallRecord, name: ParameterName): boolean {
  return isSetOf(call, name) && call.expectation.kind === "set" && call.expectation.written.length > 0;
}

/** Answers a query as if the parameter had another value. */
export function answerWith(
  { step, parameters, expectation }: CallRecord,
  name: StateName,
  value: StateValue,
): Omit<Edit, "index"> | undefined {
  if (
    step.op !== "get" ||
    step.pname !== name ||
    !parameters ||
    isRefused(expectation.errors) ||
    step.insideBegin ||
    isSame(value, parameters[name])
  )
    return undefined;
  return { before: [quietSet(step.on, name, value)], after: [quietSet(step.on, name, parameters[name])] };
}

export function truncatedQuery(name: StateName): CallEffect {
  return {
    id: `${shortName(name).toLowerCase()}.query_truncates`,
    text: `integer queries of ${shortName(name)} cut off its fraction`,
    rule: "query.conversion",
    pname: name,
    edit: (call) =>
      call.step.form === "fv" || !call.parameters
        ? undefined
        : answerWith(call, name, Math.trunc(call.parameters[name] as number)),
  };
}

/** An effect, and the conditions under which such a call exists at all. */
type Scoped = readonly [effect: CallEffect, op: "set" | "get", possible?: (condition: CallCondition) => boolean];

function effectsFor(profile: Profile, name: ParameterName): Scoped[] {
  const short = shortName(name);
  const { kind, vector } = PARAMETERS[name];
  const effect = (id: string, text: string, rule: RuleId, edit: CallEffect["edit"]): CallEffect => ({
    id: `${short.toLowerCase()}.${id}`,
    text,
    rule,
    pname: name,
    edit,
  });
  const isSettable = ({ target, form }: CallCondition): boolean =>
    !(target && SHAPES[target].multisample && PARAMETERS[name].sampler) && !(vector && form && !form.endsWith("v"));
  const isPinned = ({ target }: CallCondition): boolean =>
    name === "TEXTURE_BASE_LEVEL" &&
    target !== undefined &&
    Boolean(SHAPES[target].multisample ?? SHAPES[target].rectangle);
  const isVariable = (condition: CallCondition): boolean =>
    isSettable(condition) && !isPinned(condition) && !(name === "TEXTURE_PRIORITY" && condition.form?.startsWith("I"));
  const canBeBad = ({ form }: CallCondition): boolean => kind === "enum" || (kind === "level" && form !== "Iuiv");
  const badRule = kind === "level" ? "error.negative-level" : "error.value";
  const effects: Scoped[] = [
    [
      effect("refused", `legal values of ${short} were refused`, "set.value", (call) =>
        isAcceptedSet(call, name) ? { step: asInvalidEnum(call.step) } : undefined,
      ),
      "set",
      isVariable,
    ],
    [
      effect("not_stored", `${short} were never stored`, "set.value", (call) =>
        isAcceptedSet(call, name) ? { step: null } : undefined,
      ),
      "set",
      isVariable,
    ],
    [
      effect("no_error", `a bad ${short} raised no error`, badRule, (call) =>
        isRefusedSet(call, name) ? { step: null } : undefined,
      ),
      "set",
      canBeBad,
    ],
    [
      effect(
        "wrong_error",
        `a bad ${short} raised ${kind === "level" ? "INVALID_ENUM" : "INVALID_VALUE"}`,
        badRule,
        (call) =>
          isRefusedSet(call, name) ? { step: kind === "level" ? asInvalidEnum(call.step) : INVALID_VALUE } : undefined,
      ),
      "set",
      // For a rectangle's base level each code is some version's, and gives a warning.
      (condition) => canBeBad(condition) && !(isPinned(condition) && condition.target === "TEXTURE_RECTANGLE"),
    ],
  ];
  if (name === "TEXTURE_SWIZZLE_RGBA") return effects;
  const initial = (call: CallRecord): StateValue => initialParameters(call.expectation.holder?.target)[name];
  effects.push(
    [
      effect("reset_by_error", `a refused ${short} reset the parameter`, "error.no-effect", (call) =>
        isRefusedSet(call, name) && !call.step.insideBegin
          ? { after: [quietSet(call.step.on, name, initial(call))] }
          : undefined,
      ),
      "set",
      (condition) => canBeBad(condition) && isVariable(condition),
    ],
    [
      effect("query_gives_initial", `queries of ${short} gave its initial value`, "query.value", (call) =>
        answerWith(call, name, initial(call)),
      ),
      "get",
      (condition) => isVariable({ ...condition, form: undefined }),
    ],
    [
      effect("query_refused", `queries of ${short} were refused`, "query.value", ({ step, expectation }) =>
        step.op === "get" && step.pname === name && !isRefused(expectation.errors)
          ? { step: asInvalidEnum(step) }
          : undefined,
      ),
      "get",
    ],
  );
  if (/LOD/.test(name) && has(profile, "native"))
    effects.push([truncatedQuery(name), "get", (condition) => condition.form !== "fv" && isVariable(condition)]);
  if (kind === "level" && since(profile, 44, 30)) {
    const truncate = (step: SetStep): SetStep => ({ ...step, values: [Math.trunc(step.values[0] as number)] });
    effects.push([
      effect("float_truncated", `a float ${short} were cut off, not rounded`, "set.conversion", (call) =>
        isSetOf(call, name) && !Number.isInteger((call.step as SetStep).values[0])
          ? { step: truncate(call.step as SetStep) }
          : undefined,
      ),
      "set",
      (condition) => (!condition.form || isFloatForm(condition.form as never)) && !isPinned(condition),
    ]);
  }
  return effects;
}

/** Setting one parameter puts another back to its initial value. */
function sideEffects(profile: Profile): Fault[] {
  const names = stateNames(profile, false);
  return names.flatMap((name, index) =>
    [1, names.length - 1, 5]
      .map((distance) => names[(index + distance) % names.length])
      .filter((victim, at, all) => victim !== name && all.indexOf(victim) === at)
      .map((victim) =>
        callFault({
          id: `${shortName(name)}.resets_${shortName(victim)}`.toLowerCase(),
          text: `setting ${shortName(name)} reset ${shortName(victim)}`,
          rule: "set.isolated",
          pname: name,
          edit: (call) =>
            isAcceptedSet(call, name)
              ? { after: [quietSet(call.step.on, victim, initialParameters(call.expectation.holder?.target)[victim])] }
              : undefined,
        }),
      ),
  );
}

/** New objects of one kind, or of all, start with another value. */
export function initialFault(
  name: StateName,
  valueFor: (target?: Target) => StateValue | undefined,
  only?: Target | "sampler",
): Fault {
  const effect = `${shortName(name).toLowerCase()}.initial`;
  return {
    id: only ? `${effect}.on_${only === "sampler" ? only : SHAPES[only].id}` : effect,
    effect,
    text: `new ${only === "sampler" ? "samplers" : only ? `${only} textures` : "textures and samplers"} started with another ${shortName(name)}`,
    rule: only === "sampler" ? "initial.sampler" : "initial.texture",
    edits: ({ happenings }) =>
      happenings.flatMap(({ index, step, holder, isNew }) => {
        const value =
          holder && isNew && (!only || only === (holder.target ?? "sampler")) ? valueFor(holder.target) : undefined;
        if (!holder || value === undefined) return [];
        const on =
          step.op === "bindTexture"
            ? { target: step.target }
            : holder.target
              ? { texture: holder.name }
              : { sampler: holder.name };
        return [{ index, after: [quietSet(on, name, value)] }];
      }),
  };
}

function initialFaults(profile: Profile): Fault[] {
  return stateNames(profile, false).flatMap((name) => {
    const valueFor = (target?: Target): StateValue | undefined =>
      otherValue(profile, name, initialParameters(target)[name], target);
    const { sampler } = PARAMETERS[name];
    const targets = targetsOf(profile).filter(
      (target) => valueFor(target) !== undefined && !(sampler && SHAPES[target].multisample),
    );
    return [undefined, ...targets, ...(sampler && has(profile, "samplers") ? (["sampler"] as const) : [])].map((only) =>
      initialFault(name, valueFor, only),
    );
  });
}

/** A whole reason for an error goes unchecked. */
function uncheckedFaults(profile: Profile, rules: readonly RuleId[]): Fault[] {
  return rules
    .flatMap((rule) =>
      (["set", "get"] as const)
        .filter((op) => op === "set" || /target|pname|name|begin|bound/.test(rule))
        .map((op) =>
          callFault({
            id: `${rule.replace("error.", "unchecked.").replaceAll("-", "_")}.${op}`,
            text: `${op}ters did not check this: ${RULES[rule].text.replace(/\.$/, "")}`,
            rule,
            edit: ({ step, expectation }) =>
              step.op === op && isRefused(expectation.errors) && expectation.errors.rule === rule
                ? { step: null }
                : undefined,
          }),
        ),
    )
    .filter(({ rule }) => applies(rule, profile));
}

const NO_SAMPLER_STATE =
  "Khronos's tests hold that a multisample texture has no sampler state, so its queries only warn.";

/** Faults of setters, getters and initial state. */
export function callFaults(profile: Profile): Fault[] {
  const conditions = { set: callConditions(profile, "set"), get: callConditions(profile, "get") };
  const generated = PARAMETER_NAMES.filter((name) => has(profile, PARAMETERS[name].feature)).flatMap((name) =>
    effectsFor(profile, name).flatMap(([effect, op, possible]) =>
      conditions[op]
        .filter(
          (condition) =>
            (PARAMETERS[name].sampler || !("sampler" in (condition.on ?? {}))) && (possible?.(condition) ?? true),
        )
        .map((condition): Fault => {
          const isContested =
            op === "get" && PARAMETERS[name].sampler && SHAPES[condition.target ?? "TEXTURE_2D"].multisample;
          return { ...callFault(effect, condition), ...(isContested && { unseen: NO_SAMPLER_STATE }) };
        }),
    ),
  );
  const reasons = RULE_IDS.filter((rule) => rule.startsWith("error.") && rule !== "error.no-effect");
  return [...uncheckedFaults(profile, reasons), ...initialFaults(profile), ...generated, ...sideEffects(profile)];
}
