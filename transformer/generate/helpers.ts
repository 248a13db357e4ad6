// The code that a generated file carries in place of the container. It follows runtime/container.ts rule for rule, and
// test/commands/generate.test.ts runs one program through both.

/** What every file has. `waits` adds what async services need. */
const core = (waits: boolean) => `type Service<T> = (scope: State) => T;

/** What a container or a scope has built. */
interface State {
  parent: State | undefined;
  instances: Map<string, unknown>;
  /** The values that have an owner already, so that nobody else disposes them. */
  held: Set<unknown>;
  cleanups: (() => unknown)[];${waits ? "\n  inFlight: Set<Promise<unknown>>;" : ""}
  closing?: Promise<void>;
}

/** A build in progress. Its keeper disposes the transients that are made for it. */
interface Build {
  name: string;
  scope: State;
  keeper: State | undefined;
  outer: Build | undefined;
}

// These hold whichever libs the project compiles with.
declare const AggregateError: new (errors: unknown[]) => Error;
type AsyncDispose = SymbolConstructor extends { asyncDispose: infer Key } ? Key & symbol : never;
const symbols = Symbol as unknown as { asyncDispose: AsyncDispose; dispose: symbol };

let current: Build | undefined;

function createState(parent: State | undefined, given: unknown[] = []): State {
  return { parent, instances: new Map(), held: new Set(given), cleanups: []${waits ? ", inFlight: new Set()" : ""} };
}

function fail(code: string, name: string): never {
  const path = [name];
  for (let at = current; at; at = at.outer) path.unshift(at.name);
  throw Object.assign(new Error(\`\${code}: \${path.join(" > ")}\`), { code, path });
}

function checkOpen(scope: State, name: string): void {
${
  waits
    ? `  // A build that dispose() is waiting for may still finish.
  if (scope.closing && !(current && scope.inFlight.size)) fail("disposed", name);`
    : `  if (scope.closing) fail("disposed", name);`
}
}

function close(scope: State): Promise<void> {
  return (scope.closing ??= Promise.resolve().then(async () => {${waits ? "\n    while (scope.inFlight.size) await Promise.allSettled(scope.inFlight);" : ""}
    const errors: unknown[] = [];
    for (let cleanup = scope.cleanups.pop(); cleanup; cleanup = scope.cleanups.pop()) {
      try {
        await cleanup();
      } catch (error) {
        errors.push(error);
      }
    }
    if (errors.length) throw new AggregateError(errors);
  }));
}`;

/** Each is one function, of the name that it is listed under. */
const HELPERS: Record<string, string> = {
  singleton: `function singleton<T>(name: string, make: Service<T>): Service<T> {
  return (scope) => {
    checkOpen(scope, name);
    return once(rootOf(scope), name, make);
  };
}`,
  scoped: `function scoped<T>(name: string, make: Service<T>): Service<T> {
  return (scope) => {
    checkOpen(scope, name);
    return scope.parent ? once(scope, name, make) : fail("no-scope", name);
  };
}`,
  transient: `/** One that is taken straight from the root has no keeper: it is the caller's. */
function transient<T>(name: string, make: Service<T>): Service<T> {
  return (scope) => build(scope, scope.parent ? scope : current?.keeper, name, make);
}`,
  constant: `function constant<T>(name: string, read: () => T): Service<T> {
  return (scope) => {
    checkOpen(scope, name);
    rootOf(scope).held.add(read());
    return read();
  };
}`,
  rootOf: `function rootOf(scope: State): State {
  return scope.parent ? rootOf(scope.parent) : scope;
}`,
  once: `function once<T>(scope: State, name: string, make: Service<T>): T {
  checkOpen(scope, name);
  if (!scope.instances.has(name)) scope.instances.set(name, build(scope, scope, name, make));
  return scope.instances.get(name) as T;
}`,
  build: `function build<T>(scope: State, keeper: State | undefined, name: string, make: Service<T>): T {
  checkOpen(scope, name);
  for (let at = current; at; at = at.outer) if (at.name === name && at.scope === scope) fail("circular", name);
  const service = within({ name, scope, keeper, outer: current }, () => make(scope));
  return keep(keeper, service);
}`,
  within: `function within<T>(resumed: Build, work: () => T): T {
  const outer = current;
  current = resumed;
  try {
    return work();
  } finally {
    current = outer;
  }
}`,
  keep: `function keep<T>(keeper: State | undefined, service: T): T {
  if (!keeper) return service;
  const members = service as Record<PropertyKey, unknown> | null | undefined;
  const cleanup = members?.[symbols.asyncDispose] ?? members?.[symbols.dispose] ?? members?.["dispose"];
  if (typeof cleanup !== "function") return service;
  for (let at: State | undefined = keeper; at; at = at.parent) if (at.held.has(service)) return service;
  keeper.held.add(service);
  keeper.cleanups.push(() => cleanup.call(service));
  return service;
}`,
  initialize: `function initialize<T>(service: T): T {
  (service as T & { onInit?(): unknown }).onInit?.();
  return service;
}`,
  initializeAsync: `async function initializeAsync<T>(made: T | PromiseLike<T>): Promise<T> {
  const service = await made;
  await (service as T & { onInit?(): unknown }).onInit?.();
  return service;
}`,
  after: `/** The value of each async build that has succeeded. */
const results = new WeakMap<Promise<unknown>, unknown>();

/** Finishes the current build once \`needs\` have settled. A failure is not kept, so the next caller tries again. */
function after<Needs extends unknown[], T>(
  needs: [...Needs],
  make: (values: { [Index in keyof Needs]: Awaited<Needs[Index]> }) => T | PromiseLike<T>,
): Promise<T> {
  const resumed = current!;
  const { name, scope, keeper } = resumed;
  const promise: Promise<T> = Promise.all(needs)
    .then((values) => within(resumed, () => make(values as Parameters<typeof make>[0])))
    .then((service) => {
      results.set(promise, service);
      return keep(keeper, service);
    });
  scope.inFlight.add(promise);
  promise.then(
    () => scope.inFlight.delete(promise),
    () => scope.inFlight.delete(promise) && scope.instances.delete(name),
  );
  return promise;
}`,
  settled: `function settled<T>(promise: Promise<T>): T {
  return results.has(promise) ? (results.get(promise) as T) : fail("async", "a service that has not settled");
}`,
  together: `/** The first, once the others of its loop have settled too. */
function together<T>(first: Promise<T>, ...others: Promise<unknown>[]): Promise<T> {
  const all = Promise.all([first, ...others]).then(() => first);
  all.catch(() => {});
  return all;
}`,
  withoutAbsent: `/** Leaves out what is undefined, as a spread of defaults expects. */
function withoutAbsent<T extends object>(members: T): { [Key in keyof T]: Exclude<T[Key], undefined> } {
  return Object.fromEntries(Object.entries(members).filter(([, value]) => value !== undefined)) as never;
}`,
  isBuilding: `function isBuilding(name: string): boolean {
  for (let at = current; at; at = at.outer) if (at.name === name) return true;
  return false;
}`,
  lazy: `/** A proxy that acts as what \`get\` returns, and calls it on first use. */
function lazy<T>(get: () => T, isFunction = false): T {
  // A transient behind the proxy belongs to whoever holds the proxy, whenever it comes to be built.
  const holder = current;
  let service: any;
  const built = () => (service ??= holder ? within({ ...holder, name: "Lazy", outer: current }, get) : get());
  // A method gets the service itself as \`this\`, or its #private fields would be out of reach.
  const methods = new WeakMap<object, object>();
  const method = (original: Function) => {
    const apply = (_: unknown, self: unknown, args: unknown[]) =>
      Reflect.apply(original, self === proxy ? service : self, args);
    if (!methods.has(original)) methods.set(original, new Proxy(original, { apply }));
    return methods.get(original);
  };
  const proxy: object = new Proxy(isFunction ? function () {}.bind(null) : {}, {
    get(_, key) {
      const value = built()[key];
      return typeof value === "function" && key !== "constructor" ? method(value) : value;
    },
    set: (_, key, value) => Reflect.set(built(), key, value),
    has: (_, key) => key in built(),
    deleteProperty: (_, key) => Reflect.deleteProperty(built(), key),
    defineProperty: (_, key, property) => Reflect.defineProperty(built(), key, property),
    ownKeys: () => Reflect.ownKeys(built()),
    getOwnPropertyDescriptor(_, key) {
      const property = Reflect.getOwnPropertyDescriptor(built(), key);
      return property && { ...property, configurable: true };
    },
    getPrototypeOf: () => Reflect.getPrototypeOf(built()),
    apply: (_, self, args) => Reflect.apply(built(), self, args),
    construct: (_, args) => Reflect.construct(built(), args),
  });
  return proxy as T;
}`,
};

/** What an import must not be called: the file's own names, and the globals that it uses. */
export const OWN_NAMES: string[] = [
  ...Object.keys(HELPERS),
  ...`Inputs Container Scope createContainer inputs scope open Service State Build AsyncDispose symbols current results
    createState fail checkOpen close AggregateError Awaited ConstructorParameters Error Exclude Function InstanceType Map
    NonNullable Object Parameters Promise PromiseLike PropertyKey Proxy Record Reflect ReturnType Set Symbol
    SymbolConstructor WeakMap exports require`.split(/\s+/),
];

/** The helpers that are `used`, and those that they call. */
export function helpersFor(used: Iterable<string>): string {
  const names = Object.keys(HELPERS);
  const wanted = new Set(used);
  for (const name of wanted) for (const other of names) if (HELPERS[name]!.includes(`${other}(`)) wanted.add(other);
  return [core(wanted.has("after")), ...names.filter((name) => wanted.has(name)).map((name) => HELPERS[name])].join(
    "\n\n",
  );
}
