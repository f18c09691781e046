// Which part of a scene a stage shows.

export class Camera {
  /**
   * @param {number} largest the scale past which a small scene is not enlarged
   * @param {number} smallest the scale below which a wide scene is shown in part, round its focus
   */
  constructor(largest, smallest) {
    this.largest = largest;
    this.smallest = smallest;
    /** Where the user has put it. @type {Aim | null} */
    this.chosen = null;
    /** The scene's x in the middle, while it follows the focus of a scene that is too wide. @type {number | null} */
    this.middle = null;
  }

  /** @param {Size} scene @param {Size} room @returns {Aim} */
  whole([width, height], [room, tall]) {
    const scale = Math.min(room / width, tall / height, this.largest) || 1;
    return [(room - width * scale) / 2, (tall - height * scale) / 2, scale];
  }

  /** @param {Size} scene @param {Size} room @returns {Aim} */
  target(scene, room) {
    if (this.chosen) return this.chosen;
    const whole = this.whole(scene, room);
    const scale = Math.min(room[1] / scene[1], 1.4);
    if (whole[2] >= Math.min(this.smallest, scale * 0.95)) return whole;
    const left = Math.max(room[0] - scene[0] * scale, Math.min(0, room[0] / 2 - (this.middle ?? 0) * scale));
    return [Math.round(left), (room[1] - scene[1] * scale) / 2, scale];
  }

  /** It stays still while the focus is well in view. @param {number} x @param {Size} scene @param {Size} room */
  follow(x, scene, room) {
    const [left, , scale] = this.target(scene, room);
    const share = (left + x * scale) / room[0];
    if (this.middle === null || !(share > 0.08 && share < 0.75)) this.middle = x + (0.15 * room[0]) / scale;
  }

  /** @param {number} x the scene's x to bring to the middle @param {Size} room */
  panTo(x, room) {
    this.middle = x;
    if (this.chosen) this.chosen = [room[0] / 2 - x * this.chosen[2], this.chosen[1], this.chosen[2]];
  }

  /** @param {Aim} from @param {number} factor @param {number} x @param {number} y the point that stays put */
  zoom([left, top, scale], factor, x, y) {
    const by = Math.min(Math.max(scale * factor, 0.05), 8) / scale;
    this.chosen = [x - (x - left) * by, y - (y - top) * by, scale * by];
  }

  /** Back to where it began. From there, out to the whole scene. @param {Size} scene @param {Size} room */
  fit(scene, room) {
    const whole = this.whole(scene, room);
    this.chosen = this.chosen || String(whole) === String(this.target(scene, room)) ? null : whole;
  }
}
