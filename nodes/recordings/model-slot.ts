import { type Task, finish } from "../../src/math/task.js";
import type { SoundModelLike } from "../../src/model/sound-model.js";
import type { AudioSource } from "../analysis/load-source.js";
import { loadModel } from "../analysis/model-files.js";
import { runTask } from "../analysis/run-task.js";
import type { ProcessorLink } from "../host/processor/processor-link.js";
import { ModelLoads } from "./model-loads.js";
import { type ModelOptions, checkSource } from "./model-options.js";

type Packing<Packed> = (model: SoundModelLike) => Task<Packed>;

interface SlotOwner<Packed> {
  pack: Packing<Packed>;
  /** Hands a model that has loaded to the engine. */
  use(packed: Packed): void;
  onload(): void;
  /** A load has failed, and there is nothing to play. */
  onEmpty(): void;
}

/** Checks and packs the model among some options, if there is one. */
export function packGiven<Packed>({ model, url }: Partial<ModelOptions>, pack: Packing<Packed>): Packed | undefined {
  if (model !== undefined && url !== undefined) throw new TypeError("Give either model or url, not both");
  return model === undefined ? undefined : finish(pack(model));
}

/** The one model of a player or a texture, which is given or else loaded. It keeps the node's options up to date. */
export class ModelSlot<Packed> {
  private readonly loads: ModelLoads;
  /** Where the present model came from. */
  private source: AudioSource | undefined;

  constructor(
    private readonly link: ProcessorLink<unknown>,
    private readonly options: ModelOptions,
    private readonly owner: SlotOwner<Packed>,
  ) {
    this.loads = new ModelLoads(link);
    this.follow(options);
  }

  get loaded(): boolean {
    return this.options.model !== undefined && !this.loads.isBusy;
  }

  /** Acts on options that have just been set. */
  follow({ model, url }: Partial<ModelOptions>): void {
    if (url !== undefined) this.load(url).catch((error) => this.link.report(error));
    else if (model !== undefined) {
      this.loads.stopAll();
      this.options.url = this.source = undefined;
    }
  }

  async load(given: AudioSource): Promise<void> {
    const { options, owner } = this;
    const source = (options.url = checkSource(given, "url"));
    const read = async (signal: AbortSignal): Promise<[SoundModelLike, Packed]> => {
      const model = await loadModel(source, { signal });
      return [model, await runTask(owner.pack(model), { signal })];
    };
    const use = ([model, packed]: [SoundModelLike, Packed]): void => {
      options.model = model;
      this.source = source;
      owner.use(packed);
    };
    const isUsed = await this.loads.start(0, read, use).catch((error) => {
      options.url = this.source;
      if (options.model === undefined) owner.onEmpty();
      throw error;
    });
    if (isUsed) owner.onload();
  }

  checkCanStart(nodeName: string): void {
    if (this.options.model === undefined && !this.loads.isBusy)
      throw new Error(`${nodeName} has no model. Give one to the constructor, or set \`model\`, before starting it.`);
  }

  dispose(): void {
    this.loads.stopAll();
  }
}
