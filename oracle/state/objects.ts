import { initialParameters, type Parameters, type StateName } from "../gl/parameters.js";
import type { Profile } from "../gl/profile.js";
import type { Target } from "../gl/targets.js";
import type { Image } from "./images.js";

/** What textures and samplers have in common. */
export interface ParameterHolder {
  /** The case's number for it; 0 for a default texture. */
  readonly name: number;
  /** Absent for a sampler. */
  readonly target?: Target;
  /** Replaced, never changed, so that an earlier state can be kept. */
  parameters: Parameters;
  /** State that a call with an unspecified outcome may have changed. */
  unknown: readonly StateName[];
  /** State that calls have addressed with success since the last snapshot. */
  touched: Set<StateName>;
}

export interface Texture extends ParameterHolder {
  readonly target: Target;
  /** By level, then face. */
  images: (readonly (Image | undefined)[] | undefined)[];
  /** The `levels` of TexStorage; 0 while the texture is mutable. */
  immutableLevels: number;
}

export interface Unit {
  readonly textures: Map<Target, Texture>;
  sampler?: ParameterHolder;
  bias: number;
}

/** The texturing state of one GL context. */
export interface Context {
  readonly profile: Profile;
  readonly textures: Map<number, Texture>;
  readonly defaults: Map<Target, Texture>;
  readonly samplers: Map<number, ParameterHolder>;
  readonly units: Map<number, Unit>;
  activeUnit: number;
  seamless: boolean;
  /** For each glPushAttrib, how to restore what it saved. */
  readonly attribStack: (() => void)[];
}

export function newContext(profile: Profile): Context {
  const objects = { textures: new Map(), defaults: new Map(), samplers: new Map(), units: new Map() };
  return { profile, ...objects, activeUnit: 0, seamless: false, attribStack: [] };
}

export function newSampler(name: number): ParameterHolder {
  return { name, parameters: initialParameters(), unknown: [], touched: new Set() };
}

export function newTexture(name: number, target: Target): Texture {
  return { ...newSampler(name), target, parameters: initialParameters(target), images: [], immutableLevels: 0 };
}

export function obtain<Key, Item>(map: Map<Key, Item>, key: Key, make: () => Item): Item {
  if (!map.has(key)) map.set(key, make());
  return map.get(key) as Item;
}

export function unitOf(context: Context, index: number): Unit {
  return obtain(context.units, index, () => ({ textures: new Map(), bias: 0 }));
}

/** Each target has one default texture, which all units share. GL 4.5 §8.1. */
export function boundTexture(context: Context, target: Target, unit: number = context.activeUnit): Texture {
  return unitOf(context, unit).textures.get(target) ?? obtain(context.defaults, target, () => newTexture(0, target));
}
