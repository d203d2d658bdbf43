// Gives a sketch's nodes their sizes, and has dagre place them.

import { Graph, layout } from "dagre";

/** @import { Edge, Node, Sketch } from "./sketches.js" */
/** @typedef {{x: number, y: number}} Point */
/** @typedef {Node & Point & {width: number, height: number}} Box Its point is its upper left. */
/** @typedef {Edge & Partial<Point> & {points: Point[]}} Wire Its point is its label's middle. */
/** @typedef {{width: number, height: number, boxes: Box[], wires: Wire[]}} Drawing */

export const FONT = { family: "system-ui, sans-serif", size: 12 };
export const [PADDING, LINE_HEIGHT, METER_HEIGHT] = [9, 16, 7];
const [GAP, JUNCTION, WIDEST_TEXT] = [8, 7, 190];

const ruler = /** @type {CanvasRenderingContext2D} */ (
  document.createElement("canvas").getContext("2d")
);

/** @type {(text: string, weight?: number) => number} */
function widthOf(text, weight = 400) {
  ruler.font = `${weight} ${FONT.size}px ${FONT.family}`;
  return ruler.measureText(text).width;
}

/**
 * Cut in the middle, since long names tend to differ at their ends.
 * @type {(text: string, weight?: number) => string}
 */
export function shortened(text, weight) {
  const letters = [...text];
  let shown = text;
  for (let kept = Math.min(30, letters.length >> 1); widthOf(shown, weight) > WIDEST_TEXT; kept--)
    shown = `${letters.slice(0, kept).join("")}…${letters.slice(-kept).join("")}`;
  return shown;
}

/** @param {Node} node */
export const isBottleneck = ({ lines = [] }) => lines.some((line) => line.isBottleneck);

/** @type {(node: Node, room: number) => {width: number, height: number, grid?: Box[]}} */
function sizeOf(node, room) {
  if (node.members) return gridOf(node.members, room);
  if (node.label == null) return { width: JUNCTION, height: JUNCTION };
  const { label, lines = [] } = node;
  const texts = [...lines.map(({ text }) => text), ...(isBottleneck(node) ? ["Bottleneck"] : [])];
  const meters = lines.filter(({ share }) => share != null).length;
  const widest = Math.max(widthOf(label, 600), ...texts.map((text) => widthOf(text, 600)));
  return {
    width: Math.ceil(Math.min(WIDEST_TEXT, Math.max(40, widest))) + 2 * PADDING,
    height: (1 + texts.length) * LINE_HEIGHT + meters * METER_HEIGHT + 1.5 * PADDING,
  };
}

/** @type {(members: Node[], room: number) => {width: number, height: number, grid: Box[]}} */
function gridOf(members, room) {
  const sizes = members.map((member) => sizeOf(member, room));
  const width = Math.max(...sizes.map((size) => size.width));
  const columns = Math.max(
    1,
    Math.min(members.length, Math.floor((room - 3 * GAP) / (width + GAP))),
  );
  /** @type {Box[]} */
  const grid = [];
  let y = GAP;
  for (let first = 0; first < members.length; first += columns) {
    const height = Math.max(...sizes.slice(first, first + columns).map((size) => size.height));
    for (const [column, member] of members.slice(first, first + columns).entries())
      grid.push({ ...member, x: GAP + column * (width + GAP), y, width, height });
    y += height + GAP;
  }
  return { width: GAP + columns * (width + GAP), height: y, grid };
}

/** @type {(sketch: Sketch, rankdir: "LR" | "TB", room: number) => Drawing} */
function placed({ nodes, edges, keepsOrder }, rankdir, room) {
  // The library keeps ids as objects' keys, so it gets positions and never a user's names.
  const ids = new Map(nodes.map(({ id }, position) => [id, `n${position}`]));
  const graph = new Graph({ multigraph: true });
  graph.setGraph({ rankdir, nodesep: 14, edgesep: 10, ranksep: 44, marginx: GAP, marginy: GAP });
  const sizes = nodes.map((node) => ({ x: 0, y: 0, ...sizeOf(node, room) }));
  // Of two equally good orders the library takes the reversed one, so it gets them reversed.
  /** @type {<Item>(items: Item[]) => Item[]} */
  const asFed = (items) => (keepsOrder ? items : items.toReversed());
  for (const [position, size] of sizes.entries()) graph.setNode(`n${position}`, size);
  const routes = asFed(edges)
    .filter(({ from, to }) => ids.has(from) && ids.has(to))
    .map((edge, position) => {
      const label = edge.label && { width: widthOf(shortened(edge.label)), height: LINE_HEIGHT };
      const route = { points: [], labelpos: "c", ...label };
      graph.setEdge(String(ids.get(edge.from)), String(ids.get(edge.to)), route, `e${position}`);
      return { edge, route };
    });
  layout(graph, { disableOptimalOrderHeuristic: keepsOrder });

  const boxes = nodes.flatMap((node, position) => {
    const { x, y, width, height, grid = [] } = sizes[position];
    const box = { ...node, x: x - width / 2, y: y - height / 2, width, height };
    return [
      box,
      ...grid.map((member) => ({ ...member, x: box.x + member.x, y: box.y + member.y })),
    ];
  });
  const { width = 0, height = 0 } = graph.graph();
  const byId = new Map(boxes.map((box) => [box.id, box]));
  const seen = routes.filter(({ edge }) => edge.style !== "unseen");
  const wires = seen.map(({ edge, route }) => {
    const [from, to] = /** @type {Box[]} */ ([byId.get(edge.from), byId.get(edge.to)]);
    return { ...edge, ...route, points: facing(route.points, from, to, rankdir) };
  });
  return { width, height, boxes, wires };
}

/**
 * dagre aims at a node's middle, so a slanted edge may end on its top and seem to be a neighbour's.
 * @type {(points: Point[], from: Box, to: Box, rankdir: "LR" | "TB") => Point[]}
 */
function facing(points, from, to, rankdir) {
  /** @type {(box: Box, point: Point, end: number) => Point} */
  function onSide({ x, y, width, height }, point, end) {
    /** @type {(at: number, start: number, size: number) => number} */
    const inMiddle = (at, start, size) =>
      Math.min(Math.max(at, start + size / 3), start + size / 1.5);
    return rankdir === "LR"
      ? { x: x + end * width, y: inMiddle(point.y, y, height) }
      : { x: inMiddle(point.x, x, width), y: y + end * height };
  }
  const goesOn = rankdir === "LR" ? from.x + from.width < to.x : from.y + from.height < to.y;
  if (!goesOn) return points;
  const [first, last] = [points[0], points[points.length - 1]];
  return [onSide(from, first, 1), ...points.slice(1, -1), onSide(to, last, 0)];
}

/**
 * dagre misplaces an edge from a node to itself, so that becomes a line of the node.
 * @type {(sketch: Sketch) => Sketch}
 */
function withLoopsInside({ nodes, edges, ...rest }) {
  /** @type {(node: Node) => Node} */
  function withLoops(node) {
    const loops = edges.filter(({ from, to }) => from === node.id && to === node.id);
    const lines = loops.map(({ label }) => ({ text: label ? `To itself: ${label}` : "To itself" }));
    return { ...node, lines: [...(node.lines ?? []), ...lines] };
  }
  return {
    ...rest,
    nodes: nodes.map(withLoops),
    edges: edges.filter(({ from, to }) => from !== to),
  };
}

/**
 * Left to right, unless only top to bottom fits in the room, or comes nearer to it.
 * @type {(sketch: Sketch, room: number) => Drawing}
 */
export function laidOut(given, room) {
  const sketch = withLoopsInside(given);
  const first = placed(sketch, sketch.direction ?? "LR", room);
  if (first.width <= room || sketch.direction) return first;
  const second = placed(sketch, "TB", room);
  return second.width < first.width ? second : first;
}
