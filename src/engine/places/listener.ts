// The listener's position and axes, from the automation of the nine params of Web Audio's `AudioListener`.
import { Automation, type AutomationCall, SET } from "../automation.js";

/** The position, the forward direction and the up direction, each as x, y and z. A call's `target` counts in these. */
export const LISTENER_DEFAULTS: readonly number[] = [0, 0, 0, 0, 0, -1, 0, 1, 0];

export class Listener {
  /** It rises whenever the listener has moved. */
  revision: number = 0;
  /** The position comes first, laid out like `LISTENER_DEFAULTS`. */
  readonly values: Float64Array = Float64Array.from(LISTENER_DEFAULTS);
  /** Unit vectors at right angles. */
  readonly right: Float64Array = Float64Array.of(1, 0, 0);
  readonly forward: Float64Array = Float64Array.of(0, 0, -1);

  private readonly automations: Automation[] = LISTENER_DEFAULTS.map(
    (value, target) => new Automation({ target, kind: SET, frame: 0, value, timeConstant: 0 }),
  );
  private frame: number = NaN;
  private isRead: boolean = false;

  constructor() {
    this.frame = 0;
  }

  automate(call: AutomationCall): void {
    this.automations[call.target as number].add(call);
    this.isRead = false;
  }

  /** Engines on one context take turns to render, so all read it at the start of the same 128 samples. */
  read(clock: { readonly frame: number }): void {
    const { automations, values } = this;
    const frame = clock.frame - (clock.frame % 128);
    if (frame > this.frame) this.frame = frame;
    else if (this.isRead) return;
    this.isRead = true;
    let hasMoved = false;
    for (let i = 0; i < automations.length; i++) {
      const automation = automations[i];
      automation.at = this.frame;
      automation.seek();
      automation.read();
      if (automation.value === values[i] || !Number.isFinite(automation.value)) continue;
      values[i] = automation.value;
      hasMoved = true;
    }
    if (hasMoved) this.orient();
  }

  /** Directions that span no plane leave the head as it was. */
  private orient(): void {
    const { values, right, forward } = this;
    this.revision = (this.revision + 1) & 0xfffffff;
    const x = values[4] * values[8] - values[5] * values[7];
    const y = values[5] * values[6] - values[3] * values[8];
    const z = values[3] * values[7] - values[4] * values[6];
    const length = Math.sqrt(x * x + y * y + z * z);
    if (length < 1e-9) return;
    right[0] = x / length;
    right[1] = y / length;
    right[2] = z / length;
    const forwardLength = Math.sqrt(values[3] ** 2 + values[4] ** 2 + values[5] ** 2);
    for (let axis = 0; axis < 3; axis++) forward[axis] = values[3 + axis] / forwardLength;
  }
}
