import type { Api } from "../../oracle/gl/apis.js";
import { shortName } from "../../oracle/gl/parameters.js";
import { makeProfile, type Profile, widestProfile } from "../../oracle/gl/profile.js";
import { isTarget, SHAPES } from "../../oracle/gl/targets.js";
import type { RuleId } from "../../oracle/rules/catalogue.js";
import type { Step } from "../../oracle/steps.js";

/** Each level holds those before it. */
export const LEVELS = ["quick", "default", "full"] as const;
export type Level = (typeof LEVELS)[number];

export interface Case {
  readonly id: string;
  /** What it checks, the main thing first. */
  readonly rules: readonly RuleId[];
  /** The first level that runs it. */
  readonly level: Level;
  /** It checks that something the version promises is there, so that a missing function fails it instead of skipping it. */
  readonly claim?: boolean;
  steps(): Step[];
}

/** What cases are made for. Those that use more than `core` has are skipped where the extension is not reported. */
export interface Scope {
  readonly core: Profile;
  readonly wide: Profile;
}

export function scopeOf(api: Api): Scope {
  return { core: makeProfile(api), wide: widestProfile(api) };
}

export type Family = (scope: Scope) => Case[];

type Choices = Record<string, readonly unknown[]>;
type Chosen<Lists extends Choices> = { [Key in keyof Lists]: Lists[Key][number] };

/** Every combination, with the last key running fastest. */
export function product<const Lists extends Choices>(lists: Lists): Chosen<Lists>[] {
  let rows: object[] = [{}];
  for (const [key, values] of Object.entries(lists))
    rows = rows.flatMap((row) => values.map((value) => ({ ...row, [key]: value })));
  return rows as Chosen<Lists>[];
}

const idParts = new Map<unknown, string>();

/** A parameter as part of an id. One that is an object gives its `id`; undefined gives nothing. */
function idPart(value: unknown): string {
  if (!idParts.has(value)) {
    const name =
      typeof value === "object"
        ? (value as { id: string }).id
        : isTarget(value)
          ? SHAPES[value].id
          : shortName(`${value}`);
    if (typeof value === "object") return name ? `.${name}` : "";
    idParts.set(value, value === undefined ? "" : `.${name.toLowerCase().replace("-", "minus").replace(".", "p")}`);
  }
  return idParts.get(value) as string;
}

export interface FamilyDeclaration<Params> {
  readonly rules: readonly RuleId[] | ((params: Params, scope: Scope) => readonly RuleId[]);
  readonly params: (scope: Scope) => readonly Params[];
  /** `default` when absent. */
  readonly level?: Level | ((params: Params, scope: Scope) => Level);
  readonly claim?: boolean;
  readonly steps: (params: Params, scope: Scope) => Step[];
}

/** Cases whose ids are `prefix`, then the values of their parameters. */
export function family<Params extends object>(prefix: string, declaration: FamilyDeclaration<Params>): Family {
  const { rules, params, level = "default", claim, steps } = declaration;
  return (scope) =>
    params(scope).map((row) => ({
      id: prefix + Object.values(row).map(idPart).join(""),
      // Worked out on demand: most runs select a small part of all cases.
      get rules(): readonly RuleId[] {
        return typeof rules === "function" ? rules(row, scope) : rules;
      },
      level: typeof level === "function" ? level(row, scope) : level,
      claim,
      steps: () => steps(row, scope),
    }));
}

/** The parameters of a family of one case, or of none. */
export function onceIf(condition: boolean): object[] {
  return condition ? [{}] : [];
}

export function cycle<Item>(items: readonly Item[], index: number): Item {
  return items[index % items.length];
}
