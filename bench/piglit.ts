import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { commandLine } from "../reports/command-line.js";
import { packageFile } from "../suite/package-files.js";
import { timed } from "./timed.js";

export interface PiglitTiming {
  readonly seconds: number;
  readonly tests: number;
  /** Those that ran to a pass or a failure, not a skip. */
  readonly judged: number;
}

const SEPARATOR = " ::: ";

/** The commands of piglit's tests of this area, as lines for a shell. Undefined where piglit is not installed. */
export function piglitCommands(): string[] | undefined {
  const printed = spawnSync("piglit", ["print-cmd", "all", "--format", `{name}${SEPARATOR}{command}`], {
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });
  if (printed.status !== 0) return undefined;
  const wanted = new Set(readFileSync(packageFile("bench", "piglit-tests.txt"), "utf8").split("\n"));
  const rows = printed.stdout.split("\n").map((line) => line.split(SEPARATOR));
  return rows
    .filter(([name, command]) => command && wanted.has(name))
    .map(([, command]) => commandLine(command.split(" ").with(0, programOf(command))));
}

/** Debian keeps the programs in `bin` of piglit's own folder, and prints them relative to `/usr/bin`. */
function programOf(command: string): string {
  return resolve("/usr/bin", command.split(" ", 1)[0]);
}

/** Runs the commands one after another, without piglit's own runner, whose overhead would flatter us. */
export async function timePiglit(commands: readonly string[], env: Record<string, string>): Promise<PiglitTiming> {
  const scratch = mkdtempSync(join(tmpdir(), "texproof-piglit-"));
  const script = join(scratch, "run.sh");
  writeFileSync(script, commands.join("\n"));
  const cwd = dirname(dirname(commands[0].split(" ", 1)[0]));
  const settings = { ...env, PIGLIT_PLATFORM: "x11_egl", PIGLIT_SOURCE_DIR: cwd };
  const { seconds, output } = await timed("xvfb-run", ["-a", "sh", script], { cwd, env: settings }).finally(() =>
    rmSync(scratch, { recursive: true }),
  );
  return {
    seconds,
    tests: commands.length,
    judged: output.match(/^PIGLIT: \{"result": "(pass|fail|warn)"/gm)?.length ?? 0,
  };
}
