// Plays a score offline: on our node, on its twin or on the reference. Each has a context to itself.
import * as Tone from "tone";
import { offlineContext, renderOn } from "../render.js";
import { Reference } from "./reference.js";
import { CALLBACK_TIME, SCORE_SECONDS } from "./scores.js";
import { SAMPLE_RATE } from "./tones.js";
import { createNode } from "./twins.js";

export function makeCall(objects, { path, args, value }, time) {
  const names = path.split(".");
  const last = names.pop();
  const owner = names.reduce((object, name) => object[name], objects);
  if (args) owner[last](...args.map((arg) => (arg === CALLBACK_TIME ? time : arg)));
  else owner[last] = value;
}

function scheduleCalls(context, { calls, usesPart }, make) {
  const part = usesPart && new Tone.Part((time, play) => play(time)).start(0);
  for (const call of calls) {
    const play = (time) => make(call, time);
    if (call.seconds !== undefined) context.setTimeout(play, call.seconds);
    else if (call.tick === undefined) play(undefined);
    else if (part) part.add(`${call.tick}i`, play);
    else context.transport.schedule(play, `${call.tick}i`);
  }
}

/** Gives the samples, each property as `{ time, value }` in every block, and the times of each callback; or an `error`. */
async function record(twin, score, create, make = makeCall) {
  const context = offlineContext(SCORE_SECONDS, SAMPLE_RATE);
  const take = Object.fromEntries(twin.reports.map((name) => [name, []]));
  try {
    const { left } = await renderOn(context, ({ transport }) => {
      const node = create().toDestination();
      for (const name of twin.reports) {
        if (name.startsWith("on")) node[name] = () => take[name].push(context.now());
        else context.on("tick", () => take[name].push({ time: context.now(), value: node[name] }));
      }
      scheduleCalls(context, score, (call, time) => make({ node, transport }, call, time));
    });
    return { ...take, sound: left };
  } catch (error) {
    return { error };
  }
}

export const playOnNode = (twin, score) => record(twin, score, () => createNode(twin));

/** Makes the nearest call that Tone has, so that Tone can judge as many scores as possible. */
export function makeCallOnTone(twin, objects, call, time) {
  const { node, transport } = objects;
  if (call.setting) return node.set(call.setting.toneOptions ?? call.setting.options);
  if (call.path === "node.cancel") return;
  if (call.path === "node.triggerRelease" && twin.isStruck)
    return makeCall(objects, { ...call, path: "node.releaseAll" }, time);
  makeCall(objects, call, time);
  // A synced Sampler ignores halts, so it gets the listeners that PolySynth gives itself.
  if (call.path === "node.sync" && twin.tone === "Sampler")
    for (const halt of ["stop", "pause", "loopEnd"]) transport.on(halt, (at) => node.releaseAll(at));
}

export async function playOnTone(twin, score) {
  const take = await record(twin, score, twin.createTone, (...args) => makeCallOnTone(twin, ...args));
  return { ...take, transposes: Boolean(twin.recording) };
}

/** What should be heard. */
export async function playOnReference(twin, score) {
  let node;
  await renderOn(offlineContext(SCORE_SECONDS, SAMPLE_RATE), (context) => {
    node = new Reference(twin, context);
    scheduleCalls(context, score, (call, time) => {
      if (call.setting) return node.apply(call.setting.effect);
      makeCall({ node, transport: context.transport }, call, time);
      if (call.path === "transport.cancel") node.plan?.transportCancelled(...call.args);
    });
  });
  return node.result();
}
