import { listOf, objectOf, oneOf, type Shape, satisfying, text } from "../../../files/json-shape.js";
import type { CallProblem, Reply } from "../../adapter.js";
import { fromPageText } from "../page-text.js";
import type { FromPage, Opened, Refused } from "./messages.js";

function isOutput(value: unknown): boolean {
  if (Array.isArray(value)) return value.every((word) => typeof word === "number");
  return value === null || typeof value === "number" || typeof value === "string" || value instanceof Uint8Array;
}

const integer = satisfying("an integer", Number.isInteger);

const SHAPES: Readonly<Record<FromPage["type"], Shape>> = {
  opened: objectOf<Omit<Opened, "type">>({ id: integer, missing: listOf(text), driver: text, userAgent: text }),
  refused: objectOf<Omit<Refused, "type">>({ id: integer, reason: text }),
  reply: objectOf<Reply>({
    outputs: listOf(satisfying("an output", isOutput)),
    problems: listOf(objectOf<CallProblem>({ call: integer, kind: oneOf(["missing", "threw"]), message: text })),
    seconds: satisfying("a number", Number.isFinite),
  }),
  lost: objectOf({}),
  awake: objectOf({}),
};

const hasType = objectOf<Pick<FromPage, "type">>({ type: oneOf(Object.keys(SHAPES)) });

/** Undefined for anything that our page would not send. */
export function readMessage(pageText: string): FromPage | undefined {
  try {
    const message = fromPageText<FromPage>(pageText);
    hasType(message, []);
    SHAPES[message.type](message, []);
    return message;
  } catch {
    return undefined;
  }
}
