// Measures texproof, its floor and piglit on llvmpipe. `--no-piglit` leaves out the peer, which takes most of the time.
import { mkdtempSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { packageFile } from "../suite/package-files.js";
import { floorSeconds } from "./floor.js";
import { piglitCommands, timePiglit } from "./piglit.js";
import { type Timing, timed } from "./timed.js";

const API = "gl-4.5-compat";
const scratch = mkdtempSync(join(tmpdir(), "texproof-bench-"));
const out = join(scratch, "out");
const LLVMPIPE = { GALLIUM_DRIVER: "llvmpipe", LIBGL_ALWAYS_SOFTWARE: "1" };
const COLD = { ...LLVMPIPE, MESA_SHADER_CACHE_DISABLE: "true" };
const WARM = { ...LLVMPIPE, MESA_SHADER_CACHE_DISABLE: "false", MESA_SHADER_CACHE_DIR: join(scratch, "cache") };

function report(name: string, seconds: number, remark = ""): number {
  console.log(`${name.padEnd(52)}${seconds.toFixed(1).padStart(7)} s  ${remark}`);
  return seconds;
}

async function reported(name: string, timing: Promise<Timing>): Promise<number> {
  const { seconds, peakMegabytes, output } = await timing;
  const counts = /^(\d+ cases?) in (?:[\d.]+ s(: \d+ pass, \d+ warn, \d+ fail))?/m.exec(output);
  if (!counts) throw new Error(`"${name}" gave no results:\n${output}`);
  return report(name, seconds, `${peakMegabytes.toFixed(0).padStart(4)} MB  ${counts[1]}${counts[2] ?? ""}`);
}

function suite(env: Record<string, string>, api: string, jobs: number, ...flags: string[]): Promise<Timing> {
  const args = ["run", "--target", "egl", "--api", api, "--jobs", `${jobs}`, "--out", out, ...flags];
  return timed(process.execPath, [packageFile("dist", "cli.js"), ...args], { env });
}

function baselineOf(api: string): string {
  return packageFile("fixtures", "baselines", `llvmpipe-${api}.csv`);
}

/** As in CI: the driver's known deviations are in a baseline, so that nothing is rerun or diagnosed. */
function gated(env: Record<string, string>, api: string, jobs: number, ...flags: string[]): Promise<Timing> {
  return suite(env, api, jobs, "--baseline", baselineOf(api), ...flags);
}

function ratio(name: string, value: number, goal: string): void {
  console.log(`${name.padEnd(52)}${value.toFixed(2).padStart(7)}    goal ${goal}`);
}

try {
  console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.versions.node}\n\nShader cache off`);
  const cold = await reported(`${API}, one job`, gated(COLD, API, 1));
  const first = await reported(`${API}, one job, no baseline`, suite(COLD, API, 1));
  const paired = await reported(`${API}, two jobs`, gated(COLD, API, 2));
  const floor = report(`${API}, floor`, await floorSeconds(API, baselineOf(API), COLD));
  const embedded = await reported("es-3.2, one job", gated(COLD, "es-3.2", 1));
  await reported(`${API}, quick level`, gated(COLD, API, 1, "--level", "quick"));
  const commands = process.argv.includes("--no-piglit") ? undefined : piglitCommands();
  const peer = commands && (await timePiglit(commands, COLD));
  if (peer) report("piglit", peer.seconds, `${peer.tests} tests, ${peer.judged} not skipped`);
  else console.log("piglit was not run.");

  console.log("\nShader cache warm");
  await gated(WARM, API, 2);
  const warm = await reported(`${API}, one job`, gated(WARM, API, 1));
  report(`${API}, floor`, await floorSeconds(API, baselineOf(API), WARM));
  await reported("one case by id", suite(WARM, API, 1, "--filter", "wrap.2d.mirrored_repeat.linear"));
  await reported(`${API}, nearly every draw failing`, suite(WARM, API, 1, "--inject", "s.half_up"));
  await reported(
    `${API}, ten times the cases`,
    timed(process.execPath, [packageFile("dist", "bench", "repeated.js"), API, "10", out], { env: WARM }),
  );
  if (commands && process.argv.includes("--warm-piglit")) {
    await timePiglit(commands, WARM);
    report("piglit", (await timePiglit(commands, WARM)).seconds);
  }

  console.log("\nRatios");
  if (peer) ratio("piglit / cache off", peer.seconds / cold, "10 or more");
  if (peer) ratio("piglit / cache off, no baseline", peer.seconds / first, "10 or more");
  if (peer) ratio("piglit with the cache off / cache warm", peer.seconds / warm, "50 or more");
  ratio(`es-3.2 / ${API}`, embedded / cold, "0.75 or less");
  ratio("cache off / floor", cold / floor, "1.3 or less");
  ratio("one job / two jobs", cold / paired, "1.7 or more");
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
