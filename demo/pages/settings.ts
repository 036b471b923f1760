// A page's settings: how they live in the URL, and how they become options.
import { notify } from "../ui/dom.js";

/** Only what the user has changed, by path. */
export type Settings = Record<string, unknown>;

export function readSettings(accepts: (path: string, value: unknown) => boolean): Settings {
  const query = location.hash.split("?").slice(1).join("?");
  try {
    const entries = [...new URLSearchParams(query)].map(([path, text]): [string, unknown] => [path, JSON.parse(text)]);
    if (entries.every(([path, value]) => accepts(path, value))) return Object.fromEntries(entries);
  } catch {
    // Reported below, like a value that is out of range.
  }
  notify("This link is damaged, so the page has opened with its defaults.");
  return {};
}

let pendingWrite: number | undefined;

export function writeSettings(settings: Settings): void {
  const [page] = location.hash.split("?");
  const query = Object.entries(settings).map(([path, value]) => `${path}=${JSON.stringify(value)}`);
  // Browsers ration changes to the URL, and a drag makes hundreds.
  clearTimeout(pendingWrite);
  pendingWrite = window.setTimeout(() => {
    if (location.hash.split("?")[0] === page)
      history.replaceState(null, "", [page, ...(query.length ? [query.join("&")] : [])].join("?"));
  }, 150);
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
