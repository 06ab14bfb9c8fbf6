import { readFileSync } from "node:fs";
import type { Page } from "puppeteer-core";
import type { Api } from "../../../oracle/gl/apis.js";
import { packageFile } from "../../package-files.js";
import { messageOf } from "../../user-error.js";
import type { Adapter, CallList, OpenAdapter, Reply } from "../adapter.js";
import { ApiRefused } from "../api-refused.js";
import { contextTypeOf } from "./canvas.js";
import { requireWebGl } from "./context.js";
import { type BrowserName, launchBrowser } from "./launch.js";
import { fromPageText, toPageText } from "./page-text.js";

export const openBrowser: OpenAdapter = async (options) => {
  requireWebGl(options);
  const name: BrowserName = options.target === "firefox" ? "firefox" : "chromium";
  const { browser, close } = await launchBrowser(name, {
    executable: options.browser,
    args: options.browserArg,
    // Firefox has no WebGL when it is headless.
    window: name === "firefox",
    // The worker's output is quoted when it fails or hangs.
    onOutput: (line) => console.error(line),
  });
  try {
    return await openOnPage(await browser.newPage(), options.api, close);
  } catch (error) {
    await close();
    throw error;
  }
};

/** An adapter on a blank page of any browser. */
export async function openOnPage(page: Page, api: Api, close: () => Promise<void>): Promise<Adapter> {
  const unlessDead = watchForDeath(page);
  const script = readFileSync(packageFile("dist", "suite", "adapters", "webgl", "host.page.bundle.js"), "utf8");
  await unlessDead(page.evaluate(script));

  const contextType = contextTypeOf(api);
  const missing = await unlessDead(page.evaluate((type) => texproofHost.open(type), contextType)).catch((error) => {
    throw new ApiRefused(
      `The browser gives no ${api.name} context: ${firstLine(error)}\nCheck its GL driver, and any --browser-arg.`,
    );
  });

  return {
    missing,
    streams: false,
    async *replay(batch: readonly CallList[]): AsyncIterable<Reply> {
      const replies = await unlessDead(page.evaluate((text) => texproofHost.replay(text), toPageText(batch)));
      yield* fromPageText<Reply[]>(replies);
    },
    async renew(): Promise<boolean> {
      await unlessDead(page.evaluate(() => texproofHost.renew()));
      return true;
    },
    close,
  };
}

/** Puppeteer adds the page's stack to a message. */
function firstLine(error: unknown): string {
  return messageOf(error).split("\n")[0];
}

/** A crashed tab leaves its requests unanswered. The returned function rejects them instead. */
function watchForDeath(page: Page): <Result>(request: Promise<Result>) => Promise<Result> {
  const waiting = new Set<(error: Error) => void>();
  let death: Error | undefined;
  const die = (message: string): void => {
    death ??= new Error(message);
    for (const reject of waiting) reject(death);
  };
  page.once("error", () => die("The browser's tab crashed"));
  page.once("close", () => die("The browser's tab closed"));
  page.browser().once("disconnected", () => die("The browser exited"));

  return (request) =>
    new Promise((resolve, reject) => {
      if (death) reject(death);
      else waiting.add(reject);
      request.then(resolve, (error) => reject(new Error(firstLine(error)))).finally(() => waiting.delete(reject));
    });
}
