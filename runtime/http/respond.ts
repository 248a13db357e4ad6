import { followBody } from "./body.js";
import type { Lease } from "./lease.js";
import { hasEnded, type NodeResponse, whenEnded } from "./node-response.js";

interface Host {
  waitUntil?(work: Promise<unknown>): void;
  /** From @hono/node-server. */
  outgoing?: NodeResponse;
}

/** Runs `handle`, and ends the lease with its response. `extras` is what the server passed along with the request. */
export function respond<R extends Response | undefined>(
  lease: Lease,
  request: Request,
  extras: unknown[],
  handle: () => R | Promise<R>,
): Promise<R | Response> {
  const hosts = extras as (Host | undefined)[];
  const outgoing = hosts.find((host) => typeof host?.outgoing?.once === "function")?.outgoing;
  // Where the server itself tells when it is done, the response need not be touched.
  const told = outgoing && !hasEnded(outgoing);
  return lease.hold(async () => {
    if (told) whenEnded(outgoing, lease.end);
    try {
      hosts.find((host) => typeof host?.waitUntil === "function")?.waitUntil!(lease.disposed);
      const response = await handle();
      if (told) return response;
      if (response) return await followBody(request, response, lease.end);
      lease.end();
      return response;
    } catch (error) {
      if (!told) lease.end();
      throw error;
    }
  });
}
