// An engine's control-rate signals. Each takes plain values until it is given automation or an input, and is then their sum.
import { Automation, type AutomationCall } from "./automation.js";
import type { Control, Inputs } from "./signals.js";

interface DrivenSignal {
  readonly control: Control;
  automation: Automation | null;
  /** -1 if nothing is connected. */
  channel: number;
  /** It keeps its value until its input has been connected. */
  isWaiting: boolean;
}

export class ControlSignals {
  private readonly driven: DrivenSignal[] = [];
  private readonly byName: Map<string, DrivenSignal> = new Map();

  constructor(
    private readonly controls: ReadonlyMap<string, Control>,
    private readonly clock: { readonly frame: number },
  ) {}

  set(name: string, value: number): void {
    const control = this.controls.get(name);
    if (!control || this.byName.has(name)) return;
    control.value = value;
    control.watcher?.set(value);
  }

  automate(name: string, call: AutomationCall): void {
    const signal = this.drivenSignal(name);
    if (signal.automation === null) signal.automation = new Automation(call);
    else signal.automation.add(call);
    signal.control.watcher?.automate(call);
  }

  expectInput(name: string): void {
    const signal = this.drivenSignal(name);
    signal.isWaiting = true;
    signal.control.watcher?.connect();
  }

  bind(name: string, channel: number): void {
    this.expectInput(name);
    Object.assign(this.drivenSignal(name), { channel, isWaiting: false });
  }

  /** Reads each at the clock's frame, which is `index` in the inputs. */
  read(inputs: Inputs, index: number): void {
    for (let i = 0; i < this.driven.length; i++) {
      const { automation, channel, control, isWaiting } = this.driven[i];
      if (isWaiting) continue;
      if (automation !== null) {
        automation.at = this.clock.frame;
        automation.seek();
        automation.read();
      }
      control.follow(channel < 0 ? undefined : inputs[channel], index, automation);
    }
  }

  private drivenSignal(name: string): DrivenSignal {
    let signal = this.byName.get(name);
    if (!signal) {
      signal = { control: this.controls.get(name) as Control, automation: null, channel: -1, isWaiting: false };
      this.byName.set(name, signal);
      this.driven.push(signal);
    }
    return signal;
  }
}
