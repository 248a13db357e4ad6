// Known by shape, so that no Node module is imported.
interface Emitter {
  destroyed?: boolean;
  once?(event: string, listener: () => void): unknown;
}

export interface NodeResponse extends Emitter {
  writableFinished?: boolean;
  req?: { socket?: Emitter };
  /** Only in HTTP/2. */
  stream?: Emitter;
}

const waiting = /* @__PURE__ */ new WeakMap<Emitter, Set<() => void>>();

/** One listener serves all of a connection's requests. */
function waitersOf(socket: Emitter): Set<() => void> {
  if (!waiting.has(socket)) {
    const waiters = new Set<() => void>();
    waiting.set(socket, waiters);
    socket.once?.("close", () => waiters.forEach((waiter) => waiter()));
  }
  return waiting.get(socket)!;
}

export const hasEnded = (response: NodeResponse): boolean =>
  !!(response.destroyed || response.writableFinished || (response.stream ?? response.req?.socket)?.destroyed);

/** Calls `end`, perhaps more than once, when the response has been sent or its client has gone. */
export function whenEnded(response: NodeResponse, end: () => void): void {
  if (hasEnded(response)) return end();
  // A pipelined response that still waits for its turn emits nothing when the connection closes.
  const socket = response.req?.socket;
  const waiters = socket && waitersOf(socket);
  const finish = () => {
    waiters?.delete(finish);
    end();
  };
  waiters?.add(finish);
  response.once?.("finish", finish);
  response.once?.("close", finish);
}
