// Writes the C that lets texproof call a GL by its own names and values. host/texproof_names.h has the fixed part.
import { GL, hex } from "../../oracle/gl/enums.js";
import { PARAMETER_NAMES, PARAMETERS } from "../../oracle/gl/parameters.js";
import { TARGETS } from "../../oracle/gl/targets.js";
import { enumPlaces } from "../adapters/enum-places.js";
import { GL_FUNCTIONS } from "../adapters/gl-functions.js";
import { parameterTypes, resultType } from "./c-signatures.js";
import { type Callee, type MatchedNames, STANDARD_ENUMS } from "./match-names.js";

export const NAMES_MARK = "Written by `texproof names`";

/** Their standard values stand for several enums, so that they mean something only in a set. */
const ONLY_IN_SETS = ["NO_ERROR", "NONE", "ZERO", "ONE"];
const RESULTS = Object.keys(GL).filter((name) =>
  /^(NO_ERROR|INVALID_|STACK_|OUT_OF|CONTEXT_LOST|FRAMEBUFFER_COM)/.test(name),
);

/** A GL may number each set of enums from 0, so that a value can be read back only within its set. */
const SETS: readonly (readonly [set: string, names: readonly string[]])[] = [
  ["TEXPROOF_ANY", Object.keys(STANDARD_ENUMS).filter((name) => !ONLY_IN_SETS.includes(name))],
  ["TEXPROOF_RESULT", RESULTS],
  [hex(GL.TEXTURE_ENV_MODE), ["MODULATE", "REPLACE"]],
  [hex(GL.TEXTURE_TARGET), TARGETS],
  ...PARAMETER_NAMES.map((name) => [hex(GL[name]), PARAMETERS[name].values ?? []] as const),
];

function enumRows({ enums }: MatchedNames): string[] {
  return SETS.flatMap(([set, names]) =>
    names.flatMap((name) =>
      enums.has(name) ? `  X(${set}, ${hex(STANDARD_ENUMS[name])}, ${enums.get(name)}) \\` : [],
    ),
  );
}

/** The place of the value that a parameter's name gives a meaning to. The name comes just before. */
const VALUE_PLACE = 2;

function wrapper(glName: string, { name, isMacro }: Callee): string {
  const signature = GL_FUNCTIONS[glName];
  const types = parameterTypes(glName, signature);
  const places = enumPlaces(glName, types.length);
  const hasValue = /Parameter|^glTexEnv/.test(glName);
  const isGetter = glName.startsWith("glGet");
  const valueType = types[VALUE_PLACE];
  const element = valueType?.startsWith("float") ? "float" : "int";
  const asVector = element === "float" ? "a2" : "(int *)a2";

  const args = types.map((type, place) => {
    const given = `a${place}`;
    if (place === 0 && /ActiveTexture|MultiTexCoord/.test(glName)) return `TEXPROOF_AS(texproof_own_unit(${given}))`;
    if (places.includes(place)) return `TEXPROOF_AS(texproof_own_enum(${given}))`;
    const isSetting = hasValue && place === VALUE_PLACE && !isGetter;
    if (!type.endsWith("*")) return isSetting ? `TEXPROOF_AS(texproof_own_${element}(a1, a2))` : given;
    const pointer = isSetting ? `(${type})texproof_own_${element}s(a1, ${asVector})` : given;
    // A macro may index its argument. A function may have types of its own.
    return isMacro ? `(${pointer})` : `TEXPROOF_AS((void *)${pointer})`;
  });
  const call = `${name}(${args.join(", ")})`;
  const result = resultType(signature);
  const value = /^glGetError|^glCheck/.test(glName)
    ? `texproof_standard_enum(TEXPROOF_RESULT, (int)${call})`
    : `(${result})${call}`;
  const declared = types.map((type, place) => `${type}${type.endsWith("*") ? "" : " "}a${place}`);
  return [
    `#define TEXPROOF_HAS_${glName} 1`,
    `static ${result} TEXPROOF_GL_CALL texproof_${glName}(${declared.join(", ") || "void"}) {`,
    ...(isMacro && types.length > 0 ? [`  ${types.map((_, place) => `(void)a${place};`).join(" ")}`] : []),
    result === "void" ? `  ${call};` : `  return ${value};`,
    ...(hasValue && isGetter ? [`  texproof_standard_${element}s(a1, ${asVector});`] : []),
    "}",
  ].join("\n");
}

function lookUpLine(glName: string, { externals, pointer }: Callee): string {
  const conditions = [
    `!strcmp(name, "${glName}")`,
    ...externals.map((each) => `TEXPROOF_LINKED(${each})`),
    pointer ?? [],
  ];
  return `  if (${conditions.flat().join(" && ")}) return (texproof_function)texproof_${glName};`;
}

/** A header to include after the GL's own, in one file. It defines `texproof_look_up`. */
export function namesHeader(names: MatchedNames): string {
  const functions = [...names.functions];
  const externals = new Set(functions.flatMap(([, callee]) => callee.externals));
  return [
    `/* ${NAMES_MARK}. Include it after your GL's header, in one file. */`,
    "#define TEXPROOF_ENUMS(X) \\",
    ...enumRows(names),
    "",
    '#include "texproof_names.h"',
    "",
    ...[...externals].map((name) => `TEXPROOF_WEAK(${name})`),
    "",
    ...functions.map(([glName, callee]) => wrapper(glName, callee)),
    "",
    "texproof_function texproof_look_up(const char *name) {",
    ...functions.map(([glName, callee]) => lookUpLine(glName, callee)),
    "  return 0;",
    "}",
    "",
  ].join("\n");
}
