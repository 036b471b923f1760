import * as Spectral from "tone-spectral";
import { inspect } from "../audio/inspect.js";
import { output } from "../audio/output.js";
import { controlView } from "../ui/controls.js";
import { el } from "../ui/dom.js";
import { toggle } from "../ui/switches.js";
import { type Channel, type ChannelOptions, controlsOf } from "./mixer-channels.js";

export interface StripListener {
  /** The user has moved something. `undefined` is off. */
  onchange(options: ChannelOptions | undefined): void;
  onevent(event: Spectral.TextureEventReport): void;
}

export interface Strip {
  element: HTMLElement;
  set(options: ChannelOptions | undefined, isPlaying: boolean): void;
  /** 0 when it is off. */
  intensity(): number;
  silence(): void;
}

/** One texture and its controls. */
export function strip(name: string, channel: Channel, { onchange, onevent }: StripListener): Strip {
  // The options in use here are common to all textures, so one class stands for them.
  const Texture = Spectral[channel.className] as typeof Spectral.FireTexture;
  const create = (options: object): Spectral.FireTexture => new Texture(options);
  let own: ChannelOptions = {};
  /** With what the preset and the defaults fill in. */
  let full: ChannelOptions | undefined;
  let node: Spectral.FireTexture | undefined;
  let isSounding = false;

  function set(options: ChannelOptions | undefined, isPlaying: boolean): void {
    const before = full;
    if (!full || (options && options !== own)) {
      own = options ?? own;
      const { preset, intensity, volume } = inspect(
        (context) => create({ ...own, context }),
        (texture) => texture.get(),
      );
      full = { ...(channel.presets && { preset }), intensity, volume };
    }
    power.show(Boolean(options));
    element.classList.toggle("off", !options);
    for (const { path, show } of controls) show(full[path as keyof ChannelOptions]);
    if (full !== before) node?.set(full as object);
    if (isSounding === (isPlaying && Boolean(options))) return;
    isSounding = !isSounding;
    node ??= create({ ...full, fadeIn: 0.5, fadeOut: 0.5, onevent }).connect(output());
    if (isSounding) node.start();
    else node.stop();
  }

  function silence(): void {
    node?.dispose();
    node = undefined;
    isSounding = false;
  }

  const power = toggle(name, (on) => onchange(on ? own : undefined));
  const controls = controlsOf(channel).map((control) => ({
    path: control.path,
    ...controlView(control, (value) => {
      const options = { ...own, [control.path]: value };
      // A preset brings its own intensity.
      if (control.path === "preset") delete options.intensity;
      onchange(options);
    }),
  }));
  const element = el(
    "section",
    { className: "card strip", "aria-label": name },
    power.element,
    ...controls.map((control) => control.element),
  );
  element.style.setProperty("--accent", channel.accent);
  return { element, set, intensity: () => (power.isOn() ? Math.max(0.05, full?.intensity ?? 0) : 0), silence };
}
