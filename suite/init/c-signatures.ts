import type { ArgumentKind, Signature } from "../adapters/gl-functions.js";

/** Pointers are not const, so that a GL which forgot the word takes them too. */
const C_TYPES: Readonly<Record<ArgumentKind, readonly string[]>> = {
  int: ["int"],
  bool: ["unsigned char"],
  float: ["float"],
  object: ["int"],
  new: ["int", "unsigned *"],
  old: ["int", "unsigned *"],
  text: ["char *"],
  source: ["int", "const char **", "int *"],
  data: ["void *"],
  sizedData: ["ptrdiff_t", "void *"],
  offset: ["void *"],
  outInts: ["int *"],
  outUints: ["unsigned *"],
  outFloats: ["float *"],
  outPixels: ["void *"],
  outLog: ["int", "int *", "char *"],
};

/** The C parameters of a GL function. A vector has the type that the function's name gives it. */
export function parameterTypes(name: string, { args }: Signature): string[] {
  const element = /(ui|[fix])v(?:OES|EXT|ARB)?$/.exec(name)?.[1];
  const vector = element && `${{ ui: "unsigned", f: "float" }[element] ?? "int"} *`;
  return args.flatMap((kind) => (kind === "data" && vector) || C_TYPES[kind]);
}

export function resultType({ returns }: Signature): string {
  return returns === undefined ? "void" : returns === "text" ? "const char *" : "int";
}
