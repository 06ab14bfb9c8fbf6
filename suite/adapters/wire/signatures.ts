import type { ArgumentKind, Signature } from "../gl-functions.js";

const ARGUMENT_LETTERS: Readonly<Record<ArgumentKind, string>> = {
  int: "i",
  bool: "b",
  float: "f",
  object: "o",
  new: "n",
  old: "d",
  text: "t",
  source: "s",
  data: "p",
  sizedData: "z",
  offset: "k",
  // The host moves words without reading them, so their type is the runner's concern.
  outInts: "w",
  outUints: "w",
  outFloats: "w",
  outPixels: "x",
  outLog: "l",
};

/** A signature as the protocol spells it: `v_iiw` returns nothing, takes two integers and writes words. */
export function wireSignature({ args, returns }: Signature): string {
  return `${returns ? ARGUMENT_LETTERS[returns] : "v"}_${args.map((kind) => ARGUMENT_LETTERS[kind]).join("")}`;
}
