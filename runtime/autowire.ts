import { type DIContainer, fail } from "./container.js";
import type { Key, Lifetime, Recipe } from "./entry.js";
import { BORROWED } from "./entry.js";
import type { Compiled } from "./token.js";

/** What the compiler writes: see docs/format.md. */
type Wiring = [root: Key, provided: [Lifetime, Recipe][]];

/** A constant is read when it is used, and counts as given, so that nothing disposes it. */
function given([token, needs, link]: Recipe): Recipe {
  const read = (scope: DIContainer) => {
    const value = link()(scope);
    const owner = scope._find(token)?._owner;
    if (!owner?._holder(value)) owner?._owned.push([value]);
    return value;
  };
  return [token, needs, () => read];
}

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
    const isConstant = lifetime === BORROWED && !recipe[1].length;
    container._add(lifetime, undefined, isConstant ? given(recipe) : recipe)._entries[recipe[0]]!._autowiredFor = root;
  }
  return container;
}
