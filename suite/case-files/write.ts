import { isFloatForm } from "../../oracle/state/conversions.js";
import type { Step } from "../../oracle/steps.js";

export const CASE_FILE_VERSION = 1;

export interface CaseFile {
  readonly id: string;
  readonly rules: readonly string[];
  /** The API to run it with, unless the command line names another. */
  readonly api?: string;
  /** For the reader only. */
  readonly note?: string;
  /** Set by the fuzzer: the kind of failure that the steps show. */
  readonly symptom?: string;
  readonly steps: readonly Step[];
}

/** With `single`, the fewest digits that give the same 32-bit float, which is all that reaches GL. */
function numberJson(value: number, single: boolean): string {
  if (!Number.isFinite(value)) return `"${value}"`;
  if (Object.is(value, -0)) return "-0";
  for (let digits = 1; single && !Number.isInteger(value) && digits <= 9; digits++) {
    const short = Number(value.toPrecision(digits));
    if (Math.fround(short) === Math.fround(value)) return `${short}`;
  }
  return `${value}`;
}

function fieldsJson(fields: object, single: boolean): string {
  return Object.entries(fields)
    .flatMap(([key, value]) => (value === undefined ? [] : [`"${key}": ${oneLine(value, single)}`]))
    .join(", ");
}

function oneLine(value: unknown, single: boolean = false): string {
  if (typeof value === "number") return numberJson(value, single);
  if (Array.isArray(value)) return `[${value.map((item) => oneLine(item, single)).join(", ")}]`;
  return typeof value === "object" && value !== null ? `{ ${fieldsJson(value, single)} }` : JSON.stringify(value);
}

function stepJson(step: Step): string {
  if (step.op !== "probe") return `    ${oneLine(step, step.op === "set" && isFloatForm(step.form))}`;
  const { points, ...head } = step;
  const lines = points.map((point) => `      ${oneLine(point, true)}`);
  return `    { ${fieldsJson(head, false)}, "points": [\n${lines.join(",\n")}\n    ] }`;
}

/** JSON with a step a line and a point a line, so that a file is easy to edit and to compare. */
export function caseFileText({ id, api, rules, note, symptom, steps }: CaseFile): string {
  const head = Object.entries({ schemaVersion: CASE_FILE_VERSION, id, api, rules, note, symptom }).flatMap(
    ([key, value]) => (value === undefined ? [] : [`  "${key}": ${oneLine(value)},\n`]),
  );
  return `{\n${head.join("")}  "steps": [\n${steps.map(stepJson).join(",\n")}\n  ]\n}\n`;
}
