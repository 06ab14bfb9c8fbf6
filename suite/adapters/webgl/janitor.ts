// A process that outlives its parent to clean up after a browser. Its argument is the browser's folder, and its
// input is the browser's process id. The input ends when the parent closes it or dies, by whatever signal.
import { spawnSync } from "node:child_process";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";

function killTree(pid: number): void {
  if (process.platform === "win32") {
    spawnSync("taskkill", ["/pid", String(pid), "/T", "/F"], { windowsHide: true });
    return;
  }
  try {
    // Puppeteer makes the browser the leader of a process group.
    process.kill(-pid, "SIGKILL");
  } catch {
    // The whole group has exited already.
  }
}

/** For a parent that died between starting the browser and telling of it: the processes given this folder's profile. */
function usersOfProfile(): number[] {
  const listing = spawnSync("ps", ["-A", "-ww", "-o", "pid=", "-o", "args="], { encoding: "utf8" }).stdout ?? "";
  const profile = join(process.argv[2], "profile");
  return listing.split("\n").flatMap((line) => (line.includes(profile) ? [Number.parseInt(line, 10)] : []));
}

const told = Number(await text(process.stdin).catch(() => ""));
for (const pid of told > 1 ? [told] : usersOfProfile()) if (pid > 1) killTree(pid);

// A dying process may add a file after the folder was listed, which `maxRetries` alone would never remove.
for (let triesLeft = 20; triesLeft > 0; triesLeft--) {
  try {
    rmSync(process.argv[2], { recursive: true, force: true });
    break;
  } catch {
    await new Promise((resolve) => setTimeout(resolve, 100));
  }
}
