// `prewire/async-context`
import { AsyncLocalStorage } from "node:async_hooks";
import type { Scope } from "./container.js";

const storage = /* @__PURE__ */ new AsyncLocalStorage<Scope>();

/**
 * Makes `scope` the current one for `run` and all the async work that it starts. Does not dispose it.
 *
 * @example
 * app.use((c, next) => runInScope(useScope(c), next));
 */
export function runInScope<R>(scope: Scope, run: () => R): R {
  return storage.run(scope, run);
}

/**
 * The scope of the innermost `runInScope`, for code that is not handed the request.
 *
 * @example
 * const log = (line: string) => console.log(currentScope().get<RequestId>(), line);
 */
export function currentScope(): Scope {
  const scope = storage.getStore();
  if (scope) return scope;
  throw new Error("There is no current scope. Call currentScope() inside runInScope(scope, () => ...).");
}
