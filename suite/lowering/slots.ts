import { MAX_OBJECTS } from "../../oracle/steps.js";
import { SLOT_COUNT } from "../adapters/gl-functions.js";

const programs = 16 + 2 * MAX_OBJECTS;
/** The program, and the locations of its two samplers. */
const perProgram = 3;

/** How the adapter's slots are shared out. */
export const SLOTS = {
  neverFilled: 1,
  vertexArray: 2,
  buffer: 3,
  renderbuffer: 4,
  framebuffer: 5,
  attachment: 6,
  shader: 7,
  positions: 8,
  coordinates: 9,
  textures: 16,
  samplers: 16 + MAX_OBJECTS,
  programs,
  perProgram,
  /** Half of what fits, which leaves room for the cases already on their way. */
  programCount: Math.floor((SLOT_COUNT - programs) / perProgram / 2),
} as const;

/** The textures, or the samplers, of one case. */
export class Names {
  readonly live = new Set<number>();
  readonly #deleted = new Set<number>();
  readonly #first: number;

  constructor(first: number) {
    this.#first = first;
  }

  slot(name: number): number {
    if (name === 0) return 0;
    return this.live.has(name) || this.#deleted.has(name) ? this.#first + name : SLOTS.neverFilled;
  }

  create(name: number): number {
    // GL may hand out a deleted name again, and then it is no longer invalid.
    this.#deleted.clear();
    this.live.add(name);
    return this.slot(name);
  }

  delete(name: number): number {
    const slot = this.slot(name);
    if (this.live.delete(name)) this.#deleted.add(name);
    return slot;
  }
}
