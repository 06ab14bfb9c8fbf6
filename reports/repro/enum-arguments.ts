import { GL, nameOf } from "../../oracle/gl/enums.js";
import { isParameter, PARAMETERS } from "../../oracle/gl/parameters.js";
import { FACE_NAMES } from "../../oracle/sampler/cube.js";
import type { Call } from "../../suite/adapters/adapter.js";
import { enumPlaces } from "../../suite/adapters/enum-places.js";

/** An enum without its `GL_`. One that has no name is an illegal value that a case passes on purpose. */
export interface Enum {
  readonly name?: string;
  readonly value: number;
}

const NAMED_UNITS = 32;

export function isEnumPlace([name, ...values]: Call, place: number): boolean {
  return enumPlaces(name, values.length).includes(place);
}

export function enumOf([functionName]: Call, value: number): Enum {
  const unit = value - GL.TEXTURE0;
  if (/ActiveTexture|MultiTexCoord/.test(functionName))
    return { name: unit < NAMED_UNITS ? `TEXTURE${unit}` : undefined, value };
  const face = FACE_NAMES[value - GL.TEXTURE_CUBE_MAP_POSITIVE_X];
  if (face) return { name: `TEXTURE_CUBE_MAP_${face[0] === "+" ? "POSITIVE" : "NEGATIVE"}_${face[1]}`, value };
  return { name: value === 0 ? undefined : nameOf(value), value };
}

export function takesEnums(pname: unknown): boolean {
  const name = typeof pname === "number" ? nameOf(pname) : pname;
  return isParameter(name) && PARAMETERS[name].kind === "enum";
}

/** A setter's value as an enum, where its parameter takes enums and it has a name. */
export function settingEnum([functionName, , pname]: Call, value: number): Enum | undefined {
  if (!functionName.includes("Parameter") || !takesEnums(pname)) return undefined;
  const parameter = nameOf(pname as number);
  const own = isParameter(parameter) ? PARAMETERS[parameter].values?.find((name) => GL[name] === value) : undefined;
  // Small numbers have names too, but not ones that were meant.
  const name = own ?? (value > 0xff ? nameOf(value) : undefined);
  return name && { name, value };
}
