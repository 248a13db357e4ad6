import { Graph, layout } from "@dagrejs/dagre";
import { UserError } from "../project/error.js";
import { type Diagram, type DiagramEdge, type DiagramNode, successorsIn } from "./diagram.js";

export interface Point {
  x: number;
  y: number;
}

export interface Size {
  width: number;
  height: number;
}

export interface Layout extends Size {
  /** The centre and size of a node. */
  boxOf(id: string): Point & Size;
  /** The points between its ends that an edge passes, or nothing if no way was kept free for it. */
  bendsOf(edge: DiagramEdge): Point[] | undefined;
}

/** The layout's time grows faster than the graph, and it recurses along each chain. */
const MOST_NODES = 1000;
const MOST_EDGES = 4000;
/** Each column that an edge crosses costs as much time and room as a node. */
const MOST_CROSSED_COLUMNS = 300;

export function layOut(diagram: Diagram, sizeOf: (node: DiagramNode) => Size): Layout {
  const { nodes, edges } = diagram;
  if (nodes.length > MOST_NODES || edges.length > MOST_EDGES) {
    throw new UserError(
      `prewire graph: ${nodes.length} nodes and ${edges.length} edges are too many to draw; the most are ${MOST_NODES} and ${MOST_EDGES}.\n` +
        "  Fix: draw a part with --root <type>, or use --format json, dot or mermaid.",
    );
  }
  const depths = depthsIn(diagram);
  const spanOf = ({ from, to }: DiagramEdge) => depths.get(from)! - depths.get(to)!;
  const crossed = edges.reduce((sum, edge) => sum + Math.max(Math.abs(spanOf(edge)) - 1, 0), 0);
  const routesAll = crossed <= MOST_CROSSED_COLUMNS;

  const graph = new Graph();
  // The edges between neighbouring columns are enough for `longest-path` to find the same columns again.
  graph.setGraph({
    rankdir: "LR",
    ranker: routesAll ? "network-simplex" : "longest-path",
    nodesep: 16,
    edgesep: 6,
    ranksep: routesAll ? 70 : 130,
  });
  for (const node of nodes) graph.setNode(node.id, sizeOf(node));
  for (const edge of edges) {
    if (routesAll ? edge.from !== edge.to : spanOf(edge) === 1) graph.setEdge(edge.from, edge.to, {});
  }
  if (nodes.length > 0) layout(graph);
  const { width = 0, height = 0 } = graph.graph();
  return {
    width,
    height,
    boxOf: (id) => graph.node(id),
    bendsOf: ({ from, to }) => graph.edge(from, to)?.points.slice(1, -1),
  };
}

/** The length of the longest chain below each node, leaving out the edges that close a loop. */
function depthsIn(diagram: Diagram): Map<string, number> {
  const successors = successorsIn(diagram);
  const depths = new Map<string, number>();
  function measure(id: string): number {
    if (!depths.has(id)) {
      depths.set(id, -1);
      depths.set(id, 1 + Math.max(-1, ...successors.get(id)!.map(measure)));
    }
    return depths.get(id)!;
  }
  for (const { id } of diagram.nodes) measure(id);
  return depths;
}
