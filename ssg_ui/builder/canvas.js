// The drawing surface: vis-network, with a click to add a node and a drag to add an arc.

import { TYPES } from "./draft.js";
import { Painter } from "./painter.js";

const GRAB_RADIUS = 24;
const LOOP_ROOM = 22;

export class Canvas {
  constructor(builder, container, options) {
    const { DataSet, Network } = globalThis.ssgVis;
    Object.assign(this, { builder, container, nodes: new DataSet(), edges: new DataSet(), band: null });
    Object.assign(this, { painter: new Painter(builder.root), drawings: [], labels: [], anchors: [] });
    this.network = new Network(container, { nodes: this.nodes, edges: this.edges }, options);
    this.network.on("dragStart", (event) => this.dragStart(event));
    this.network.on("dragging", ({ pointer }) => this.band && Object.assign(this.band, { to: pointer.canvas }) && this.network.redraw());
    this.network.on("dragEnd", (event) => this.dragEnd(event));
    this.network.on("click", (event) => this.click(event));
    this.network.on("zoom", () => builder.select(null));
    this.network.on("afterDrawing", (pen) => this.drawLabels(pen));
    this.network.on("afterDrawing", (pen) => this.drawBand(pen));
    container.addEventListener("pointerdown", (event) => this.press(event), true);
  }

  theme(colours) {
    if (colours === this.colours) return;
    this.colours = colours;
    this.painter.forget();
    this.edges.update(this.edges.map((edge) => this.painted(edge)));
    this.network.redraw();
  }

  painted(edge) {
    const { stroke, width } = this.painter.paints(edge.look);
    return { ...edge, width, color: { color: stroke, highlight: stroke, inherit: false } };
  }

  show({ nodes, edges, labels }) {
    const kept = new Set(nodes.map((node) => node.id));
    this.edges.clear();
    this.nodes.remove(this.nodes.getIds().filter((id) => !kept.has(id)));
    this.put(nodes.filter((node) => node.id !== this.moving));
    this.edges.add(edges.map((edge) => this.painted(edge)));
    Object.assign(this, { labels, anchors: nodes });
  }

  put(nodes) {
    const ctxRenderer = ({ ctx, id, x, y }) => {
      const { marks, radii } = this.drawings[id];
      return { drawNode: () => this.painter.draw(ctx, this.builder.lost ? marks.filter((mark) => mark[2] !== "s-value") : marks, x, y), nodeDimensions: { width: 2 * radii[0], height: 2 * radii[1] } };
    };
    for (const { id, drawing } of nodes) this.drawings[id] = drawing;
    this.nodes.update(nodes.map(({ id, x, y, shape }) => ({ id, x, y, shape, ctxRenderer })));
    for (const { id, drawing: { rim } } of nodes) {
      Object.assign(this.network.body.nodes[id], {
        // vis-network would end an arrow at the box round a custom shape. Its angle points into the node.
        distanceToBorder: (_, angle) => rim[Math.round((angle / (2 * Math.PI) + 1.5) * rim.length) % rim.length],
        // It learns a custom shape's box by drawing it, so it would never draw one that began out of sight.
        isBoundingBoxOverlappingWith: () => true,
      });
    }
  }

  // A new node shows at once, before Python has said how it looks.
  sketchNewest() {
    const { nodes } = this.builder.drafts.now;
    const { type, x, y } = nodes.at(-1);
    this.put([{ id: nodes.length - 1, x, y, shape: "custom", drawing: this.builder.data.glyphs[type] }]);
  }

  fit() {
    const { clientWidth, clientHeight } = this.container;
    const points = [
      ...this.nodes.map(({ id, x, y }) => [x, y, ...this.drawings[id].radii.map((radius) => radius + LOOP_ROOM)]),
      ...this.labels.map(({ marks: [[, [x, y]]] }) => [x, y, 28, 12]),
      ...Object.values(this.network.body.edges).map((edge) => edge.edgeType.getPoint(0.5)).map(({ x, y }) => [x, y, 8, 8]),
    ].filter(([x, y]) => Number.isFinite(x + y));
    if (!points.length) return;
    const [[left, right], [top, bottom]] = [0, 1].map((axis) =>
      [Math.min(...points.map((p) => p[axis] - p[axis + 2])), Math.max(...points.map((p) => p[axis] + p[axis + 2]))]);
    const scale = Math.min(clientWidth / (right - left), clientHeight / (bottom - top), Math.max(clientHeight / 620, 1));
    this.network.moveTo({ position: { x: (left + right) / 2, y: (top + bottom) / 2 }, scale });
  }

  nodeAt({ x, y }) {
    return this.builder.drafts.now.nodes.findLastIndex((node, place) => {
      const [across, down] = (this.drawings[place]?.radii ?? [0, 0]).map((radius) => Math.max(radius + 4, GRAB_RADIUS));
      return Math.abs(node.x - x) < across && Math.abs(node.y - y) < down;
    });
  }

  labelAt({ x, y }) {
    return this.labels.find(({ marks: [[, at, , text]], arc }) => arc !== null && Math.abs(at[0] - x) < 5 * text.length + 4 && Math.abs(at[1] - y) < 11);
  }

  drawLabels(pen) {
    const moved = (id, axis) => (this.network.body.nodes[id]?.[axis] ?? NaN) - this.anchors[id][axis];
    for (const { marks, between: [tail, head], along } of this.labels) {
      const [x, y] = ["x", "y"].map((axis) => (1 - along) * moved(tail, axis) + along * moved(head, axis));
      if (Number.isFinite(x)) this.painter.draw(pen, marks, x, y);
    }
  }

  // Only the Move tool drags nodes. With any other, a drag from a node draws an arc.
  press(event) {
    const box = this.container.getBoundingClientRect();
    this.pressed = this.nodeAt(this.network.DOMtoCanvas({ x: event.clientX - box.left, y: event.clientY - box.top }));
    this.editing = Boolean(this.builder.selected);
    const moves = this.builder.tool === "move";
    this.network.setOptions({ interaction: { dragNodes: moves, dragView: this.pressed < 0 } });
  }

  dragStart({ nodes, pointer }) {
    this.builder.select(null);
    if (this.builder.tool === "move") this.moving = nodes[0];
    else if (this.pressed >= 0) this.band = { from: this.pressed, to: pointer.canvas };
  }

  dragEnd({ pointer }) {
    const { band, moving, builder } = this;
    Object.assign(this, { band: null, moving: undefined });
    this.network.unselectAll();
    if (moving !== undefined) {
      const { x, y } = this.network.getPosition(moving);
      builder.change((draft) => Object.assign(draft.nodes[moving], { x: Math.round(x), y: Math.round(y) }));
    } else if (band && this.nodeAt(pointer.canvas) >= 0) builder.connect(band.from, this.nodeAt(pointer.canvas));
  }

  click({ edges, pointer }) {
    const { builder } = this;
    const place = this.nodeAt(pointer.canvas);
    const label = this.labelAt(pointer.canvas);
    if (place >= 0) builder.select({ place }, pointer.DOM);
    else if (label && builder.drafts.now.nodes[label.between[0]]?.arcs[label.arc]) builder.select({ place: label.between[0], arc: label.arc }, pointer.DOM);
    else if (this.editing) builder.select(null);
    else if (builder.tool in TYPES) builder.add(builder.tool, pointer.canvas);
    else if (edges.length) {
      const [tail, arc] = edges[0].split(":").map(Number);
      builder.select({ place: tail, arc }, pointer.DOM);
    } else builder.select(null);
  }

  drawBand(pen) {
    if (!this.band) return;
    const from = this.builder.drafts.now.nodes[this.band.from];
    pen.save();
    Object.assign(pen, { strokeStyle: this.painter.paints("s-taken").stroke, lineWidth: 2 });
    pen.setLineDash([6, 4]);
    pen.beginPath();
    pen.moveTo(from.x, from.y);
    pen.lineTo(this.band.to.x, this.band.to.y);
    pen.stroke();
    pen.restore();
  }
}
