import { expect, test } from "vitest";
import { Project } from "./cli.js";
import { describeIfPresent, needsCompiler } from "./presence.js";
import { smallGl } from "./small-gl.js";

describeIfPresent("the small GL", needsCompiler, () => {
  test.for([
    { version: "1.1", target: "exec", least: 500 },
    { version: "1.5", target: "library", least: 1600 },
  ] as const)("$version passes through $target", async ({ least, ...options }) => {
    const { flags, env } = smallGl(options);
    const project = new Project();
    await project.texproof(["run", ...flags, "--diagnose=0"], env);
    expect([...project.ids("fail"), ...project.ids("warn"), ...project.ids("crash")]).toEqual([]);
    expect(project.ids("pass").length).toBeGreaterThan(least);
  });

  test("a bug that is switched on fails cases, and a misspelt one is refused", async () => {
    const { flags, env } = smallGl({ bugs: ["clamp-as-edge"] });
    const project = new Project();
    await project.texproof(["run", ...flags, "--filter=wrap.2d.*", "--diagnose=0"], env);
    expect(project.ids("fail")).toEqual(["wrap.2d.clamp.linear"]);
    expect(() => smallGl({ bugs: ["clamp-as-egde"] })).toThrow("clamp-as-egde");
  });
});
