// Rewrites fixtures/goldens and fixtures/error-tables: node dist/suite/goldens/update-fixtures.js
import { readdirSync, rmSync } from "node:fs";
import { MAIN_APIS } from "../cases/coverage.js";
import { ensureWritableFolder, writeAtomically } from "../files/write-file.js";
import { packageFile } from "../package-files.js";
import { fixturesOf, HASHES_PATH, hashesText } from "./fixtures.js";

const made = MAIN_APIS.map((api) => ({ api, ...fixturesOf(api) }));
const files = new Map(made.flatMap((each) => [...each.files]));
files.set(HASHES_PATH, hashesText(new Map(made.map(({ api, hashes }) => [api, hashes]))));

for (const folder of ["goldens", "error-tables"]) {
  ensureWritableFolder(packageFile("fixtures", folder));
  // Those of a topic or an API that is gone.
  for (const name of readdirSync(packageFile("fixtures", folder)))
    if (/\.(png|csv)$/.test(name) && !files.has(`${folder}/${name}`)) rmSync(packageFile("fixtures", folder, name));
}
for (const [path, content] of files) writeAtomically(packageFile("fixtures", path), content);
const bytes = [...files.values()].reduce((sum, content) => sum + Buffer.byteLength(content), 0);
console.log(`Wrote ${files.size} fixtures, ${Math.round(bytes / 1000)} kB in all.`);
