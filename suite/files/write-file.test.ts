import { spawnSync } from "node:child_process";
import { chmodSync, existsSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, it } from "vitest";
import { scratchFile, scratchFolder } from "../../test-support/scratch-files.js";
import { packageFile } from "../package-files.js";
import { ensureWritableFolder, writeAtomically } from "./write-file.js";

it("replaces a file and leaves nothing else", () => {
  const path = scratchFile("a", "old");
  writeAtomically(path, Buffer.from("new"));
  expect(readFileSync(path, "utf8")).toBe("new");
  expect(readdirSync(dirname(path))).toEqual(["a"]);
});

it("creates nested folders, empty", () => {
  const path = join(scratchFolder(), "a", "b");
  ensureWritableFolder(path);
  expect(readdirSync(path)).toEqual([]);
});

it("says what is in the way", () => {
  const file = scratchFile("a", "");
  expect(() => ensureWritableFolder(file)).toThrow("it is a file");
  expect(() => ensureWritableFolder(join(file, "b"))).toThrow(/Cannot write to the folder/);
  expect(() => writeAtomically(dirname(file), "")).toThrow(/Cannot write .*: it is a folder/);
});

describe.skipIf(process.platform === "win32")("on POSIX", () => {
  it("keeps the mode, and writes through a link even when it dangles", () => {
    const path = scratchFile("a", "old");
    chmodSync(path, 0o640);
    for (const name of ["a", "absent"]) {
      const link = join(dirname(path), `link-to-${name}`);
      symlinkSync(name, link);
      writeAtomically(link, "new");
      expect(lstatSync(link).isSymbolicLink()).toBe(true);
      expect(readFileSync(join(dirname(path), name), "utf8")).toBe("new");
    }
    expect(statSync(path).mode & 0o777).toBe(0o640);
  });

  it("keeps the old content when a write stops half way", () => {
    const path = scratchFile("a", "old");
    const module = pathToFileURL(packageFile("dist", "suite", "files", "write-file.js")).href;
    const script = "import(process.argv[1]).then((m) => m.writeAtomically(process.argv[2], 'x'.repeat(1e5)))";
    const child = spawnSync("sh", ["-c", 'ulimit -f 8; exec "$@"', "sh", process.execPath, "-e", script, module, path]);
    expect(`${child.stderr}`).toMatch(/UserError: Cannot write .*size limit/);
    expect(readFileSync(path, "utf8")).toBe("old");
    expect(readdirSync(dirname(path))).toEqual(["a"]);
  });

  it.skipIf(!existsSync("/dev/full"))("says that the disk is full", () => {
    expect(() => writeAtomically("/dev/full", "x")).toThrow("the disk is full");
  });

  it.skipIf(process.getuid?.() === 0)("respects a read-only file and folder", () => {
    const [file, folder] = [scratchFile("a", "old"), scratchFolder()];
    chmodSync(file, 0o444);
    chmodSync(folder, 0o555);
    expect(() => writeAtomically(file, "new")).toThrow("permission denied");
    expect(() => ensureWritableFolder(folder)).toThrow("permission denied");
  });
});
