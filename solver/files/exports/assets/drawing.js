// Paints streets, routes, arrows and numbers on one canvas. Lines are held in Leaflet's pixels at zoom 0.
"use strict";

const STYLE = getComputedStyle(document.documentElement);
const ink = (name) => STYLE.getPropertyValue(`--${name}`).trim(); // from the palette or viewer.css
const BADGE = 11; // the radius of a number, in pixels

function unpack(steps, grid) {
  const line = [];
  for (let at = 0, lat = 0, lon = 0; at < steps.length; at += 2) {
    line.push(L.CRS.EPSG3857.latLngToPoint(L.latLng((lat += steps[at]) / grid, (lon += steps[at + 1]) / grid), 0));
  }
  return line;
}

/** The point at that share of a line's length, with the direction of travel. */
function along(line, share) {
  const lengths = line.slice(1).map((point, at) => point.distanceTo(line[at]));
  const length = lengths.reduce((sum, one) => sum + one, 0);
  let left = share * length;
  for (const [at, own] of lengths.entries()) {
    if (own && left <= own) {
      const [dx, dy] = [(line[at + 1].x - line[at].x) / own, (line[at + 1].y - line[at].y) / own];
      return { x: line[at].x + left * dx, y: line[at].y + left * dy, dx, dy, length };
    }
    left -= own;
  }
  return { x: line.at(-1).x, y: line.at(-1).y, dx: 0, dy: 0, length };
}

class Painter {
  constructor(map, paint) {
    this.map = map;
    this.paint = paint;
    this.canvas = map.getContainer().appendChild(document.createElement("canvas"));
    this.pen = this.canvas.getContext("2d");
    map.on("move resize", () => this.repaint());
  }

  repaint() {
    this.frame ??= requestAnimationFrame(() => {
      this.frame = null;
      this.size = this.map.getSize();
      this.canvas.width = this.size.x * devicePixelRatio;
      this.canvas.height = this.size.y * devicePixelRatio;
      this.pen.scale(devicePixelRatio, devicePixelRatio);
      this.pen.lineCap = this.pen.lineJoin = "round";
      this.scale = 2 ** this.map.getZoom();
      this.origin = this.map.getPixelBounds().min;
      this.taken = [];
      this.paint(this);
    });
  }

  /** Moved `right` pixels to the driver's right, so that the way out and the way back both show. */
  onScreen(line, right = 0) {
    const points = line.map(({ x, y }) => L.point(x * this.scale - this.origin.x, y * this.scale - this.origin.y));
    if (!right) return points;
    return points.map((point, at) => {
      const way = (points[at + 1] ?? point).subtract(points[at - 1] ?? point);
      const reach = right / (Math.hypot(way.x, way.y) || 1);
      return L.point(point.x - way.y * reach, point.y + way.x * reach);
    });
  }

  lines(lines, colour, width, { right = 0, dashes = [] } = {}) {
    const { pen } = this;
    pen.beginPath();
    for (const line of lines) {
      const points = this.onScreen(line, right);
      pen.moveTo(points[0].x, points[0].y);
      for (const { x, y } of points) pen.lineTo(x + 0.01, y);
    }
    Object.assign(pen, { strokeStyle: colour, lineWidth: width });
    pen.setLineDash(dashes);
    pen.stroke();
    pen.setLineDash([]);
  }

  /** An arrow on the line, and its number beside it where there is room. */
  arrow(line, right, colour, number, solid) {
    const { x, y, dx, dy, length } = along(this.onScreen(line, right), 0.5);
    if (x < 0 || y < 0 || x > this.size.x || y > this.size.y || (line.length > 1 && length < 16)) return;
    const { pen } = this;
    pen.fillStyle = colour;
    pen.beginPath();
    pen.moveTo(x + 7 * dx, y + 7 * dy);
    for (const side of [4.5, -4.5]) pen.lineTo(x - 4 * dx - side * dy, y - 4 * dy + side * dx);
    pen.fill();
    const aside = Math.sign(right) * (BADGE + 6);
    this.badge(L.point(x - aside * dy, y + aside * dx), number, colour, solid);
  }

  badge(at, text, colour, solid) {
    const { pen } = this;
    pen.font = "700 10px system-ui, sans-serif";
    const half = Math.max(pen.measureText(text).width / 2 + 4, BADGE);
    if (this.taken.some((other) => other.distanceTo(at) < 2 * half + 8)) return;
    this.taken.push(at);
    Object.assign(pen, { fillStyle: solid ? colour : "#fff", strokeStyle: colour, lineWidth: 1.5 });
    pen.beginPath();
    pen.roundRect(at.x - half, at.y - 8, 2 * half, 16, 8);
    pen.fill();
    pen.stroke();
    Object.assign(pen, { fillStyle: solid ? "#fff" : ink("text"), textAlign: "center", textBaseline: "middle" });
    pen.fillText(text, at.x, at.y + 0.5);
  }
}
