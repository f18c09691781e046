// The player's marks on a canvas. Its stylesheet says how each looks, so the two never differ, in either theme.

/** @typedef {[form: string, geometry: number[], look: string, text: string]} CanvasMark */
/** @typedef {{fill: string | null, stroke: string | null, width: number, weight: string}} Paints */

const SVG_NAMESPACE = "http://www.w3.org/2000/svg";

/**
 * The outline of a mark as path data, for SVG and for a canvas alike.
 * @param {CanvasMark} mark
 * @returns {string}
 */
function outlineOf([form, geometry]) {
  const [x, y, across, down] = geometry;
  if (form === "rect") return `M${x} ${y}h${across}v${down}h${-across}z`;
  if (form === "ellipse") return `M${x - across} ${y}a${across} ${down} 0 1 0 ${2 * across} 0a${across} ${down} 0 1 0 ${-2 * across} 0z`;
  return `M${geometry.join(" ")}z`;
}

/**
 * A node's outline as a small picture beside a word.
 * @param {CanvasMark} mark
 * @returns {SVGSVGElement}
 */
export function glyphOf(mark) {
  const picture = document.createElementNS(SVG_NAMESPACE, "svg");
  const path = picture.appendChild(document.createElementNS(SVG_NAMESPACE, "path"));
  picture.setAttribute("viewBox", "-25 -25 50 50");
  picture.setAttribute("class", "glyph");
  picture.setAttribute("aria-hidden", "true");
  path.setAttribute("d", outlineOf(mark));
  path.setAttribute("class", mark[2]);
  return picture;
}

export class Painter {
  /** @param {HTMLElement} root An element that the player's stylesheet reaches. */
  constructor(root) {
    const hidden = root.appendChild(document.createElementNS(SVG_NAMESPACE, "svg"));
    hidden.style.display = "none";
    this.probe = hidden.appendChild(document.createElementNS(SVG_NAMESPACE, "path"));
    /** @type {Map<string, Paints>} */
    this.known = new Map();
    this.face = "sans-serif";
    const pixel = Object.assign(document.createElement("canvas"), { width: 1, height: 1 });
    this.pixel = /** @type {CanvasRenderingContext2D} */ (pixel.getContext("2d", { willReadFrequently: true }));
  }

  /** Look at the stylesheet again, as the theme has changed. */
  forget() {
    this.known.clear();
    this.face = getComputedStyle(this.probe).fontFamily;
  }

  /**
   * A mixed colour as rgb(…), since vis-network knows no newer notation.
   * @param {string} colour
   * @returns {string}
   */
  plain(colour) {
    this.pixel.fillStyle = colour;
    this.pixel.fillRect(0, 0, 1, 1);
    return `rgb(${this.pixel.getImageData(0, 0, 1, 1).data.slice(0, 3).join()})`;
  }

  /**
   * @param {string} look
   * @returns {Paints}
   */
  paints(look) {
    let paints = this.known.get(look);
    if (!paints) {
      this.probe.setAttribute("class", look);
      const style = getComputedStyle(this.probe);
      const [fill, stroke] = [style.fill, style.stroke].map((paint) => (paint === "none" ? null : this.plain(paint)));
      paints = { fill, stroke, width: parseFloat(style.strokeWidth), weight: style.fontWeight };
      this.known.set(look, paints);
    }
    return paints;
  }

  /**
   * @param {CanvasRenderingContext2D} pen
   * @param {CanvasMark[]} marks
   * @param {number} x Where the marks' origin is.
   * @param {number} y
   */
  draw(pen, marks, x, y) {
    pen.save();
    pen.translate(x, y);
    Object.assign(pen, { textAlign: "center", textBaseline: "middle", lineJoin: "round" });
    for (const mark of marks) {
      const [form, [left, top, size], look, text] = mark;
      const { fill, stroke, width, weight } = this.paints(look);
      Object.assign(pen, { fillStyle: fill, strokeStyle: stroke, lineWidth: width });
      if (form === "middle") {
        pen.font = `${weight} ${size}px ${this.face}`;
        if (stroke) pen.strokeText(text, left, top + 1);
        pen.fillText(text, left, top + 1);
      } else {
        const path = new Path2D(outlineOf(mark));
        if (fill) pen.fill(path);
        if (stroke) pen.stroke(path);
      }
    }
    pen.restore();
  }
}
