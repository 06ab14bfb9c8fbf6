import { readdirSync, statSync } from "node:fs";
import { expect, it } from "vitest";
import { itMatchesFixtures, LATE_DESKTOP_APIS } from "../../test-support/fixture-drift.js";
import { MAIN_APIS } from "../cases/coverage.js";
import { packageFile } from "../package-files.js";

itMatchesFixtures(MAIN_APIS.filter((api) => !LATE_DESKTOP_APIS.includes(api)));

it("the fixtures take under 3 MB", () => {
  const paths = readdirSync(packageFile("fixtures"), { recursive: true });
  const bytes = paths.reduce((sum, path) => sum + statSync(packageFile("fixtures", path)).size, 0);
  expect(bytes).toBeLessThan(3e6);
});
