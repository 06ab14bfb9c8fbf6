// What the served page shows, in the elements of `document.ts`. Every string goes in as text.
import type { PageProgress, PageVerdict } from "./messages.js";

function element(id: string): HTMLElement {
  return document.getElementById(id) as HTMLElement;
}

export function showNotice(status: string, advice: string, details: string = ""): void {
  for (const [id, text] of Object.entries({ status, advice, details })) {
    // A screen reader would repeat a text that is set again.
    if (element(id).textContent !== text) element(id).textContent = text;
  }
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
