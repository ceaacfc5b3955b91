// Dragging a box and drawing an area. The choice of tool stays in the browser, so it costs no rerun.
"use strict";

const TOOLS = {
  click: ["Click", ""],
  box: ["Box", "Drag a box. Hold Alt to take streets out."],
  polygon: ["Draw an area", "Click each corner, then the first one again."],
};
const SAME_SPOT = 9; // pixels

class Pencil {
  /** `send` is given each finished shape. */
  constructor(map, send) {
    Object.assign(this, { map, send, tools: [], corners: [] });
    this.sketch = L.layerGroup().addTo(map);
    this.bar = element("tools");
    control("topright", this.bar).addTo(map);
    map.getContainer().addEventListener("pointerdown", (event) => this.startBox(event), true);
    window.addEventListener("pointermove", (event) => this.stretchBox(event));
    window.addEventListener("pointerup", (event) => this.endBox(event));
    window.addEventListener("pointercancel", () => this.take(this.tool));
    window.addEventListener("keydown", ({ key }) => {
      if (key === "Escape") this.take(this.tool);
      else if (key === "Enter") this.finish();
      else if (key === "Backspace") this.stepBack();
    });
    map.on("mousemove", (event) => this.corners.length && this.outline(event.latlng));
  }

  /** The first of a new set of tools is the one in hand. */
  offer(tools) {
    if (tools.join() === this.tools.join()) return;
    this.tools = tools;
    this.map.boxZoom[tools.includes("box") ? "disable" : "enable"]();
    this.take(tools[0]);
  }

  take(tool) {
    Object.assign(this, { tool, corners: [], from: null });
    this.sketch.clearLayers();
    this.map.dragging[tool === "box" ? "disable" : "enable"]();
    this.map.getContainer().style.touchAction = tool === "box" ? "none" : "";
    this.label();
  }

  label() {
    const choices = this.tools.map((tool) => button(TOOLS[tool][0], () => this.take(tool), tool === this.tool));
    const steps = [];
    if (this.corners.length > 2) steps.push(button("Finish", () => this.finish()));
    if (this.corners.length) steps.push(button("Remove last corner", () => this.stepBack()));
    const rows = [choices.length > 1 ? choices : [], steps].map((row) => element("row", "", ...row));
    this.bar.replaceChildren(...(this.tool ? [rows[0], element("hint", TOOLS[this.tool][1]), rows[1]] : []));
  }

  startBox(event) {
    this.boxed = false;
    const wanted = this.tool === "box" || (event.shiftKey && this.tools.includes("box"));
    if (wanted && !event.button && !event.target.closest(".leaflet-control, .leaflet-marker-draggable")) {
      this.from = this.map.mouseEventToLatLng(event);
    }
  }

  stretchBox(event) {
    if (!this.from) return;
    this.sketch.clearLayers();
    L.rectangle([this.from, this.map.mouseEventToLatLng(event)], SKETCH).addTo(this.sketch);
  }

  endBox(event) {
    if (!this.from) return;
    const [from, to] = [this.from, this.map.mouseEventToLatLng(event)];
    this.take(this.tool);
    if (this.near(from, to)) return;
    this.boxed = true; // the click that follows is no click
    this.deliver([from, L.latLng(from.lat, to.lng), to, L.latLng(to.lat, from.lng)], event);
  }

  /** Whether the click was part of a drawing. */
  uses({ latlng, originalEvent }) {
    if (this.boxed || this.tool !== "polygon") return this.boxed;
    const ends = this.corners.length ? [this.corners[0], this.corners.at(-1)] : [];
    if (ends.some((corner) => this.near(corner, latlng))) this.finish(originalEvent);
    else if (originalEvent.detail < 2 || this.corners.length) this.corners.push(latlng);
    this.outline();
    this.label();
    return true;
  }

  stepBack() {
    this.corners.pop();
    this.outline();
    this.label();
  }

  finish(event = {}) {
    if (this.corners.length < 3) return;
    this.deliver(this.corners, event);
    this.take(this.tool);
  }

  outline(pointer) {
    this.sketch.clearLayers();
    if (!this.corners.length) return;
    L.polygon(pointer ? [...this.corners, pointer] : this.corners, SKETCH).addTo(this.sketch);
    this.corners.forEach((at, index) => L.circleMarker(at, { ...SKETCH, radius: index ? 3 : 7 }).addTo(this.sketch));
  }

  near(one, other) {
    return this.map.latLngToContainerPoint(one).distanceTo(this.map.latLngToContainerPoint(other)) < SAME_SPOT;
  }

  deliver(corners, { altKey, ctrlKey, metaKey }) {
    const ring = corners.map((corner) => corner.wrap()).map(({ lat, lng }) => [lat, lng]);
    this.send({ ring, subtract: Boolean(altKey || ctrlKey || metaKey) });
  }
}

const SKETCH = { className: "sketch", interactive: false };

function button(text, act, pressed) {
  const node = Object.assign(document.createElement("button"), { className: "whole", textContent: text });
  node.onclick = (event) => {
    event.stopPropagation(); // Leaflet would take a click on a button that is gone for one on the map
    act();
  };
  if (pressed !== undefined) node.setAttribute("aria-pressed", pressed);
  return node;
}
