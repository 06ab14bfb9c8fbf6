import { expect, it } from "vitest";
import { packageFile } from "../suite/package-files.js";
import { isFailure } from "../suite/results/results.js";
import type { BaselinedRun } from "./baselined-runs.js";
import { Project } from "./cli.js";
import { describeDriver } from "./drivers.js";

/** A test for each run, that the driver fails the cases of its baseline and no other. */
export function itMatchesBaselines(runs: readonly BaselinedRun[]): void {
  for (const { driver, baseline, api, level, env } of runs) {
    const title = `${driver.name}, ${api}${env ? " by override" : ""}`;
    describeDriver(
      driver,
      (ready) => {
        it(`gives the results of its baseline at the ${level} level`, async () => {
          const project = new Project();
          const common = ["run", `--target=${ready.options.target}`, `--api=${api}`, "--jobs=1", "--diagnose=0"];
          const path = packageFile("fixtures", "baselines", `${baseline}-${api}.csv`);
          const gated = [...common, `--level=${level}`, `--baseline=${path}`];
          const { code, stdout, stderr } = await project.texproof(gated, { ...ready.env, ...env });
          expect(code, stdout + stderr).toBe(0);
          const { cases, gate } = project.results();
          // These files name no version, so the gate would excuse what has changed since 0.1.0.
          const failingNewer = cases.filter(({ id, status }) => isFailure(status) && gate.newer?.includes(id));
          expect([gate.stale, gate.corrected ?? [], failingNewer.map(({ id }) => id)]).toEqual([[], [], []]);
          expect(project.ids("pass").length).toBeGreaterThan(0.7 * cases.length);
        });
      },
      title,
    );
  }
}
