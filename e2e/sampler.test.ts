import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { packageFile } from "../suite/package-files.js";
import { Project } from "../test-support/cli.js";

const RUN = ["run", "--target=sampler", "--jobs=1", "--diagnose=0", "--filter=wrap.2d.*"];
const DECLARATION = "version=1 REPEAT CLAMP_TO_EDGE NEAREST";
const STARTER = readFileSync(packageFile("examples", "starters", "sampler.mjs"), "utf8");

async function runModule(source: string, ...flags: string[]) {
  const project = new Project();
  project.write("sampler.mjs", source);
  return { project, ...(await project.texproof([...RUN, "--module=sampler.mjs", ...flags])) };
}

it.each([
  ["[0, 0, 0]", /must be four numbers \[r, g, b, a\], not \[ 0, 0, 0 \]/],
  ["texture.image.width", /sample\(\) at \(.*\) threw TypeError.*sampler\.mjs:2/],
  ["[0, 255, 0, 255]", /declare `bytes`/],
  ["[texture.width * 1, 0, 0, 1]", /answers NaN/],
  ["process.exit(3)", /exited with code 3/],
])("a function that gives %s stops the run with one message", async (result, message) => {
  const { code, stderr } = await runModule(
    `export const declaration = "${DECLARATION}";\nexport const sample = (texture) => ${result};`,
  );
  expect([code, stderr]).toEqual([2, expect.stringMatching(message)]);
});

it.each([
  ["console.log('[[0, 0, 0, 1]]')", /a list of 8 colours, one for each lookup, not a list of 1/],
  ["console.log('loading')", /answered "loading", which is not JSON/],
  ["console.error('no memory'), process.exit(4)", /exited with code 4.*no memory/s],
])("a program that does %s stops the run with one message", async (answer, message) => {
  const project = new Project();
  project.write("sampler.cjs", `console.log("${DECLARATION}"); process.stdin.on("data", () => (${answer}));`);
  const { code, stderr } = await project.texproof([...RUN, `--exec=${process.execPath}`, "--exec-arg=sampler.cjs"]);
  expect([code, stderr]).toEqual([2, expect.stringMatching(message)]);
});

it("a program that does not flush is told so", async () => {
  const silent = [`--exec=${process.execPath}`, "--exec-arg=--eval", "--exec-arg=process.stdin.resume()"];
  const { code, stderr } = await new Project().texproof([...RUN, ...silent, "--timeout=0.5"]);
  expect([code, stderr]).toEqual([2, expect.stringMatching(/no answer within 0.5 s.*flush/)]);
});

it("a program that dies in some cases is started again for the others", async () => {
  const project = new Project();
  project.write("starter.mjs", STARTER);
  project.write(
    "program.mjs",
    `import { createInterface } from "node:readline";
     import { sample } from "./starter.mjs";
     console.log("# starting\\n${DECLARATION}");
     for await (const line of createInterface({ input: process.stdin })) {
       const { texture, parameters, lookups } = JSON.parse(line);
       if (parameters.wrapS === "CLAMP_TO_EDGE") process.exit(5);
       console.log(JSON.stringify(lookups.map((lookup) => sample(texture, parameters, lookup))));
     }`,
  );
  const cases = ["--filter=wrap.2d.clamp_to_edge.nearest", "--filter=wrap.2d.repeat.nearest"];
  const program = [`--exec=${process.execPath}`, "--exec-arg=program.mjs"];
  const { code } = await project.texproof([...RUN.slice(0, -1), ...cases, ...program]);
  expect(code).toBe(1);
  expect(project.results().cases).toMatchObject([
    { id: "wrap.2d.clamp_to_edge.nearest", status: "crash", message: expect.stringContaining("exited with code 5") },
    { id: "wrap.2d.repeat.nearest", status: "pass" },
  ]);
});

it("leaves out what is not declared, and fails what is declared and wrong", async () => {
  const { code, project } = await runModule(STARTER.replace("RGBA8 REPEAT", "RGBA8 REPEAT CLAMP_TO_EDGE"));
  expect(code).toBe(1);
  expect(project.ids("fail")).toContain("wrap.2d.clamp_to_edge.nearest");
  expect(project.ids("pass")).toContain("wrap.2d.repeat.nearest");
  expect(project.results().cases.filter(({ id, status }) => status === "skip" || /linear|mirror/.test(id))).toEqual([]);
});
