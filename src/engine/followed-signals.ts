import { Automation, type AutomationCall } from "./automation.js";
import type { Control, Inputs } from "./signals.js";

interface Follower {
  readonly control: Control;
  automation: Automation | null;
  /** -1 if nothing is connected. */
  channel: number;
  /** It keeps its value until its input has been connected. */
  isWaiting: boolean;
}

/** An engine's signals. Each takes plain values until it is given automation or an input, and is then the sum of those. */
export class FollowedSignals {
  private readonly followers: Follower[] = [];
  private readonly byName: Map<string, Follower> = new Map();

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
    const follower = this.follower(name);
    if (follower.automation === null) follower.automation = new Automation(call);
    else follower.automation.add(call);
    follower.control.watcher?.automate(call);
  }

  expectInput(name: string): void {
    const follower = this.follower(name);
    follower.isWaiting = true;
    follower.control.watcher?.connect();
  }

  bind(name: string, channel: number): void {
    this.expectInput(name);
    Object.assign(this.follower(name), { channel, isWaiting: false });
  }

  /** Reads each at the clock's frame, which is `index` in the inputs. */
  read(inputs: Inputs, index: number): void {
    for (let i = 0; i < this.followers.length; i++) {
      const { automation, channel, control, isWaiting } = this.followers[i];
      if (isWaiting) continue;
      if (automation !== null) {
        automation.at = this.clock.frame;
        automation.seek();
        automation.read();
      }
      control.follow(channel < 0 ? undefined : inputs[channel], index, automation);
    }
  }

  private follower(name: string): Follower {
    let follower = this.byName.get(name);
    if (!follower) {
      follower = { control: this.controls.get(name) as Control, automation: null, channel: -1, isWaiting: false };
      this.byName.set(name, follower);
      this.followers.push(follower);
    }
    return follower;
  }
}
