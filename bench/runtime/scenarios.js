// The graphs that every library builds. `needs` are the names of other services; `Request` is a value for each scope.

const service = (name, lifetime, ...needs) => ({ name, lifetime, needs });
const range = (count) => Array.from({ length: count }, (_, index) => index);

/** Each needs up to three earlier ones. */
const singletons = (count) =>
  range(count).map((n) => {
    const earlier = new Set([n - 1, n >> 1, n >> 2].filter((other) => other >= 0 && other < n));
    return service(`S${n}`, "singleton", ...[...earlier].map((other) => `S${other}`));
  });

/** `objects` is how many distinct services the results of one run must lead to; `shared` how many two runs share. */
export const SCENARIOS = {
  singletons: {
    title: "Get 8 built singletons out of 40",
    services: singletons(40),
    gets: range(8).map((n) => `S${n * 5 + 4}`),
    objects: 40,
    shared: 40,
  },
  transients: {
    title: "Build a graph of 11 transients",
    services: [
      ...range(7).map((n) => service(`Leaf${n}`, "transient")),
      service("Left", "transient", "Leaf0", "Leaf1"),
      service("Middle", "transient", "Leaf2", "Leaf3", "Leaf4"),
      service("Right", "transient", "Leaf5", "Leaf6"),
      service("Top", "transient", "Left", "Middle", "Right"),
    ],
    gets: ["Top"],
    objects: 11,
    shared: 0,
  },
  request: {
    title: "A request: scope, value, 4 scoped services, dispose",
    services: [
      service("Session", "scoped", "Request"),
      service("Store", "scoped", "Session"),
      service("Orders", "scoped", "Store", "Session"),
      service("Handler", "scoped", "Orders", "Request"),
    ],
    gets: ["Handler"],
    inScope: true,
    objects: 5,
    shared: 0,
  },
  startup: {
    title: "Register and build 200 singletons",
    services: singletons(200),
    gets: ["S199"],
    isFresh: true,
    objects: 200,
    shared: 0,
  },
};
