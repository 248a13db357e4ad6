// `prewire/testing`
import { abandon } from "./async/flight.js";
import { DIContainer, fail } from "./container.js";
import { createChild } from "./create-child.js";
import type { Entry } from "./entry.js";
import type { Token } from "./token.js";

/** A container with no registrations of its own, below a fork of whatever `container` inherits from. */
function emptyLike({ _origin: origin, _parent: parent }: DIContainer): DIContainer {
  if (!origin && !parent) return new DIContainer();
  const above = fork(origin?._container ?? parent!);
  const copy = origin ? createChild(above) : above.createScope();
  // The caller never sees `above`, so the two keep one list of what to dispose, and close as one.
  copy._owned = above._owned;
  const closing = {
    get _closing() {
      return copy._closing;
    },
    set _closing(promise) {
      copy._closing = promise;
    },
  };
  Object.defineProperties(above, Object.getOwnPropertyDescriptors(closing));
  return copy;
}

/**
 * A container with the same registrations and none of the built instances. Neither affects the other.
 *
 * @example
 * const signup = fork(container).registerInstance<IMailer>(fakeMailer).get<Signup>();
 */
export function fork(container: DIContainer): DIContainer {
  const copy = emptyLike(container);
  for (const last of Object.values(container._entries)) {
    const entries: Entry[] = [];
    for (let entry = last; entry; entry = entry._previous) entries.unshift(entry);
    for (const { _lifetime: lifetime, _source: source, _recipe: recipe, _autowiredFor: root, _box: box } of entries) {
      const instance = lifetime ? undefined : box;
      copy._add(lifetime, source, recipe, instance)._entries[recipe[0]]!._autowiredFor = root;
    }
  }
  return copy;
}

/**
 * Returns the function that puts registrations and instances back as they are now. What is built in between is still
 * disposed with the container.
 *
 * @example
 * const restore = snapshot(container);
 * afterEach(restore);
 */
export function snapshot(container: DIContainer): () => void {
  const entries = { ...container._entries };
  const singletons = new Map(container._owned.map(([, entry]) => [entry, entry?._box]));
  const instances = new Map(container._instances);
  const flights = new Set(container._flights?.values());
  return () => {
    for (const flight of new Set(container._flights?.values())) if (!flights.has(flight)) abandon(flight);
    container._entries = { ...entries };
    container._links = {};
    container._instances = new Map(instances);
    for (const [, entry] of container._owned) if (entry?._owner === container) entry._box = singletons.get(entry);
  };
}

/**
 * Takes away the container's own registrations of `T`.
 *
 * @example
 * remove<IMetrics>(container);
 */
export function remove<T>(container: DIContainer, token?: Token<T>): void {
  const key = String((token as string | undefined) ?? fail("not-compiled"));
  container._entries[key] = undefined;
  container._links = {};
}
