// Compiles the source of release 0.1.0, as releases/README.md explains.
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { gunzipSync } from "node:zlib";
import { buildSync } from "esbuild";

const BLOCK = 512;
const HOME = join("dist", "release-0.1.0");

/** The archive's files by name. `git archive` writes plain ustar, and these names are short. */
export function firstReleaseSources() {
  const tar = gunzipSync(readFileSync(new URL("../releases/0.1.0.tar.gz", import.meta.url)));
  const files = new Map();
  for (let at = 0; tar[at]; ) {
    const field = (start, length) => tar.toString("utf8", at + start, at + start + length).split("\0")[0];
    const size = Number.parseInt(field(124, 12), 8);
    if (field(156, 1) === "0") files.set(field(0, 100), tar.subarray(at + BLOCK, at + BLOCK + size));
    at += BLOCK * (1 + Math.ceil(size / BLOCK));
  }
  return files;
}

export function buildFirstRelease() {
  const folder = mkdtempSync(join(tmpdir(), "texproof-release-"));
  try {
    const paths = [...firstReleaseSources()].map(([name, bytes]) => {
      const path = join(folder, name);
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, bytes);
      return path;
    });
    const common = { outbase: folder, outdir: join(HOME, "dist"), target: "es2022" };
    const pages = paths.filter((path) => path.endsWith(".page.ts"));
    buildSync({ ...common, entryPoints: paths, format: "esm" });
    buildSync({ ...common, entryPoints: pages, entryNames: "[dir]/[name].bundle", bundle: true, format: "iife" });
    // Its code finds its own files from the nearest package.json.
    writeFileSync(join(HOME, "package.json"), '{ "version": "0.1.0", "type": "module" }\n');
  } finally {
    rmSync(folder, { recursive: true });
  }
}
