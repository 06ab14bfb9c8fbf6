import { quoted } from "../files/file-error.js";
import { isObject, JsonValueError } from "../files/read-json.js";
import type { JsonPath } from "../files/scan-json.js";
import { nearest } from "../suggest.js";

const MOST_CHOICES_LISTED = 16;

/** People leave out `GL_`, `TEXTURE_` and underscores, and type in any case. */
function plainName(name: string): string {
  return name
    .trim()
    .toUpperCase()
    .replace(/^(GL[_.])?(TEXTURE_)?/, "")
    .replace(/_(EXT|ARB|OES)$/, "")
    .replaceAll("_", "");
}

const spellings = new WeakMap<readonly string[], Map<string, string>>();

function match<Name extends string>(word: string, names: readonly Name[]): Name | undefined {
  const known = spellings.get(names) ?? new Map(names.map((name) => [plainName(name), name]));
  spellings.set(names, known);
  return known.get(plainName(word)) as Name | undefined;
}

function advice(word: string, names: readonly string[]): string {
  const suggestion = nearest(word, names) ?? match(nearest(plainName(word), names.map(plainName)) ?? "", names);
  if (suggestion) return ` Did you mean "${suggestion}"?`;
  return names.length <= MOST_CHOICES_LISTED ? ` The choices are ${names.join(", ")}.` : "";
}

/** A value in a case file with its place, so that whatever is wrong with it gets a line and a step. */
export class Field {
  readonly value: unknown;
  readonly #path: JsonPath;
  /** The step that holds it, as the start of a message. */
  readonly #step: string;

  constructor(value: unknown, path: JsonPath = [], step: string = "") {
    this.value = value;
    this.#path = path;
    this.#step = step;
  }

  /** The same value, with messages that start with `step`. */
  inStep(step: string): Field {
    return new Field(this.value, this.#path, `${step}: `);
  }

  fail(cause: string): never {
    throw new JsonValueError(this.#path, `${this.#step}${cause}`);
  }

  /** Undefined for a field that is left out or null. */
  get given(): Field | undefined {
    return this.value === undefined || this.value === null ? undefined : this;
  }

  /** The field under a key, whatever else the object has. */
  peek(key: string): Field {
    if (!isObject(this.value)) this.#expected("an object in braces");
    const written = Object.keys(this.value).find((each) => plainName(each) === plainName(key)) ?? key;
    return this.#child(written, this.value[written]);
  }

  /** The fields of an object that may have no others: a mistyped key must not turn into a default. */
  fields<const Key extends string>(...keys: Key[]): Record<Key, Field> {
    if (!isObject(this.value)) this.#expected("an object in braces");
    const fields = Object.fromEntries(keys.map((key) => [key, this.#child(key, undefined)])) as Record<Key, Field>;
    for (const [written, value] of Object.entries(this.value)) {
      const child: Field = this.#child(written, value);
      const key = match(written, keys) ?? child.fail(`unknown key ${quoted(written)}.${advice(written, keys)}`);
      if (fields[key].value !== undefined) child.fail(`"${key}" is given twice. Keep one.`);
      fields[key] = child;
    }
    return fields;
  }

  /** One item may stand without brackets. */
  list(least: number, most: number): Field[] {
    if (!this.given) this.#expected("a list");
    const items = Array.isArray(this.value) ? this.value : undefined;
    const count = items?.length ?? 1;
    if (count < least || count > most)
      this.fail(`${this.#name} takes ${least === most ? least : `from ${least} to ${most}`} items, not ${count}.`);
    return items?.map((item, index) => this.#child(index, item)) ?? [this];
  }

  text(): string {
    return typeof this.value === "string" ? this.value.trim() : this.#expected("text in quotes");
  }

  flag(): boolean {
    return typeof this.value === "boolean" ? this.value : this.#expected("true or false");
  }

  /** JSON has no hexadecimal numbers, NaN or infinities, so those stand in quotes. */
  get numeric(): number | undefined {
    if (typeof this.value !== "string") return typeof this.value === "number" ? this.value : undefined;
    const text = this.value.trim().toLowerCase();
    if (text === "nan") return Number.NaN;
    if (/^[+-]?inf(inity)?$/.test(text)) return text.startsWith("-") ? -Infinity : Infinity;
    return text === "" || Number.isNaN(Number(text)) ? undefined : Number(text);
  }

  finite(): number {
    const number = this.numeric ?? Number.NaN;
    return Number.isFinite(Math.fround(number)) ? number : this.#expected("a number that fits a 32-bit float");
  }

  whole(least: number, most: number): number {
    const number = this.numeric ?? Number.NaN;
    if (Number.isInteger(number) && number >= least && number <= most) return number;
    return this.#expected(`a whole number from ${least} to ${most}`);
  }

  /** `likely` are the names to suggest, when only some of the known ones make sense here. */
  name<Name extends string>(names: readonly Name[], likely: readonly string[] = names): Name {
    const word = this.text();
    return match(word, names) ?? this.fail(`${this.#name} does not know ${quoted(word)}.${advice(word, likely)}`);
  }

  get #name(): string {
    const key = this.#path.findLast((part) => typeof part === "string");
    if (key === undefined) return "a case file";
    return typeof this.#path.at(-1) === "number" ? `an item of ${quoted(key)}` : quoted(key);
  }

  #child(key: string | number, value: unknown): Field {
    return new Field(value, [...this.#path, key], this.#step);
  }

  #expected(what: string): never {
    this.fail(
      `${this.#name} ${this.value === undefined ? "is missing" : `must be ${what}, not ${quoted(this.value)}`}.`,
    );
  }
}
