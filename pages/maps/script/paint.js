// Streets and routes on one canvas: tens of thousands of Leaflet lines would make every zoom slow.
"use strict";

const INKS = {
  light: { ground: "#f6f7f5", quiet: "#d3d6d9", street: "#b4b9bf", homes: "#2b6f9e", alert: "#d1351b" },
  dark: { ground: "#161a21", quiet: "#333944", street: "#4d5562", homes: "#6cb2e4", alert: "#ff8a4d" },
};
Object.assign(INKS.light, { selected: "#ffd21f", second: "#5fe0e6", locked: "#a9adb5", changed: "#f590d0" });
Object.assign(INKS.dark, { selected: "#b08c00", second: "#13868c", locked: "#6a7282", changed: "#a8408a" });
Object.assign(INKS.light, { imported: "#b5dd94" });
Object.assign(INKS.dark, { imported: "#3f6b2a" });
const ARROW_SPACING = 44;
const ONE_WAY_ZOOM = 15;

/** A look is the name of an ink, or a place in the routes' palette. */
function inkOf(look, { theme, palette }) {
  return INKS[theme][look] ?? palette[look % palette.length];
}

/** Paint the part of the drawing that `view` covers: {box, scale, zoom}. */
function paint(pen, view, drawing) {
  const ink = INKS[drawing.theme];
  const width = Math.min(4, Math.max(1.2, 0.65 * (view.zoom - 11.5)));
  const seen = drawing.streets.filter((street) => overlaps(street.box, view.box));
  const looking = (...looks) => seen.filter(({ look }) => looks.includes(look)).map((s) => trace(s, view));
  pen.lineCap = pen.lineJoin = "round";
  const highlight = ({ look, indexes }, breadth) => {
    const lines = indexes.map((index) => drawing.streets[index]).filter(({ box }) => overlaps(box, view.box));
    stroke(pen, lines.map((street) => trace(street, view)), inkOf(look, drawing), breadth);
  };
  // A named look is a band beneath the street, which keeps its own colour. A route's colour replaces that.
  for (const each of drawing.highlights) if (each.look in ink) highlight(each, 3 * width + 3);
  stroke(pen, looking("closed"), ink.quiet, 0.5 * width);
  if (drawing.routes) {
    stroke(pen, looking("open", "homes"), ink.quiet, 0.7 * width);
    paintRoutes(pen, view, drawing, width);
  } else {
    stroke(pen, looking("open"), ink.street, 0.7 * width);
    stroke(pen, looking("homes"), ink.homes, 0.8 * width);
    const oneWay = view.zoom < ONE_WAY_ZOOM ? [] : seen.filter(({ way, look }) => way && look !== "closed");
    const lines = oneWay.map((street) => trace(street, view, street.way > 0));
    paintArrows(pen, lines, ink.homes, ink.ground, 2 + 1.2 * width, new Set());
  }
  for (const each of drawing.highlights) if (!(each.look in ink)) highlight(each, 1.2 * width);
  // Hollow, so that what is left out differs from a route by more than its colour.
  const flagged = Object.keys(drawing.flags).map((index) => trace(drawing.streets[index], view));
  stroke(pen, flagged, ink.alert, width + 3);
  stroke(pen, flagged, ink.ground, Math.max(1.2, width - 1));
  for (const { look, junctions } of drawing.highlights) {
    paintDots(pen, view, junctions, inkOf(look, drawing), 4 + 2 * width);
  }
  for (const point of drawing.points) paintDots(pen, view, [point], inkOf(point.look, drawing), 2 + width);
}

function paintDots(pen, { box, scale }, points, colour, radius) {
  Object.assign(pen, { fillStyle: colour, strokeStyle: "#23272f", lineWidth: 1 });
  for (const { x, y } of points) {
    if (!overlaps([x, y, x, y], box)) continue;
    pen.beginPath();
    pen.arc((x - box[0]) * scale, (y - box[1]) * scale, radius, 0, 2 * Math.PI);
    pen.fill();
    pen.stroke();
  }
}

/** Each pass lies beside the street's middle, so that the way out and the way back both show. */
function paintRoutes(pen, view, { streets, routes, groupOfTrip, palette, focus, theme }, width) {
  const batches = new Map();
  for (const [index, forward, side, trip, collects] of routes.passes) {
    const group = groupOfTrip[trip];
    if (!group || (focus && focus !== group) || !overlaps(streets[index].box, view.box)) continue;
    const key = `${collects} ${group.colour}`;
    if (!batches.has(key)) batches.set(key, { collects, colour: palette[group.colour], lines: [] });
    const offset = side * width * (collects ? 0.6 : 1.9);
    batches.get(key).lines.push(trace(streets[index], view, forward, offset));
  }
  const ordered = [...batches.values()].sort((one, other) => one.collects - other.collects);
  for (const { collects, colour, lines } of ordered) {
    pen.setLineDash(collects ? [] : [0.1, 2 + 1.3 * width]);
    stroke(pen, lines, colour, collects ? width : Math.max(1.4, 0.75 * width));
  }
  pen.setLineDash([]);
  const taken = new Set();
  for (const { colour, lines } of ordered.reverse()) {
    paintArrows(pen, lines, colour, INKS[theme].ground, 2.5 + 1.3 * width, taken);
  }
}

/** At most one arrow for each direction in each square of the canvas. */
function paintArrows(pen, lines, colour, outline, size, taken) {
  pen.beginPath();
  for (const { x, y, heading } of lines.flatMap((points) => spread(points, 3 * ARROW_SPACING, 3 * size))) {
    const square = [Math.floor(x / ARROW_SPACING), Math.floor(y / ARROW_SPACING), heading > 0].join();
    if (taken.has(square)) continue;
    taken.add(square);
    const corner = (turn) => [x + size * Math.cos(heading + turn), y + size * Math.sin(heading + turn)];
    pen.moveTo(...corner(0));
    pen.lineTo(...corner(2.45));
    pen.lineTo(...corner(-2.45));
    pen.lineTo(...corner(0));
  }
  Object.assign(pen, { strokeStyle: outline, lineWidth: 1.5, fillStyle: colour });
  pen.stroke();
  pen.fill();
}

function stroke(pen, lines, colour, width) {
  Object.assign(pen, { strokeStyle: colour, lineWidth: width });
  // One huge path is far slower to fill than many of a middling size.
  for (let first = 0; first < lines.length; first += 200) {
    pen.beginPath();
    for (const points of lines.slice(first, first + 200)) {
      points.forEach(([x, y], at) => (at ? pen.lineTo(x, y) : pen.moveTo(x, y)));
    }
    pen.stroke();
  }
}
