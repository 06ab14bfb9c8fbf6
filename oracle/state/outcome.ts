import type { RuleId } from "../rules/catalogue.js";

export type ErrorCode = "NO_ERROR" | "INVALID_ENUM" | "INVALID_VALUE" | "INVALID_OPERATION";

/** One reason to refuse a call. */
export interface Refusal {
  readonly code: ErrorCode;
  readonly rule: RuleId;
  /** Codes that other versions or extensions prescribe for the same reason, each with its source. */
  readonly elsewhere?: Partial<Record<ErrorCode, string>>;
  /**
   * `certain` when absent. `open`: the specification leaves open whether this reason applies. `dropped`: only other
   * versions have it, so that the call is right, and their code gives a warning.
   */
  readonly standing?: "certain" | "open" | "dropped";
}

/** The errors that a call may raise. */
export interface ErrorOutcome {
  /** When several reasons apply, any of their codes is right. GL 4.5 §2.3.1. The first is the reference's. */
  readonly codes: readonly ErrorCode[];
  /** These give a warning. */
  readonly elsewhere: Partial<Record<ErrorCode, string>>;
  readonly rule: RuleId;
}

export function isCertain({ standing = "certain" }: Refusal): boolean {
  return standing === "certain";
}

/** The call may raise any of these errors, or none. */
export function openRefusals(rule: RuleId, ...codes: ErrorCode[]): Refusal[] {
  return codes.map((code) => ({ code, rule, standing: "open" }));
}

/** Any of `codes` is right. `sources` has each code that some text prescribes for this reason; the others warn. */
export function refusalsAmong(
  rule: RuleId,
  codes: readonly ErrorCode[],
  sources: ErrorOutcome["elsewhere"],
): Refusal[] {
  const elsewhere = Object.fromEntries(Object.entries(sources).filter(([code]) => code !== codes[0]));
  return codes.map((code) => ({ code, rule, elsewhere }));
}

export function errorOutcome(refusals: readonly Refusal[], ruleIfAccepted: RuleId): ErrorOutcome {
  if (refusals.length === 0) return { codes: ["NO_ERROR"], elsewhere: {}, rule: ruleIfAccepted };
  const standing = refusals.filter((refusal) => refusal.standing !== "dropped");
  const certain = refusals.filter(isCertain);
  const codes = [...certain, ...standing].map((refusal) => refusal.code);
  return {
    codes: [...new Set<ErrorCode>(certain.length > 0 ? codes : [...codes, "NO_ERROR"])],
    elsewhere: Object.assign({}, ...refusals.map((refusal) => refusal.elsewhere)),
    rule: (certain[0] ?? refusals[0]).rule,
  };
}

export function isRefused({ codes }: ErrorOutcome): boolean {
  return !codes.includes("NO_ERROR");
}
