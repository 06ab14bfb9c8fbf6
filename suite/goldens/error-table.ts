import { spelled, type Value } from "../../oracle/gl/enums.js";
import type { Profile } from "../../oracle/gl/profile.js";
import { citation, type RuleId } from "../../oracle/rules/catalogue.js";
import { named } from "../../oracle/state/addressing.js";
import { runStep } from "../../oracle/state/machine.js";
import { type Context, newContext, type ParameterHolder, type Texture } from "../../oracle/state/objects.js";
import { type ErrorCode, isRefused } from "../../oracle/state/outcome.js";
import { type Answer, getParameter } from "../../oracle/state/queries.js";
import type { GetStep, Holder, SetStep, Step } from "../../oracle/steps.js";
import { valueText } from "../judge/wording.js";
import { entryPointName } from "../lowering/entry-points.js";

/** What one setter or getter call of a case must do. */
export interface ErrorRow {
  readonly case: string;
  readonly step: number;
  readonly function: string;
  readonly object: string;
  readonly parameter: string;
  readonly values: readonly string[];
  readonly insideBegin: boolean;
  /** Any one of them is right. */
  readonly errors: readonly string[];
  readonly warnings: readonly string[];
  readonly readBack: readonly string[];
  readonly rule: string;
  readonly section: string;
}

const COLUMNS: readonly (keyof ErrorRow)[] = [
  "case",
  "step",
  "function",
  "object",
  "parameter",
  "values",
  "insideBegin",
  "errors",
  "warnings",
  "readBack",
  "rule",
  "section",
];

/** Zero has several names, and none of them is a target or a parameter. */
function enumText(value: Value): string {
  return value === 0 ? "0" : spelled(named(value));
}

const citations = new WeakMap<Profile, Map<RuleId, string>>();

/** Kept, since a table cites a few rules tens of thousands of times. */
function sectionFor(rule: RuleId, profile: Profile): string {
  const known = citations.get(profile) ?? new Map<RuleId, string>();
  if (!known.has(rule)) citations.set(profile, known.set(rule, citation(rule, profile)));
  return known.get(rule) as string;
}

function objectText(on: Holder, holder: ParameterHolder | undefined): string {
  if ("target" in on) return enumText(on.target);
  if ("sampler" in on) return holder ? "sampler" : "not-a-sampler";
  return holder ? `texture:${spelled((holder as Texture).target)}` : "not-a-texture";
}

/** Unlike a message, a table may not round. */
function exactText(pname: unknown, value: number): string {
  const text = valueText(pname, value);
  return /^(GL_|0x)/.test(text) ? text : `${value}`;
}

/** What a query would return straight after a setter. */
function answersAfter(context: Context, { on, pname, form }: SetStep): readonly Answer[] | undefined {
  return getParameter(context, { op: "get", on, pname, form: form === "Iiv" || form === "Iuiv" ? form : "fv" }).answers;
}

/** A row for each setter and getter that is judged. */
export function errorRows(profile: Profile, id: string, steps: readonly Step[]): ErrorRow[] {
  const context = newContext(profile);
  const rows: ErrorRow[] = [];
  for (const [index, step] of steps.entries()) {
    // A draw changes no state.
    if (step.op === "probe") continue;
    const expectation = runStep(context, step);
    if (expectation.kind !== "set" && expectation.kind !== "get") continue;
    if (step.op === "invalidValue" || (step.op === "set" && step.role === "quiet")) continue;
    const call = step as SetStep | GetStep;
    const { errors, holder } = expectation;
    const answers = expectation.kind === "get" ? expectation.answers : answersAfter(context, call as SetStep);
    const rule = expectation.kind === "get" && errors.codes[0] === "NO_ERROR" ? expectation.rule : errors.rule;
    const values = call.op === "set" ? call.values : [];
    const excused = (Object.keys(errors.elsewhere) as ErrorCode[]).filter((code) => !errors.codes.includes(code));
    const isUnknown = answers === undefined && !isRefused(errors);
    rows.push({
      case: id,
      step: index,
      function: entryPointName(profile, call),
      object: objectText(call.on, holder),
      parameter: enumText(call.pname),
      values: values.map((value) => (typeof value === "string" ? spelled(value) : exactText(call.pname, value))),
      insideBegin: call.insideBegin ?? false,
      errors: errors.codes.map((code) => `GL_${code}`),
      warnings: excused.map((code) => `GL_${code}`),
      readBack: isUnknown
        ? ["any"]
        : (answers ?? []).map(({ golden, allowed }) => (allowed ? exactText(call.pname, golden) : "any")),
      rule,
      section: sectionFor(rule, profile),
    });
  }
  return rows;
}

/** Lists are joined by spaces. No cell has a comma or a quote. */
function csvLine(cells: readonly ErrorRow[keyof ErrorRow][]): string {
  return `${cells.map((cell) => (typeof cell === "object" ? cell.join(" ") : cell)).join(",")}\n`;
}

export function errorTableCsv(rows: readonly ErrorRow[]): string {
  return csvLine(COLUMNS) + rows.map((row) => csvLine(COLUMNS.map((column) => row[column]))).join("");
}

const SUMMARY_COLUMNS = "parameters,values,objects,functions,insideBegin,errors,warnings,rule,section\n";

/** Merges the rows that differ in one column alone, listing its alternatives. */
function folded(rows: readonly string[][], column: number): string[][] {
  const groups = new Map<string, { row: string[]; cells: Set<string> }>();
  for (const row of rows) {
    const key = row.with(column, "").join();
    const group = groups.get(key) ?? { row, cells: new Set() };
    groups.set(key, group);
    group.cells.add(row[column]);
  }
  return [...groups.values()].map(({ row, cells }) => row.with(column, [...cells].sort().join(" ")));
}

/** The table without cases and values read back, and short enough to read: a line stands for all its combinations. */
export function errorSummaryCsv(rows: readonly ErrorRow[]): string {
  const cells = rows.map((row) => [
    row.parameter,
    row.values.length > 1 ? `{${row.values.join(" ")}}` : row.values.join(),
    row.object,
    row.function,
    `${row.insideBegin}`,
    row.errors.join(" "),
    row.warnings.join(" "),
    row.rule,
    row.section,
  ]);
  return SUMMARY_COLUMNS + [3, 1, 2, 0].reduce(folded, cells).map(csvLine).sort().join("");
}
