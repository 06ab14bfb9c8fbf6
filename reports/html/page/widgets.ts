import { type RuleInfo, STATUSES, type Status, topicOf } from "../../../suite/results/results.js";
import { caveats, figure } from "../words.js";
import { type Child, fill, h } from "./dom.js";
import { groupBy, hrefIn, type Run } from "./run.js";

/** Each status has a shape as well as a colour. */
export const MARKS: Readonly<Record<Status, string>> = {
  pass: "✓",
  warn: "▲",
  fail: "✕",
  skip: "–",
  crash: "✱",
  timeout: "◷",
};

export function mark(status: Status): HTMLElement {
  return h("span", { class: "mark", "aria-hidden": "true" }, MARKS[status]);
}

export function badge(status: Status, label: string = status): HTMLElement {
  return h("span", { class: `badge ${status}` }, mark(status), label);
}

/** An id that may wrap after its dots. */
export function dotted(id: string): Child {
  return id.split(/(?<=\.)/).map((part) => [part, h("wbr")]);
}

export function caseLink(run: Run, id: string): HTMLElement {
  return h("a", { class: "id", href: hrefIn(run, { case: id }) }, dotted(id));
}

export function muted(...text: Child[]): HTMLElement {
  return h("p", { class: "muted" }, text);
}

export function section(title: string, ...children: Child[]): HTMLElement {
  return h("section", {}, h("h2", {}, title), children);
}

export function table(headings: readonly Child[], rows: readonly (readonly Child[])[], name = ""): HTMLElement {
  const head = h(
    "tr",
    {},
    headings.map((heading) => h("th", { scope: "col" }, heading)),
  );
  const body = rows.map((cells) =>
    h(
      "tr",
      {},
      cells.map((cell) => h("td", {}, cell)),
    ),
  );
  return h("div", { class: "scroll" }, h("table", { class: name }, h("thead", {}, head), h("tbody", {}, body)));
}

export function facts(entries: Readonly<Record<string, Child>>): HTMLElement {
  const known = Object.entries(entries).filter(([, value]) => value);
  return h(
    "dl",
    { class: "facts" },
    known.map(([name, value]) => [h("dt", {}, name), h("dd", {}, value)]),
  );
}

export function button(label: string, action: () => void): HTMLButtonElement {
  const element = h("button", { type: "button" }, label);
  element.addEventListener("click", action);
  return element;
}

export function copyButton(text: string, shown: HTMLElement): HTMLElement {
  const copy = button("Copy", async () => {
    try {
      await navigator.clipboard.writeText(text);
      fill(copy, "Copied");
    } catch {
      // Pages served over plain HTTP have no clipboard.
      shown.closest("details")?.setAttribute("open", "");
      getSelection()?.selectAllChildren(shown);
      fill(copy, "Selected");
    }
  });
  copy.addEventListener("blur", () => fill(copy, "Copy"));
  return copy;
}

function command(label: string, line: string): HTMLElement {
  // Boxes keep a line from breaking at the hyphens of a flag.
  const code = h(
    "code",
    {},
    line.split(/( )/).map((word) => (word === " " ? word : h("span", { class: "word" }, word))),
  );
  return h("div", { class: "command" }, h("span", { class: "muted" }, label), code, copyButton(line, code));
}

const SHELL_NAMES = { posix: "", cmd: " with cmd", powershell: " with PowerShell" } as const;

/** Commands by their labels, and where to type them. */
export function commandSection({ record }: Run, title: string, lines: Record<string, string | undefined>): Child {
  const commands = Object.entries(lines).flatMap(([label, line]) => (line === undefined ? [] : command(label, line)));
  const where =
    record &&
    h("p", { class: "caption" }, "Run in ", h("span", { class: "id" }, record.folder), SHELL_NAMES[record.shell]);
  return commands.length > 0 && section(title, commands, where);
}

export function callList(calls: readonly string[]): HTMLElement {
  return h(
    "ol",
    { class: "calls" },
    calls.map((call) => h("li", {}, call)),
  );
}

export function ruleQuote(run: Run, rule: RuleInfo): HTMLElement {
  const link = h("a", { class: "id", href: hrefIn(run, { view: "cases", rule: rule.id }) }, rule.id);
  const force = rule.force === "recommended" && " · recommended, not required";
  return h("blockquote", {}, h("p", {}, rule.text), muted(rule.section, " · ", link, force));
}

export function caveatList(run: Run): Child {
  return caveats(run).map((text) => h("p", { class: "caveat" }, mark("warn"), text));
}

/** The number of cases of each status, in the run or in one topic, linked to their list. */
export function tally(run: Run, topic?: string): HTMLElement {
  const cases = run.cases.filter(({ id }) => topic === undefined || topicOf(id) === topic);
  const byStatus = groupBy(cases, ({ status }) => status);
  const links = STATUSES.map((status) => {
    const count = byStatus.get(status)?.length;
    const href = hrefIn(run, { view: "cases", status, topic });
    return count !== undefined && h("a", { href }, badge(status, `${figure(count)} ${status}`));
  });
  return h("p", { class: "tally" }, links);
}

export function searchBox(value: string | undefined, onInput: (text: string) => void): HTMLElement {
  const input = h("input", { type: "search", name: "q", placeholder: "Words of an id or message", value });
  input.addEventListener("input", () => onInput(input.value));
  return h("label", { class: "search" }, h("span", {}, "Search ", h("kbd", {}, "/")), input);
}

/** Every word must occur, in any order and letter case. */
export function searchFor(query = ""): (text: string) => boolean {
  const words = query.toLowerCase().split(/[\s*]+/);
  return (text) => {
    const lower = text.toLowerCase();
    return words.every((word) => lower.includes(word));
  };
}
