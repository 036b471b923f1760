import type { BaseContext, Unit, Volume } from "tone";
import {
  type PanningModel,
  type Place,
  checkPanningModel,
  checkPlace,
  checkRefDistance,
  packPlace,
} from "../../../src/engine/places/place.js";
import type { PlaceChange } from "../../../src/engine/places/placement.js";
import { OCCLUSION_SIGNAL } from "../../../src/engine/signals.js";
import type { OptionTable } from "../options/options.js";
import { toDuration, toTime } from "../options/units.js";
import type { ProcessorLink } from "../processor/processor-link.js";
import { signalOptions } from "../signals/signal-param.js";
import { followListener } from "./follow-listener.js";
import { followOutput } from "./follow-output.js";

export interface PlaceOptions {
  /** Where it is in the world. `null` is plain stereo. */
  place: Place | null;
  /** Metres from the source at which it is as loud as with no place. It gets no louder. */
  refDistance: number;
  panningModel: PanningModel;
  /** From 0, open air, to 1, behind a wall. */
  occlusion: Unit.NormalRange;
}

export const PLACE_PROPERTIES = ["place", "refDistance", "panningModel"] as const;

/** The options of a node that keeps a `NodePlace` as `placing`. */
export function placeOptions(): OptionTable<PlaceOptions, { readonly placing: NodePlace }> {
  return {
    ...signalOptions({ occlusion: OCCLUSION_SIGNAL }, "occlusion"),
    refDistance: {
      default: 1,
      check: checkRefDistance,
      prepare: (node, refDistance) => () => node.placing.send("refDistance", { refDistance }),
    },
    panningModel: {
      default: "HRTF",
      check: checkPanningModel,
      prepare: (node, panningModel) => () => node.placing.send("panningModel", { panningModel }),
    },
    place: { default: null, check: checkPlace, prepare: (node, place) => () => node.placing.move(place) },
  };
}

/** A node's place. The spatial code is fetched, and the listener is followed, only once a place is used. */
export class NodePlace {
  private readonly context: BaseContext;
  private readonly sendOutput: ReturnType<typeof followOutput>;
  private isOpen: boolean = false;

  constructor(
    output: Volume,
    private readonly link: ProcessorLink<unknown>,
    private readonly options: Omit<PlaceOptions, "occlusion">,
  ) {
    this.context = output.context;
    this.sendOutput = followOutput(output);
    // A recipe may have a signal of this name.
    if (options.place && typeof options.place !== "number") this.move(options.place, 0);
  }

  /** Call it before sending an event that has a place of its own. */
  open(): void {
    const { context, link } = this;
    if (this.isOpen || link.closed.aborted) return;
    const refDistance = checkRefDistance(this.options.refDistance);
    const panningModel = checkPanningModel(this.options.panningModel);
    this.isOpen = true;
    link.addSpace(followListener(context));
    link.schedule({ type: "place", refDistance, panningModel }, 0);
    this.sendOutput((change) => link.schedule({ type: "place", ...change }, 0, { isEnd: true }));
  }

  /** Checks its arguments, as `setPlace` takes them. */
  move(place: Place | null, time?: Unit.Time, rampTime: Unit.Time = 0): void {
    const checked = checkPlace(place);
    const start = time === undefined ? undefined : toTime(this.context, "time", time);
    const rampSamples = toDuration(this.context, "rampTime", rampTime) * this.context.sampleRate;
    if (checked) this.open();
    this.send("place", { place: packPlace(checked), rampSamples }, start);
    this.options.place = checked;
  }

  send(key: string, change: PlaceChange, time?: number): void {
    if (this.isOpen) this.link.change(key, { type: "place", ...change }, time, change.rampSamples);
  }
}
