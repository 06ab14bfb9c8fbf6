import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, it } from "vitest";

const ROOT = dirname(fileURLToPath(import.meta.url));
/** Each may import itself and those after it. */
const LAYERS = ["commands", "reports", "suite", "oracle"];

/** What a layer's sources import: a top-level folder or file, or else a package. */
function importsOf(layer) {
  const files = readdirSync(join(ROOT, layer), { recursive: true }).filter((name) => /(?<!\.test)\.ts$/.test(name));
  return files.flatMap((name) => {
    const file = join(ROOT, layer, name);
    const found = readFileSync(file, "utf8").matchAll(
      /(?:^(?:import|export|\}) .*\bfrom |^import |\bimport\()"([^"]+)"/gm,
    );
    return [...found].map(([, specifier]) => ({
      file: relative(ROOT, file),
      specifier,
      folder: specifier.startsWith(".") ? relative(ROOT, join(dirname(file), specifier)).split(sep)[0] : undefined,
    }));
  });
}

it.each(LAYERS)("%s imports nothing from above it", (layer) => {
  const local = importsOf(layer).filter(({ folder }) => folder);
  expect(local.length).toBeGreaterThan(0);
  expect(local.filter(({ folder }) => !LAYERS.slice(LAYERS.indexOf(layer)).includes(folder))).toEqual([]);
});

it("the oracle imports neither Node nor a package, so that it runs in a browser", () => {
  expect(importsOf("oracle").filter(({ folder }) => !folder)).toEqual([]);
});
