// The scene's `reverses`: a line for each, from where the truck stops to where it can turn.
"use strict";

addToMap("reverses", (townMap) => ({
  paint(pen, { box, scale, zoom }, reverses) {
    const ink = INKS[townMap.drawing.theme];
    const onCanvas = ({ x, y }) => [(x - box[0]) * scale, (y - box[1]) * scale];
    const lines = reverses.map((line) => line.map(flat).map(onCanvas));
    const width = Math.min(7, Math.max(3, zoom - 11));
    // The routes fade, so that a reverse stands out whatever the colour of its route.
    Object.assign(pen, { globalAlpha: 0.65, fillStyle: ink.ground });
    pen.fillRect(0, 0, (box[2] - box[0]) * scale, (box[3] - box[1]) * scale);
    pen.globalAlpha = 1;
    stroke(pen, lines, ink.alert, width);
    // Each dot is where the truck stops, and tells the reverse's length under the pointer.
    for (const point of zoom < 15 ? [] : townMap.drawing.points) {
      paintDots(pen, { box, scale }, [point], inkOf(point.look, townMap.drawing), 0.8 * width);
    }
  },
}));
