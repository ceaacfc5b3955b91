// Paints streets, routes and reverses on one canvas: tens of thousands of Leaflet lines would make every zoom slow.
// A `view` is {box, scale, zoom}: the canvas's edges as world points, and the pixels that one of those takes.
"use strict";

const ARROW_SPACING = 44; // pixels
const DETAIL_ZOOM = 15; // from here on, one-way arrows and the dots of reverses are drawn

/** A look is the name of one of the map's colours, or the number of a route's colour. */
function colourOf(look, { colours, routeColours }) {
  return colours[look] ?? routeColours[look % routeColours.length];
}

/** Paint the part of the drawing that the view covers, from the lowest layer up. */
function paint(context, view, drawing) {
  const { colours, streets, highlights } = drawing;
  const width = Math.min(4, Math.max(1.2, 0.65 * (view.zoom - 11.5)));
  const isInView = (street) => overlaps(street.box, view.box);
  const visible = streets.filter(isInView);
  const linesOf = (some) => some.map((street) => canvasLine(street, view));
  const withLook = (...looks) => linesOf(visible.filter(({ look }) => looks.includes(look)));
  const paintHighlight = ({ look, indexes }, breadth) => {
    const lines = linesOf(indexes.map((index) => streets[index]).filter(isInView));
    stroke(context, lines, colourOf(look, drawing), breadth);
  };
  context.lineCap = context.lineJoin = "round";
  // A named look is a band beneath the street, which keeps its own colour. A route's colour replaces that.
  for (const highlight of highlights) if (highlight.look in colours) paintHighlight(highlight, 3 * width + 3);
  stroke(context, withLook("closed"), colours.faint, 0.5 * width);
  if (drawing.routes) {
    stroke(context, withLook("open", "homes"), colours.faint, 0.7 * width);
    paintRoutes(context, view, drawing, width);
  } else {
    stroke(context, withLook("open"), colours.street, 0.7 * width);
    stroke(context, withLook("homes"), colours.homes, 0.8 * width);
    const arrowed = view.zoom < DETAIL_ZOOM ? [] : visible.filter(({ oneWay, look }) => oneWay && look !== "closed");
    const lines = arrowed.map((street) => canvasLine(street, view, street.oneWay > 0));
    paintArrows(context, lines, colours.homes, colours.background, 2 + 1.2 * width, new Set());
  }
  for (const highlight of highlights) if (!(highlight.look in colours)) paintHighlight(highlight, 1.2 * width);
  // Flagged streets are hollow, so that they differ from a route by more than their colour.
  const flagged = linesOf(Object.keys(drawing.flags).map((index) => streets[index]));
  stroke(context, flagged, colours.alert, width + 3);
  stroke(context, flagged, colours.background, Math.max(1.2, width - 1));
  for (const { look, junctions } of highlights) {
    for (const junction of junctions) paintDot(context, view, junction, colourOf(look, drawing), 4 + 2 * width);
  }
  for (const point of drawing.points) paintDot(context, view, point, colourOf(point.look, drawing), 2 + width);
  if (drawing.reverses) paintReverses(context, view, drawing);
}

/** Each pass lies beside the street's middle, so that the way out and the way back both show. */
function paintRoutes(context, view, { streets, routes, groupOfTrip, onlyGroup, colours, routeColours }, width) {
  const batches = new Map();
  for (const [index, forward, side, trip, collects] of routes.passes) {
    const group = groupOfTrip[trip];
    if (!group || (onlyGroup && onlyGroup !== group) || !overlaps(streets[index].box, view.box)) continue;
    const key = `${collects} ${group.colour}`;
    if (!batches.has(key)) batches.set(key, { collects, colour: routeColours[group.colour], lines: [] });
    const offset = side * width * (collects ? 0.6 : 1.9);
    batches.get(key).lines.push(canvasLine(streets[index], view, forward, offset));
  }
  const deadheadFirst = [...batches.values()].sort((one, other) => one.collects - other.collects);
  for (const { collects, colour, lines } of deadheadFirst) {
    context.setLineDash(collects ? [] : [0.1, 2 + 1.3 * width]);
    stroke(context, lines, colour, collects ? width : Math.max(1.4, 0.75 * width));
  }
  context.setLineDash([]);
  const usedSquares = new Set();
  for (const { colour, lines } of deadheadFirst.reverse()) {
    paintArrows(context, lines, colour, colours.background, 2.5 + 1.3 * width, usedSquares);
  }
}

/** Each reverse is a line from where the truck stops to where it can turn. */
function paintReverses(context, view, drawing) {
  const { box, scale, zoom } = view;
  const width = Math.min(7, Math.max(3, zoom - 11));
  // The routes fade, so that a reverse stands out whatever the colour of its route.
  Object.assign(context, { globalAlpha: 0.65, fillStyle: drawing.colours.background });
  context.fillRect(0, 0, (box[2] - box[0]) * scale, (box[3] - box[1]) * scale);
  context.globalAlpha = 1;
  const lines = drawing.reverses.map((line) => line.map(({ x, y }) => canvasPoint(x, y, view)));
  stroke(context, lines, drawing.colours.alert, width);
  if (zoom < DETAIL_ZOOM) return;
  // Each dot is where the truck stops, and tells the reverse's length under the pointer.
  for (const point of drawing.points) paintDot(context, view, point, colourOf(point.look, drawing), 0.8 * width);
}

function paintDot(context, view, { x, y }, colour, radius) {
  if (!overlaps([x, y, x, y], view.box)) return;
  Object.assign(context, { fillStyle: colour, strokeStyle: "#23272f", lineWidth: 1 });
  context.beginPath();
  context.arc(...canvasPoint(x, y, view), radius, 0, 2 * Math.PI);
  context.fill();
  context.stroke();
}

/** Paint at most one arrow for each direction in each square of the canvas. `usedSquares` is added to. */
function paintArrows(context, lines, colour, outline, size, usedSquares) {
  context.beginPath();
  for (const { x, y, heading } of lines.flatMap((points) => placesAlong(points, 3 * ARROW_SPACING, 3 * size))) {
    const square = [Math.floor(x / ARROW_SPACING), Math.floor(y / ARROW_SPACING), heading > 0].join();
    if (usedSquares.has(square)) continue;
    usedSquares.add(square);
    const corner = (turn) => [x + size * Math.cos(heading + turn), y + size * Math.sin(heading + turn)];
    context.moveTo(...corner(0));
    for (const turn of [2.45, -2.45, 0]) context.lineTo(...corner(turn));
  }
  Object.assign(context, { strokeStyle: outline, lineWidth: 1.5, fillStyle: colour });
  context.stroke();
  context.fill();
}

function stroke(context, lines, colour, width) {
  Object.assign(context, { strokeStyle: colour, lineWidth: width });
  // One huge path is far slower to fill than many of a middling size.
  for (let first = 0; first < lines.length; first += 200) {
    context.beginPath();
    for (const points of lines.slice(first, first + 200)) {
      points.forEach(([x, y], at) => (at ? context.lineTo(x, y) : context.moveTo(x, y)));
    }
    context.stroke();
  }
}
