import { readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { APIS } from "../oracle/gl/apis.js";
import { scratchFile, scratchFolder } from "../test-support/scratch-files.js";
import { DRIVER_TARGETS } from "./adapters/adapter.js";
import { CONFIG_FILE, configKeys, readConfig } from "./config.js";
import { packageFile } from "./package-files.js";
import { UserError } from "./user-error.js";

const write = (value) => scratchFile("c.json", JSON.stringify(value, null, 2));
const read = (value) => readConfig(write(value));

it("opens the stored sample", () => {
  const sample = (name) => packageFile("fixtures", "formats", name);
  expect(readConfig(sample(CONFIG_FILE))).toEqual({
    target: "egl",
    api: "es-3.0",
    library: "libEGL.so.1",
    precision: { subtexelBits: 6, lodBits: 4 },
    level: "quick",
    baseline: sample("baseline.csv"),
    skips: sample("patterns.txt"),
    jobs: 2,
    timeout: 7.5,
    gaps: [{ gap: "no-mipmaps" }, { gap: "no-queries", reason: "The command stream is write-only" }],
  });
});

it("looks in the working directory only when given no path", () => {
  const before = process.cwd();
  process.chdir(scratchFolder());
  onTestFinished(() => process.chdir(before));
  expect(readConfig(undefined)).toEqual({});
  expect(() => readConfig(CONFIG_FILE)).toThrow("no such file");
  writeFileSync(CONFIG_FILE, '{"jobs": 3}');
  expect(readConfig(undefined)).toEqual({ jobs: 3 });
});

it("resolves a bare name only when that file is beside the config", () => {
  const path = write({ library: "libgl.so", exec: "qemu", browser: "./chrome" });
  const beside = (name) => join(dirname(path), name);
  writeFileSync(beside("libgl.so"), "");
  expect(readConfig(path)).toEqual({ library: beside("libgl.so"), exec: "qemu", browser: beside("chrome") });
});

it("takes any letter case, the flags' spelling, stray spaces and quoted numbers", () => {
  const config = read({ TARGET: " EGL ", "exec-arg": [" A "], Jobs: "2", out: null, gaps: [{ Gap: "No  Cube" }] });
  expect(config).toEqual({ target: "egl", execArg: [" A "], jobs: 2, gaps: [{ gap: "no-cube" }] });
});

it.each([
  [{ jobs: 1, basline: "a" }, /c\.json:3: unknown key "basline"\. Did you mean "baseline"\?/],
  [{ api: "gl-4.5" }, /:2: api must be one of .*Did you mean "gl-4.5-core"/],
  [{ jobs: 1, Jobs: 2 }, /:3: "jobs" and "Jobs" are the same key/],
  [{ gaps: ["a", { reason: "b" }] }, /:4: gaps\[1\] needs the key "gap"/],
  [{ timeout: "1,5" }, /:2: timeout must be a number/],
  [[], /:1: the top level must be an object/],
])("names the line and cause in %j", (value, message) => {
  expect(() => read(value)).toThrow(message);
});

describe("the JSON Schema", () => {
  const schema = JSON.parse(readFileSync(packageFile("texproof.config.schema.json"), "utf8"));

  /** The keywords that the schema uses. */
  const KEYWORDS = {
    description: () => true,
    type: (type, value) => {
      if (type === "integer") return Number.isInteger(value);
      return type === (Array.isArray(value) ? "array" : typeof value);
    },
    enum: (words, value) => words.includes(value),
    pattern: (pattern, value) => new RegExp(pattern).test(value),
    minimum: (limit, value) => value >= limit,
    exclusiveMinimum: (limit, value) => value > limit,
    maximum: (limit, value) => value <= limit,
    anyOf: (options, value) => options.some((option) => allows(option, value)),
    items: (item, value) => value.every((element) => allows(item, element)),
    required: (keys, value) => keys.every((key) => key in value),
    additionalProperties: (_, value, node) => Object.keys(value).every((key) => key in node.properties),
    properties: (members, value) => Object.entries(value).every(([key, member]) => allows(members[key], member)),
  };
  const allows = (node, value) => Object.entries(node).every(([word, given]) => KEYWORDS[word](given, value, node));

  const VALUES = [
    ...["", " ", "word", true, -1, 0, 0.5, 1, 1024, 1025, 65535, 65536, 86400, 86401],
    ...[[], [""], ["a"], [1], [{}], [{ gap: "a" }], [{ gap: "a", reason: "b" }], [{ gap: "a", why: "b" }]],
    ...[{}, { lodBits: 4 }, ...[0, 1, 16, 17].map((bits) => ({ subtexelBits: bits, lodBits: bits }))],
  ];

  it("has the reader's keys, targets and APIs", () => {
    expect(Object.keys(schema.properties)).toEqual(["$schema", ...configKeys()]);
    expect(schema.properties.target.enum).toEqual(["auto", ...DRIVER_TARGETS, "reference"]);
    expect(schema.properties.api.enum).toEqual(APIS.map((api) => api.name));
  });

  it.each(configKeys())("agrees with the reader on values of %s", (key) => {
    for (const value of [...VALUES, ...(schema.properties[key].enum ?? [])]) {
      const reading = expect(() => read({ [key]: value }), JSON.stringify(value));
      if (allows(schema.properties[key], value)) reading.not.toThrow();
      else reading.toThrow(UserError);
    }
  });
});
