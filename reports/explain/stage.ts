import type { SectionKey } from "../../oracle/rules/sections.js";
import { numberText } from "../../suite/judge/wording.js";

/** One stage of the oracle's working. */
export interface Stage {
  readonly name: string;
  readonly section?: SectionKey;
  readonly lines: readonly string[];
}

export function stage(name: string, section: SectionKey | undefined, ...lines: string[]): Stage {
  return { name, section, lines };
}

/** To the four decimals that tuples have. */
export function decimal(value: number): string {
  if (Number.isFinite(value)) return Math.abs(value) < 1e15 ? `${Number(value.toFixed(4))}` : numberText(value);
  return Number.isNaN(value) ? "undefined" : value < 0 ? "-∞" : "∞";
}
