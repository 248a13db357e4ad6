import { fail } from "./container.js";
import type { Token } from "./token.js";

/**
 * The token of `T` as a value, to keep or to pass on.
 *
 * @example
 * const checks = [tokenOf<DbCheck>(), tokenOf<DiskCheck>()];
 * checks.map((token) => container.get(token));
 */
export function tokenOf<T>(token?: Token<T>): Token<T> {
  return token ?? fail("not-compiled");
}
