// What the served page shows, in the elements of `document.ts`. Every string goes in as text.
import type { PageProgress, PageVerdict } from "./messages.js";

function element(id: string): HTMLElement {
  return document.getElementById(id) as HTMLElement;
}

/** A line of a terminal's text, which keeps its indent where a narrow screen breaks it. */
function indentedLine(line: string): HTMLElement {
  const block = document.createElement("div");
  block.textContent = `${line.trimStart()}\n`;
  block.style.marginLeft = `${(line.length - line.trimStart().length) / 2}ch`;
  return block;
}

export function showNotice(status: string, advice: string, details: string = ""): void {
  for (const [id, text] of Object.entries({ status, advice })) {
    // A screen reader would repeat a text that is set again.
    if (element(id).textContent !== text) element(id).textContent = text;
  }
  element("details").replaceChildren(...details.split("\n").map(indentedLine));
  element("bar").hidden = true;
  document.title = `${status} - texproof`;
}

export function showProgress({ text, fraction }: PageProgress): void {
  showNotice(
    text,
    "Keep this page in view and the screen on. If it is reloaded or sleeps, the run goes on afterwards.",
  );
  const bar = element("bar");
  bar.hidden = false;
  if (fraction === undefined) bar.removeAttribute("value");
  else bar.setAttribute("value", String(fraction));
}

export function showVerdict({ passed, headline, details }: PageVerdict): void {
  showNotice(headline, "texproof has finished. You can close this page.", details);
  if (passed !== undefined) element("status").className = passed ? "passed" : "failed";
}
