import { GL, nameOf } from "../../oracle/gl/enums.js";
import { isParameter, PARAMETERS } from "../../oracle/gl/parameters.js";
import { FACE_NAMES } from "../../oracle/sampler/cube.js";
import type { Call } from "../../suite/adapters/adapter.js";

/** An enum without its `GL_`. One that has no name is an illegal value that a case passes on purpose. */
export interface Enum {
  readonly name?: string;
  readonly value: number;
}

/** The places of the enums among a call's values; a negative one counts from the end. The first match holds. */
const ENUM_PLACES: readonly (readonly [RegExp, readonly number[]])[] = [
  [/^gl(Get)?TexParameter|^glTexEnv/, [0, 1]],
  [/Parameter/, [1]],
  [/^glTexImage/, [0, 2, -3, -2]],
  [/^glTexSubImage/, [0, -3, -2]],
  [/^glTexStorage|^glCopyTexImage|^glBufferData/, [0, 2]],
  [/^glReadPixels/, [4, 5]],
  [/^glBlitFramebuffer/, [8, 9]],
  [/^glFramebuffer/, [0, 1, 2]],
  [/^glRenderbufferStorage/, [0, 1]],
  [/^glDrawElements/, [0, 2]],
  [/^glVertexAttribPointer/, [2]],
  [/Pointer$/, [1]],
  [/^gl(Enable|Disable)(ClientState)?$|ActiveTexture|^glBind(Texture|Buffer|Framebuffer|Renderbuffer)(EXT)?$/, [0]],
  [/^gl(Clear|ClearBufferuiv|PixelStorei|DrawArrays|Begin|PushAttrib|GenerateMipmap(EXT)?|CreateTextures)$/, [0]],
  [/^gl(MultiTexCoord|CopyTexSubImage|CheckFramebufferStatus|CreateShader|GetString|MatrixMode)/, [0]],
];

const NAMED_UNITS = 32;

export function isEnumPlace([name, ...values]: Call, place: number): boolean {
  const places = ENUM_PLACES.find(([pattern]) => pattern.test(name))?.[1] ?? [];
  return places.some((each) => (each < 0 ? values.length + each : each) === place);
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
