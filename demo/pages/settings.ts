// A page's settings: how they live in the URL, how they are kept between visits, and how they become options.
import { notify } from "../ui/dom.js";

/** Only what the user has changed, by path. */
export type Settings = Record<string, unknown>;

/** The page that is shown, and its settings as they stand in a link. */
let shown: { id: string; query: string } = { id: "", query: "" };
let pendingWrite: number | undefined;
/** The hash that the page opened with, or last wrote. */
let ownHash: string = "";

/** The URL's page, and what follows its question mark if it has one. */
export function readAddress(): { id: string; query?: string } {
  const [id, ...rest] = location.hash.replace(/^#\/?/, "").split("?");
  return { id, query: rest.length > 0 ? rest.join("?") : undefined };
}

/** Where the tab keeps each page's settings. A browser that blocks storage throws, so memory stands behind it. */
const kept = {
  memory: new Map<string, string>(),
  get(id: string): string {
    try {
      return this.memory.get(id) ?? sessionStorage.getItem(`tone-spectral/${id}`) ?? "";
    } catch {
      return "";
    }
  },
  set(id: string, query: string): void {
    this.memory.set(id, query);
    try {
      sessionStorage.setItem(`tone-spectral/${id}`, query);
    } catch {
      // They then last until a reload.
    }
  },
};

/** Call it before a page mounts. An address with no question mark brings back the settings of the last visit. */
export function openSettings(id: string): void {
  clearTimeout(pendingWrite);
  ownHash = location.hash;
  const address = readAddress();
  shown = { id, query: (address.id === id ? address.query : undefined) ?? kept.get(id) };
}

export function readSettings(accepts: (path: string, value: unknown) => boolean): Settings {
  let settings: Settings | undefined;
  try {
    const fields = [...new URLSearchParams(shown.query)];
    const entries = fields.map(([path, text]): [string, unknown] => [path, JSON.parse(text)]);
    if (entries.every(([path, value]) => accepts(path, value))) settings = Object.fromEntries(entries);
  } catch {
    // Reported below, like a value that is out of range.
  }
  if (!settings) notify("This link is damaged, so the page has opened with its defaults.");
  writeSettings(settings ?? {});
  return settings ?? {};
}

export function writeSettings(settings: Settings): void {
  // Commas and colons are safe in a link, and a drawing or a recipe has hundreds.
  const encode = (value: unknown): string =>
    encodeURIComponent(JSON.stringify(value)).replace(/%2C|%3A/g, decodeURIComponent);
  shown.query = Object.entries(settings)
    .map(([path, value]) => `${path}=${encode(value)}`)
    .join("&");
  kept.set(shown.id, shown.query);
  // Browsers ration changes to the URL, and a drag makes hundreds.
  clearTimeout(pendingWrite);
  pendingWrite = window.setTimeout(updateAddress, 150);
}

/** Puts the settings in the URL now. */
export function updateAddress(): void {
  const { id, query } = shown;
  // The hash changes before its event comes, and a link that is about to open must not be overwritten.
  if (location.hash !== ownHash) return;
  history.replaceState(null, "", query ? `#/${id}?${query}` : `#/${id}`);
  ownHash = location.hash;
}

/** It always has a question mark, so that it does not open with the settings that its reader last had. */
export function linkToSettings(): string {
  return new URL(`#/${shown.id}?${shown.query}`, location.href).href;
}

const memories = new Map<string, object>();

/** State that is no part of a link, such as an octave. The page gets the same object at each visit, until a reload. */
export function pageMemory<State extends object>(name: string, first: State): State {
  const key = `${shown.id}/${name}`;
  if (!memories.has(key)) memories.set(key, first);
  return memories.get(key) as State;
}

/** Turns `{ "spectrum.tilt": 1 }` into `{ spectrum: { tilt: 1 } }`. */
export function nest(settings: Settings): Settings {
  const options: Settings = {};
  for (const [path, value] of Object.entries(settings)) {
    const [name, member] = path.split(".");
    options[name] = member ? { ...(options[name] as Settings), [member]: value } : value;
  }
  return options;
}

export function valueAt(options: Settings, path: string): unknown {
  const [name, member] = path.split(".");
  return member ? (options[name] as Settings)[member] : options[name];
}

export function isSame(one: unknown, other: unknown): boolean {
  return JSON.stringify(one) === JSON.stringify(other);
}
