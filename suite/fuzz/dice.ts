import { randomSource } from "../random.js";

/** The random choices of one sequence. */
export class Dice {
  readonly #random: () => number;

  /** Each index has a stream of its own, so that a sequence does not depend on those before it. */
  constructor(seed: number, index: number) {
    const mixed = (value: number): number => Math.floor(2 ** 32 * randomSource(value)());
    this.#random = randomSource(mixed(mixed(seed) + index));
  }

  chance(probability: number): boolean {
    return this.#random() < probability;
  }

  between(low: number, high: number): number {
    return Math.fround(low + (high - low) * this.#random());
  }

  whole(least: number, most: number): number {
    return least + Math.floor((most - least + 1) * this.#random());
  }

  /** Undefined only for an empty list. */
  pick<const Item>(items: readonly Item[]): Item {
    return items[this.whole(0, items.length - 1)];
  }

  weighted<Item>(rows: readonly (readonly [weight: number, item: Item])[]): Item {
    let left = this.#random() * rows.reduce((sum, [weight]) => sum + weight, 0);
    for (const [weight, item] of rows) {
      left -= weight;
      if (left < 0) return item;
    }
    return rows[0][1];
  }
}
