// Lets `npm start` and `npm test` work on a fresh clone, also where npm is set to ignore the scripts of packages.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";

// On Windows npm is a batch file, which only a shell can start.
const succeeds = (command) => spawnSync(command, { stdio: "inherit", shell: true }).status === 0;

if (existsSync("node_modules/typescript") || succeeds("npm ci --include=dev --ignore-scripts"))
  await import("./build.mjs");
else process.exitCode = 1;
