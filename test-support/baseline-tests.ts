import { expect, it } from "vitest";
import { packageFile } from "../suite/package-files.js";
import type { BaselinedRun } from "./baselined-runs.js";
import { Project } from "./cli.js";
import { describeDriver } from "./drivers.js";

/** A test for each run, that the driver fails the cases of its baseline and no other. */
export function itMatchesBaselines(runs: readonly BaselinedRun[]): void {
  for (const { driver, baseline, api, level, env, apart } of runs) {
    const title = `${driver.name}, ${api}${env ? " by override" : ""}`;
    describeDriver(
      driver,
      (ready) => {
        it(`gives the results of its baseline at the ${level} level`, async () => {
          const project = new Project();
          project.write("apart.txt", apart ? `^${apart}$` : "# none");
          const common = ["run", `--target=${ready.options.target}`, `--api=${api}`, "--jobs=1", "--diagnose=0"];
          const path = packageFile("fixtures", "baselines", `${baseline}-${api}.csv`);
          const gated = [...common, `--level=${level}`, `--baseline=${path}`, "--skips=apart.txt"];
          const { code, stdout, stderr } = await project.texproof(gated, { ...ready.env, ...env });
          expect(code, stdout + stderr).toBe(0);
          const { cases, gate } = project.results();
          expect(gate.stale).toEqual([]);
          expect(project.ids("pass").length).toBeGreaterThan(0.7 * cases.length);
          if (apart) expect((await project.texproof([...common, `--filter=${apart}`], ready.env)).code).toBe(1);
        });
      },
      title,
    );
  }
}
