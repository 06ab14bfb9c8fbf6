import type { SelftestResults } from "../suite/faults/selftest.js";
import { topicOf } from "../suite/results/results.js";
import { tableText } from "./text-table.js";

type Entry = SelftestResults["faults"][number];

const MOST_LISTED = 40;

function groupBy(entries: readonly Entry[], keyOf: (entry: Entry) => string): [string, Entry[]][] {
  return [...new Set(entries.map(keyOf))].sort().map((key) => [key, entries.filter((entry) => keyOf(entry) === key)]);
}

function shareRow(name: string, entries: readonly Entry[]): string[] {
  const caught = entries.filter(({ caughtBy }) => caughtBy).length;
  const unseen = entries.filter(({ caughtBy, fault }) => !caughtBy && fault.unseen).length;
  const visible = entries.length - unseen;
  // Rounded down, so that 100% means all.
  return [
    name,
    `${visible}`,
    `${caught}`,
    visible === 0 ? "-" : `${(Math.floor((1000 * caught) / visible) / 10).toFixed(1)}%`,
    `${unseen}`,
  ];
}

export function selftestText(
  { faults, variants }: SelftestResults,
  { api, level, verbose }: { api: string; level: string; verbose: boolean },
): string {
  const topics = groupBy(faults, ({ fault }) => topicOf(fault.rule)).map(([topic, entries]) =>
    shareRow(topic, entries),
  );
  const missed = faults.filter(({ caughtBy, fault }) => !caughtBy && !fault.unseen);
  const unseen = groupBy(
    faults.filter(({ caughtBy, fault }) => !caughtBy && fault.unseen),
    ({ fault }) => fault.unseen as string,
  );
  const listed = verbose ? missed : missed.slice(0, MOST_LISTED);
  const failing = variants.filter(({ failed }) => failed.length > 0);
  return [
    `Faults of ${api} against the ${level} level`,
    "",
    tableText([["topic", "visible", "caught", "share", "invisible"], ...topics, shareRow("all", faults)]),
    "",
    missed.length === 0 ? "No visible fault survives." : `Survivors: ${missed.length}`,
    ...listed.map(({ fault }) => `  ${fault.id}: as if ${fault.text}`),
    ...(listed.length < missed.length ? [`  and ${missed.length - listed.length} more; --verbose names them all`] : []),
    ...(unseen.length > 0 ? ["", "No conforming test could see these:"] : []),
    ...unseen.flatMap(([reason, entries]) => [
      `  ${`${entries.length}`.padStart(4)}  ${reason}`,
      ...(verbose ? entries.map(({ fault }) => `          ${fault.id}`) : []),
    ]),
    "",
    `Legal variants: ${variants.length} tried, ${failing.length} made a case fail.`,
    ...failing.map(({ variant, failed }) => `  ${variant.id} fails ${failed.length}: ${failed.slice(0, 3).join(", ")}`),
  ].join("\n");
}
