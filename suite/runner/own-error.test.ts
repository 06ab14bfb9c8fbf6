import { expect, it } from "vitest";
import { apiNamed } from "../../oracle/gl/apis.js";
import { allCases } from "../cases/index.js";
import { exitCodeOf } from "../gate/compare.js";
import { gateNotices } from "../gate/notices.js";
import { Connection } from "./connection.js";
import { runLanes } from "./lanes.js";
import { judgeSession } from "./run.js";
import { referenceSession } from "./session.js";

const api = apiNamed("es-3.2");
const [before, broken, after] = allCases(api).filter(({ id }) => id.startsWith("wrap.2d."));
const fail = () => {
  throw new TypeError("our slip");
};

function expectOneCaseLost(results) {
  expect(results.cases.map(({ id, status }) => [id, status]).sort()).toEqual(
    [
      [before.id, "pass"],
      [broken.id, "skip"],
      [after.id, "pass"],
    ].sort(),
  );
  expect(results.cases.find(({ id }) => id === broken.id).internalError).toMatch(/TypeError.*\n +at /);
  expect(gateNotices(results)).toEqual([expect.stringMatching(`texproof itself went wrong.*in ${broken.id}`)]);
  expect(exitCodeOf(results)).toBe(2);
}

it("loses one case to an error in making it", async () => {
  expectOneCaseLost(
    await judgeSession(referenceSession(api), { diagnose: 0 }, [before, { ...broken, steps: fail }, after]),
  );
});

it("loses one case to an error in judging it", async () => {
  const reference = referenceSession(api);
  const spoiled = (job, index) => (index === 1 ? { ...job, done: () => job.done({ observations: [] }) } : job);
  const execute = (workload) => reference.execute({ ...workload, job: (index) => spoiled(workload.job(index), index) });
  expectOneCaseLost(await judgeSession({ ...reference, execute }, { diagnose: 0 }, [before, broken, after]));
});

it("loses one job to an error in lowering it, and gives the others a new process", async () => {
  let starts = 0;
  const reply = { outputs: [], problems: [], seconds: 0 };
  const page = {
    async start() {
      starts++;
      const replay = async (batch) => ({ replies: batch.map(() => reply) });
      return { alive: true, missing: [], residentBytes: 0, replay, renew: async () => true, close: async () => {} };
    },
  };
  const ends = [];
  const steps = [[], [{ op: "upload" }], []];
  const job = (index) => ({ steps: steps[index], done: () => ends.push("done"), failed: () => ends.push("failed") });
  const connection = new Connection({ target: "browser", api }, { timeoutSeconds: 1, page });
  await runLanes(referenceSession(api).capabilities, { count: 3, job }, [connection]);
  expect([ends, starts]).toEqual([["done", "failed", "done"], 2]);
});

it("keeps the results when a later stage goes wrong", async () => {
  const reference = referenceSession(apiNamed("gl-1.1"));
  let calls = 0;
  const execute = (workload) => (calls++ === 0 ? reference.execute(workload) : fail());
  const results = await judgeSession({ ...reference, driverTested: true, execute }, { level: "quick", diagnose: 0 });
  expect(results.cases.filter(({ status }) => status === "pass").length).toBeGreaterThan(50);
  expect([exitCodeOf(results), results.internalErrors[0]]).toEqual([2, expect.stringContaining("our slip")]);
});
