const VIEWS = ["overview", "cases", "rules", "skips", "precision", "compare"] as const;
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
  history.replaceState(null, "", href(route));
  return route;
}
