import { append } from "../append.js";
import type { Edge, Graph, Service } from "./model.js";

export interface Absence {
  /** Every edge that needs the token, those of the program itself first. */
  edges: Edge[];
  /** Tests register it, but the program, which asks for it, does not. */
  onlyInTests: boolean;
}

/** The services that the program's own lookups lead to, leaving its tests aside. */
function reachedOutsideTests({ roots }: Graph): Set<Service> {
  const targetsOf = (edge: Edge) => edge.targets.filter(({ inTest }) => !inTest);
  const reached = new Set(roots.filter(({ inTest }) => !inTest).flatMap(targetsOf));
  for (const service of reached) for (const target of service.edges.flatMap(targetsOf)) reached.add(target);
  return reached;
}

export function findAbsences(graph: Graph, services: Service[], isExcused: (edge: Edge) => boolean): Absence[] {
  const byToken = new Map<string, Edge[]>();
  let reached: Set<Service> | undefined;
  for (const edge of [...services.flatMap((service) => service.edges), ...graph.roots]) {
    if (edge.isOptional || edge.hasFallback || edge.targets.some(({ inTest }) => !inTest)) continue;
    if (
      edge.targets.length &&
      (edge.inTest || (edge.from && !(reached ??= reachedOutsideTests(graph)).has(edge.from)))
    ) {
      continue;
    }
    if (!isExcused(edge)) append(byToken, edge.token, edge);
  }
  return [...byToken.values()].map((edges) => ({
    edges: edges.sort((a, b) => Number(a.inTest) - Number(b.inTest)),
    onlyInTests: edges[0]!.targets.length > 0,
  }));
}
