import { type EnumName, GL } from "../../oracle/gl/enums.js";
import { type BaseFormat, FORMATS, type Format, hasDepth, isInteger } from "../../oracle/gl/formats.js";
import { has, type Profile } from "../../oracle/gl/profile.js";
import { faceCount, SHAPES } from "../../oracle/gl/targets.js";
import { range } from "../../oracle/math.js";
import { type Image, imagesOf } from "../../oracle/state/images.js";
import type { UploadStep } from "../../oracle/steps.js";
import type { Call, Data } from "../adapters/adapter.js";
import type { Capabilities } from "./capabilities.js";

/** The stored components that each base format takes from memory. */
const COMPONENTS: Record<BaseFormat, readonly number[]> = {
  RED: [0],
  RG: [0, 1],
  RGB: [0, 1, 2],
  RGBA: [0, 1, 2, 3],
  ALPHA: [3],
  LUMINANCE: [0],
  LUMINANCE_ALPHA: [0, 3],
  INTENSITY: [0],
  DEPTH_COMPONENT: [0],
  DEPTH_STENCIL: [0, 1],
  STENCIL_INDEX: [1],
};

/** For each type: its array, and the number that stands for 1.0. */
const PLAIN_TYPES: Partial<Record<EnumName, readonly [new (length: number) => Data, number]>> = {
  UNSIGNED_BYTE: [Uint8Array, 255],
  BYTE: [Int8Array, 127],
  UNSIGNED_SHORT: [Uint16Array, 65535],
  SHORT: [Int16Array, 32767],
  UNSIGNED_INT: [Uint32Array, 2 ** 32 - 1],
  INT: [Int32Array, 2 ** 31 - 1],
  FLOAT: [Float32Array, 1],
};

const field = (value: number, bits: number, shift: number): number => Math.round(value * (2 ** bits - 1)) * 2 ** shift;
const floatBits = (value: number): number => new Uint32Array(Float32Array.of(value).buffer)[0];

function plainTexels(format: Format, texels: Float64Array): Data {
  const [Values, one] = PLAIN_TYPES[format.type] as [Float32ArrayConstructor, number];
  const components = COMPONENTS[format.base];
  const isScaled = !isInteger(format) && one !== 1;
  const data = new Values((texels.length / 4) * components.length);
  for (let from = 0, to = 0; from < texels.length; from += 4) {
    for (const component of components) {
      const value = texels[from + component];
      data[to++] = isScaled ? Math.round(value * one) : value;
    }
  }
  return data;
}

export function packTexels(format: Format, texels: Float64Array): Data {
  const eachTexel = (word: (r: number, g: number, b: number, a: number) => number): number[] =>
    range(0, texels.length / 4 - 1).map((at) =>
      word(texels[4 * at], texels[4 * at + 1], texels[4 * at + 2], texels[4 * at + 3]),
    );
  switch (format.type) {
    case "UNSIGNED_SHORT_5_6_5":
      return new Uint16Array(eachTexel((r, g, b) => field(r, 5, 11) + field(g, 6, 5) + field(b, 5, 0)));
    case "UNSIGNED_SHORT_4_4_4_4":
      return new Uint16Array(
        eachTexel((r, g, b, a) => field(r, 4, 12) + field(g, 4, 8) + field(b, 4, 4) + field(a, 4, 0)),
      );
    case "UNSIGNED_INT_2_10_10_10_REV":
      return new Uint32Array(
        eachTexel((r, g, b, a) => field(r, 10, 0) + field(g, 10, 10) + field(b, 10, 20) + field(a, 2, 30)),
      );
    case "UNSIGNED_INT_24_8":
      return new Uint32Array(eachTexel((depth, stencil) => field(depth, 24, 8) + stencil));
    case "FLOAT_32_UNSIGNED_INT_24_8_REV":
      return new Uint32Array(eachTexel(floatBits).flatMap((depth, at) => [depth, texels[4 * at + 1]]));
    default:
      return plainTexels(format, texels);
  }
}

const packed = new WeakMap<Image, Data>();

/** Rows are tight, for an unpack alignment of 1. */
function pixelsOf(image: Image): Data {
  let data = packed.get(image);
  if (!data) {
    data = packTexels(FORMATS[image.format], image.texels as Float64Array);
    packed.set(image, data);
  }
  return data;
}

function transferFormat(format: Format): number {
  if (format.base === "INTENSITY") return GL.LUMINANCE;
  const isPlain = !isInteger(format) || hasDepth(format) || format.base === "STENCIL_INDEX";
  return GL[(isPlain ? format.base : `${format.base}_INTEGER`) as EnumName];
}

function dimensionsOf({ target }: UploadStep): number {
  return SHAPES[target].axes + Number(SHAPES[target].layered ?? false);
}

/** The function that a step calls for each image, after any that makes the storage. */
export function uploadFunctions(profile: Profile, step: UploadStep): string[] {
  const ending = `${dimensionsOf(step)}D`;
  switch (step.via) {
    case "copy":
      return ["glCopyTexImage2D"];
    case "copySubImage":
      return ["glCopyTexSubImage2D"];
    case "subImage":
      return [`glTexSubImage${ending}`];
    case "storage":
      return [`glTexStorage${ending}`, `glTexSubImage${ending}`];
    case undefined:
      return [
        `glTexImage${ending}${ending === "3D" && !has(profile, "desktop") && !has(profile, "modern") ? "OES" : ""}`,
      ];
  }
}

/** Starts each row on a multiple of four bytes, as GL expects unless it is told otherwise. */
function padded(image: Image): Data {
  const { buffer, byteLength } = pixelsOf(image);
  const rows = image.extent[1] * image.extent[2];
  const length = byteLength / rows;
  if (length % 4 === 0) return pixelsOf(image);
  const stride = 4 * Math.ceil(length / 4);
  const bytes = new Uint8Array(rows * stride);
  for (let row = 0; row < rows; row++) bytes.set(new Uint8Array(buffer, row * length, length), row * stride);
  return new (pixelsOf(image).constructor as new (buffer: ArrayBuffer) => Data)(bytes.buffer);
}

/** The calls that define a step's images. The copies read the window, which the caller has cleared to the colour. */
export function uploadCalls({ profile, images, unusable }: Capabilities, step: UploadStep): Call[] {
  const rowsOf = unusable.has("glPixelStorei") && !images?.tightRows ? padded : pixelsOf;
  const format = FORMATS[step.format];
  const dimensions = dimensionsOf(step);
  const names = uploadFunctions(profile, step);
  const name = names[names.length - 1];
  const internal = GL[(format.unsized ? format.base : step.format) as EnumName];
  const calls = imagesOf(step).map(({ level, face, image }): Call => {
    const target = faceCount(SHAPES[step.target]) > 1 ? GL.TEXTURE_CUBE_MAP_POSITIVE_X + face : GL[step.target];
    const extent = image.extent.slice(0, dimensions);
    if (step.via === "copy") return [name, target, level, internal, 0, 0, ...extent, 0];
    if (step.via === "copySubImage") return [name, target, level, 0, 0, 0, 0, ...extent];
    const source = [transferFormat(format), GL[format.type], rowsOf(image)];
    if (step.via) return [name, target, level, ...extent.map(() => 0), ...extent, ...source];
    return [name, target, level, images?.spellings?.get(step.format) ?? internal, ...extent, image.border, ...source];
  });
  if (step.via !== "storage") return calls;
  return [[names[0], GL[step.target], step.levels ?? 1, internal, ...step.size.slice(0, dimensions)], ...calls];
}
