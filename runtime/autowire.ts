import { type DIContainer, fail } from "./container.js";
import type { Key, Lifetime, Recipe } from "./entry.js";
import type { Compiled } from "./token.js";

/** What the compiler writes: see docs/format.md. */
type Wiring = [root: Key, provided: [Lifetime, Recipe][]];

/**
 * Registers `Root` and all that it needs, from what the project exports. What is registered by hand wins, before or
 * after.
 *
 * @example
 * const app = autowire<App>(new DIContainer()).get<App>();
 */
export function autowire<Root>(container: DIContainer, compiled?: Compiled<"autowire", Root>): DIContainer {
  const [root, provided] = (compiled as Wiring | undefined) ?? fail("not-compiled");
  for (const [lifetime, recipe] of provided.filter(([, [token]]) => !container._find(token))) {
    container._add(lifetime, undefined, recipe)._entries[recipe[0]]!._autowiredFor = root;
  }
  return container;
}
