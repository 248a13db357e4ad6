// A request's scope changes the errors that leave it, and `getAsync` and lazy proxies are ways out of it too.
import { type DIContainer, frame } from "./container.js";

export interface Guarded extends DIContainer {
  _guard?(error: unknown): unknown;
}

/** What to throw for an error that leaves `scope`. One that only passes to a build in progress has not left yet. */
export const leaving = (scope: Guarded, error: unknown): unknown =>
  scope._guard && !frame ? scope._guard(error) : error;
