import type { DIContainer } from "../container.js";
import { SINGLETON } from "../entry.js";
import { servicesOf } from "../services.js";
import { ignore } from "./flight.js";
import { type Plain, prepare } from "./prepare.js";
import { close, flightsOf } from "./stop.js";

/**
 * Builds every singleton, as concurrently as the graph allows. If one fails, it disposes the container and rejects
 * with that error.
 *
 * @example
 * await start(container);
 * container.get<Server>().listen();
 */
export async function start(container: DIContainer): Promise<void> {
  const plain: Plain = new Map();
  try {
    const keys = servicesOf(container).flatMap(([key, entry]) => (entry._lifetime === SINGLETON ? [key] : []));
    const flights = keys.map((key) => prepare(container, key, plain));
    for (const [index, key] of keys.entries()) if (!flights[index]) container.get(key as {});
    await Promise.all(flights.map((flight) => flight?._done));
    await Promise.allSettled(flightsOf(container));
  } catch (error) {
    await close(container).catch(ignore);
    throw error;
  }
}
