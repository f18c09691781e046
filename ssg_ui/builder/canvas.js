// The drawing surface: vis-network, with a click to add a node and a drag to add an arc.

const GRAB_RADIUS = 26;

class Canvas {
  constructor(builder, container, options) {
    const { DataSet, Network } = globalThis.ssgVis;
    Object.assign(this, { builder, container, nodes: new DataSet(), edges: new DataSet(), band: null });
    this.network = new Network(container, { nodes: this.nodes, edges: this.edges }, options);
    this.network.on("dragStart", (event) => this.dragStart(event));
    this.network.on("dragging", ({ pointer }) => this.band && Object.assign(this.band, { to: pointer.canvas }) && this.network.redraw());
    this.network.on("dragEnd", (event) => this.dragEnd(event));
    this.network.on("click", (event) => this.click(event));
    this.network.on("zoom", () => builder.select(null));
    this.network.on("afterDrawing", (pen) => this.drawBand(pen));
    container.addEventListener("pointerdown", (event) => this.press(event), true);
  }

  theme(ink, paper) {
    const font = { color: ink, strokeColor: paper, face: getComputedStyle(this.container).fontFamily };
    if (JSON.stringify(font) !== this.font) this.network.setOptions({ nodes: { font }, edges: { font } });
    this.font = JSON.stringify(font);
  }

  show({ nodes, edges }) {
    for (const [set, items] of [[this.edges, []], [this.nodes, nodes], [this.edges, edges]]) {
      const kept = new Set(items.map((item) => item.id));
      set.remove(set.getIds().filter((id) => !kept.has(id)));
      set.update(items.filter((item) => item.id !== this.moving));
    }
  }

  // A new node shows at once, before Python has said how it looks.
  sketchNewest() {
    const { nodes } = this.builder.drafts.now;
    const { id, type, x, y } = nodes.at(-1);
    this.nodes.update({ id: nodes.length - 1, label: id, x, y, ...this.builder.data.options.groups[type] });
  }

  fit() {
    this.network.fit({ maxZoomLevel: 1 });
    if (this.nodes.length) this.network.moveTo({ scale: this.network.getScale() * 0.95 });
  }

  nodeAt({ x, y }) {
    return this.builder.drafts.now.nodes.findLastIndex((node) => Math.hypot(node.x - x, node.y - y) < GRAB_RADIUS);
  }

  // Only the Move tool drags nodes. With any other, a drag from a node draws an arc.
  press(event) {
    const box = this.container.getBoundingClientRect();
    this.pressed = this.nodeAt(this.network.DOMtoCanvas({ x: event.clientX - box.left, y: event.clientY - box.top }));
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
    if (place >= 0) builder.select({ place }, pointer.DOM);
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
    Object.assign(pen, { strokeStyle: "#3b82d6", lineWidth: 2 });
    pen.setLineDash([6, 4]);
    pen.beginPath();
    pen.moveTo(from.x, from.y);
    pen.lineTo(this.band.to.x, this.band.to.y);
    pen.stroke();
    pen.restore();
  }
}
