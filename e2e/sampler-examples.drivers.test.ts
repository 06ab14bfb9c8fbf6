import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { packageFile } from "../suite/package-files.js";
import { Project } from "../test-support/cli.js";
import { compileC, SHARED } from "../test-support/compile-c.js";
import { describeIfPresent, needsAll, needsCompiler, needsProgram } from "../test-support/presence.js";

const EXAMPLES = [
  {
    file: "sampler.mjs",
    needs: needsAll(),
    flags: (path: string) => [`--module=${path}`],
    // It has every feature, and so thousands of combinations.
    selection: ["--shard=1/6"],
    least: 800,
    bugs: [
      { right: "Math.round(depth)", wrong: "Math.floor(depth)", title: /MIPMAP_NEAREST rounds λ down/ },
      { right: 'GEQUAL: ">="', wrong: 'GEQUAL: "<="', title: /GEQUAL acts as LEQUAL/ },
    ],
  },
  {
    file: "sampler.c",
    needs: needsCompiler,
    flags: (path: string) => [
      `--library=${compileC("libsampler.so", [...SHARED, `-I${packageFile("host")}`, path, "-lm"])}`,
    ],
    selection: [],
    least: 150,
    bugs: [
      {
        right: "double fraction = depth - level;",
        wrong: "double fraction = 0;",
        title: /MIPMAP_LINEAR does not blend/,
      },
      { right: "wrap(p->wrap_t, j,", wrong: "wrap(p->wrap_s, j,", title: /WRAP_T is ignored, and WRAP_S/ },
    ],
  },
  {
    file: "sampler.py",
    needs: needsProgram("python3"),
    flags: (path: string) => ["--exec=python3", `--exec-arg=${path}`],
    selection: [],
    least: 80,
    bugs: [
      {
        right: "divmod(u - 128, 256), divmod(v - 128, 256)",
        wrong: "divmod(u, 256), divmod(v, 256)",
        title: /LINEAR .*half a texel/,
      },
      { right: "(~i if i & size else i)", wrong: "i", title: /MIRRORED_REPEAT acts as REPEAT/ },
    ],
  },
];

for (const { file, needs, flags, selection, least, bugs } of EXAMPLES) {
  async function run(change: (source: string) => string, more: string[]) {
    const project = new Project();
    project.write(file, change(readFileSync(packageFile("examples", "sampler", file), "utf8")));
    const { code } = await project.texproof([
      "run",
      "--target=sampler",
      "--jobs=1",
      ...flags(project.path(file)),
      ...more,
    ]);
    return { code, project };
  }

  describeIfPresent(`the example ${file}`, needs, () => {
    it("passes", async () => {
      const { code, project } = await run((source) => source, selection);
      expect(project.results().cases.filter(({ status }) => status !== "pass")).toEqual([]);
      expect(project.ids("pass").length).toBeGreaterThan(least);
      expect(code).toBe(0);
    });

    it.each(bugs)("with $wrong for $right, the first finding names it", async ({ right, wrong, title }) => {
      const { code, project } = await run((source) => source.replace(right, wrong), ["--level=quick"]);
      expect(code).toBe(1);
      expect(project.results().findings[0].title).toMatch(title);
    });
  });
}
