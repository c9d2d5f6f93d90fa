/** The address bar, which holds the page, its record and its filters. */

const ROOT = "/fieldlink";

type Query = Record<string, string | null | undefined>;

/** The path below the panel's own, such as "people/groups". */
export function path(): string {
  return location.pathname.slice(ROOT.length).replace(/^\/|\/$/g, "");
}

export const isOnPanel = (): boolean => location.pathname.startsWith(ROOT);

export function param(name: string): string {
  return new URLSearchParams(location.search).get(name) ?? "";
}

export function params<K extends string>(...names: K[]): Record<K, string> {
  return Object.fromEntries(names.map((name) => [name, param(name)])) as Record<K, string>;
}

/** The link to one of the panel's pages. What is empty is left out. */
export function link(page: string, query: Query = {}): string {
  const filled = Object.entries(query).filter((pair): pair is [string, string] => !!pair[1]);
  const search = new URLSearchParams(filled).toString();
  return [[ROOT, page].filter(Boolean).join("/"), search].filter(Boolean).join("?");
}

const lastVisits = new Map<string, string>();

export function rememberPage(): void {
  if (isOnPanel()) lastVisits.set(path(), location.pathname + location.search);
}

/** The link to a list as it was left, with its search and its page. */
export const backTo = (page: string): string => lastVisits.get(page) ?? link(page);

export function navigate(url: string, { replace = false } = {}): void {
  if (replace) history.replaceState(history.state, "", url);
  else history.pushState(null, "", url);
  window.dispatchEvent(new CustomEvent("location-changed", { detail: { replace } }));
}

/** Change some of the present page's parameters, with no new step in the history. */
export function setParams(changes: Query): void {
  const present = Object.fromEntries(new URLSearchParams(location.search));
  navigate(link(path(), { ...present, ...changes }), { replace: true });
}

export function onNavigation(listener: () => void): () => void {
  const stop = new AbortController();
  for (const type of ["location-changed", "popstate"]) {
    window.addEventListener(type, listener, { signal: stop.signal });
  }
  return () => stop.abort();
}

/** Save a file that the integration offers under a signed path. */
export function download(url: string): void {
  Object.assign(document.createElement("a"), { href: url, target: "_blank", download: "" }).click();
}
