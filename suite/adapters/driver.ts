import { UserError } from "../user-error.js";
import type { AdapterOptions } from "./adapter.js";
import { DriverProcess, type ProcessSettings } from "./driver-process.js";

/** A context that may crash or hang without harm to us: in a child process, or on the page that we serve. */
export type Driver = Pick<DriverProcess, "missing" | "residentBytes" | "alive" | "replay" | "renew" | "close">;

/** Starts drivers somewhere other than in a child process. */
export interface DriverHost {
  /** A case has killed or hung the page itself, and not just its context. Each such case may cost a person a reload. */
  readonly needsReloads: boolean;
  start(options: AdapterOptions, settings: ProcessSettings): Promise<Driver>;
}

export interface DriverSettings extends ProcessSettings {
  /** Where the `browser` target's drivers live. */
  readonly page?: DriverHost;
}

export async function startDriver(options: AdapterOptions, settings: DriverSettings): Promise<Driver> {
  if (options.target !== "browser") return DriverProcess.start(options, settings);
  if (!settings.page) throw new UserError("This command cannot use --target browser.");
  return settings.page.start(options, settings);
}
