// Graph searches with their own stacks, so that no chain of services is too long for them.

/** The strongly connected components that hold a loop, each in the order of `nodes` (Tarjan). */
export function loopsIn<T>(nodes: readonly T[], next: (node: T) => readonly T[]): T[][] {
  const order = new Map(nodes.map((node, index) => [node, index]));
  const found = new Map<T, { index: number; low: number; isOpen: boolean }>();
  const open: T[] = [];
  const loops: T[][] = [];
  for (const start of nodes) {
    if (found.has(start)) continue;
    const path: { node: T; targets: readonly T[]; at: number }[] = [];
    const enter = (node: T) => {
      found.set(node, { index: found.size, low: found.size, isOpen: true });
      open.push(node);
      path.push({ node, targets: next(node).filter((target) => order.has(target)), at: 0 });
    };
    enter(start);
    for (let step = path.at(-1); step; step = path.at(-1)) {
      const own = found.get(step.node)!;
      if (step.at < step.targets.length) {
        const target = step.targets[step.at++]!;
        const seen = found.get(target);
        if (!seen) enter(target);
        else if (seen.isOpen) own.low = Math.min(own.low, seen.index);
        continue;
      }
      path.pop();
      const caller = path.length ? found.get(path.at(-1)!.node)! : undefined;
      if (caller) caller.low = Math.min(caller.low, own.low);
      if (own.low !== own.index) continue;
      const component = open.splice(open.lastIndexOf(step.node));
      for (const member of component) found.get(member)!.isOpen = false;
      if (component.length > 1 || step.targets.includes(step.node)) {
        loops.push(component.sort((a, b) => order.get(a)! - order.get(b)!));
      }
    }
  }
  return loops.sort((a, b) => order.get(a[0]!)! - order.get(b[0]!)!);
}

/** The links of a shortest way from `start` back to itself, which must exist. */
export function shortestLoop<T, Link>(start: T, links: (node: T) => [Link, T][]): Link[] {
  const cameBy = new Map<T, [Link, T]>();
  const queue = [start];
  for (const node of queue) {
    for (const [link, target] of links(node)) {
      if (cameBy.has(target)) continue;
      cameBy.set(target, [link, node]);
      queue.push(target);
    }
    if (cameBy.has(start)) break;
  }
  const loop: Link[] = [];
  let node = start;
  do {
    const [link, before] = cameBy.get(node)!;
    loop.push(link);
    node = before;
  } while (node !== start);
  return loop.reverse();
}

/** Something that a node waits for: any one of `on`. */
export interface Wait<T> {
  on: readonly T[];
}

/** The nodes that can never be done, each with the waits that are never met. A node is done once all its waits are. */
export function stuckIn<T, W extends Wait<T>>(nodes: readonly T[], waitsOf: (node: T) => W[]): Map<T, Set<W>> {
  const stuck = new Map(nodes.map((node) => [node, new Set(waitsOf(node))]));
  const waiters = new Map<T, [T, W][]>(nodes.map((node) => [node, []]));
  for (const [node, waits] of stuck) {
    for (const wait of waits) {
      if (wait.on.some((other) => !waiters.has(other))) waits.delete(wait);
      else for (const other of wait.on) waiters.get(other)!.push([node, wait]);
    }
  }
  const done = nodes.filter((node) => !stuck.get(node)!.size);
  for (const node of done) {
    stuck.delete(node);
    for (const [waiter, wait] of waiters.get(node)!) {
      const waits = stuck.get(waiter);
      if (waits?.delete(wait) && !waits.size) done.push(waiter);
    }
  }
  return stuck;
}
