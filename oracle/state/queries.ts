import { type EnumName, GL } from "../gl/enums.js";
import { type BorderColor, PARAMETERS, type StateName, SWIZZLE_NAMES } from "../gl/parameters.js";
import { has, type Profile } from "../gl/profile.js";
import { SHAPES } from "../gl/targets.js";
import { clamp, type Interval } from "../math.js";
import type { RuleId } from "../rules/catalogue.js";
import type { GetForm, GetStep } from "../steps.js";
import { address, findHolder, named, refuseUnless } from "./addressing.js";
import { levelRange } from "./completeness.js";
import { FIXED_ONE, INT_MAX, isScaled, UINT_MAX } from "./conversions.js";
import type { Context, ParameterHolder, Texture } from "./objects.js";
import { type ErrorOutcome, errorOutcome, isRefused, openRefusals } from "./outcome.js";
import { inVersion } from "./versions.js";

/** One value of a query. */
export interface Answer {
  readonly golden: number;
  /** Absent when the value is undefined. */
  readonly allowed?: readonly Interval[];
}

export interface QueryOutcome {
  readonly errors: ErrorOutcome;
  readonly holder?: ParameterHolder;
  /** The words that the getter writes; it leaves the others alone. Absent when nothing can be said. */
  readonly answers?: readonly Answer[];
  readonly rule: RuleId;
  /** Other answers that Khronos's texts or tests leave room for. They give a warning. */
  readonly contested?: { readonly answers: readonly Answer[]; readonly reason: string };
}

/** GL 4.5 §2.3.4.1 asks for about one part in 10^5. */
export const FLOAT_ERROR = 1e-5;
const UNDEFINED: Answer = { golden: 0 };

function exactly(golden: number): Answer {
  return { golden, allowed: [[golden, golden]] };
}

function about(golden: number, slack = 0): Answer {
  const error = Math.abs(golden) * FLOAT_ERROR + slack;
  return { golden, allowed: [[golden - error, golden + error]] };
}

function either(first: Answer, second: Answer): Answer {
  return { golden: first.golden, allowed: first.allowed && second.allowed && [...first.allowed, ...second.allowed] };
}

/** A float as an integer: the nearest, either one at a tie, held to the type's range. GL 4.5 §2.2.2. */
function rounded(profile: Profile, form: GetForm, value: number): Answer {
  if (form === "Iuiv" && value < 0 && inVersion(profile, "negativeUnsigned") === "open") return UNDEFINED;
  const [least, most] = form === "Iuiv" ? [0, UINT_MAX] : [-INT_MAX - 1, INT_MAX];
  const reach = 0.5 + Math.abs(value) * FLOAT_ERROR;
  const allowed: Interval = [Math.ceil(value - reach), Math.floor(value + reach)];
  // The nearest float below the type's limit will do for a saturated value.
  const low = Math.min(clamp(allowed[0], least, most), most * (1 - FLOAT_ERROR));
  const high = Math.max(clamp(allowed[1], least, most), least * (1 - FLOAT_ERROR));
  return { golden: clamp(Math.round(value), least, most) + 0, allowed: [[low, high]] };
}

function floatAnswer(profile: Profile, form: GetForm, value: number): Answer {
  return form === "fv" ? about(value) : rounded(profile, form, form === "xv" ? value * FIXED_ONE : value);
}

function colorAnswer(profile: Profile, form: GetForm, value: number): Answer {
  const slack = inVersion(profile, "colorStorage") === "float" ? 2 ** -23 : 1 / 255;
  if (form === "fv") return about(value, slack);
  return Math.abs(value) > 1 ? UNDEFINED : about(Math.round(value * INT_MAX), slack * INT_MAX);
}

/** Fragment colour clamping reaches the query where that switch exists. GL 4.6 compatibility §18.1.1. */
export function mayClampBorderQuery(profile: Profile): boolean {
  return has(profile, "compat") || inVersion(profile, "clampSwitch");
}

function borderAnswers(profile: Profile, form: GetForm, { type, values }: BorderColor): Answer[] {
  const asked = form === "Iiv" ? "int" : form === "Iuiv" ? "uint" : "float";
  const mayClamp = mayClampBorderQuery(profile);
  return values.map((value) => {
    if (asked !== type) return UNDEFINED;
    if (type !== "float") return exactly(value);
    const answer = colorAnswer(profile, form, value);
    return mayClamp ? either(answer, colorAnswer(profile, form, clamp(value, 0, 1))) : answer;
  });
}

function stateAnswers(profile: Profile, form: GetForm, holder: ParameterHolder, name: StateName): Answer[] {
  if (holder.unknown.includes(name)) return Array(PARAMETERS[name].vector ? 4 : 1).fill(UNDEFINED);
  const value = holder.parameters[name];
  if (typeof value === "object") return borderAnswers(profile, form, value);
  if (typeof value === "string") return [exactly(GL[value])];
  if (name === "TEXTURE_PRIORITY") {
    // The setter normalises this value, and the getter's text does not say that it does the reverse.
    return [
      form === "fv"
        ? colorAnswer(profile, form, value)
        : either(rounded(profile, form, value), colorAnswer(profile, "iv", value)),
    ];
  }
  if (name === "TEXTURE_MAX_ANISOTROPY") {
    return [
      either(
        floatAnswer(profile, form, value),
        floatAnswer(profile, form, Math.min(value, profile.limits.maxAnisotropy)),
      ),
    ];
  }
  const isImmutableLevel = PARAMETERS[name].kind === "level" && (holder as Texture).immutableLevels > 0;
  if (isImmutableLevel && inVersion(profile, "immutableLevelQuery") === "open") return [UNDEFINED];
  if (PARAMETERS[name].kind === "float" || form === "fv") return [floatAnswer(profile, form, value)];
  if (form === "xv")
    return [isScaled(name) ? floatAnswer(profile, form, value) : either(exactly(value * FIXED_ONE), exactly(value))];
  return [exactly(value)];
}

/** Parameters that can be read and not set. */
const READ_ONLY: Partial<
  Record<EnumName, (profile: Profile, texture: Texture) => { exists: boolean | "open"; answer: Answer }>
> = {
  TEXTURE_IMMUTABLE_FORMAT: (profile, texture) => ({
    exists: has(profile, "storage") || "open",
    answer: exactly(Math.sign(texture.immutableLevels)),
  }),
  TEXTURE_IMMUTABLE_LEVELS: (profile, texture) => ({
    exists: inVersion(profile, "immutableLevelsQuery") || "open",
    answer: exactly(texture.immutableLevels),
  }),
  TEXTURE_TARGET: (profile, texture) => ({
    exists: inVersion(profile, "targetQuery") || "open",
    answer: exactly(GL[texture.target]),
  }),
  TEXTURE_RESIDENT: (profile) => ({ exists: has(profile, "compat"), answer: either(exactly(1), exactly(0)) }),
};

function queryReadOnly(context: Context, step: GetStep): QueryOutcome | undefined {
  const describe = READ_ONLY[named(step.pname) as EnumName];
  if (!describe || "sampler" in step.on || step.insideBegin) return undefined;
  const { holder, refusals } = findHolder(context, step.on);
  if (!holder) return undefined;
  const { exists, answer } = describe(context.profile, holder as Texture);
  // Several extensions bring the first three, so that their absence is not judged.
  if (exists === "open") refusals.push(...openRefusals("error.pname", "INVALID_ENUM"));
  if (exists === false) refusals.push(...refuseUnless(context.profile, "compat", "error.pname"));
  const errors = errorOutcome(refusals, "query.read-only");
  return {
    errors,
    holder,
    answers: isRefused(errors) ? [] : refusals.length > 0 ? undefined : [answer],
    rule: "query.read-only",
  };
}

const NO_SAMPLER_STATE = "dEQP holds that a multisample texture has no sampler state.";

/** ES keeps the levels of an immutable texture as they were set, but ES 3.1 §8.13.3 can be read as clamping them. */
function clampedLevel(profile: Profile, form: GetForm, texture: Texture, name: StateName): QueryOutcome["contested"] {
  const { base, last } = levelRange(texture, texture.parameters);
  const held = Math.min(texture.parameters[name] as number, texture.immutableLevels - 1);
  const [inUse, alone] = [name === "TEXTURE_BASE_LEVEL" ? base : last, held].map((level) =>
    floatAnswer(profile, form, level),
  );
  return {
    answers: [either(inUse, alone)],
    reason: "That is the level as clamped to the immutable texture, which ES 3.1 §8.13.3 leaves room for.",
  };
}

/** Runs any form of glGetTexParameter, glGetTextureParameter or glGetSamplerParameter. */
export function getParameter(context: Context, step: GetStep): QueryOutcome {
  const readOnly = queryReadOnly(context, step);
  if (readOnly) return readOnly;
  const { holder, pname, refusals } = address(context, step);
  const errors = errorOutcome(refusals, "query.value");
  if (!holder || !pname || refusals.length > 0) {
    return { errors, holder, answers: isRefused(errors) ? [] : undefined, rule: "error.no-effect" };
  }
  const names = pname === "TEXTURE_SWIZZLE_RGBA" ? SWIZZLE_NAMES : [pname];
  const { kind, sampler } = PARAMETERS[pname];
  const isConverted = (kind === "float" || kind === "color") !== (step.form === "fv");
  const answers = names.flatMap((name) => stateAnswers(context.profile, step.form, holder, name));
  const outcome: QueryOutcome = { errors, holder, answers, rule: isConverted ? "query.conversion" : "query.value" };
  if (sampler && holder.target && SHAPES[holder.target].multisample) {
    return {
      ...outcome,
      errors: { ...errors, elsewhere: { INVALID_ENUM: "a GL whose multisample textures have no sampler state" } },
      contested: { answers: answers.map(() => UNDEFINED), reason: NO_SAMPLER_STATE },
    };
  }
  return kind === "level" && (holder as Texture).immutableLevels > 0
    ? { ...outcome, contested: clampedLevel(context.profile, step.form, holder as Texture, names[0]) }
    : outcome;
}
