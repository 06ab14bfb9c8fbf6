// Made-up results for tests of the reports. No driver produced them, and their rules are not the suite's.
import {
  type CaseResult,
  type Change,
  isFailure,
  type MeasuredPrecision,
  type PointDetail,
  type ProbeDetail,
  type RuleInfo,
  type RunResults,
  SCHEMA_VERSION,
  type Status,
  topicOf,
} from "../suite/results/results.js";

export const HOSTILE_TEXT = `</script><img src=x onerror="document.title='owned'"><!-- ]]> & | \`$&\` \u2028\u202eevil\u001b[2J`;

const TOPICS = ["border", "compare", "errors", "filter", "lod", "query", "swizzle", "wrap"];
const MODES = ["clamp_to_edge", "mirrored_repeat", "repeat"];

const RULES: readonly RuleInfo[] = TOPICS.flatMap((topic, index) => [
  {
    id: `${topic}.value`,
    text: `A lookup or query returns the value that the ${topic} formulas give for the state of the bound texture.`,
    section: `ES 3.2 §8.${10 + index}.2`,
    force: "required",
  },
  {
    id: `${topic}.rounding`,
    text: "Values should be rounded to the nearest that the format can hold.",
    section: `ES 3.2 §8.${10 + index}.3`,
    force: "recommended",
  },
]);

export function sampleCase(id: string, status: Status = "pass", overrides: Partial<CaseResult> = {}): CaseResult {
  const rule = `${topicOf(id)}.value`;
  const message = { pass: "", skip: "needs GL_EXT_texture_border_clamp" }[status as string] ?? `${id} gave ${status}`;
  const cited = status === "fail" || status === "warn" ? { rule } : {};
  return { id, status, message, seconds: 0.004, rules: [rule], ...cited, ...overrides };
}

/** A 4×4 texture under mirrored repeat, from a driver that does not mirror left of zero. */
export function sampleProbe(width = 16, height = 8): ProbeDetail {
  const mirror = (i: number): number => (((i % 8) + 8) % 8 < 4 ? ((i % 4) + 4) % 4 : 3 - (((i % 4) + 4) % 4));
  const texel = (i: number, j: number): number[] =>
    [30 + 65 * i, 40 + 55 * j, 200 - 30 * i, 255 - 20 * (i + j)].map((value) => value / 255);
  const points = Array.from({ length: width * height }, (_, index): PointDetail => {
    const [i, j] = [(index % width) - width / 2, Math.floor(index / width)];
    const expected = texel(mirror(i), mirror(j));
    const actual = texel(i < 0 ? ((i % 4) + 4) % 4 : mirror(i), mirror(j));
    return {
      at: `s = ${(i + 0.5) / 4}, t = ${(j + 0.5) / 4}`,
      expected,
      low: expected.map((value) => value - 0.002),
      high: expected.map((value) => value + 0.002),
      actual,
      verdict: actual[0] === expected[0] ? "pass" : "fail",
    };
  });
  return { width, range: [0, 1], points };
}

function sampleMeasured(): MeasuredPrecision {
  const lodCurve = Array.from({ length: 65 }, (_, index) => {
    const ideal = index / 16;
    const whole = Math.floor(ideal);
    return { ideal, low: ideal - 0.1, high: ideal + 0.1, actual: whole + 2 ** (ideal - whole) - 1 };
  });
  return { subtexelBits: 8, lodBits: 3.5, lodCurve };
}

function passingCases(): CaseResult[] {
  const ids = TOPICS.flatMap((topic) =>
    ["2d", "3d", "cube"].flatMap((target) =>
      MODES.flatMap((mode) => ["linear", "nearest"].map((filter) => `${topic}.${target}.${mode}.${filter}`)),
    ),
  );
  return ids.map((id) => sampleCase(id, id.startsWith("border.3d") ? "skip" : "pass"));
}

/** A clean run. Given other `cases`, its gate counts each failure as new, as a run with no baseline does. */
export function sampleRun(overrides: Partial<RunResults> = {}): RunResults {
  const cases = overrides.cases ?? passingCases();
  const changes = cases
    .filter(({ status }) => isFailure(status))
    .map(({ id, status }): Change => ({ id, kind: "new-failure", actual: status }));
  return {
    schemaVersion: SCHEMA_VERSION,
    texproofVersion: "0.1.0",
    api: "es-3.2",
    target: "egl",
    driver: { vendor: "Example", renderer: "Example rasterizer", version: "OpenGL ES 3.2 Example 1.4" },
    driverTested: true,
    level: "standard",
    lowering: "GLSL ES 3.00, float colour buffer",
    precision: "pass within 7 sub-texel and 6 LOD bits, warn down to 4 and 4",
    targetFlags: ["--target", "egl", "--api", "es-3.2"],
    notes: [],
    seconds: 6.2,
    gate: { changes, stale: [], flaky: [] },
    findings: [],
    rules: RULES,
    measured: sampleMeasured(),
    cases,
    ...overrides,
  };
}

const CALLS = [
  "glBindTexture(GL_TEXTURE_2D, texture)",
  "glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 4, 4, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels)",
  "glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_MIRRORED_REPEAT)",
];

function withFaults(passing: CaseResult): CaseResult {
  const { id } = passing;
  if (/^wrap\..*mirrored/.test(id)) {
    const detail = id.includes(".2d.") ? { detail: { calls: CALLS, probe: sampleProbe() } } : {};
    return sampleCase(id, "fail", { message: "32 of 128 lookups are outside the allowed set", ...detail });
  }
  if (id === "errors.2d.repeat.linear") {
    const call = "glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_BASE_LEVEL, -1)";
    const query = "glGetTexParameteriv(GL_TEXTURE_2D, GL_TEXTURE_BASE_LEVEL)";
    const checks = [
      { call, expected: "GL_INVALID_VALUE", actual: "GL_NO_ERROR", verdict: "fail" },
      { call: query, expected: "0", actual: "0", verdict: "pass" },
    ] as const;
    const message = `${call} gave GL_NO_ERROR, not GL_INVALID_VALUE`;
    return sampleCase(id, "fail", { message, detail: { calls: [CALLS[0], call, query], checks } });
  }
  if (id === "lod.cube.repeat.linear") {
    const detail = { calls: CALLS, driverOutput: "sampler.c:212: assertion `level < count' failed" };
    return sampleCase(id, "crash", { message: "The driver's process ended with SIGABRT", detail });
  }
  if (/^filter\.3d\..*linear/.test(id)) return sampleCase(id, "warn", { message: "Weights have about 5 bits" });
  return passing;
}

/** Failures of three causes and warnings of one, against a baseline that knows some of them. */
export function faultyRun(overrides: Partial<RunResults> = {}): RunResults {
  const cases = passingCases().map(withFaults);
  const ids = (topic: string): string[] =>
    cases.filter(({ id, status }) => topicOf(id) === topic && status !== "pass").map(({ id }) => id);
  return sampleRun({
    driver: { vendor: "Example", renderer: "Example rasterizer", version: "OpenGL ES 3.2 Example 1.5-dev" },
    cases,
    notes: ["The self-check found that 8-bit colour buffers truncate, so probes were drawn to a float buffer."],
    findings: [
      {
        title: "MIRRORED_REPEAT does not mirror negative coordinates",
        status: "fail",
        rule: "wrap.value",
        fault: "mirror-ignores-sign",
        diagnosis: "This fault predicts every wrong lookup in 6 of 6 cases.",
        cases: ids("wrap"),
      },
      { title: "A negative base level is accepted", status: "fail", rule: "errors.value", cases: ids("errors") },
      { title: "The driver crashed", status: "crash", cases: ids("lod") },
      { title: "Filter weights are coarse", status: "warn", rule: "filter.value", cases: ids("filter") },
    ],
    gate: {
      baseline: "ci/baseline.csv",
      changes: [
        { id: "swizzle.2d.repeat.linear", kind: "unexpected-pass", expected: "fail", actual: "pass" },
        ...ids("wrap").map((id): Change => ({ id, kind: "new-failure", expected: "pass", actual: "fail" })),
      ],
      stale: ["wrap.2d.renamed"],
      flaky: [],
    },
    ...overrides,
  });
}
