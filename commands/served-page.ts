// Gives a command the page of `--target browser`, from its address to its verdict.
import { verdictText } from "../reports/overview.js";
import { invitationText } from "../reports/page-address.js";
import { summaryText, wantsColor } from "../reports/terminal.js";
import type { PageVerdict } from "../suite/adapters/webgl/served/messages.js";
import { type PageSettings, ServedPage } from "../suite/adapters/webgl/served/served-page.js";
import { exitCodeOf } from "../suite/gate/compare.js";
import type { RunResults } from "../suite/results/results.js";
import type { Gaps } from "../suite/runner/gaps.js";
import { openSession, type SessionOptions } from "../suite/runner/open-session.js";
import type { RunOptions } from "../suite/runner/run.js";
import type { Session } from "../suite/runner/session.js";
import { messageOf, UserError } from "../suite/user-error.js";

export interface PageOptions {
  /** Seconds to wait for the page, at first and whenever it is gone. */
  readonly wait?: number;
  /** Takes the address, which is otherwise printed. */
  readonly onAddress?: (address: string) => unknown;
}

type Options = SessionOptions & PageOptions;

export const DEFAULT_WAIT = 120;

function pageSettings({ listen, wait: waitSeconds = DEFAULT_WAIT, onAddress }: Options): PageSettings {
  if (onAddress) return { listen, waitSeconds, onAddresses: async ([first]) => void (await onAddress(first)) };
  let address = "";
  return {
    listen,
    waitSeconds,
    async onAddresses(addresses: readonly string[]): Promise<void> {
      [address] = addresses;
      // Even on loopback: a fixed port is what `adb reverse` and tunnels bring to a phone.
      const withCode = listen !== undefined;
      console.log(await invitationText({ addresses, waitSeconds, withCode, color: wantsColor(process.stdout) }));
    },
    onAway(reason: string): void {
      const lineBreak = process.stderr.isTTY ? "\n" : "";
      console.error(`${lineBreak}Waiting up to ${waitSeconds} s for the page (${reason}).`);
      console.error(`If it does not come back by itself, reload it or open ${address}`);
    },
  };
}

/** For any other target, `work` gets no page. */
async function withPage<Result>(
  options: Options,
  work: (page?: ServedPage) => Promise<Result>,
  describe: (result: Result) => PageVerdict,
): Promise<Result> {
  if (options.target !== "browser") return work();
  const page = new ServedPage(pageSettings(options));
  let verdict: PageVerdict = { headline: "No verdict", details: "texproof was stopped. See its terminal." };
  try {
    const result = await work(page);
    verdict = describe(result);
    return result;
  } catch (error) {
    if (error instanceof UserError) verdict = { ...verdict, details: messageOf(error) };
    throw error;
  } finally {
    await page.end(verdict);
  }
}

export function verdictOf(exitCode: number, headline: string, details: string): PageVerdict {
  return { passed: exitCode === 2 ? undefined : exitCode === 0, headline, details };
}

/** Calls `judge`. With `--target browser` it gets a page, which shows the progress and then the summary. */
export function judgeWithPage(
  options: RunOptions & PageOptions,
  judge: (options: RunOptions) => Promise<RunResults>,
): Promise<RunResults> {
  async function work(page?: ServedPage): Promise<RunResults> {
    if (!page) return judge(options);
    const onProgress = (done: number, total: number, failures: number): void => {
      const counts = `${done}/${total} cases, ${failures} failed`;
      page.show(done < total ? { text: counts, fraction: done / total } : { text: `${counts}. Finishing` });
      options.onProgress?.(done, total, failures);
    };
    const onStage = (name: string, done: number, total: number): void => {
      page.show({ text: `${name}: ${done}/${total}`, fraction: total > 0 ? done / total : undefined });
      options.onStage?.(name, done, total);
    };
    const results = await judge({ ...options, page, onProgress, onStage });
    return { ...results, notes: [...results.notes, ...page.notes] };
  }
  return withPage(options, work, (results) =>
    verdictOf(exitCodeOf(results), verdictText(results), summaryText(results, { color: false })),
  );
}

/** Opens a session for the length of `work`. With `--target browser` the page shows what `work` says and gives. */
export async function withSession(
  options: Options,
  gaps: Gaps,
  work: (session: Session, say: (progress: string) => void) => Promise<PageVerdict>,
): Promise<void> {
  async function open(page?: ServedPage): Promise<PageVerdict> {
    const session = await openSession({ ...options, page }, gaps);
    try {
      return await work(session, (text) => page?.show({ text }));
    } finally {
      await session.close();
    }
  }
  await withPage(options, open, (verdict) => verdict);
}
