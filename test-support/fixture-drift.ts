import { readFileSync } from "node:fs";
import { PNG } from "pngjs";
import { expect, it } from "vitest";
import type { Api } from "../oracle/gl/apis.js";
import { MAIN_APIS } from "../suite/cases/coverage.js";
import { fixturesOf, HASHES_PATH, storedHashes } from "../suite/goldens/fixtures.js";
import { packageFile } from "../suite/package-files.js";

const HINT = "If that is meant: npm run build && node dist/suite/goldens/update-fixtures.js";
const stored = (path: string): Buffer => readFileSync(packageFile("fixtures", path));

/** Two test files share the APIs, so that two workers can. These are about half of the work. */
export const LATE_DESKTOP_APIS: readonly Api[] = MAIN_APIS.filter((api) => api.family === "gl" && api.version >= 33);

/** A test for each API, that the oracle still gives what fixtures/ holds. */
export function itMatchesFixtures(apis: readonly Api[]): void {
  it.each(apis)("the fixtures are what the oracle gives for $name", (api) => {
    const { hashes, files } = fixturesOf(api);
    const known = storedHashes(stored(HASHES_PATH).toString(), api);
    const drifted = [...new Set([...hashes.keys(), ...known.keys()])].filter((id) => hashes.get(id) !== known.get(id));
    expect(drifted.slice(0, 20), `${drifted.length} hashes differ. ${HINT}`).toEqual([]);
    for (const [path, content] of files) {
      // Sheets are compared by their pixels, since zlib's output differs between its builds.
      if (typeof content === "string")
        expect(stored(path).toString().split(/\r?\n/), HINT).toEqual(content.split("\n"));
      else expect(PNG.sync.read(stored(path)).data.equals(PNG.sync.read(content).data), `${path}. ${HINT}`).toBe(true);
    }
  });
}
