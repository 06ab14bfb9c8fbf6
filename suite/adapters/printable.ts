/** A control character other than a line break or tab, with the rest of a colour or erase sequence if it starts one. */
const CONTROL = /[^\P{Cc}\n\t](?:\[[\d;]*[mJK])?|\p{Bidi_Control}/gu;

/** Text from a driver, without anything that a terminal would obey. */
export function printable(text: string): string {
  return text.replace(CONTROL, "");
}

export function printableLine(text: string): string {
  return printable(text).replace(/\s+/g, " ").trim();
}
