import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { packageFile } from "../suite/package-files.js";
import { startProgram } from "../test-support/cli.js";
import { DRIVERS } from "../test-support/drivers.js";
import { examplesOf } from "../test-support/library-examples.js";
import { attachOwnNamesGl } from "../test-support/own-names-gl.js";
import { describeIfPresent, needsAll, needsCompiler, needsFile, needsProgram } from "../test-support/presence.js";

const FEW_CASES = "--filter=wrap.2d.repeat.*";
const INSTALL_TIMEOUT = 600_000;
const { devDependencies } = JSON.parse(readFileSync(packageFile("package.json"), "utf8"));

/** Without what the outer npm, vitest and git put there about the checkout. */
const USER_ENV = {
  ...Object.fromEntries(
    Object.keys(process.env)
      .filter((name) => /^(npm_(package|lifecycle|config_(local_)?prefix)|VITEST|GIT_(DIR|INDEX|WORK))/.test(name))
      .map((name) => [name, undefined]),
  ),
  npm_config_prefer_offline: "true",
  npm_config_audit: "false",
  npm_config_fund: "false",
  npm_config_update_notifier: "false",
  NO_COLOR: "1",
};

async function succeed(cwd, ...words) {
  const { code, stdout, stderr } = await startProgram(words, cwd, USER_ENV).ended;
  expect(code, `${words.join(" ")}\n${stdout}\n${stderr}`).toBe(0);
  return stdout;
}

it("names no registry in the lock file", () => {
  expect(readFileSync(packageFile("package-lock.json"), "utf8")).not.toContain('"resolved"');
});

const needs = needsAll(DRIVERS.softpipe.absent, needsCompiler, needsProgram("git"), needsFile(packageFile(".git")));

describeIfPresent("outside the checkout", needs, () => {
  let root: string;
  let clone: string;
  let firstStart: string;

  // Packing builds, so it happens in a copy: other tests are running the checkout's dist.
  beforeAll(async () => {
    root = mkdtempSync(join(tmpdir(), "texproof-package-"));
    clone = join(root, "clone");
    const files = await succeed(packageFile(), "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard");
    for (const file of files.split("\0").filter((name) => name && existsSync(packageFile(name))))
      cpSync(packageFile(file), join(clone, file));
    await succeed(clone, "git", "init");
    await succeed(clone, "git", "add", ".");
    const author = ["-c", "user.name=test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false"];
    await succeed(clone, "git", ...author, "commit", "--message=Copy");
    firstStart = await succeed(clone, "npm", "start", "--", FEW_CASES);
  }, INSTALL_TIMEOUT);
  afterAll(() => rmSync(root, { recursive: true, force: true }));

  async function newProject(name, ...installArguments) {
    const folder = join(root, name);
    mkdirSync(folder);
    writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
    await succeed(folder, "npm", "install", ...installArguments, `vitest@${devDependencies.vitest}`);
    return folder;
  }

  it("npm start takes a fresh clone to a report", () => {
    expect(firstStart).toMatch(/Driver: softpipe.*Nothing unexpected/s);
    expect(existsSync(join(clone, "texproof-out", "report.html"))).toBe(true);
  });

  describe.each([
    [
      "npm pack, without install scripts",
      async () => {
        const tarball = (await succeed(clone, "npm", "pack", "--silent")).trim().split("\n").at(-1);
        return newProject("from-tarball", "--ignore-scripts", join(clone, tarball));
      },
    ],
    ["a git URL", () => newProject("from-git", `git+${pathToFileURL(clone)}`)],
  ])("installed from %s", (_, install) => {
    let project: string;
    beforeAll(async () => {
      project = await install();
    }, INSTALL_TIMEOUT);

    it("npx texproof run judges a driver", async () => {
      expect(await succeed(project, "npx", "--no", "texproof", "run", "--target=egl", FEW_CASES)).toContain("softpipe");
      expect(readFileSync(join(project, "texproof-out", "report.html"), "utf8")).toContain("<script");
    });

    it("init's commands take a GL from its sources to a green gate, which a new bug turns red", async () => {
      const folder = join(project, "..", `${basename(project)}-gl`);
      mkdirSync(join(folder, "node_modules"), { recursive: true });
      for (const name of ["texproof", ".bin"])
        symlinkSync(join(project, "node_modules", name), join(folder, "node_modules", name));
      const printed = await attachOwnNamesGl(folder, (...args) => succeed(folder, "npx", "--no", "texproof", ...args));
      const [build, run, accept] = printed.match(/(?<=^ {2}).*/gm);
      expect([run, accept]).toEqual(["npx texproof run", "npx texproof run --update-baseline"]);
      const exitCode = async (line, bugs = "") => {
        const env = { ...USER_ENV, SMALL_GL_BUGS: `clamp-as-edge,${bugs}` };
        return (await startProgram(["sh", "-c", `${line} --filter='wrap.2d.*' --diagnose=0`], folder, env).ended).code;
      };
      await succeed(folder, "sh", "-c", build);
      expect([await exitCode(run), await exitCode(accept), await exitCode(run)]).toEqual([1, 0, 0]);
      expect(await exitCode(run, "linear-no-half-texel")).toBe(1);
    });

    it("the examples of the oracle and of run() print what they say, and nothing else", async () => {
      for (const { script, printed } of [...examplesOf("texproof/oracle"), ...examplesOf("texproof")]) {
        const stdout = await succeed(project, process.execPath, "--input-type=module", "--eval", script);
        expect(stdout).toBe(printed.map((value) => `${JSON.stringify(value)}\n`).join(""));
      }
    });

    it("the vitest example passes", async () => {
      writeFileSync(join(project, "driver.test.js"), examplesOf("texproof/vitest")[0].code);
      const flags = ["--target=egl", "--api=es-3.0", "--filter=wrap.2d.*", "--baseline=baseline.csv", "--diagnose=0"];
      await succeed(project, "npx", "--no", "texproof", "run", ...flags, "--update-baseline");
      const stdout = await succeed(project, "npx", "--no", "vitest", "run", "--reporter=verbose");
      expect(stdout).toContain("✓ driver.test.js > my driver > wrap > wrap.2d.repeat.linear");
    });

    it("the examples type-check, without Node's types", async () => {
      const files = ["texproof", "texproof/oracle", "texproof/vitest"].flatMap(examplesOf).map(({ code }, index) => {
        writeFileSync(join(project, `example-${index}.ts`), code);
        return `example-${index}.ts`;
      });
      const compilerOptions = { strict: true, noEmit: true, module: "NodeNext", target: "ES2022", types: [] };
      writeFileSync(join(project, "tsconfig.json"), JSON.stringify({ compilerOptions, files }));
      expect(await succeed(project, process.execPath, packageFile("node_modules", "typescript", "bin", "tsc"))).toBe(
        "",
      );
    });

    it("holds no tests or benchmark, and the docs and examples that its docs link to", () => {
      const installed = join(project, "node_modules", "texproof");
      const files = readdirSync(installed, { recursive: true }).filter((name) => !name.startsWith("node_modules"));
      expect(files.filter((name) => /\.test\.|^dist.bench|test-support/.test(name))).toEqual([]);
      const links = files
        .filter((name) => /^docs.*\.md$/.test(name))
        .flatMap((name) =>
          [...readFileSync(join(installed, name), "utf8").matchAll(/\]\(([^):#]+)[#)]/g)].map(([, link]) =>
            join(dirname(name), link),
          ),
        );
      expect(links).toContain(join("host", "texproof.h"));
      const shipped = links.filter((link) => /^(docs|examples|host|fixtures.formats)\b/.test(link));
      expect(shipped.filter((link) => !existsSync(join(installed, link)))).toEqual([]);
    });
  });
});
