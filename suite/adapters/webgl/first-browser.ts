import { UserError } from "../../user-error.js";
import type { AdapterOptions } from "../adapter.js";
import { ApiRefused } from "../api-refused.js";
import { findBrowsers } from "./find-browser.js";

type Options = Omit<AdapterOptions, "api">;

/**
 * Gives `start` each installed browser in turn, until one starts, and notes those that did not. Other targets, and a
 * browser that the user named, get one try with the options as they are.
 */
export async function withFirstBrowser<Started>(
  options: Options,
  start: (options: Options) => Promise<Started>,
): Promise<Started & { readonly notes: readonly string[] }> {
  const { target } = options;
  const isOpen = (target === "chromium" || target === "firefox") && options.browser === undefined;
  const browsers = isOpen ? findBrowsers(target) : [];
  if (browsers.length < 2) return { ...(await start(options)), notes: [] };

  const errors: UserError[] = [];
  for (const browser of browsers) {
    try {
      const started = await start({ ...options, browser });
      const notes = errors.map(({ message }, index) => `${browser} ran in place of ${browsers[index]}. ${message}`);
      return { ...started, notes };
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      errors.push(error);
      // This browser did start, and another would be another driver.
      if (error instanceof ApiRefused) break;
    }
  }
  const last = errors[errors.length - 1];
  last.message = [...new Set(errors.map(({ message }) => message))].join("\n");
  throw last;
}
