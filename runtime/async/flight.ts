// The life of one async build: shared while it lasts, awaited by disposal, filed when it ends.
import { cleanupOf, fail, keep, within } from "../container.js";
import type { Box, Flight, Frame } from "../entry.js";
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
export function file(building: Frame, value: unknown): unknown {
  if (!abandoned.has(building)) return keep(building, value);
  if (building._entry._lifetime) building._keeper?._owned.push([value, building._entry]);
  return value;
}

/** Waits for a service that has been constructed, and files it. If disposal begins meanwhile, that waits too. */
export async function land(building: Frame, settling: Promise<Box>): Promise<Box> {
  const { _entry: entry, _scope: scope, _keeper: keeper } = building;
  async function dispose(): Promise<void> {
    const [value] = await settling.catch((): Box => [undefined]);
    const cleanup = cleanupOf(value);
    if (!cleanup?.call || keeper!._holder(value)) return;
    keeper!._owned.push([value]);
    await cleanup.call(value);
  }
  // Holds the service's place in the order of disposal.
  const pending: Box = [{ dispose }, entry];
  keeper?._owned.push(pending);
  try {
    const [value] = await settling;
    if (!keeper?._closing) file(building, value);
    return keeper && (keeper._closing ?? scope._closing) ? within(building, () => fail("disposed")) : [value];
  } finally {
    if (keeper && !keeper._closing) keeper._owned.splice(keeper._owned.lastIndexOf(pending), 1);
  }
}
