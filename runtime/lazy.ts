import { type DIContainer, frame, within } from "./container.js";
import type { Key, Shape } from "./entry.js";
import { each, madeUp, shape } from "./shape.js";

/** A proxy that acts as what `build` returns, and calls it on first use. */
function standIn(build: () => any, callable: unknown): object {
  let service: any;
  const built = () => (service ??= build());
  // A method gets the service itself as `this`, or its #private fields would be out of reach. One wrapper for each
  // keeps `proxy.handler === proxy.handler`.
  const methods = new WeakMap<object, unknown>();
  const method = (original: Function) => {
    if (!methods.has(original)) {
      const apply = (_: unknown, self: unknown, args: unknown[]) =>
        Reflect.apply(original, self === proxy ? service : self, args);
      methods.set(original, new Proxy(original, { apply }));
    }
    return methods.get(original);
  };
  const proxy: object = new Proxy(callable ? function () {}.bind(null) : {}, {
    get(_, name) {
      const value = built()[name];
      return typeof value === "function" && name !== "constructor" ? method(value) : value;
    },
    set: (_, name, value) => Reflect.set(built(), name, value),
    has: (_, name) => name in built(),
    deleteProperty: (_, name) => Reflect.deleteProperty(built(), name),
    defineProperty: (_, name, property) => Reflect.defineProperty(built(), name, property),
    ownKeys: () => Reflect.ownKeys(built()),
    getOwnPropertyDescriptor(_, name) {
      const property = Reflect.getOwnPropertyDescriptor(built(), name);
      // A proxy may not call a property fixed unless its own empty target has it.
      return property && { ...property, configurable: true };
    },
    getPrototypeOf: () => Reflect.getPrototypeOf(built()),
    apply: (_, self, args) => Reflect.apply(built(), self, args),
    construct: (_, args) => Reflect.construct(built(), args),
  });
  return proxy;
}

/** `Lazy<T>`. Its name and parameters are a format: see docs/format.md. */
export function lazy(token: string, next: Key, callable?: 1): Shape {
  const link = () => (scope: DIContainer) => {
    // A transient behind the proxy belongs to whoever holds the proxy, whenever it comes to be built.
    const { _key, _entry, _keeper } = frame!;
    const build = () => within({ _key, _entry, _scope: scope, _keeper, _outer: frame }, () => scope.get(next as {}));
    return standIn(build, callable);
  };
  return shape(
    token,
    (scope) => ({ ...madeUp(token, [], link, scope.has(next as {}) && scope), _later: next }),
    (scope) => each(scope, next).map((key) => lazy(`Lazy<${key}>`, key, callable)),
  );
}

/** A parameter inside a loop under `"cycles": "lazy"`: the service itself, unless it is being built at this moment. */
export function cyclic(token: string, next: Key, callable?: 1): Shape {
  const deferred = lazy(`Lazy<${token}>`, next, callable);
  return {
    toString: () => token,
    _deferred: deferred,
    _find(scope) {
      const entry = scope._find(next);
      for (let at = frame; at; at = at._outer) if (at._entry === entry) return deferred._find(scope);
      return entry;
    },
    _each: (scope) => each(scope, next).map((key) => cyclic(String(key), key, callable)),
  };
}
