import { defineConfig } from "vitest/config";

const DRIVER_TESTS = "**/*.drivers.test.ts";
const NOT_SOURCE = ["node_modules", "dist"];

export default defineConfig({
  test: {
    projects: [
      { extends: true, test: { name: "texproof", include: ["**/*.test.ts"], exclude: [...NOT_SOURCE, DRIVER_TESTS] } },
      { extends: true, test: { name: "drivers", include: [DRIVER_TESTS], exclude: NOT_SOURCE } },
    ],
    // Tests on real drivers wait for shader compilers and browsers.
    testTimeout: 300_000,
    hookTimeout: 120_000,
    maxWorkers: 2,
  },
});
