// The life of one async build: shared while it lasts, awaited by disposal, filed when it ends.
import { fail, keep, within } from "../container.js";
import type { Box, Flight, Frame, Owned } from "../entry.js";
import { TRANSIENT } from "../entry.js";

export const ignore = (): void => {};

interface Launched extends Flight {
  _building: Frame;
  /** For each build that needs this one: what to call if this one fails. */
  _dooms: (() => void)[];
}

/** Builds whose result is still disposed, but is not kept for reuse. */
const abandoned = /* @__PURE__ */ new WeakSet<Frame>();

/** Records a build until it ends, however it ends. Whoever waits for it sees its failure; nobody has to. */
export function launch(building: Frame, awaits: Flight[], run: () => Promise<Box>): Flight {
  const flights = (building._scope._flights ??= new Map());
  const name = building._entry._lifetime > TRANSIENT ? building._entry : building;
  const forget = () => flights.delete(flights.get(name) === flight ? name : building);
  // A rejection takes many microtasks to climb, and a retry in that time must not join a build that it will reach.
  const doom = () => {
    forget();
    for (const next of flight._dooms.splice(0)) next();
  };
  // `run` starts in a later microtask, once the flight can be found and the stack has unwound.
  const done = Promise.resolve().then(run);
  const flight: Launched = { _done: done, _awaits: awaits, _building: building, _dooms: [] };
  done.then(forget, doom);
  for (const awaited of awaits) (awaited as Launched)._dooms.push(doom);
  flights.set(name, flight);
  return (building._flight = flight);
}

/** Lets a build finish for those who wait for it already, and for nobody else. */
export function abandon(flight: Flight): void {
  const { _building: building } = flight as Launched;
  const flights = building._scope._flights!;
  if (flights.get(building._entry) === flight) flights.delete(building._entry);
  flights.set(building, flight);
  abandoned.add(building);
}

/** `keep`, for an async build. */
export const file = (building: Frame, value: unknown): unknown =>
  keep(abandoned.has(building) ? { ...building, _scope: building._scope.createScope() } : building, value);

/** Waits for a service that has been constructed, and files it. If disposal begins meanwhile, that waits too. */
export async function land(building: Frame, settling: Promise<Box>): Promise<Box> {
  const { _scope: scope, _keeper: keeper } = building;
  const filed = settling.then(([value]): Box => {
    file(building, value);
    if (!keeper?._closing && !(keeper && scope._closing)) return [value];
    if (scope._closing) scope._ready = {};
    return within(building, () => fail("disposed"));
  });
  const pause: Owned = [() => filed.catch(ignore), undefined];
  keeper?._owned.push(pause);
  try {
    return await filed;
  } finally {
    const index = keeper?._owned.lastIndexOf(pause) ?? -1;
    if (index >= 0) keeper!._owned.splice(index, 1);
  }
}
