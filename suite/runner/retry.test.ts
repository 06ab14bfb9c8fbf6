// Bugs that need history, on a made-up driver. e2e/aging-drivers.drivers.test.ts has them on a real one.
import { expect, it } from "vitest";
import { apiNamed } from "../../oracle/gl/apis.js";
import { GL } from "../../oracle/gl/enums.js";
import { range } from "../../oracle/math.js";
import { bind, setAll } from "../cases/calls.js";
import { exitCodeOf } from "../gate/compare.js";
import { referenceObservations } from "../observation.js";
import { judgeSession } from "./run.js";
import { referenceSession } from "./session.js";

const nameOf = (number) => `case.${`${number}`.padStart(3, "0")}`;
const cases = range(1, 100).map((number) => ({
  id: nameOf(number),
  rules: ["wrap.mirrored-repeat"],
  level: "quick",
  steps: () => [bind("TEXTURE_2D", number), ...setAll({ target: "TEXTURE_2D" }, { TEXTURE_WRAP_S: "REPEAT" })],
}));

/** `does` gets a case's number and those that the process has had. With `inBatches`, a death names no case at first. */
function runOn(does, inBatches = false) {
  const reference = referenceSession(apiNamed("es-2.0"));
  let [process, past] = [1, []];
  const close = async () => {
    [process, past] = [process + 1, []];
  };
  async function answer(job, isExact) {
    const number = job.steps[0].texture;
    const [status, ranIn] = [does(number, past), process];
    past.push(number);
    const observations = referenceObservations(reference.capabilities.profile, job.steps);
    if (status === "fail") observations[0] = { errors: [GL.INVALID_VALUE] };
    if (status !== "crash") return job.done({ observations, seconds: 0 }, ranIn);
    await close();
    if (isExact)
      return job.done({ loss: { kind: "crash", detail: "killed by SIGSEGV", output: "", exact: true } }, ranIn);
    job.suspected(ranIn);
    return answer(job, true);
  }
  async function execute({ count, job, stopped, inOrder }) {
    for (let index = 0; index < count && !stopped?.(); index++) await answer(job(index), inOrder || !inBatches);
  }
  return judgeSession({ ...reference, driverTested: true, execute, close }, { diagnose: 0 }, cases);
}

const failures = ({ cases: results }) => results.filter(({ status }) => status !== "pass");

it("names both earlier cases that a failure needs", async () => {
  const results = await runOn((number, past) => number === 90 && past.includes(7) && past.includes(61) && "fail");
  expect(exitCodeOf(results)).toBe(1);
  expect(failures(results)).toMatchObject([
    { id: nameOf(90), history: { needs: "these", cases: [nameOf(7), nameOf(61)] } },
  ]);
});

it("tells the victims of a leak from a case that fails by itself", async () => {
  const results = await runOn((number, past) => (number === 70 || past.length >= 10) && "fail");
  expect(failures(results)).toHaveLength(90);
  expect(failures(results).filter(({ history }) => history?.needs !== "many")).toMatchObject([{ id: nameOf(70) }]);
});

it.each([false, true])("keeps the crashes of a leak (cases sent in batches: %s)", async (inBatches) => {
  const results = await runOn((_, past) => past.length === 30 && "crash", inBatches);
  expect([exitCodeOf(results), results.gate.flaky]).toEqual([1, []]);
  expect(failures(results)).toMatchObject(Array(3).fill({ status: "crash", history: { needs: "many" } }));
});

it("does not take a case for broken because the culprit is retried too", async () => {
  const results = await runOn((number, past) => (number === 5 || (number === 50 && past.includes(5))) && "fail");
  expect(failures(results).map(({ history }) => history?.cases)).toEqual([undefined, [nameOf(5)]]);
});

it("calls flaky only what does not come back", async () => {
  let tries = 0;
  const results = await runOn((number) => number === 50 && tries++ === 0 && "fail");
  expect([exitCodeOf(results), results.gate.flaky]).toEqual([0, [nameOf(50)]]);
});
