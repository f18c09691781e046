// Draws a scene's marks as SVG, glides between scenes, and keeps the user's zoom and pan.

const GLIDE_MS = 480;
const SMALLEST_SCALE = 0.66;

const nextFrame = () => new Promise(requestAnimationFrame);

function markOf([id, form, geometry, style, colour, layer, span, text, nodes]) {
  return { id, form, geometry, style, colour, layer, span, text, nodes };
}

function createMark(form) {
  if (form === "arrow") return svg("g", {}, svg("path"), svg("path"));
  if (form === "start" || form === "middle") return svg("text", { "text-anchor": form, dy: "0.35em" });
  return svg(form);
}

// Only what differs from `before` is set: even an equal font size would have the text shaped again.
function placeMark(element, form, g, before = []) {
  const set = (names) => names.forEach((name, i) => g[i] !== before[i] && element.setAttribute(name, g[i]));
  if (form === "rect") set(["x", "y", "width", "height", "rx"]);
  else if (form === "ellipse") set(["cx", "cy", "rx", "ry"]);
  else if (form === "polygon") element.setAttribute("points", g.join(" "));
  else if (form === "arrow") {
    element.firstChild.setAttribute("d", `M${g.slice(0, 2)}C${g.slice(2, 8)}`);
    element.lastChild.setAttribute("d", `M${g.slice(8)}Z`);
  } else set(["x", "y", "font-size"]);
}

function paintMark(element, mark, fractions) {
  const look = `s-${mark.style} c${mark.colour}`;
  if (mark.form === "arrow") {
    element.firstChild.setAttribute("class", look);
    element.lastChild.setAttribute("class", `${look} tip`);
  } else element.setAttribute("class", look);
  if (element.tagName === "text") element.textContent = resolved(mark.text, fractions);
}

// A small picture that stands still, such as an entry of the legend.
function icon(marks, width, height) {
  const drawn = marks.map(markOf).map((mark) => {
    const element = createMark(mark.form);
    placeMark(element, mark.form, mark.geometry);
    paintMark(element, mark, false);
    return element;
  });
  return svg("svg", { viewBox: `0 0 ${width} ${height}`, "aria-hidden": "true" }, drawn);
}

class Stage {
  // `events` may have click(id), draggable(id) and drop(id, x). With `wheel`, zooming needs no Ctrl key.
  constructor(events, { wheel = false, largest = 1.45 } = {}) {
    Object.assign(this, { events, wheel, largest, drawn: new Map(), camera: null, shown: null, picked: new Set() });
    this.layers = [0, 1, 2, 3, 4].map(() => svg("g"));
    this.world = svg("g", { class: "world" }, this.layers);
    this.svg = svg("svg", { role: "img", "aria-label": "The game" }, this.world);
    this.tip = html("div", { class: "tooltip", hidden: true });
    const zoom = (text, label, action) => button(text, action, { "aria-label": label, title: label });
    this.element = html("div", { class: "stage" }, this.svg, this.tip,
      html("div", { class: "zoom" },
        zoom("+", "Zoom in", () => this.zoom(1.3)),
        zoom("−", "Zoom out", () => this.zoom(1 / 1.3)),
        zoom("⤢", "Fit", () => this.fit())));
    this.listen();
    this.size = sizeOf(this.element, () => this.scene && this.aim(this.target()));
  }

  draw(scene, phase, fractions) {
    const first = !this.scene;
    Object.assign(this, { scene, fractions });
    const drawn = new Map();
    const moving = [];
    for (const raw of scene.marks) {
      if (phase < raw[6][0] || phase > raw[6][1]) continue;
      const mark = markOf(raw);
      const key = `${mark.form} ${mark.id}`;
      let item = drawn.get(key) ?? this.drawn.get(key);
      if (!item) {
        item = { element: createMark(mark.form), at: mark.geometry };
        placeMark(item.element, mark.form, item.at);
        this.layers[mark.layer].append(item.element);
        if (mark.nodes.length === 1) item.element.dataset.node = mark.nodes[0];
      }
      const look = `${mark.style} ${mark.colour} ${fractions} ${mark.text}`;
      if (look !== item.look) paintMark(item.element, mark, fractions);
      Object.assign(item, { mark, look, from: item.at });
      if (mark.geometry.some((n, i) => n !== item.at[i])) moving.push(item);
      drawn.set(key, item);
    }
    for (const [key, item] of this.drawn) if (!drawn.has(key)) item.element.remove();
    this.drawn = drawn;
    this.tip.hidden = true;
    this.pick(this.picked);
    this.glide(moving, first || matchMedia("(prefers-reduced-motion: reduce)").matches);
  }

  async glide(moving, atOnce) {
    const [asked, from, to] = [performance.now(), this.shown, this.target()];
    // Someone who steps quickly gets a quicker glide, so that the picture is at rest before the next step.
    const duration = Math.min(GLIDE_MS, 1 + 0.6 * (asked - (this.gliding?.asked ?? 0)));
    const mine = (this.gliding = { asked });
    // The new numbers reach the screen first: moving marks would compete with that frame.
    if (!atOnce) await nextFrame().then(() => new Promise((resolve) => setTimeout(resolve)));
    const began = performance.now();
    while (this.gliding === mine) {
      const time = atOnce ? 1 : Math.min((performance.now() - began) / duration, 1);
      const eased = time * time * (3 - 2 * time);
      const between = (a, b) => (time === 1 ? b : a.map((n, i) => n + (b[i] - n) * eased));
      for (const item of moving) {
        const at = between(item.from, item.mark.geometry);
        placeMark(item.element, item.mark.form, at, item.at);
        item.at = at;
      }
      this.aim(this.camera || !from || time === 1 ? this.target() : between(from, to));
      if (time === 1 || (!moving.length && String(from) === String(to))) return;
      await nextFrame();
    }
  }

  // The camera is x, y and scale. Until the user moves it, it fits the scene, or follows its focus if that is too wide.
  target(whole = false) {
    if (this.camera) return this.camera;
    const [[width, height], [room, tall]] = [this.scene.size, this.size()];
    let scale = Math.min(room / width, tall / height, this.largest) || 1;
    if (scale < SMALLEST_SCALE && width > 3 * height && !whole) scale = Math.min(tall / height, 0.9) || 1;
    const spare = room - width * scale;
    const focused = Math.max(spare, Math.min(0, room / 2 - (this.scene.focus ?? 0) * scale));
    return [spare < -1 ? focused : spare / 2, (tall - height * scale) / 2, scale];
  }

  aim(camera) {
    if (String(camera) === String(this.shown)) return;
    this.shown = camera;
    this.world.setAttribute("transform", `translate(${camera[0]} ${camera[1]}) scale(${camera[2]})`);
  }

  fit() {
    const moved = this.camera;
    this.camera = null;
    if (!moved) this.camera = String(this.target(true)) === String(this.target()) ? null : this.target(true);
    this.aim(this.target());
  }

  zoom(factor, x = this.svg.clientWidth / 2, y = this.svg.clientHeight / 2) {
    const [left, top, scale] = this.shown;
    factor = Math.min(Math.max(scale * factor, 0.05), 8) / scale;
    this.aim((this.camera = [x - (x - left) * factor, y - (y - top) * factor, scale * factor]));
  }

  nodes() {
    return [...this.drawn.values()].filter((item) => item.mark.nodes.length === 1);
  }

  // The x of a node's centre, in the scene's units.
  centre(id) {
    const { form, geometry: g } = this.nodes().find((item) => item.mark.nodes[0] === id).mark;
    return form === "rect" ? g[0] + g[2] / 2 : g[0];
  }

  pick(ids) {
    this.picked = new Set(ids);
    for (const { element, mark } of this.nodes()) element.classList.toggle("picked", this.picked.has(mark.nodes[0]));
  }

  hover(id, event) {
    for (const { element, mark } of this.drawn.values()) {
      if (mark.form === "arrow") element.classList.toggle("dim", id != null && !mark.nodes.includes(id));
    }
    const lines = id != null && !this.quiet && Object.hasOwn(this.scene.about, id) && this.scene.about[id];
    this.tip.hidden = !lines;
    if (!lines) return;
    replace(this.tip, lines.map((line) => html("p", {}, resolved(line, this.fractions))));
    const box = this.element.getBoundingClientRect();
    const [x, y] = [event.clientX - box.left, event.clientY - box.top];
    this.tip.style.left = `${Math.max(Math.min(x + 14, box.width - this.tip.offsetWidth - 4), 0)}px`;
    this.tip.style.top = `${y > box.height / 2 ? y - this.tip.offsetHeight - 30 : y + 30}px`;
  }

  listen() {
    let press = null;
    this.svg.addEventListener("pointerover", (event) => press || this.hover(event.target.dataset.node, event));
    this.svg.addEventListener("pointerleave", () => this.scene && this.hover(null));
    this.svg.addEventListener("wheel", (event) => {
      if (!this.wheel && !event.ctrlKey) return;
      event.preventDefault();
      const box = this.svg.getBoundingClientRect();
      this.zoom(Math.exp(-event.deltaY / 500), event.clientX - box.left, event.clientY - box.top);
    }, { passive: false });
    this.svg.addEventListener("pointerdown", (event) => {
      if (event.button || !this.scene) return;
      const id = event.target.dataset.node;
      press = { id, x: event.clientX, y: event.clientY, camera: this.shown, drags: id != null && this.events.draggable?.(id) };
      this.svg.setPointerCapture(event.pointerId);
    });
    this.svg.addEventListener("pointermove", (event) => {
      if (!press) return;
      const [dx, dy] = [event.clientX - press.x, event.clientY - press.y];
      if (!(press.moved ||= Math.hypot(dx, dy) > 5)) return;
      this.hover(null);
      if (press.drags) this.shift(press.id, dx / press.camera[2]);
      else this.aim((this.camera = [press.camera[0] + dx, press.camera[1] + dy, press.camera[2]]));
    });
    this.svg.addEventListener("pointerup", (event) => {
      const [done, scale] = [press, press?.camera[2]];
      press = null;
      if (done?.moved && done.drags) {
        this.shift(done.id, 0);
        this.events.drop(done.id, this.centre(done.id) + (event.clientX - done.x) / scale);
      } else if (done && !done.moved) this.events.click?.(done.id);
    });
    this.svg.addEventListener("pointercancel", () => (press = null));
  }

  shift(id, dx) {
    for (const { element, mark } of this.drawn.values()) {
      if (!["node", "name", "value", "badge", "sign"].some((part) => mark.id === `${part} ${id}`)) continue;
      element.style.transform = dx ? `translateX(${dx}px)` : "";
    }
  }

  // The whole scene at twice its size, in the colours on screen.
  async png() {
    const [width, height] = this.scene.size;
    const copy = this.world.cloneNode(true);
    copy.removeAttribute("transform");
    const originals = this.world.querySelectorAll("[class]");
    const kept = ["fill", "stroke", "stroke-width", "stroke-dasharray", "stroke-linejoin", "font-weight", "paint-order"];
    copy.querySelectorAll("[class]").forEach((element, i) => {
      const style = getComputedStyle(originals[i]);
      for (const name of kept) element.setAttribute(name, style.getPropertyValue(name));
      element.removeAttribute("data-node");
    });
    const picture = svg("svg", { width, height, "font-family": "Helvetica, Arial, sans-serif" }, copy);
    const image = new Image();
    image.src = `data:image/svg+xml,${encodeURIComponent(new XMLSerializer().serializeToString(picture))}`;
    await image.decode();
    const canvas = html("canvas", { width: 2 * width, height: 2 * height });
    const pen = canvas.getContext("2d");
    pen.fillStyle = getComputedStyle(this.element).backgroundColor;
    pen.fillRect(0, 0, canvas.width, canvas.height);
    pen.drawImage(image, 0, 0, canvas.width, canvas.height);
    return new Promise((resolve) => canvas.toBlob(resolve));
  }
}
