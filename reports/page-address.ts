export interface Invitation {
  /** The likeliest to work is first. */
  readonly addresses: readonly string[];
  readonly waitSeconds: number;
  readonly withCode: boolean;
  readonly color: boolean;
}

/** The margin that ISO/IEC 18004 asks for, in modules. */
const QUIET_ZONE = 4;
/** The blocks stand for the light modules, which without colour is right only on a dark terminal. */
const WHITE_ON_BLACK = "\x1b[97;40m";

async function qrCodeLines(text: string, color: boolean): Promise<string[]> {
  const { renderUnicodeCompact } = await import("uqr");
  const lines = renderUnicodeCompact(text, { border: QUIET_ZONE }).split("\n");
  return color ? lines.map((line) => `${WHITE_ON_BLACK}${line}\x1b[0m`) : lines;
}

/** Tells the user where the `browser` target's page is. */
export async function invitationText({ addresses, waitSeconds, withCode, color }: Invitation): Promise<string> {
  const [first, ...others] = addresses;
  return [
    `Open this address in the browser to test. texproof waits up to ${waitSeconds} s.`,
    `  ${first}`,
    ...(withCode ? await qrCodeLines(first, color) : []),
    ...(others.length > 0 ? ["This machine's other addresses:", ...others.map((address) => `  ${address}`)] : []),
  ].join("\n");
}
