// Lets the user drag a box or draw an area. The choice of tool stays in the browser, so it costs no rerun.
"use strict";

/** Each tool's button, and the hint beneath it. */
const TOOLS = {
  click: ["Click", ""],
  box: ["Box", "Drag a box. Hold Alt to take streets out."],
  polygon: ["Draw an area", "Click each corner, then the first one again."],
};
const SAME_SPOT = 9; // pixels
const SKETCH = { className: "sketch", interactive: false };

class ShapeTools {
  /** `send` is given each finished shape. */
  constructor(map, send) {
    Object.assign(this, { map, send, tools: [], corners: [] });
    this.sketch = L.layerGroup().addTo(map);
    this.toolbar = element("tools");
    control("topright", this.toolbar).addTo(map);
    map.getContainer().addEventListener("pointerdown", (event) => this.startBox(event), true);
    window.addEventListener("pointermove", (event) => this.stretchBox(event));
    window.addEventListener("pointerup", (event) => this.endBox(event));
    window.addEventListener("pointercancel", () => this.selectTool(this.tool));
    window.addEventListener("keydown", ({ key }) => {
      if (key === "Escape") this.selectTool(this.tool);
      else if (key === "Enter") this.finish();
      else if (key === "Backspace") this.removeCorner();
    });
    map.on("mousemove", (event) => this.corners.length && this.drawSketch(event.latlng));
  }

  /** Offer these tools. If they differ from those before, the first is selected. */
  offer(tools) {
    if (tools.join() === this.tools.join()) return;
    this.tools = tools;
    this.map.boxZoom[tools.includes("box") ? "disable" : "enable"]();
    this.selectTool(tools[0]);
  }

  /** Switch to a tool, and drop any unfinished shape. */
  selectTool(tool) {
    Object.assign(this, { tool, corners: [], boxStart: null });
    this.sketch.clearLayers();
    this.map.dragging[tool === "box" ? "disable" : "enable"]();
    this.map.getContainer().style.touchAction = tool === "box" ? "none" : "";
    this.drawToolbar();
  }

  drawToolbar() {
    const choices = this.tools.map((tool) => button(TOOLS[tool][0], () => this.selectTool(tool), tool === this.tool));
    const steps = [];
    if (this.corners.length > 2) steps.push(button("Finish", () => this.finish()));
    if (this.corners.length) steps.push(button("Remove last corner", () => this.removeCorner()));
    const rows = [choices.length > 1 ? choices : [], steps].map((row) => element("row", "", ...row));
    this.toolbar.replaceChildren(...(this.tool ? [rows[0], element("hint", TOOLS[this.tool][1]), rows[1]] : []));
  }

  startBox(event) {
    this.justDraggedBox = false;
    const wanted = this.tool === "box" || (event.shiftKey && this.tools.includes("box"));
    if (wanted && !event.button && !event.target.closest(".leaflet-control, .leaflet-marker-draggable")) {
      this.boxStart = this.map.mouseEventToLatLng(event);
    }
  }

  stretchBox(event) {
    if (!this.boxStart) return;
    this.sketch.clearLayers();
    L.rectangle([this.boxStart, this.map.mouseEventToLatLng(event)], SKETCH).addTo(this.sketch);
  }

  endBox(event) {
    if (!this.boxStart) return;
    const [from, to] = [this.boxStart, this.map.mouseEventToLatLng(event)];
    this.selectTool(this.tool);
    if (this.isSameSpot(from, to)) return;
    this.justDraggedBox = true; // the browser follows the drag with a click, which must be ignored
    this.sendShape([from, L.latLng(from.lat, to.lng), to, L.latLng(to.lat, from.lng)], event);
  }

  /** Use a click for the shape being drawn. Returns whether it belonged to one. */
  takeClick({ latlng, originalEvent }) {
    if (this.justDraggedBox || this.tool !== "polygon") return this.justDraggedBox;
    const ends = this.corners.length ? [this.corners[0], this.corners.at(-1)] : [];
    if (ends.some((corner) => this.isSameSpot(corner, latlng))) this.finish(originalEvent);
    else if (originalEvent.detail < 2 || this.corners.length) this.corners.push(latlng);
    this.drawSketch();
    this.drawToolbar();
    return true;
  }

  removeCorner() {
    this.corners.pop();
    this.drawSketch();
    this.drawToolbar();
  }

  finish(event = {}) {
    if (this.corners.length < 3) return;
    this.sendShape(this.corners, event);
    this.selectTool(this.tool);
  }

  drawSketch(pointer) {
    this.sketch.clearLayers();
    if (!this.corners.length) return;
    L.polygon(pointer ? [...this.corners, pointer] : this.corners, SKETCH).addTo(this.sketch);
    this.corners.forEach((at, index) => L.circleMarker(at, { ...SKETCH, radius: index ? 3 : 7 }).addTo(this.sketch));
  }

  isSameSpot(one, other) {
    return this.map.latLngToContainerPoint(one).distanceTo(this.map.latLngToContainerPoint(other)) < SAME_SPOT;
  }

  sendShape(corners, { altKey, ctrlKey, metaKey }) {
    const ring = corners.map((corner) => corner.wrap()).map(({ lat, lng }) => [lat, lng]);
    this.send({ ring, subtract: Boolean(altKey || ctrlKey || metaKey) });
  }
}
