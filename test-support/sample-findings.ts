// Made-up findings with every part that a report can show.
import { deflateSync } from "node:zlib";
import { encodePng } from "../suite/goldens/encode-png.js";
import type { Finding, RunResults } from "../suite/results/results.js";
import type { RunRecord } from "../suite/results/run-record.js";
import { faultyRun, sampleRun } from "./sample-results.js";

export const SAMPLE_RECORD: RunRecord = {
  folder: "/home/me/gl",
  texproof: ["npx", "texproof"],
  shell: "posix",
  env: [],
  selectionFlags: [],
  caseFiles: [],
  context: { api: "es-3.2", legacy: false, extensions: [], limits: {}, drawing: "{}" },
};

const png = (...rgba: number[]): string => encodePng(1, 1, Uint8Array.from(rgba), deflateSync).toString("base64");

const STEPS = [
  { op: "bindTexture", texture: 1 },
  { op: "set", pname: "WRAP_S", values: "MIRRORED_REPEAT" },
];

/** Without a baseline: a crash of unknown cause, a bug with every part, a pedantic one and a warning, in no order. */
export function explainedRun(overrides: Partial<RunResults> = {}): RunResults {
  const { cases, findings } = faultyRun();
  const [wrap, error, crash, warning] = findings;
  const indices = [-3, -2, -1, 0, 1, 2];
  const explained: Finding[] = [
    { ...warning, impact: "rare", cause: "weights" },
    {
      ...error,
      impact: "pedantic",
      cause: "base level",
      plot: {
        kind: "table",
        caption: "The error of each value.",
        heading: "BASE_LEVEL",
        rows: [
          { given: "-1", expected: "INVALID_VALUE", actual: "NO_ERROR", wrong: true },
          { given: "0", expected: "NO_ERROR", actual: "NO_ERROR", wrong: false },
        ],
      },
    },
    {
      ...wrap,
      fault: undefined,
      impact: "common",
      cause: "mirror",
      ruledOut: ["the filter", "the size"],
      example: {
        caseFile: JSON.stringify({ id: "mirror", steps: STEPS }),
        calls: [
          "glBindTexture(GL_TEXTURE_2D, 1)",
          "glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_MIRRORED_REPEAT)",
        ],
        message: "At s = -0.1, expected texel 0, got texel 3",
      },
      plot: {
        kind: "curve",
        caption: "The texel that each index reads.",
        xLabel: "index",
        yLabel: "texel",
        stepped: true,
        points: indices.map((x) => ({ x, expected: x < 0 ? -1 - x : x, actual: x === -3 ? null : (x + 4) % 4 })),
      },
      picture: { caption: "A tile.", source: "model", right: png(0, 200, 0, 255), wrong: png(200, 0, 0, 255) },
    },
    { ...crash, impact: "crash" },
  ];
  return sampleRun({ cases, findings: explained, record: SAMPLE_RECORD, ...overrides });
}
