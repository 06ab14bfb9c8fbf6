import { acceptsFormat, FORMAT_NAMES, FORMATS, type FormatName, hasDepth } from "../../oracle/gl/formats.js";
import { has } from "../../oracle/gl/profile.js";
import { faceCount, mipCount, SHAPES, TARGETS, type Target } from "../../oracle/gl/targets.js";
import { type Size, type Vec4, vec4 } from "../../oracle/math.js";
import { boundTexture, type Texture } from "../../oracle/state/objects.js";
import type { UploadStep } from "../../oracle/steps.js";
import { bind, bindSampler } from "../cases/calls.js";
import { usualFormat } from "../cases/scene.js";
import type { Draft } from "./draft.js";
import { assign, changeParameter } from "./parameter-moves.js";

function someTarget({ dice, profile }: Draft): Target {
  const offered = TARGETS.filter((target) => has(profile, SHAPES[target].feature));
  return dice.weighted(
    offered.map((target) => [target === "TEXTURE_2D" ? 8 : SHAPES[target].multisample ? 1 : 3, target] as const),
  );
}

function someFormat({ dice, profile }: Draft, target: Target): FormatName {
  if (dice.chance(0.25)) return usualFormat(profile);
  return dice.pick(FORMAT_NAMES.filter((format) => acceptsFormat(profile, format, target)));
}

function someSize({ dice, profile }: Draft, target: Target): Size {
  const { axes, cube, layered, rectangle } = SHAPES[target];
  const isFree = (rectangle || has(profile, "npotImages")) && dice.chance(has(profile, "npotSampling") ? 0.5 : 0.2);
  const bits = axes === 3 || cube ? 3 : 4;
  const length = (): number =>
    isFree ? dice.whole(1, 2 ** bits + 3) : 2 ** dice.whole(dice.chance(0.2) ? 0 : 2, bits);
  const layers = layered ? dice.whole(1, 3) : 1;
  const width = length();
  if (cube) return [width, width, layered ? 6 * layers : 1];
  return [width, axes > 1 ? length() : layers, axes > 2 ? length() : axes === 2 ? layers : 1];
}

/** Every window holds these exactly, whatever its depth, and with or without alpha. */
function someColor({ dice }: Draft): Vec4 {
  return vec4((channel) => (channel === 3 ? 1 : dice.whole(0, 1)));
}

/** Gives the texture on the active unit new images: mostly a whole mipmap. */
function defineImages(draft: Draft, target: Target): void {
  const { dice } = draft;
  const [format, size] = [someFormat(draft, target), someSize(draft, target)];
  const whole = mipCount(SHAPES[target], size);
  const single: UploadStep = { op: "upload", target, format, size, seed: dice.whole(1, 9) };
  const plain = { ...single, levels: dice.chance(0.8) ? whole : dice.whole(1, whole) };
  const special = dice.weighted<UploadStep>([
    [12, plain],
    [6, { ...plain, via: "storage" }],
    [1, { ...plain, border: 1 }],
    [1, { ...plain, level: 1 }],
  ]);
  if (![special, plain, single].some((step) => draft.add(step))) return;
  if (hasDepth(FORMATS[format]) && has(draft.profile, "compare") && dice.chance(0.6))
    assign(draft, boundTexture(draft.context, target), "TEXTURE_COMPARE_MODE", "COMPARE_REF_TO_TEXTURE");
}

export function newTexture(draft: Draft): void {
  const { dice } = draft;
  const target = someTarget(draft);
  // Changing a default texture costs a new context.
  const name = has(draft.profile, "native") && dice.chance(0.01) ? 0 : draft.newName();
  draft.activate(dice.pick(draft.units));
  if (dice.chance(0.3)) draft.add({ op: "createTexture", texture: name, ...(dice.chance(0.7) && { target }) });
  draft.add(bind(target, name));
  const texture = boundTexture(draft.context, target);
  if (dice.chance(0.3)) changeParameter(draft, texture);
  if (dice.chance(0.95)) defineImages(draft, target);
  for (let count = dice.whole(0, 4); count > 0; count--) changeParameter(draft, texture);
}

function selectSome(draft: Draft): Texture | undefined {
  const texture = draft.dice.pick(draft.bindings())?.texture;
  if (texture) draft.select(texture);
  return texture;
}

/** Replaces one image by its like, or by one that makes the texture incomplete; or defines them all anew. */
export function changeImages(draft: Draft): void {
  const { dice } = draft;
  const texture = selectSome(draft);
  if (!texture) return;
  const { target, images } = texture;
  const level = dice.whole(0, Math.max(0, images.length - 1));
  const image = images[level]?.[0];
  if (!image || dice.chance(0.3)) {
    defineImages(draft, target);
    return;
  }
  const face = faceCount(SHAPES[target]) > 1 ? { face: dice.whole(0, 5) } : {};
  const { format, size } = image;
  const like: UploadStep = { op: "upload", target, format, size, level, ...face, seed: dice.whole(10, 19) };
  const replaced: UploadStep = { ...like, via: "subImage" };
  const chosen = dice.weighted<UploadStep>([
    [2, like],
    [2, replaced],
    [2, { ...like, via: dice.pick(["copy", "copySubImage"]), color: someColor(draft) }],
    [1, { ...like, size: someSize(draft, target) }],
    [1, { ...like, format: someFormat(draft, target) }],
  ]);
  if (!draft.add(chosen)) draft.add(replaced);
}

/** From an image of one colour, since only then is the content of the levels specified. */
export function generateMipmap(draft: Draft): void {
  const texture = selectSome(draft);
  const level = texture?.parameters.TEXTURE_BASE_LEVEL ?? 0;
  const image = texture?.images[level]?.[0];
  if (!texture || !image) return;
  const { target } = texture;
  const { format, size } = image;
  if (draft.add({ op: "upload", target, format, size, level, via: "subImage", color: someColor(draft) }))
    draft.add({ op: "generateMipmap", target });
}

export function rebindTexture(draft: Draft): void {
  const { dice } = draft;
  const texture = dice.pick([...draft.context.textures.values()]);
  if (!texture) return;
  draft.activate(dice.pick(draft.units));
  draft.add(bind(texture.target, dice.chance(0.15) ? 0 : texture.name));
}

export function newSampler(draft: Draft): void {
  const { dice } = draft;
  const name = draft.newName();
  if (!draft.add({ op: "createSampler", sampler: name })) return;
  draft.add(bindSampler(dice.pick(draft.units), name));
  for (let count = dice.whole(1, 4); count > 0; count--) changeParameter(draft, draft.context.samplers.get(name));
}

export function rebindSampler(draft: Draft): void {
  const { dice, context } = draft;
  if (context.samplers.size > 0)
    draft.add(bindSampler(dice.pick(draft.units), dice.pick([0, ...context.samplers.keys()])));
}

/** Sometimes a deleted name is then used, which is an error. */
export function deleteObject(draft: Draft): void {
  const { dice, context } = draft;
  const holder = dice.pick([...context.textures.values(), ...context.samplers.values()]);
  if (!holder) return;
  const on = holder.target ? { texture: holder.name } : { sampler: holder.name };
  const isDeleted = draft.add(
    holder.target ? { op: "deleteTexture", texture: holder.name } : { op: "deleteSampler", sampler: holder.name },
  );
  if (isDeleted && dice.chance(0.4))
    draft.add({ op: "set", on, form: "i", pname: "TEXTURE_MAG_FILTER", values: ["NEAREST"] });
}

export function attachTexture(draft: Draft): void {
  const texture = draft.dice.pick([...draft.context.textures.values()].filter(({ target }) => target === "TEXTURE_2D"));
  if (texture && !draft.add({ op: "attach", texture: texture.name, blit: true }))
    draft.add({ op: "attach", texture: texture.name });
}

export function changeContext(draft: Draft): void {
  const { dice, context } = draft;
  if (dice.chance(0.5)) draft.add({ op: "seamless", enabled: !context.seamless });
  else draft.add({ op: "unitBias", bias: dice.whole(-6, 6) / 4 });
}

export function changeAndRestore(draft: Draft): void {
  if (!draft.add({ op: "pushAttrib" })) return;
  for (let count = draft.dice.whole(1, 3); count > 0; count--)
    draft.dice.pick([changeParameter, changeParameter, rebindTexture])(draft);
  draft.add({ op: "popAttrib" });
}
