import { type Api, apiNamed } from "../../oracle/gl/apis.js";
import { UserError } from "../user-error.js";
import type { AdapterOptions, DriverTarget } from "./adapter.js";
import { ApiRefused } from "./api-refused.js";
import { type Driver, type DriverSettings, startDriver } from "./driver.js";
import type { ProcessSettings } from "./driver-process.js";
import { REFUSAL } from "./hooks.js";
import { printableLine } from "./printable.js";
import { withFirstBrowser } from "./webgl/first-browser.js";

/** The targets that need no flag to be found, in the order that `--target auto` tries them. */
export const AUTO_TARGETS: readonly DriverTarget[] = [
  ...(process.platform === "win32" ? (["wgl", "egl"] as const) : (["egl", "glx"] as const)),
  "osmesa",
  "chromium",
  "firefox",
];

// Each refusal costs a process, so these are only the versions at which drivers commonly stop.
const NATIVE_APIS = [
  ...["gl-4.6-compat", "gl-4.5-compat", "gl-4.6-core", "gl-4.5-core", "gl-4.1-core", "gl-3.3-compat", "gl-3.3-core"],
  ...["es-3.2", "es-3.1", "es-3.0", "gl-2.1", "es-2.0", "gl-1.5", "gl-1.3", "es-1.1", "gl-1.1"],
].map(apiNamed);
const WEB_APIS = ["webgl-2", "webgl-1"].map(apiNamed);

/** Best first. */
export function apisToTry(target: DriverTarget): Api[] {
  if (["chromium", "firefox", "browser", "module"].includes(target)) return [...WEB_APIS];
  return NATIVE_APIS.filter((api) => target !== "osmesa" || api.family === "gl");
}

export interface OpenedDriver {
  readonly api: Api;
  readonly driver: Driver;
  /** What starts the same driver again. */
  readonly options: AdapterOptions;
}

/** Whether another API is worth a try. An absent library or host would only be waited for again. */
function mayOfferAnother(error: unknown): boolean {
  return error instanceof ApiRefused || (error instanceof UserError && error.message.includes(REFUSAL));
}

async function startFirstApi(
  given: Omit<AdapterOptions, "api">,
  settings: DriverSettings,
  [api, ...lesser]: readonly Api[],
): Promise<OpenedDriver> {
  const options = { ...given, api };
  try {
    return { api, driver: await startDriver(options, settings), options };
  } catch (error) {
    if (lesser.length === 0 || !mayOfferAnother(error)) throw error;
    return startFirstApi(given, settings, lesser);
  }
}

/** Starts the first of `apis` that the target offers. Otherwise rejects with the last `UserError`. */
export function startBest(
  options: Omit<AdapterOptions, "api">,
  settings: DriverSettings,
  apis: readonly Api[] = apisToTry(options.target),
): Promise<OpenedDriver & { readonly notes: readonly string[] }> {
  return withFirstBrowser(options, (chosen) => startFirstApi(chosen, settings, apis));
}

/** A context that was made. The driver's strings are safe to print. */
export interface Offer {
  readonly api: Api;
  readonly renderer: string;
  readonly version: string;
}

export interface TargetSurvey {
  readonly target: DriverTarget;
  /** The newest API of each kind, best first. */
  readonly offers: readonly Offer[];
  /** When there are no offers: why, and what to install or change. */
  readonly problem?: string;
}

const GL_RENDERER = 0x1f01;
const GL_VERSION = 0x1f02;

/** Groups APIs so that a driver which has one also has the older ones of its group. */
function ladders(apis: readonly Api[]): Api[][] {
  const kindOf = (api: Api): string => `${api.family} ${api.legacy}`;
  return [...new Set(apis.map(kindOf))].map((kind) => apis.filter((api) => kindOf(api) === kind));
}

async function describe({ api, driver }: OpenedDriver): Promise<Offer> {
  const { replies, loss } = await driver.replay([[GL_RENDERER, GL_VERSION].map((name) => ["glGetString", name])]);
  await driver.close();
  if (replies.length === 0) throw new UserError(`the driver failed in glGetString: ${loss?.detail ?? "it ended"}`);
  const [renderer, version] = replies[0].outputs.map((text) => printableLine(String(text ?? "unknown")));
  return { api, renderer, version };
}

async function surveyTarget(target: DriverTarget, settings: ProcessSettings): Promise<TargetSurvey> {
  const apis = apisToTry(target);
  const offers: Offer[] = [];
  let problem: string | undefined;
  for (const ladder of ladders(apis)) {
    try {
      offers.push(await describe(await startBest({ target }, settings, ladder)));
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      problem ??= error.message.replace(/^No \S+ context from \S+: /, "");
      if (offers.length === 0 && !mayOfferAnother(error)) break;
    }
  }
  offers.sort((a, b) => apis.indexOf(a.api) - apis.indexOf(b.api));
  return offers.length > 0 ? { target, offers } : { target, offers, problem };
}

/** What this machine offers, found by making the contexts. */
export function surveyTargets(
  targets: readonly DriverTarget[] = AUTO_TARGETS,
  settings: ProcessSettings = { timeoutSeconds: 30 },
): Promise<TargetSurvey[]> {
  return Promise.all(targets.map((target) => surveyTarget(target, settings)));
}
