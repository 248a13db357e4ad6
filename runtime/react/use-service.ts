import { fail } from "../container.js";
import type { Key } from "../entry.js";
import type { Token } from "../token.js";
import { useResolver } from "./use-resolver.js";

/**
 * The service for `T` from the nearest provider. A component keeps it, even a transient, until the container changes.
 *
 * @example
 * const users = useService<IUsers>();
 */
export function useService<T>(token?: Token<T>): T {
  const key = (token as Key | undefined) ?? fail("not-compiled");
  return useResolver(`useService<${key}>()`)(key) as T;
}
