import { numberOf } from "../gl/enums.js";
import { acceptsFormat, FORMAT_NAMES, FORMATS, type FormatName, hasStencil, isInteger } from "../gl/formats.js";
import { has, type Profile } from "../gl/profile.js";
import { faceCount, isTarget, mipSize, positionCount, SHAPES, type Shape, type Target } from "../gl/targets.js";
import { range, type Size } from "../math.js";
import { golden } from "../sampler/sample.js";
import type { Image } from "../state/images.js";
import { boundTexture, type Context } from "../state/objects.js";
import { setParameter } from "../state/setters.js";
import { type View, viewOf } from "../state/view.js";
import type { ProbeStep, SamplerType, SetForm } from "../steps.js";
import { bareName, contextWith, enumFrom, valuesFrom } from "./inputs.js";
import type { Color, Enum, Lookup, Texture } from "./types.js";

function checkNumbers(what: string, given: ArrayLike<number> | undefined, count: number): void {
  if (given?.length !== count || !Array.from(given).every(Number.isFinite))
    throw new RangeError(`${what} must be ${count} finite number${count === 1 ? "" : "s"}.`);
}

function targetFrom(profile: Profile, given: Enum): Target {
  const target = enumFrom(given);
  if (isTarget(target) && has(profile, SHAPES[target].feature) && !SHAPES[target].multisample) return target;
  throw new RangeError(`${given} is no target that ${profile.api.name} can filter.`);
}

function formatFrom(profile: Profile, target: Target, given: Enum): FormatName {
  const name = typeof given === "string" ? bareName(given) : enumFrom(given);
  const known = FORMAT_NAMES.filter((each) => acceptsFormat(profile, each, target));
  const format = known.find((each) => each === name);
  if (format) return format;
  throw new RangeError(`${given} is no format of ${target} in ${profile.api.name}. Known: ${known.join(", ")}`);
}

function sizeFrom({ axes, layered, cube }: Shape, given: readonly number[]): Size {
  checkNumbers("size", given, axes + (layered ? 1 : 0));
  if (!given.every((along) => Number.isInteger(along) && along > 0))
    throw new RangeError("size must be whole numbers from 1 up.");
  const [width, height = 1, depth = 1] = given;
  if (cube && (width !== height || (layered && depth % 6 !== 0)))
    throw new RangeError("A cube has square faces, and a cube array six of them a layer.");
  return [width, height, depth];
}

/** Not through an upload step, which would round the texels to the few values that cases use. */
function imagesFrom(shape: Shape, format: FormatName, texture: Texture): Image[][] {
  const first = sizeFrom(shape, texture.size);
  return texture.levels.map((given, level) => {
    const size = mipSize(shape, first, level);
    const ofFace = 4 * size[0] * size[1] * size[2];
    checkNumbers(`Level ${level}`, given, ofFace * faceCount(shape));
    const all = Float64Array.from(given);
    return range(0, faceCount(shape) - 1).map((face) => {
      const texels = all.subarray(face * ofFace, (face + 1) * ofFace);
      return { format, size, border: 0, extent: size, texels };
    });
  });
}

function setParameters(context: Context, target: Target, format: FormatName, { parameters = {} }: Texture): void {
  const { numeric } = FORMATS[format];
  const isStencil =
    hasStencil(FORMATS[format]) &&
    Object.entries(parameters).some(
      ([name, value]) =>
        bareName(name) === "DEPTH_STENCIL_TEXTURE_MODE" && numberOf(valuesFrom(value)[0]) === numberOf("STENCIL_INDEX"),
    );
  const borderForm: SetForm = numeric === "int" ? "Iiv" : numeric === "uint" || isStencil ? "Iuiv" : "fv";
  for (const [name, given] of Object.entries(parameters)) {
    const pname = enumFrom(name);
    const values = valuesFrom(given);
    const form = pname === "TEXTURE_BORDER_COLOR" ? borderForm : "fv";
    const count = pname === "TEXTURE_BORDER_COLOR" || pname === "TEXTURE_SWIZZLE_RGBA" ? 4 : 1;
    checkNumbers(name, values.map(numberOf), count);
    const { codes } = setParameter(context, { op: "set", on: { target }, form, pname, values }).errors;
    if (!codes.includes("NO_ERROR"))
      throw new RangeError(`${context.profile.api.name} refuses ${name} ${values.join(", ")} with ${codes[0]}.`);
  }
}

function samplerFor({ compares, stencil, format }: View): SamplerType {
  if (compares) return "shadow";
  return stencil ? "uint" : isInteger(format) ? (format.numeric as SamplerType) : "float";
}

function checkLookup(shape: Shape, { coord, lod, dx, dy, ref }: Lookup, compares: boolean): void {
  checkNumbers("coord", coord, positionCount(shape) + (shape.layered ? 1 : 0));
  if (shape.cube && coord.slice(0, 3).every((along) => along === 0)) throw new RangeError("coord has no direction.");
  if (lod !== undefined) checkNumbers("lod", [lod], 1);
  if (dx || dy) {
    if (lod !== undefined) throw new RangeError("Give lod, or dx and dy, but not both.");
    checkNumbers("dx", dx, positionCount(shape));
    checkNumbers("dy", dy, positionCount(shape));
  }
  if (compares && !Number.isFinite(ref)) throw new RangeError("The texture compares, so the lookup needs a ref.");
}

export function sampleOf(profile: Profile, texture: Texture, lookup: Lookup): Color {
  const target = targetFrom(profile, texture.target ?? "TEXTURE_2D");
  const format = formatFrom(profile, target, texture.format ?? "RGBA");
  const context = contextWith(profile, target);
  boundTexture(context, target).images = imagesFrom(SHAPES[target], format, texture);
  setParameters(context, target, format, texture);

  const fn = lookup.dx ? "grad" : "lod";
  const probe: ProbeStep = { op: "probe", target, unit: 0, sampler: "float", lookup: { fn }, points: [lookup] };
  const view = viewOf(context, { ...probe, sampler: samplerFor(viewOf(context, probe)) });
  checkLookup(view.shape, lookup, view.compares);
  const color = golden(view, lookup);
  if (color.some(Number.isNaN))
    throw new RangeError(`The result is undefined: ${view.undefinedBecause ?? "the format cannot hold the border"}.`);
  return [...color];
}
