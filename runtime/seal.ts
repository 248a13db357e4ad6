import { type DIContainer, fail } from "./container.js";

/**
 * Makes later registrations throw `sealed`. The container's scopes stay open.
 *
 * @example
 * export const container = seal(autowire<App>(new DIContainer()));
 */
export function seal(container: DIContainer): DIContainer {
  container._add = (...registration) => fail("sealed", registration[2]?.[0] ?? fail("not-compiled"));
  return container;
}
