import { setFlagsFromString } from "node:v8";

/** A run keeps little, but left alone V8 lets the heap grow to several times that between collections. */
export function keepHeapSmall(): void {
  setFlagsFromString("--heap-growing-percent=40");
}
