// Release 0.1.0, kept so that it can say what it made of a case. See releases/README.md.
import { pathToFileURL } from "node:url";
import type { Api } from "../../oracle/gl/apis.js";
import type { Case } from "../cases/family.js";
import { packageFile } from "../package-files.js";
import type { RunResults, Status } from "../results/results.js";

/** It wrote no version into its baselines. */
export const FIRST_RELEASE = "0.1.0";

const TARGETS = /^(egl|glx|osmesa|library|chromium|firefox|module|exec|tcp|reference|images)$/;

/** What we use of its modules. */
interface Modules {
  "oracle/gl/apis": { APIS: readonly Api[] };
  "suite/cases/index": { allCases(api: Api): readonly Case[] };
  "suite/runner/run": { runSuite(options: object, given: () => Case[]): Promise<RunResults> };
  "suite/goldens/diff-images": { diffImages(options: object): Promise<RunResults> };
}

function load<Name extends keyof Modules>(name: Name): Promise<Modules[Name]> {
  return import(pathToFileURL(packageFile("dist", `release-${FIRST_RELEASE}`, "dist", `${name}.js`)).href);
}

export function firstReleaseHas(target: string): boolean {
  return TARGETS.test(target);
}

export async function firstReleaseCases(apiName: string): Promise<readonly Case[]> {
  const api = (await load("oracle/gl/apis")).APIS.find(({ name }) => name === apiName);
  return api ? (await load("suite/cases/index")).allCases(api) : [];
}

/** The statuses that 0.1.0 gives these cases, with the options of a run or a diff. None if it cannot reach the target. */
export async function firstReleaseStatuses(
  given: { readonly target: string; readonly api: string },
  ids: ReadonlySet<string>,
): Promise<Map<string, Status>> {
  const cases = (await firstReleaseCases(given.api)).filter(({ id }) => ids.has(id));
  if (cases.length === 0) return new Map();
  const dropped = ["baseline", "skips", "flakes", "shard", "level", "bail", "fallback", "onProgress"];
  const kept = Object.entries(given).filter(([name]) => !dropped.includes(name));
  const options = { ...Object.fromEntries(kept), filter: cases.map(({ id }) => id), diagnose: 0 };
  try {
    const results =
      given.target === "images"
        ? await (await load("suite/goldens/diff-images")).diffImages(options)
        : await (await load("suite/runner/run")).runSuite(options, () => cases);
    return new Map(results.cases.map(({ id, status }) => [id, status]));
  } catch {
    // It wrote no baseline for a target that it cannot start or judge, so every change stands.
    return new Map();
  }
}
