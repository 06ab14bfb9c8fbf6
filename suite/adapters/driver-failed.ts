import { UserError } from "../user-error.js";

/** The driver is there, but crashed or hung before the first case. No other may be tested in its place. */
export class DriverFailed extends UserError {
  override readonly name: string = "DriverFailed";
}
