// A singleton is built outside any scope, so all that it holds must be available there.
import { type Edge, isOnScope, isRootSingleton, type Service } from "./model.js";

/** From the singleton, through transients, to an edge that only a scope can serve. */
export type Capture = Edge[];

const needsScope = (service: Service) => service.registration.lifetime === "scoped" || isOnScope(service);

export function findCaptures(services: Service[], targetsOf: (edge: Edge) => Service[] | undefined): Capture[] {
  /** For each transient that cannot be built outside a scope, the edge that shows why. */
  const bound = new Map<Service, Edge>();
  const isBound = (service: Service) => needsScope(service) || bound.has(service);

  /** The target to blame, if `edge` must fail outside a scope. */
  function culpritOf(edge: Edge): Service | undefined {
    const all = edge.hasFallback ? [] : (targetsOf(edge) ?? []);
    // What is optional and registered only on scopes is simply absent.
    const targets = edge.isOptional ? all.filter((target) => !isOnScope(target)) : all;
    const groupOf = (service: Service) => service.registration.placement?.group;
    if (targets.every(isBound)) return targets[0];
    return edge.isCollection ? targets.find((it) => isBound(it) && groupOf(it) === groupOf(edge.from!)) : undefined;
  }

  const needers = new Map<Service, Edge[]>(services.map((service) => [service, []]));
  for (const service of services) {
    if (service.registration.lifetime !== "transient" || isOnScope(service)) continue;
    for (const edge of service.edges) for (const target of edge.targets) needers.get(target)?.push(edge);
  }
  const blamed = new Map<Edge, Service>();
  const queue = services.filter(needsScope);
  for (const service of queue) {
    for (const edge of needers.get(service)!) {
      if (bound.has(edge.from!) || !culpritOf(edge)) continue;
      blamed.set(edge, service);
      bound.set(edge.from!, edge);
      queue.push(edge.from!);
    }
  }

  return services.filter(isRootSingleton).flatMap((singleton) => {
    const byCause = new Map<string, Capture>();
    for (const edge of singleton.edges) {
      const culprit = culpritOf(edge);
      if (!culprit) continue;
      const capture = [edge];
      for (let next = bound.get(culprit); next; next = bound.get(blamed.get(next)!)) capture.push(next);
      if (!byCause.has(capture.at(-1)!.token)) byCause.set(capture.at(-1)!.token, capture);
    }
    return [...byCause.values()];
  });
}
