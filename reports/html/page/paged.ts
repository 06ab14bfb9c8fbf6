import { figure } from "../words.js";
import { type Child, fill, h } from "./dom.js";
import { amendRoute, currentRoute } from "./route.js";
import { button } from "./widgets.js";

interface Paging {
  readonly size: number;
  /** Keep the page's number in the URL. At most one list of a view can. */
  readonly inRoute?: boolean;
}

/** Draws one page of a list at a time, so that the document stays small however many cases fail. */
export function paged<Item>(
  items: readonly Item[],
  { size, inRoute }: Paging,
  draw: (page: readonly Item[]) => Child,
): Child {
  if (items.length <= size) return draw(items);
  const lastPage = Math.ceil(items.length / size);
  const body = h("div");
  const position = h("span", { class: "muted", "aria-live": "polite" });
  const previous = button("Previous", () => turnTo(page - 1));
  const next = button("Next", () => turnTo(page + 1));
  let page = 1;

  function show(wanted: number): void {
    page = Math.min(Math.max(wanted, 1), lastPage);
    const [from, to] = [(page - 1) * size, Math.min(page * size, items.length)];
    fill(body, draw(items.slice(from, to)));
    fill(position, `${figure(from + 1)}–${figure(to)} of ${figure(items.length)}`);
    // A button that is really disabled would drop the keyboard's focus.
    previous.ariaDisabled = String(page === 1);
    next.ariaDisabled = String(page === lastPage);
  }

  function turnTo(wanted: number): void {
    show(wanted);
    if (inRoute) amendRoute({ page: String(page) });
    if (body.getBoundingClientRect().top < 0) body.scrollIntoView();
  }

  show((inRoute && Number.parseInt(currentRoute().page ?? "", 10)) || 1);
  return [body, h("div", { class: "pager" }, previous, next, position)];
}
