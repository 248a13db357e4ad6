// The life of one async build: shared while it lasts, awaited by disposal, filed when it ends.
import { fail, keep, within } from "../container.js";
import type { Box, Flight, Frame, Owned } from "../entry.js";
import { TRANSIENT } from "../entry.js";

export const ignore = (): void => {};

/** Records a build until it ends, however it ends. Whoever waits for it sees its failure; nobody has to. */
export function launch(building: Frame, awaits: Flight[], run: () => Promise<Box>): Flight {
  const flights = (building._scope._flights ??= new Map());
  const name = building._entry._lifetime > TRANSIENT ? building._entry : building;
  // `run` starts in a later microtask, once the flight can be found and the stack has unwound.
  const done = Promise.resolve()
    .then(run)
    .finally(() => flights.delete(name));
  const flight: Flight = (building._flight = { _done: done, _awaits: awaits });
  done.catch(ignore);
  flights.set(name, flight);
  return flight;
}

/** Waits for a service that has been constructed, and files it. If disposal begins meanwhile, that waits too. */
export async function land(building: Frame, settling: Promise<Box>): Promise<Box> {
  const { _scope: scope, _keeper: keeper } = building;
  const filed = settling.then(([value]): Box => {
    keep(building, value);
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
