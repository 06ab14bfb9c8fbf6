import { quoted } from "./file-error.js";
import { isObject, JsonValueError, pathText } from "./read-json.js";

/** Throws a `JsonValueError` unless the value has the shape. `path` is a stack, shared to spare allocations. */
export type Shape = (value: unknown, path: (string | number)[]) => void;

export function satisfying(description: string, test: (value: unknown) => boolean): Shape {
  return (value, path) => {
    if (test(value)) return;
    const problem = value === undefined ? "is missing" : `must be ${description}, not ${quoted(value)}`;
    throw new JsonValueError(path, `${pathText(path)} ${problem}.`);
  };
}

export const text: Shape = satisfying("a string", (value) => typeof value === "string");
export const boolean: Shape = satisfying("true or false", (value) => typeof value === "boolean");
const anyList: Shape = satisfying("a list", Array.isArray);
const anyObject: Shape = satisfying("an object", isObject);

export function oneOf(words: readonly string[]): Shape {
  return satisfying(`one of ${words.join(", ")}`, (value) => words.includes(value as string));
}

export function optional(shape: Shape): Shape {
  return (value, path) => {
    if (value !== undefined) shape(value, path);
  };
}

export function listOf(item: Shape): Shape {
  return (value, path) => {
    anyList(value, path);
    (value as unknown[]).forEach((element, index) => {
      path.push(index);
      item(element, path);
      path.pop();
    });
  };
}

/** The type argument makes the compiler demand a shape for each field of `T`. Other fields are let through. */
export function objectOf<T>(fields: { readonly [Key in keyof T]-?: Shape }): Shape {
  const entries = Object.entries<Shape>(fields);
  return (value, path) => {
    anyObject(value, path);
    for (const [key, shape] of entries) {
      path.push(key);
      shape((value as Record<string, unknown>)[key], path);
      path.pop();
    }
  };
}
