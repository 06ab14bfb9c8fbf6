import { boolean, listOf, objectOf, oneOf, optional, type Shape, satisfying, text } from "../files/json-shape.js";
import { SHARD_LIMIT, type Shard } from "../gate/shard.js";
import { IMPACTS } from "./finding.js";
import { finding } from "./finding-shape.js";
import {
  type CaseDetail,
  type CaseResult,
  type Change,
  type CheckDetail,
  type DriverInfo,
  type GateOutcome,
  type History,
  type Inputs,
  type LodSample,
  type MeasuredPrecision,
  type PointDetail,
  type ProbeDetail,
  type RuleInfo,
  type RunResults,
  SCHEMA_VERSION,
  STATUSES,
  type Termination,
} from "./results.js";
import { runRecord } from "./run-record-shape.js";

function wholeNumber(least: number, greatest: number): Shape {
  const test = (value: unknown): boolean =>
    Number.isInteger(value) && Number(value) >= least && Number(value) <= greatest;
  return satisfying(`a whole number from ${least} to ${greatest}`, test);
}

/** JSON stores as null the NaN or infinity that a driver can return. */
const reading = satisfying("a number", (value) => typeof value === "number" || value === null);
const seconds = satisfying("a number of seconds", (value) => Number.isFinite(value) && (value as number) >= 0);
const caseId = satisfying("a case id", (value) => typeof value === "string" && /^\w[^\s,]*$/.test(value));
const status = oneOf(STATUSES);
const texts = listOf(text);
const color = listOf(reading);

const point = objectOf<PointDetail>({
  at: text,
  expected: color,
  low: optional(color),
  high: optional(color),
  actual: color,
  verdict: oneOf(["pass", "warn", "fail", "undefined"]),
});

const probe = objectOf<ProbeDetail>({
  width: wholeNumber(1, 65536),
  range: satisfying(
    "two numbers",
    (value) => Array.isArray(value) && value.length === 2 && value.every(Number.isFinite),
  ),
  points: listOf(point),
});

const check = objectOf<CheckDetail>({
  call: text,
  expected: text,
  actual: text,
  verdict: oneOf(["pass", "warn", "fail"]),
});

const detail = objectOf<CaseDetail>({
  calls: texts,
  probe: optional(probe),
  checks: optional(listOf(check)),
  driverOutput: optional(text),
});

const caseResult = objectOf<CaseResult>({
  id: caseId,
  status,
  message: text,
  seconds,
  rules: texts,
  rule: optional(text),
  flaky: optional(status),
  termination: optional(objectOf<Termination>({ cause: text, call: optional(text), corruptsHeap: optional(boolean) })),
  obstacle: optional(text),
  lacks: optional(text),
  history: optional(
    objectOf<History>({
      cases: texts,
      count: optional(wholeNumber(0, 2 ** 31)),
      needs: oneOf(["these", "many", "some"]),
    }),
  ),
  signature: optional(text),
  internalError: optional(text),
  detail: optional(detail),
});

const change = objectOf<Change>({
  id: caseId,
  kind: oneOf(["new-failure", "unexpected-pass", "now-skipped", "changed-failure"]),
  expected: optional(status),
  actual: status,
});

const measured = objectOf<MeasuredPrecision>({
  subtexelBits: optional(reading),
  lodBits: optional(reading),
  lodCurve: listOf(objectOf<LodSample>({ ideal: reading, low: reading, high: reading, actual: reading })),
});

const gate = objectOf<GateOutcome>({
  baseline: optional(text),
  changes: listOf(change),
  stale: texts,
  flaky: texts,
  lost: optional(texts),
  newer: optional(texts),
  corrected: optional(listOf(change)),
  failOn: optional(oneOf(IMPACTS)),
  tolerated: optional(listOf(change)),
});

const inputs = objectOf<Inputs>({
  filters: texts,
  baseline: optional(text),
  skips: optional(text),
  flakes: optional(text),
  gaps: optional(text),
});

export const RESULTS_SHAPE: Shape = objectOf<RunResults>({
  schemaVersion: satisfying(`${SCHEMA_VERSION}`, (value) => value === SCHEMA_VERSION),
  texproofVersion: text,
  texproofBuild: optional(text),
  api: text,
  reportedApi: optional(text),
  target: text,
  driver: objectOf<DriverInfo>({ vendor: text, renderer: text, version: text }),
  driverTested: boolean,
  incomplete: optional(text),
  internalErrors: optional(texts),
  level: text,
  inputs: optional(inputs),
  shard: optional(objectOf<Shard>({ index: wholeNumber(1, SHARD_LIMIT), count: wholeNumber(1, SHARD_LIMIT) })),
  injected: optional(text),
  lowering: text,
  precision: text,
  targetFlags: texts,
  record: optional(runRecord),
  notes: texts,
  seconds,
  gate,
  findings: listOf(finding),
  rules: listOf(objectOf<RuleInfo>({ id: text, text, section: text, force: oneOf(["required", "recommended"]) })),
  measured: optional(measured),
  cases: listOf(caseResult),
});
