import { type Param, Signal, connect } from "tone";

/** One of a node's params as a whole `Tone.Signal`, which can also be connected onwards. */
export class ParamSignal<Units extends "frequency" | "cents"> extends Signal<Units> {
  declare input: Param<Units>;

  constructor(param: Param<Units>, sources: AudioNode[]) {
    super({ context: param.context });
    this.input = this._param = param;
    // The signal's own source stays at 0, and only its output node is used.
    for (const source of sources) connect(source, this._constantSource.output);
  }
}
