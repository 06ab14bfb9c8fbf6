import type { CompareFunc } from "../gl/parameters.js";
import { clamp } from "../math.js";
import type { View } from "../state/view.js";

/** GL 4.5 §8.23.1, table 8.23. */
export function passes(func: CompareFunc, ref: number, depth: number): boolean {
  switch (func) {
    case "LEQUAL":
      return ref <= depth;
    case "GEQUAL":
      return ref >= depth;
    case "LESS":
      return ref < depth;
    case "GREATER":
      return ref > depth;
    case "EQUAL":
      return ref === depth;
    case "NOTEQUAL":
      return ref !== depth;
    case "ALWAYS":
      return true;
    case "NEVER":
      return false;
  }
}

/** Fixed-point depth clamps the reference; float depth does not. */
export function effectiveRef({ format }: View, ref: number): number {
  return format.numeric === "float" ? ref : clamp(ref, 0, 1);
}
