// The listener as a `Renderer` takes it.
import { checkObject, warnOfUnknown } from "../../math/checks.js";
import { type AutomationCall, LINEAR_RAMP, SET } from "../automation.js";
import { type Point, checkPoint, coordinatesOf } from "./place.js";

/** What is left out stays as it is. */
export interface ListenerPose {
  position?: Point;
  forward?: Point;
  up?: Point;
}

const VECTORS: readonly string[] = ["position", "forward", "up"];

export function listenerCalls(pose: ListenerPose, frame: number, isRamp: boolean): AutomationCall[] {
  const given = checkObject("listener", pose);
  const kind = isRamp ? LINEAR_RAMP : SET;
  warnOfUnknown("listener", given, VECTORS);
  return VECTORS.flatMap((name, vector) =>
    (given[name] === undefined ? [] : coordinatesOf(checkPoint(`listener.${name}`, given[name]))).map(
      (value, axis) => ({
        target: 3 * vector + axis,
        kind,
        frame,
        value,
        timeConstant: 0,
      }),
    ),
  );
}
