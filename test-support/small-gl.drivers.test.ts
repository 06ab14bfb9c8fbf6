import { expect, test } from "vitest";
import { Project } from "./cli.js";
import { smallGl } from "./small-gl.js";

test.for([
  { version: "1.1", target: "exec", least: 500 },
  { version: "1.5", target: "library", least: 1600 },
] as const)("the small GL $version passes through $target", { timeout: 300_000 }, async ({ least, ...options }) => {
  const { flags, env } = smallGl(options);
  const project = new Project();
  await project.texproof(["run", ...flags, "--diagnose=0"], env);
  expect([...project.ids("fail"), ...project.ids("warn"), ...project.ids("crash")]).toEqual([]);
  expect(project.ids("pass").length).toBeGreaterThan(least);
});
