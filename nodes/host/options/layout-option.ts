import { type Layout, layoutCentres } from "../../../src/engine/bands/layouts.js";
import { type Option, copyData } from "./options.js";

interface Banded {
  readonly name: string;
  readonly layout: Layout;
  readonly frequencies: readonly number[];
}

/** A node's own bands. They cannot change, so setting other ones is refused. */
export function layoutOption(): Option<Layout, Banded> {
  return {
    default: "erb",
    read: ({ layout }) => copyData(layout),
    prepare(node, layout) {
      if (layoutCentres(layout).join() === node.frequencies.join()) return () => undefined;
      throw new RangeError(`layout is fixed once a ${node.name} is made. Make a new one for other bands.`);
    },
  };
}
