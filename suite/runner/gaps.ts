import { RULE_IDS, type RuleId } from "../../oracle/rules/catalogue.js";
import type { Expectation } from "../../oracle/state/machine.js";
import { GL_FUNCTIONS } from "../adapters/gl-functions.js";
import type { Case } from "../cases/family.js";
import type { Gap } from "../config.js";
import { matchesGlob } from "../glob.js";
import { rulesInPlay } from "../judge/provenance.js";
import { didYouMean } from "../suggest.js";
import { UserError } from "../user-error.js";

/** Departures that a project declares. Cases that rest on them are skipped, with the reason. */
export interface Gaps {
  readonly rules: ReadonlyMap<RuleId, string>;
  /** Functions to do without. */
  readonly functions: ReadonlyMap<string, string>;
  readonly noShaders: boolean;
  /** The message of `no-mipmaps`, under which no level above 0 is uploaded. */
  readonly noMipmaps?: string;
}

export const NO_GAPS: Gaps = { rules: new Map(), functions: new Map(), noShaders: false };

/** Starts the message of a case that a gap skips. */
export const DECLARED_GAP = "Declared gap";

export const NAMED_GAPS: Readonly<Record<string, { rules: readonly string[]; functions?: string }>> = {
  "no-mipmaps": {
    rules: ["filter.mipmap-*", "filter.switch-over", "level.*", "complete.mipmap", "filter.anisotropic*"],
  },
  "no-linear": { rules: ["filter.linear"] },
  "no-border": { rules: ["border.*", "wrap.clamp", "wrap.clamp-to-border", "wrap.mirror-clamp"] },
  "no-completeness": { rules: ["complete.*"] },
  "no-queries": { rules: ["query.read-only", "query.conversion"], functions: "glGet*Parameter*" },
  "no-errors": { rules: ["error.*"], functions: "glGetError" },
  "no-shaders": { rules: [] },
};

export function resolveGaps(declared: readonly Gap[]): Gaps {
  const rules = new Map<RuleId, string>();
  const functions = new Map<string, string>();
  let noMipmaps: string | undefined;
  for (const { gap, reason } of declared) {
    const named = Object.hasOwn(NAMED_GAPS, gap) ? NAMED_GAPS[gap] : undefined;
    const matched = RULE_IDS.filter((rule) => (named?.rules ?? [gap]).some((pattern) => matchesGlob(pattern, rule)));
    if (!named && matched.length === 0) {
      const names = Object.keys(NAMED_GAPS);
      throw new UserError(
        `The gap "${gap}" is neither one of ${names.join(", ")} nor matches a rule of \`texproof rules\`.${didYouMean(gap, [...names, ...RULE_IDS])}`,
      );
    }
    const message = `${DECLARED_GAP} ${gap}${reason ? `: ${reason}` : ""}`;
    if (gap === "no-mipmaps") noMipmaps = message;
    for (const rule of matched) rules.set(rule, message);
    for (const name of Object.keys(GL_FUNCTIONS))
      if (matchesGlob(named?.functions ?? "", name)) functions.set(name, message);
  }
  return { rules, functions, noMipmaps, noShaders: declared.some(({ gap }) => gap === "no-shaders") };
}

/** The gap that a case runs into: through the rules that it names, or through those that its draws depend on. */
export function gapFor(gaps: Gaps, { rules }: Case, expectations: readonly Expectation[]): string | undefined {
  if (gaps.rules.size === 0) return undefined;
  const drawn = expectations.flatMap((expectation) =>
    expectation.kind === "probe" ? rulesInPlay(expectation.view) : [],
  );
  return [...rules, ...drawn].map((rule) => gaps.rules.get(rule)).find((message) => message !== undefined);
}
