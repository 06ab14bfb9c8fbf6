// A process that outlives its parent to clean up after a browser. Its argument is the browser's folder, and its
// input is the browser's process id. The input ends when the parent closes it or dies, by whatever signal.
import { spawnSync } from "node:child_process";
import { rmSync } from "node:fs";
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

const pid = Number(await text(process.stdin).catch(() => ""));
if (pid > 1) killTree(pid);

// A dying process may add a file after the folder was listed, which `maxRetries` alone would never remove.
for (let triesLeft = 20; triesLeft > 0; triesLeft--) {
  try {
    rmSync(process.argv[2], { recursive: true, force: true });
    break;
  } catch {
    await new Promise((resolve) => setTimeout(resolve, 100));
  }
}
