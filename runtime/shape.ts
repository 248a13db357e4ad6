import type { DIContainer } from "./container.js";
import type { Entry, Key, Linker, Shape } from "./entry.js";
import { BORROWED } from "./entry.js";

/** A shape that `otherwise` serves unless exactly `token` is registered. */
export function shape(token: string, otherwise: Shape["_find"], each?: Shape["_each"]): Shape {
  return { toString: () => token, _find: (scope) => scope._find(token) ?? otherwise(scope), _each: each };
}

/** An entry that nobody registered. `backedIn` is the asking scope if a registration stands behind it. */
export function madeUp(token: string, needs: Key[], link: Linker, backedIn?: DIContainer | false): Entry {
  return { _recipe: [token, needs, link], _lifetime: BORROWED, _owner: backedIn || undefined };
}

/** A key for each registration of `key` that `scope` sees, oldest first. */
export function each(scope: DIContainer, key: Key): Key[] {
  const token = String(key);
  let entries: Entry[] = [];
  for (let at = scope._find(token); at; at = at._previous ?? at._owner!._parent?._find(token)) entries.unshift(at);
  if (!entries.length || (key as Shape)._deferred) return (key as Shape)._each?.(scope) ?? [];
  const byHand = new Set(entries.map((entry) => !entry._autowiredFor && entry._owner));
  entries = entries.filter((entry) => !entry._autowiredFor || !byHand.has(entry._owner));
  // The place in the name keeps an earlier registration from being taken for the token's last.
  return entries.map((entry, index) => ({ toString: () => `${token} (${index + 1})`, _find: () => entry }));
}
