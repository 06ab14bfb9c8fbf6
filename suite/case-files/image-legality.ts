import { FORMATS, type FormatName, hasDepth, isInteger } from "../../oracle/gl/formats.js";
import { has, type Profile } from "../../oracle/gl/profile.js";
import { faceCount, mipCount, mipSize, SHAPES, type Target } from "../../oracle/gl/targets.js";
import { isPowerOfTwo, range, type Size } from "../../oracle/math.js";
import { levelRange } from "../../oracle/state/completeness.js";
import type { Image } from "../../oracle/state/images.js";
import { boundTexture, type Context, type Texture } from "../../oracle/state/objects.js";
import type { UploadStep } from "../../oracle/steps.js";
import { WINDOW_SIZE } from "../adapters/adapter.js";

/** Formats that every API can copy into from an 8-bit window, and blit from. */
const WINDOW_FORMATS: readonly FormatName[] = ["RGBA", "RGB", "RGBA8", "RGB8"];
/** The sized formats that are both colour-renderable and filterable without an extension. ES 3.0 table 3.13. */
const ES_MIPMAP_FORMATS: readonly FormatName[] = ["RGBA8", "RGB8", "RG8", "R8", "RGB10_A2", "SRGB8_ALPHA8"];

const NOTHING_BOUND = "WebGL has no default textures, so a texture must be bound first";

function isNpot(target: Target, size: Size): boolean {
  return !size.slice(0, SHAPES[target].axes).every(isPowerOfTwo);
}

function hasLayout(image: Image | undefined, format: FormatName, size: Size, border: number): boolean {
  return image?.format === format && image.border === border && image.size.join() === size.join();
}

function shapeProblem(profile: Profile, step: UploadStep): string | undefined {
  const { target, size, level = 0, levels = 1 } = step;
  const shape = SHAPES[target];
  const dimensions = shape.axes + Number(shape.layered ?? false);
  if (shape.multisample) return "a multisample texture takes no images from memory";
  if (size.slice(dimensions).some((length) => length !== 1))
    return `an image of ${target} has ${dimensions} dimension${dimensions > 1 ? "s" : ""}`;
  if (shape.cube && size[0] !== size[1]) return "the faces of a cube map must be square";
  if (shape.cube && shape.layered && size[2] % 6 !== 0) return "the depth of a cube map array must be a multiple of 6";
  if (step.face !== undefined && faceCount(shape) === 1) return "only TEXTURE_CUBE_MAP has separate faces";
  if (shape.rectangle && level + levels > 1) return "a rectangle texture has only level 0";
  if (step.border && (shape.rectangle || shape.layered || step.via))
    return "only glTexImage takes an image border, and not for rectangles or arrays";
  if (2 ** (level + levels - 1) > profile.limits.maxTextureSize)
    return `level ${level + levels - 1} is beyond the largest mipmap`;
  const hasNpotLevel = range(0, levels - 1).some((at) => level + at > 0 && isNpot(target, mipSize(shape, size, at)));
  if (hasNpotLevel && has(profile, "npotImages") && !has(profile, "npotSampling"))
    return `in ${profile.api.name}, a level above 0 must have a size that is a power of two`;
  return undefined;
}

function contentProblem(step: UploadStep): string | undefined {
  const { texels, size, border = 0 } = step;
  const { axes, layered } = SHAPES[step.target];
  const count = size.reduce((all, length, axis) => all * (length + (axis < axes ? 2 * border : 0)), 4);
  if (texels && texels.length !== count) return `this size takes ${count} values in "texels", not ${texels.length}`;
  if (!step.via?.startsWith("copy")) return undefined;
  if (axes + Number(layered ?? false) !== 2) return "a copy needs a target with two-dimensional images";
  if (!step.color || texels) return 'a copy takes its content from "color"';
  if (Math.max(...size) > WINDOW_SIZE) return `a copy must fit the window, which is ${WINDOW_SIZE} pixels wide`;
  return WINDOW_FORMATS.includes(step.format) ? undefined : `a copy needs one of ${WINDOW_FORMATS.join(", ")}`;
}

function storageProblem(texture: Texture, step: UploadStep): string | undefined {
  const most = mipCount(SHAPES[step.target], step.size);
  if (texture.name === 0) return "a default texture cannot be made immutable";
  if (FORMATS[step.format].unsized) return `glTexStorage needs a sized format, which ${step.format} is not`;
  if (step.level || step.face !== undefined) return "glTexStorage defines every face, from level 0";
  if (step.size.includes(0)) return "glTexStorage needs a size above 0";
  return (step.levels ?? 1) > most ? `a mipmap of this size has at most ${most} levels` : undefined;
}

function replacementProblem(texture: Texture, step: UploadStep): string | undefined {
  const { level: first = 0, levels = 1, face } = step;
  const shape = SHAPES[step.target];
  const faces = face === undefined ? range(0, faceCount(shape) - 1) : [face];
  const level = range(first, first + levels - 1).find((at) =>
    faces.some((each) => !hasLayout(texture.images[at]?.[each], step.format, mipSize(shape, step.size, at - first), 0)),
  );
  return level === undefined
    ? undefined
    : `${step.via} replaces whole images, and level ${level} has none of this size and format`;
}

/** GL 4.5 §8.5, §8.6 and §8.19. */
export function uploadProblem(context: Context, step: UploadStep): string | undefined {
  const texture = boundTexture(context, step.target);
  if (texture.name === 0 && !has(context.profile, "native")) return NOTHING_BOUND;
  const problem = shapeProblem(context.profile, step) ?? contentProblem(step);
  if (problem) return problem;
  if (step.via === "subImage" || step.via === "copySubImage") return replacementProblem(texture, step);
  if (texture.immutableLevels > 0) return "the texture is immutable, so only subImage and copySubImage can change it";
  return step.via === "storage" ? storageProblem(texture, step) : undefined;
}

function generatesMipmaps(profile: Profile, name: FormatName): boolean {
  const format = FORMATS[name];
  if (isInteger(format) || hasDepth(format)) return false;
  if (has(profile, "desktop")) return name !== "RGB9_E5";
  return format.unsized ? format.numeric === "unorm" : ES_MIPMAP_FORMATS.includes(name);
}

/** GL 4.5 §8.14.4, ES 3.0 §3.8.10.5 and ES 2.0 §3.7.11. */
export function mipmapProblem(context: Context, target: Target): string | undefined {
  const { profile } = context;
  const shape = SHAPES[target];
  const texture = boundTexture(context, target);
  if (shape.rectangle || shape.multisample) return `${target} has no mipmaps`;
  if (texture.name === 0 && !has(profile, "native")) return NOTHING_BOUND;
  if (texture.unknown.some((name) => name.endsWith("_LEVEL")))
    return "a call with an unspecified outcome may have changed the levels to generate";
  const { base } = levelRange(texture, texture.parameters);
  const faces = range(0, faceCount(shape) - 1).map((face) => texture.images[base]?.[face]);
  const [first] = faces;
  if (!first || first.size.includes(0)) return `the base level, ${base}, has no image`;
  if (!faces.every((image) => hasLayout(image, first.format, first.size, first.border)))
    return "the faces of the base level differ in size or format";
  if (!generatesMipmaps(profile, first.format)) return `${profile.api.name} generates no mipmaps of ${first.format}`;
  return isNpot(target, first.size) && !has(profile, "npotSampling")
    ? `in ${profile.api.name}, the size must be a power of two`
    : undefined;
}

/** A blit needs a complete framebuffer. GL 4.5 §9.4.1. */
export function attachProblem(texture: Texture | undefined, blit: boolean): string | undefined {
  if (texture?.target !== "TEXTURE_2D") return "only a texture of TEXTURE_2D can be attached";
  if (!blit) return undefined;
  const image = texture.images[0]?.[0];
  if (!image || image.size.includes(0) || !WINDOW_FORMATS.includes(image.format))
    return `a blit needs an image at level 0 in one of ${WINDOW_FORMATS.join(", ")}`;
  return texture.parameters.TEXTURE_BASE_LEVEL > 0 ? "a blit needs level 0 to be the base level" : undefined;
}
