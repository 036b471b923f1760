// Source maps for dist/. The tarball has the TypeScript once, and every map points to it.
import { basename } from "node:path";

/** A rollup plugin that keeps the build's own files, which are not published, out of the maps. */
export const leaveGeneratedUnmapped = {
  name: "leave-generated-unmapped",
  transform: (code, id) => (/[\\/]generated[\\/][^\\/]+$/.test(id) ? { code, map: { mappings: "" } } : null),
};

/** The names and texts of a file and of its map. The map holds the text only of sources that are not in the tarball. */
export function withSourceMap(path, code, map) {
  if (!map?.sources.length) return [[path, code]];
  const sourcesContent = map.sources.map((source, i) => (source.endsWith(".ts") ? null : map.sourcesContent[i]));
  return [
    [path, `${code.trimEnd()}\n//# sourceMappingURL=${basename(path)}.map\n`],
    [`${path}.map`, JSON.stringify({ ...map, sourcesContent })],
  ];
}
