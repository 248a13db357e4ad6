import { cleanupOf, type DIContainer } from "../container.js";
import type { Entry } from "../entry.js";
import { keysOf, reachFrom } from "../services.js";
import { entriesOf } from "../shape.js";

export const flightsOf = (container: DIContainer): Promise<unknown>[] =>
  [...(container._flights?.values() ?? [])].map((flight) => flight._done);

/**
 * All that an entry's service may use. What was built keeps what it was given, so replaced registrations count, and so
 * do those of `built` that the container no longer has.
 */
function usedBy(container: DIContainer, entry: Entry, built: Map<string, Entry[]>): Set<Entry> {
  return reachFrom([entry], (user) =>
    [...keysOf(user), ...Object.values(user._asked ?? {})].flatMap((key) => {
      const found = container._find(key);
      const token = found?._recipe[0] ?? String(key);
      const registered = found ? [found, ...(found._madeUp ? [] : entriesOf(container, token))] : [];
      return [...registered, ...(built.get(token) ?? [])];
    }),
  );
}

type Cleanup = [entry: Entry, run: () => Promise<unknown>];

/** What `dispose` would dispose, newest first. */
function cleanupsOf(container: DIContainer): Cleanup[] {
  return [...container._owned].reverse().flatMap((box): Cleanup[] => {
    const [value, entry] = box;
    const cleanup = entry && cleanupOf(value);
    return cleanup?.call && container._holder(value) === box ? [[entry!, async () => cleanup.call(value)]] : [];
  });
}

async function disposeTogether(container: DIContainer, errors: unknown[]): Promise<void> {
  const cleanups = cleanupsOf(container);
  const built = new Map<string, Entry[]>();
  for (const entry of new Set(container._owned.flatMap(([, entry]) => entry ?? []))) {
    if (!built.get(entry._recipe[0])?.push(entry)) built.set(entry._recipe[0], [entry]);
  }
  const newestFirst = [...new Set(cleanups.map(([entry]) => entry))].map((entry, age) => {
    const uses = usedBy(container, entry, built);
    let finish!: () => void;
    const done = new Promise<void>((resolve) => (finish = resolve));
    return { entry, age, uses, done, finish };
  });
  // One that holds the container may use anything that was there before it and does not need it.
  for (const { entry, age, uses } of newestFirst) {
    if (![...uses].some((used) => used._madeUp === "container")) continue;
    for (const older of newestFirst.slice(age + 1)) {
      if (!older.uses.has(entry)) for (const used of older.uses) uses.add(used);
    }
    for (const other of newestFirst) if (other.uses.has(entry)) for (const used of uses) other.uses.add(used);
  }

  await Promise.all(
    newestFirst.map(async ({ entry, uses, finish }) => {
      const users = newestFirst.filter((other) => other.uses.has(entry));
      const loop = users.filter((user) => uses.has(user.entry));
      await Promise.all(users.filter((user) => !uses.has(user.entry)).map((user) => user.done));
      // Where services use each other, only age tells which instance holds which. The newest disposes them all, in turn.
      const own = loop[0]!.entry === entry ? cleanups.filter(([of]) => loop.some((each) => each.entry === of)) : [];
      const attempt = ([, run]: Cleanup) => run().catch((error) => errors.push(error));
      if (loop.length > 1) for (const cleanup of own) await attempt(cleanup);
      else await Promise.all(own.map(attempt));
      finish();
    }),
  );
}

/** `dispose`, with dependants first and unrelated services together. Builds in flight are refused as they end. */
export function close(container: DIContainer): Promise<void> {
  return (container._closing ??= (async () => {
    const errors: unknown[] = [];
    // The `await` lets `_closing` be set before the first cleanup runs.
    await disposeTogether(await container, errors);
    if (errors.length) throw new AggregateError(errors);
  })());
}

const stopping = /* @__PURE__ */ new WeakMap<DIContainer, Promise<void>>();

/**
 * Lets the builds in flight finish, then disposes the container: dependants first, and unrelated services together.
 *
 * @example
 * process.once("SIGTERM", () => stop(container));
 */
export function stop(container: DIContainer): Promise<void> {
  const flights = flightsOf(container);
  if (!stopping.has(container)) {
    stopping.set(
      container,
      flights.length ? Promise.allSettled(flights).then(() => close(container)) : close(container),
    );
  }
  return stopping.get(container)!;
}
