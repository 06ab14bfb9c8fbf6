// Lets `npm start` and `npm test` work on a fresh clone. Installing builds too, through `prepare`.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";

const command = existsSync("node_modules/typescript") ? "npm run --silent build" : "npm ci --include=dev";
process.exitCode = spawnSync(command, { stdio: "inherit", shell: true }).status ?? 1;
