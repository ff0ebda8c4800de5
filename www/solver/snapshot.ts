// A finished cycle's frames, thinned out to a size.

import type { Run } from "../generated/bindings";
import type { StartFrame } from "./start-frame";
import type { Cycle, Frame, SlabSummary, Snapshot } from "./types";

const mostFrames = 48;

export const buffersOf = (frame: Frame): ArrayBuffer[] =>
  Object.values(frame).flatMap((value) => (ArrayBuffer.isView(value) ? [value.buffer as ArrayBuffer] : []));

/** The slabs that hold `count` evenly spaced times, the end among them; all slabs if there are no more than that. */
function evenlyInTime(slabs: SlabSummary[], count: number): number[] {
  if (count >= slabs.length) return [...slabs.keys()];
  const { end } = slabs[slabs.length - 1];
  const earlier = Array.from({ length: count - 1 }, (_, index) => (end * (index + 1)) / count);
  return [
    ...new Set([...earlier.map((time) => slabs.findIndex((slab) => slab.end >= time)), slabs.length - 1]),
  ];
}

/** As many slabs as have at most `cells` cells together, but at least the last. */
export function sampleSlabs(slabs: SlabSummary[], cells: number): number[] {
  for (let count = Math.min(mostFrames, slabs.length); count > 1; count--) {
    const chosen = evenlyInTime(slabs, count);
    if (chosen.reduce((sum, slab) => sum + slabs[slab].cells, 0) <= cells) return chosen;
  }
  return [slabs.length - 1];
}

export function takeSnapshot(run: Run, cycle: Cycle, bytes: number, startFrame: StartFrame): Snapshot {
  const slabs = bytes > 0 ? run.slabs() : [];
  const last = slabs.length > 0 && run.frame(slabs.length - 1);
  if (!last) return { cycle, slabs, frames: [] };
  const lastBytes = buffersOf(last).reduce((sum, buffer) => sum + buffer.byteLength, 0);
  const whole = slabs.filter(({ hasFields }) => hasFields);
  const cells = (bytes / lastBytes) * slabs[slabs.length - 1].cells - whole[0].cells;
  const earlier = sampleSlabs(whole, cells).slice(0, -1);
  const frameOf = (slab: number) => run.frame(slabs.indexOf(whole[slab]));
  const first = cycle.steps > 0 && cells >= slabs[slabs.length - 1].cells ? frameOf(0) : undefined;
  const frames = [first && startFrame(first), ...earlier.map(frameOf), last];
  return { cycle, slabs, frames: frames.filter((frame) => frame !== undefined) };
}
