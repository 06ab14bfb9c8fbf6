import { createHash } from "node:crypto";

/** Six hexadecimal digits that stand for a value. They tell one state of a thing from the next, and are no key. */
export function digestOf(value: unknown): string {
  return createHash("sha256").update(JSON.stringify(value)).digest("hex").slice(0, 6);
}
