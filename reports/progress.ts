export interface ProgressStream {
  readonly isTTY?: boolean;
  readonly columns?: number;
  write(text: string): unknown;
}

export interface Progress {
  update(done: number, total: number, failures: number): void;
  /** For work after the cases, such as "Finding causes". `total` may be an estimate. */
  stage(name: string, done: number, total: number): void;
  finish(): void;
}

const BAR_WIDTH = 30;
const BAR_INTERVAL_MS = 100;
const LINE_INTERVAL_MS = 5000;
const CLEAR_LINE = "\r\x1b[K";

/** A bar that redraws itself on a terminal; elsewhere a plain line every few seconds, so that logs stay short. */
export function createProgress(stream: ProgressStream, now: () => number = () => performance.now()): Progress {
  const redraws = Boolean(stream.isTTY) && process.env.TERM !== "dumb";
  let due = redraws ? 0 : now() + LINE_INTERVAL_MS;
  let barShown = false;
  const show = (done: number, total: number, counts: string): void => {
    if (now() < due) return;
    due = now() + (redraws ? BAR_INTERVAL_MS : LINE_INTERVAL_MS);
    barShown = redraws;
    stream.write(redraws ? CLEAR_LINE + barLine(done / (total || 1), counts, stream.columns || 80) : `${counts}\n`);
  };
  return {
    update: (done, total, failures) => show(done, total, `${done}/${total} cases, ${failures} failed`),
    stage: (name, done, total) => show(done, total, `${name}: ${done}/${total}`),
    finish(): void {
      if (barShown) stream.write(CLEAR_LINE);
      barShown = false;
    },
  };
}

/** Narrower than the terminal, since a line that wraps cannot be redrawn. */
function barLine(fraction: number, counts: string, columns: number): string {
  const width = Math.min(BAR_WIDTH, columns - counts.length - 4);
  if (width < 5) return counts.slice(0, columns - 1);
  return `[${"#".repeat(Math.floor(Math.min(fraction, 1) * width)).padEnd(width, "-")}] ${counts}`;
}
