import { UserError } from "../user-error.js";

/** The driver is there but has no context for this API, so asking for another may work. */
export class ApiRefused extends UserError {
  override readonly name: string = "ApiRefused";
}
