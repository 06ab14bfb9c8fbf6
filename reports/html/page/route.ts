const VIEWS = ["overview", "finding", "cases", "rules", "skips", "precision", "compare"] as const;
export type View = (typeof VIEWS)[number];

/** The filters of the case list. `rule` matches the cases that check a rule, `cites` those that blame it. */
export const FILTERS = ["q", "status", "topic", "rule", "cites", "finding"] as const;

/** What the URL's fragment holds, so that every state of the page has a link. */
export type Route = { readonly view?: View } & {
  readonly [Key in "case" | "run" | "page" | (typeof FILTERS)[number]]?: string;
};

export function currentRoute(): Route {
  const fields = Object.fromEntries(new URLSearchParams(location.hash.slice(1)));
  return { ...fields, view: VIEWS.find((view) => view === fields.view) };
}

export function href(route: Route): string {
  return `#${new URLSearchParams(Object.entries(route).filter(([, value]) => value))}`;
}

/** Records a filter or page without a history entry, so that Back leaves the view and Forward restores it. */
export function amendRoute(change: Route): Route {
  const route = { ...currentRoute(), ...change };
  history.replaceState(history.state, "", href(route));
  return route;
}

/** Redraws when the fragment changes. A new view starts at its top, and Back returns to where the reader was. */
export function onNavigation(redraw: () => void): void {
  const positions = new Map<string, number>();
  const markVisited = (): void => history.replaceState("visited", "");
  history.scrollRestoration = "manual";
  markVisited();
  addEventListener("hashchange", ({ oldURL, newURL }) => {
    positions.set(oldURL, scrollY);
    redraw();
    scrollTo(0, history.state === null ? 0 : (positions.get(newURL) ?? 0));
    markVisited();
  });
}
