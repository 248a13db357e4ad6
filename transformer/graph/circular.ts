// A loop is reported only if no choice among the registrations of its tokens gets around it.
import { loopsIn, shortestLoop, stuckIn } from "./algorithms.js";
import { type Edge, type Service, visibleTargets } from "./model.js";

/** So that a tangle costs a bounded number of passes. The rest shows once these are mended. */
const MOST_LOOPS_IN_A_TANGLE = 10;

/** Each edge starts where the one before it leads. The last is the one to cut. */
export type Loop = Edge[];

/** `targetsOf` narrows an edge to the services under check; nothing if code out of sight may serve it. */
export function findLoops(services: Service[], targetsOf: (edge: Edge) => Service[] | undefined): Loop[] {
  const collected = new Set(
    services.flatMap(({ edges }) => edges.flatMap((edge) => (edge.isCollection ? edge.token : []))),
  );
  const waitsOf = (service: Service) =>
    service.edges.flatMap((edge) => {
      if (edge.isDeferred) return [];
      const visible = new Set(visibleTargets(edge));
      // Whenever a service is the one for its token, asking for that token gives itself.
      if (visible.has(service) && !collected.has(edge.token)) return [{ edge, on: [service] }];
      const targets = edge.hasFallback ? [] : (targetsOf(edge)?.filter((target) => visible.has(target)) ?? []);
      if (edge.isCollection) return targets.map((target) => ({ edge, on: [target] }));
      return targets.length ? [{ edge, on: targets }] : [];
    });
  const stuck = stuckIn(services, waitsOf);

  const cut = new Set<Edge>();
  const links = (service: Service) =>
    [...stuck.get(service)!].flatMap(({ edge, on }) =>
      cut.has(edge) ? [] : on.map((target): [Edge, Service] => [edge, target]),
    );
  const next = (service: Service) => links(service).map(([, target]) => target);

  return loopsIn([...stuck.keys()], next).flatMap((tangle) => {
    const loops: Loop[] = [];
    for (
      let rest: Service[] | undefined = tangle;
      rest && loops.length < MOST_LOOPS_IN_A_TANGLE;
      [rest] = loopsIn(tangle, next)
    ) {
      const inside = new Set(rest);
      const loop = shortestLoop(rest[0]!, (service) => links(service).filter(([, target]) => inside.has(target)));
      // A parameter is easier to make lazy than a `get`.
      const end = loop.findLastIndex((edge) => edge.need) + 1;
      loops.push([...loop.slice(end), ...loop.slice(0, end)]);
      cut.add(loops.at(-1)!.at(-1)!);
    }
    return loops.filter(isCertain);
  });
}

/** With two optional edges, the services could be in separate containers, each doing without the other. */
function isCertain(loop: Loop): boolean {
  const groups = new Set(loop.map(({ from }) => from!.registration.placement?.group));
  return groups.size === 1 || loop.filter((edge) => edge.isOptional).length < 2;
}
