// A model as a picture, with a solution's utilization in colour.

import { saveFile } from "../lib/api.js";
import { SHARE } from "../lib/quantities.js";
import { html, useMemo, useRef } from "../lib/view.js";
import { callsIn, operationsOf } from "../models/graph.js";
import { Card } from "../ui/blocks.js";
import {
  FONT,
  LINE_HEIGHT,
  METER_HEIGHT,
  PADDING,
  isBottleneck,
  laidOut,
  shortened,
} from "./layout.js";
import { MOST_NODES, SKETCHES } from "./sketches.js";

/** @import { Box, Point, Wire } from "./layout.js" */

const MOST_EDGES = 600;
const ROOM = { whole: 1100, half: 520 };
/** A drawing shrinks this far to fit, and scrolls beyond that. */
const LEAST_SCALE = 0.8;
const [WARM, HOT] = [0.6, 0.85];
const KEY = `Amber from ${SHARE.format(WARM)} busy, red from ${SHARE.format(HOT)}.`;
const PAINTS = [
  "fill",
  "fill-opacity",
  "stroke",
  "stroke-width",
  "stroke-dasharray",
  "paint-order",
];

/** @param {number} share */
const heatOf = (share) => (share >= HOT ? "hot" : share >= WARM ? "warm" : "cool");

/** @param {{spec: any, solution?: any, title?: string, half?: boolean}} props */
export function Diagram({ spec, solution, title = "Diagram", half }) {
  const picture = useRef(null);
  const { sketch, drawing } = useMemo(() => {
    const sketch = SKETCHES[spec.kind](spec, solution);
    const count = sketch.nodes.flatMap((node) => node.members ?? node).length;
    const fits = count <= MOST_NODES && sketch.edges.length <= MOST_EDGES;
    return { sketch, drawing: fits && laidOut(sketch, half ? ROOM.half : ROOM.whole) };
  }, [spec, solution]);
  if (!drawing) return html`<p class="note">This model is too large to draw.</p>`;

  const { width, height, boxes, wires } = drawing;
  const save = () => picture.current && saveFile(standalone(picture.current), "diagram.svg");
  return html`
    <${Card}
      title=${title}
      note=${[solution && KEY, sketch.key].filter(Boolean).join(" ")}
      actions=${html`<button type="button" class="quiet" onClick=${save}>Save as SVG</button>`}>
      <div class="scroller" role="group" aria-label=${title} tabindex="0">
        <svg
          ref=${picture}
          class="diagram"
          role="img"
          aria-label="${title}. The tables hold the same figures."
          viewBox="0 0 ${width} ${height}"
          width=${width}
          height=${height}
          style=${{ minWidth: `${LEAST_SCALE * width}px` }}
          font-family=${FONT.family}
          font-size=${FONT.size}>
          <rect class="paper" width=${width} height=${height} />
          ${wires.map(wire)}${boxes.map(box)}
        </svg>
      </div>
    <//>
  `;
}

/**
 * The baseline's beside each scenario's. A scenario on another model has none.
 * @param {{spec: any, sides: {name: string, solution: any, changes?: any[], model?: string}[]}} props
 */
export function Diagrams({ spec, sides }) {
  const drawn = sides.filter(({ model }) => !model);
  const half = drawn.length > 1;
  return html`
    <div class="pair">
      ${drawn.map(
        ({ name, solution, changes }) => html`
          <${Diagram} key=${name} spec=${rewired(spec, changes)} solution=${solution} title=${half ? `Diagram: ${name}` : undefined} half=${half} />
        `,
      )}
    </div>
  `;
}

/**
 * A solution has every figure, but not which host a service runs on, nor which calls are async.
 * @type {(spec: any, changes?: any[]) => any}
 */
function rewired(spec, changes) {
  const rewiring = (changes ?? []).filter(({ op, mode }) => op === "move_service" || mode);
  if (!rewiring.length) return spec;
  const copy = structuredClone(spec);
  const callers = [...copy.classes, ...operationsOf(copy)];
  for (const { service, host, from, to, mode } of rewiring) {
    for (const each of copy.services) if (each.name === service) each.host = host;
    for (const caller of callers.filter(({ name }) => name === (from ?? name)))
      for (const call of callsIn(caller.calls)) if (call.to === to) call.mode = mode;
  }
  return copy;
}

/** @param {Box} node */
function box(node) {
  const { x, y, width, height, label, lines = [], style, members } = node;
  const frame = { x, y, width, height };
  if (label == null)
    return html`<rect class=${members ? "group" : "junction"} ...${frame} rx="4" />`;
  const shares = lines.flatMap(({ share }) => share ?? []);
  const tone = shares.length ? heatOf(Math.max(...shares)) : style === "down" ? "hot" : "";
  const [left, inner] = [x + PADDING, width - 2 * PADDING];
  let baseline = y + PADDING / 4;
  /** @type {(words: string, weight?: number) => unknown} */
  function text(words, weight) {
    baseline += LINE_HEIGHT;
    return html`<text x=${left} y=${baseline} font-weight=${weight}>${shortened(words, weight)}</text>`;
  }
  /** @param {number} share */
  function meter(share) {
    baseline += METER_HEIGHT;
    const bar = { x: left, y: baseline - 3, height: 4, rx: 2 };
    return html`
      <rect class="track" ...${bar} width=${inner} />
      <rect class="meter ${heatOf(share)}" ...${bar} width=${inner * Math.min(1, share)} />
    `;
  }
  return html`
    <g>
      <title>${[label, ...lines.map((line) => line.text)].join("\n")}</title>
      <rect class="node ${tone} ${isBottleneck(node) ? "bottleneck" : ""}" ...${frame} rx=${style ? 14 : 4} />
      ${text(label, 600)}
      ${lines.map(({ text: words, share, isBottleneck }) => [
        text(words),
        share != null && meter(share),
        isBottleneck && text("Bottleneck", 600),
      ])}
    </g>
  `;
}

/** @param {Wire} edge */
function wire({ points, label, style, x, y = 0 }) {
  /** @param {Point} point */
  const at = (point) => `${point.x},${point.y}`;
  const [before, end] = points.slice(-2);
  const bends = points.slice(1, -1).map((bend, each) => {
    const next = points[each + 2];
    return `Q${at(bend)} ${at({ x: (bend.x + next.x) / 2, y: (bend.y + next.y) / 2 })}`;
  });
  const degrees = (180 / Math.PI) * Math.atan2(end.y - before.y, end.x - before.x);
  return html`
    <path class="wire ${style}" d="M${at(points[0])} ${bends.join(" ")} L${at(end)}" />
    ${style !== "plain" && html`<path class="junction" d="M0,0 L-8,-3.5 V3.5 Z" transform="translate(${at(end)}) rotate(${degrees})" />`}
    ${label && html`<text class="label" x=${x} y=${y + 4} text-anchor="middle">${shortened(label)}</text>`}
  `;
}

/**
 * The picture with its colours written into it, as a file needs them.
 * @param {SVGSVGElement} picture
 */
function standalone(picture) {
  const copy = /** @type {SVGSVGElement} */ (picture.cloneNode(true));
  const shapes = copy.querySelectorAll("rect, path, text");
  picture.querySelectorAll("rect, path, text").forEach((shape, position) => {
    const style = getComputedStyle(shape);
    for (const name of PAINTS) shapes[position].setAttribute(name, style.getPropertyValue(name));
  });
  copy.removeAttribute("style");
  return new Blob([new XMLSerializer().serializeToString(copy)], { type: "image/svg+xml" });
}
