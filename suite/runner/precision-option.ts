import { PRECISIONS, type Precision, type PrecisionPolicy } from "../../oracle/bounds/precision.js";
import { didYouMean } from "../suggest.js";
import { UserError } from "../user-error.js";

const MOST_BITS = 16;

/** A name from `PRECISIONS`, or the bits within which a result passes: `subtexel=8,lod=5`, `8,5`, or an object. */
export function resolvePrecision(option: string | Precision = "default"): PrecisionPolicy {
  const text =
    typeof option === "string" ? option.toLowerCase().replace(/\s/g, "") : `${option.subtexelBits},${option.lodBits}`;
  if (Object.hasOwn(PRECISIONS, text)) return PRECISIONS[text as keyof typeof PRECISIONS];
  const match = /^(?:(?:subtexel=)?(\d+))?(?:(?:^lod=|,(?:lod=)?)(\d+))?$/.exec(text);
  const { pass: usual, warn } = PRECISIONS.default;
  const pass = { subtexelBits: Number(match?.[1] ?? usual.subtexelBits), lodBits: Number(match?.[2] ?? usual.lodBits) };
  if (!match || text === "" || Object.values(pass).some((bits) => bits < 1 || bits > MOST_BITS)) {
    const names = Object.keys(PRECISIONS);
    throw new UserError(
      `The precision "${text}" is neither ${names.join(", ")} nor bits from 1 to ${MOST_BITS}, as in subtexel=8,lod=5.${didYouMean(text, names)}`,
    );
  }
  return {
    pass,
    warn: {
      subtexelBits: Math.min(warn.subtexelBits, pass.subtexelBits),
      lodBits: Math.min(warn.lodBits, pass.lodBits),
    },
  };
}

export function describePrecision({ pass, warn }: PrecisionPolicy): string {
  return `passes within ${pass.subtexelBits} bits of sub-texel position and ${pass.lodBits} of LOD; fails beyond ${warn.subtexelBits} and ${warn.lodBits}`;
}
