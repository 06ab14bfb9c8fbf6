// Compiles the source, then bundles each `*.page.ts` (code that runs in a browser) into one script.
import { spawnSync } from "node:child_process";
import { chmodSync, existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { buildFirstRelease } from "./build-first-release.mjs";

const compiler = spawnSync(process.execPath, [join("node_modules", "typescript", "bin", "tsc")], { stdio: "inherit" });

for (const folder of ["suite", "reports"].filter((name) => existsSync(name))) {
  for (const file of readdirSync(folder, { recursive: true }).filter((name) => name.endsWith(".page.ts"))) {
    buildSync({
      entryPoints: [join(folder, file)],
      outfile: join("dist", folder, file.replace(/\.ts$/, ".bundle.js")),
      bundle: true,
      format: "iife",
      target: "es2022",
    });
  }
}
// Loading the command line's modules one by one takes longer than running a case.
buildSync({
  entryPoints: ["cli.ts"],
  outfile: "dist/cli.js",
  bundle: true,
  packages: "external",
  platform: "node",
  format: "esm",
  target: "node20",
});
chmodSync("dist/cli.js", 0o755);
buildFirstRelease();
process.exitCode = compiler.status ?? 1;
