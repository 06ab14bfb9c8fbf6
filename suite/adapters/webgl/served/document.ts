import { readFileSync } from "node:fs";
import { packageFile } from "../../../package-files.js";

const STYLE = `
:root { color-scheme: light dark; font: 1rem/1.5 system-ui, sans-serif; }
main { max-width: 50rem; margin: 2rem auto; padding: 0 0.5rem; overflow-wrap: break-word; }
h1 { font-size: 1rem; margin: 0; }
#status { font-size: 1.5rem; font-weight: 600; margin: 0.5rem 0; }
#status.passed, #status.failed { color: #fff; padding: 0.5rem 1rem; border-radius: 0.4rem; }
#status.passed { background: #17692f; }
#status.failed { background: #b3261e; }
progress { width: 100%; height: 1.5rem; }
#details { font: 0.75rem/1.5 ui-monospace, monospace; white-space: pre-wrap; }
#details div { padding-left: 1ch; text-indent: -1ch; }
`;

/** The whole page, which loads nothing else, and the headers to send it with. */
export function pageDocument(nonce: string): { html: string; headers: Record<string, string> } {
  const script = readFileSync(
    packageFile("dist", "suite", "adapters", "webgl", "served", "driver.page.bundle.js"),
    "utf8",
  );
  const html = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>texproof</title>
<link rel="icon" href="data:,">
<style nonce="${nonce}">${STYLE}</style>
<main>
<h1>texproof</h1>
<p id="status">This page needs JavaScript, and Safari 15.4 or a browser as recent.</p>
<progress id="bar" aria-labelledby="status" hidden></progress>
<p id="advice" role="status"></p>
<div id="details"></div>
</main>
<script nonce="${nonce}">${script}</script>
</html>
`;
  const policy = [
    "default-src 'none'",
    `script-src 'nonce-${nonce}'`,
    `style-src 'nonce-${nonce}'`,
    "img-src data:",
    // Not every Safari takes 'self' to cover a WebSocket.
    "connect-src ws: wss:",
    "base-uri 'none'",
  ];
  const headers = {
    "Content-Type": "text/html; charset=utf-8",
    "Content-Security-Policy": policy.join("; "),
    "Cache-Control": "no-store",
    "Referrer-Policy": "no-referrer",
    "X-Content-Type-Options": "nosniff",
  };
  return { html, headers };
}
