import { type Context, type CreateContext, hasMethod, invoke, release } from "./context.js";
import type { ObjectKind } from "./methods.js";

const VERTEX_SHADER = 0x8b31;

/** The objects of one context, by slot. */
export class Slots {
  readonly #objects = new Map<number, unknown>([[0, null]]);
  readonly #owner: Context;
  readonly #create: CreateContext;
  #other: Context | undefined;

  constructor(owner: Context, create: CreateContext) {
    this.#owner = owner;
    this.#create = create;
  }

  /** Undefined for a slot that was never filled. */
  get(slot: number): unknown {
    return this.#objects.get(slot);
  }

  set(slot: number, object: unknown): void {
    if (slot !== 0) this.#objects.set(slot, object ?? null);
  }

  /** WebGL has no names to make up. Its nearest thing to one never generated is an object of another context. */
  async foreign(kind: ObjectKind): Promise<unknown> {
    this.#other ??= await this.#create();
    if (this.#other === this.#owner) throw new Error("There is no second context to take a foreign object from");
    const method = `create${kind}`;
    if (!hasMethod(this.#other, method)) throw new Error(`There is no ${method} to make a foreign object with`);
    return invoke(this.#other, method, kind === "Shader" ? [VERTEX_SHADER] : []);
  }

  async close(): Promise<void> {
    if (this.#other && this.#other !== this.#owner) await release(this.#other);
  }
}
