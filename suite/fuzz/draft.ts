import { has, type Profile } from "../../oracle/gl/profile.js";
import type { Target } from "../../oracle/gl/targets.js";
import type { Context, ParameterHolder, Texture } from "../../oracle/state/objects.js";
import type { Holder, Step } from "../../oracle/steps.js";
import { Rehearsal } from "../case-files/legality.js";
import { activate, bind } from "../cases/calls.js";
import type { Capabilities } from "../lowering/capabilities.js";
import { route } from "../lowering/route.js";
import type { Dice } from "./dice.js";

/** A texture, and a unit that it is bound on. */
export interface Binding {
  readonly unit: number;
  readonly texture: Texture;
}

/** A sequence in the making. It takes only steps that are legal and that the target can carry out. */
export class Draft {
  readonly steps: Step[] = [];
  readonly capabilities: Capabilities;
  readonly profile: Profile;
  readonly dice: Dice;
  /** The few units that the sequence keeps to, so that its objects meet. */
  readonly units: readonly number[];
  readonly #rehearsal: Rehearsal;
  #lastName = 0;

  constructor(capabilities: Capabilities, dice: Dice) {
    this.capabilities = capabilities;
    this.profile = capabilities.profile;
    this.dice = dice;
    this.#rehearsal = new Rehearsal(this.profile);
    const { units, fixedUnits } = this.profile.limits;
    const count = !has(this.profile, "multitexture") ? 1 : capabilities.shading ? units : fixedUnits;
    this.units = [...new Set([0, Math.min(1, count - 1), dice.chance(0.3) ? count - 1 : dice.whole(0, count - 1)])];
  }

  get context(): Context {
    return this.#rehearsal.context;
  }

  newName(): number {
    return ++this.#lastName;
  }

  /** Whether the step was taken. */
  add(step: Step): boolean {
    const routed = route(this.capabilities, [step]);
    if (!Array.isArray(routed) || routed.length === 0 || this.#rehearsal.attempt(routed[0])) return false;
    this.steps.push(routed[0]);
    return true;
  }

  activate(unit: number): void {
    if (unit !== this.context.activeUnit) this.add(activate(unit));
  }

  /** Default textures count once they have an image. */
  bindings(): Binding[] {
    const { units, defaults } = this.context;
    return this.units.flatMap((unit) => {
      const own = units.get(unit)?.textures ?? new Map<Target, Texture>();
      const showing = [...defaults.values()].filter(({ target, images }) => images.length > 0 && !own.has(target));
      return [...own.values(), ...showing].map((texture) => ({ unit, texture }));
    });
  }

  /** Makes a texture the one that commands on its target address. */
  select(texture: Texture): Holder {
    const units = this.bindings().flatMap((binding) => (binding.texture === texture ? [binding.unit] : []));
    if (units.length === 0) this.add(bind(texture.target, texture.name));
    else if (!units.includes(this.context.activeUnit)) this.activate(this.dice.pick(units));
    return { target: texture.target };
  }

  /** One of the ways to address an object in a setter or getter. */
  address(holder: ParameterHolder): Holder {
    if (!holder.target) return { sampler: holder.name };
    const isDirect = holder.name > 0 && has(this.profile, "directAccess") && this.dice.chance(0.3);
    return isDirect ? { texture: holder.name } : this.select(holder as Texture);
  }
}
