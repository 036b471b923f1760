import * as Spectral from "tone-spectral";
import { nativeFilters } from "../peers/native-filters.js";
import { offlineRace } from "../support/offline-race.js";

export default function (cases) {
  const graphs = cases.map(([label, name, options]) => [
    label,
    { build: () => new Spectral[name](options).toDestination().start(0), seconds: 20 },
  ]);
  return offlineRace({ filters: { build: nativeFilters, seconds: 4 }, ...Object.fromEntries(graphs) });
}
