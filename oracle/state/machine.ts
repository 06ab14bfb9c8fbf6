import { PARAMETERS, type Parameters, STATE_NAMES, type StateName, stateNames } from "../gl/parameters.js";
import type { Profile } from "../gl/profile.js";
import { faceCount, mipCount, mipSize, SHAPES } from "../gl/targets.js";
import { range, type Size } from "../math.js";
import type { Step, UploadStep } from "../steps.js";
import { findHolder } from "./addressing.js";
import { levelRange } from "./completeness.js";
import { derivedImage, type Image, imagesOf } from "./images.js";
import {
  boundTexture,
  type Context,
  newContext,
  newSampler,
  newTexture,
  obtain,
  type ParameterHolder,
  type Texture,
  unitOf,
} from "./objects.js";
import { errorOutcome } from "./outcome.js";
import { getParameter, type QueryOutcome } from "./queries.js";
import { type SetOutcome, setParameter } from "./setters.js";
import { type View, viewOf } from "./view.js";

/** What the specification says of one step. A `command` only has to raise no error. */
export type Expectation =
  | ({ readonly kind: "set" } & SetOutcome)
  | ({ readonly kind: "get" } & QueryOutcome)
  | {
      readonly kind: "snapshot";
      readonly parameters?: Parameters;
      readonly holder?: ParameterHolder;
      readonly touched: ReadonlySet<StateName>;
    }
  | { readonly kind: "probe"; readonly view: View }
  | { readonly kind: "command" /** The texture that an upload went to. */; readonly holder?: ParameterHolder };

const COMMAND: Expectation = { kind: "command" };

/** Views keep the list that they saw, so a texture gets a new one. */
function place(texture: Texture, level: number, face: number, image: Image): void {
  const faces = [...(texture.images[level] ?? [])];
  faces[face] = image;
  texture.images = texture.images.slice();
  texture.images[level] = faces;
}

/** GL 4.6 compatibility §8.14.4 and §8.14.5. */
function deriveLevels(texture: Texture, face: number, automatic: boolean): void {
  const shape = SHAPES[texture.target];
  const { base, last } = levelRange(texture, texture.parameters);
  const source = texture.images[base]?.[face];
  if (!source) return;
  const whole = Math.min(base + mipCount(shape, source.size), texture.immutableLevels || Number.POSITIVE_INFINITY) - 1;
  for (const level of range(base + 1, automatic ? whole : last)) {
    const size = mipSize(shape, source.size, level - base);
    const along = (axis: number): number => size[axis] + source.extent[axis] - source.size[axis];
    const extent: Size = [along(0), along(1), along(2)];
    place(texture, level, face, derivedImage(source, size, extent));
  }
}

function upload(context: Context, step: UploadStep): void {
  const texture = boundTexture(context, step.target);
  if (step.via === "storage") {
    texture.images = [];
    texture.immutableLevels = step.levels ?? 1;
  }
  for (const { level, face, image } of imagesOf(step)) {
    place(texture, level, face, image);
    const { GENERATE_MIPMAP: generates, TEXTURE_BASE_LEVEL: base } = texture.parameters;
    if (generates && level === base) deriveLevels(texture, face, true);
  }
}

/** GL 4.6 compatibility §21.6 pushes all of tables 23.19 and 23.20, whose attribute column leaves these out. */
const UNGROUPED = STATE_NAMES.filter((name) => PARAMETERS[name].ungrouped);

/** The texture group holds the bindings, and the parameters of the textures bound at the time. GL 2.1 §6.1.15. */
function pushAttrib(context: Context): void {
  const { activeUnit } = context;
  const units = new Map(
    [...context.units].map(([index, unit]) => [index, { ...unit, textures: new Map(unit.textures) }]),
  );
  const bound = [...context.defaults.values(), ...[...units.values()].flatMap((unit) => [...unit.textures.values()])];
  const saved = [...new Set(bound)].map((texture) => ({
    texture,
    parameters: texture.parameters,
    unknown: texture.unknown,
  }));
  context.attribStack.push(() => {
    context.activeUnit = activeUnit;
    // A unit's sampler is in no attribute group.
    for (const [index, { sampler }] of context.units)
      context.units.set(index, { textures: new Map(), bias: 0, ...units.get(index), sampler });
    for (const { texture, parameters, unknown } of saved) {
      const changed = UNGROUPED.filter(
        (name) => texture.parameters[name] !== parameters[name] || texture.unknown.includes(name),
      );
      texture.parameters = parameters;
      texture.unknown = [...unknown, ...changed];
      texture.touched = new Set(stateNames(context.profile, false));
    }
  });
}

function runCommand(context: Context, step: Step): void {
  switch (step.op) {
    case "activeTexture":
      context.activeUnit = step.unit;
      break;
    case "bindTexture": {
      const { textures } = unitOf(context, context.activeUnit);
      if (step.texture === 0) textures.delete(step.target);
      else
        textures.set(
          step.target,
          obtain(context.textures, step.texture, () => newTexture(step.texture, step.target)),
        );
      break;
    }
    case "createTexture":
      if (step.target) context.textures.set(step.texture, newTexture(step.texture, step.target));
      break;
    case "deleteTexture": {
      const texture = context.textures.get(step.texture);
      context.textures.delete(step.texture);
      for (const { textures } of context.units.values()) {
        if (texture && textures.get(texture.target) === texture) textures.delete(texture.target);
      }
      break;
    }
    case "createSampler":
      context.samplers.set(step.sampler, newSampler(step.sampler));
      break;
    case "bindSampler":
      unitOf(context, step.unit).sampler = context.samplers.get(step.sampler);
      break;
    case "deleteSampler":
      context.samplers.delete(step.sampler);
      for (const unit of context.units.values()) if (unit.sampler?.name === step.sampler) unit.sampler = undefined;
      break;
    case "generateMipmap":
      for (const face of range(0, faceCount(SHAPES[step.target]) - 1))
        deriveLevels(boundTexture(context, step.target), face, false);
      break;
    case "seamless":
      context.seamless = step.enabled;
      break;
    case "unitBias":
      unitOf(context, context.activeUnit).bias = step.bias;
      break;
    case "pushAttrib":
      pushAttrib(context);
      break;
    case "popAttrib":
      context.attribStack.pop()?.();
      break;
  }
}

export function runStep(context: Context, step: Step): Expectation {
  switch (step.op) {
    case "set":
      return { kind: "set", ...setParameter(context, step) };
    case "get":
      return { kind: "get", ...getParameter(context, step) };
    case "upload":
      upload(context, step);
      return { kind: "command", holder: boundTexture(context, step.target) };
    case "invalidValue":
      return {
        kind: "set",
        errors: errorOutcome([{ code: "INVALID_VALUE", rule: "error.no-effect" }], "set.value"),
        written: [],
      };
    case "probe":
      return { kind: "probe", view: viewOf(context, step) };
    case "snapshot": {
      const { holder } = findHolder(context, step.on);
      const touched = holder?.touched ?? new Set();
      if (holder) holder.touched = new Set();
      return { kind: "snapshot", holder, parameters: holder?.parameters, touched };
    }
    default:
      runCommand(context, step);
      return COMMAND;
  }
}

/** Runs steps on a new context. Commands other than setters and getters must be legal. */
export function expectationsOf(profile: Profile, steps: readonly Step[]): Expectation[] {
  const context = newContext(profile);
  return steps.map((step) => runStep(context, step));
}
