import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { packageFile } from "../../suite/package-files.js";
import type { RunResults } from "../../suite/results/results.js";
import type { StoredRun } from "../command-line.js";
import { inGroup, labelOf, listFindings, scopeText } from "../findings.js";
import { PAYLOAD_ID, shortenRun } from "./payload.js";
import { caveats, DISCLAIMER, driverName, headline, visible } from "./words.js";

const MOST_PLAIN_FINDINGS = 25;

function escapeHtml(text: string): string {
  return visible(text).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

function bundle(extension: "js" | "css"): string {
  return readFileSync(packageFile("dist", "reports", "html", `report.page.bundle.${extension}`), "utf8");
}

function cspHash(source: string): string {
  return `'sha256-${createHash("sha256").update(source).digest("base64")}'`;
}

/** Shown until the script replaces it, and for good in the artefact viewers that block scripts. */
function plainSummary(run: RunResults): string {
  const { title, detail } = headline(run);
  const paragraphs = [`${title}. ${detail}`, ...caveats(run)].map((text) => `<p>${escapeHtml(text)}</p>`);
  const items = inGroup(listFindings(run), "fix")
    .slice(0, MOST_PLAIN_FINDINGS)
    .map((finding) => `<li>${escapeHtml(`${finding.title} (${labelOf(finding)}; ${scopeText(run, finding)})`)}</li>`);
  return `<h2>${escapeHtml(`${driverName(run)}, ${run.api}`)}</h2>${paragraphs.join("")}<ol>${items.join("")}</ol>`;
}

/** One self-contained page: the report of a run, or several runs side by side. */
export function renderHtml(runs: readonly StoredRun[]): string {
  if (runs.length === 0) throw new RangeError("A report needs at least one run.");
  const [script, style] = [bundle("js"), bundle("css")];
  const policy = `default-src 'none'; script-src ${cspHash(script)}; style-src ${cspHash(style)}; img-src data:; base-uri 'none'; form-action 'none'`;
  const title = runs.length > 1 ? `${runs.length} runs compared` : `${driverName(runs[0])}, ${runs[0].api}`;
  const versions = [...new Set(runs.map((run) => run.texproofVersion))];
  const payload = gzipSync(JSON.stringify(runs.map(shortenRun))).toString("base64");
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>texproof: ${escapeHtml(title)}</title>
<link rel="icon" href="data:,">
<style>${style}</style>
</head>
<body>
<header></header>
<main tabindex="-1">
${runs.map(plainSummary).join("\n")}
<p class="muted">The full report needs JavaScript. If it does not appear, download this file and open it from disk.</p>
</main>
<footer>${DISCLAIMER} Results from version ${escapeHtml(versions.join(", "))}.</footer>
<script type="application/octet-stream" id="${PAYLOAD_ID}">${payload}</script>
<script>${script}</script>
</body>
</html>
`;
}
