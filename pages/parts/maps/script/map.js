// Keeps one Leaflet map in step with the scenes that Python sends. A scene holds:
//   town, routes, flags   addresses of data files, each fetched once
//   view                  {id, bounds}: the view is kept for as long as the id is the same
//   groups                the routes to show: {name, sign, colour, at, trips}
//   sites, outline, key   pins, the rings of an area, and the rows of the map's key
//   fill                  whether the map takes the height that the page gives its frame
//   palettes, tiles, metric, clickable
"use strict";

const CREDIT = '© <a href="https://www.openstreetmap.org/copyright" target="_blank">OpenStreetMap</a> contributors';
const MARGIN = 0.3; // of the view, painted beyond each edge so that a drag shows no blank
const MOST_KEY_ROWS = 8;

function showScene(map, encoded) {
  window.townMap ??= new TownMap(map);
  window.townMap.show(JSON.parse(atob(encoded)));
}

class TownMap {
  constructor(map) {
    this.map = map;
    this.files = new Map();
    this.canvas = document.createElement("canvas");
    // The overlay takes any element, and moves and scales it with the map until it is painted again.
    this.overlay = L.svgOverlay(this.canvas, map.getBounds()).addTo(map);
    this.marks = L.layerGroup().addTo(map);
    this.key = element("key");
    this.tip = L.tooltip({ direction: "top", offset: [0, -8], opacity: 1 });
    const whole = Object.assign(document.createElement("button"), { className: "whole", textContent: "Show all" });
    whole.onclick = () => this.fit();
    control("topright", whole).addTo(map);
    control("bottomleft", this.key).addTo(map);
    map.attributionControl.setPrefix(false).addAttribution(CREDIT);
    map.on("moveend", () => this.moved());
    map.on("mousemove", (event) => this.hover(event.latlng));
    map.on("mouseout movestart", () => this.tip.remove());
    map.on("click", (event) => this.report(event.latlng, null));
    // Leaflet's styles and the frame's size both arrive after the map is made.
    new ResizeObserver(() => this.resized()).observe(map.getContainer());
    Streamlit.events.addEventListener(Streamlit.RENDER_EVENT, () => {
      if (this.drawing && this.drawing.theme !== theme()) this.show(this.scene);
    });
  }

  async show(scene) {
    this.latest = scene;
    const wanted = [[scene.town, readTown], [scene.routes], [scene.flags]];
    let streets, routes, flags;
    try {
      [streets, routes, flags] = await Promise.all(wanted.map(([url, read]) => url && this.load(url, read)));
    } catch {
      this.files.clear();
      if (scene === this.latest) this.key.replaceChildren(element("row", "The map could not be loaded."));
      return;
    }
    if (scene !== this.latest) return;
    for (const url of this.files.keys()) if (!wanted.some(([used]) => used === url)) this.files.delete(url);

    const before = this.scene;
    const groupOfTrip = [];
    for (const group of scene.groups ?? []) for (const trip of group.trips) groupOfTrip[trip] = group;
    const look = { theme: theme(), palette: scene.palettes[theme()] };
    const painted = JSON.stringify([scene.town, scene.routes, scene.flags, scene.groups, look]);
    this.scene = scene;
    this.drawing = { streets: streets ?? [], routes, flags: flags ?? {}, groupOfTrip, ...look };
    this.dress(before);
    this.mark();
    if (before?.view.id !== scene.view.id) this.restoreView();
    else if (painted !== this.painted) this.repaint();
    this.painted = painted;
  }

  load(url, read = (data) => data) {
    if (!this.files.has(url)) this.files.set(url, fetch(url).then((reply) => reply.json()).then(read));
    return this.files.get(url);
  }

  /** The theme, the background tiles and the scale bar. */
  dress(before) {
    const { tiles, metric, clickable } = this.scene;
    document.body.dataset.theme = this.drawing.theme;
    document.body.classList.toggle("clickable", clickable);
    document.body.classList.toggle("fill", Boolean(this.scene.fill));
    for (const [name, colour] of Object.entries(INKS[this.drawing.theme])) {
      document.body.style.setProperty(`--${name}`, colour);
    }
    if (before?.tiles !== tiles) {
      this.tiles?.remove();
      this.tiles = tiles ? L.tileLayer(tiles, { maxNativeZoom: 19, maxZoom: 20 }).addTo(this.map) : null;
    }
    if (before?.metric !== metric) {
      this.scale?.remove();
      this.scale = L.control.scale({ metric, imperial: !metric, position: "bottomright" }).addTo(this.map);
    }
  }

  /** The outline, the pins, the routes' labels and the key. */
  mark() {
    const { outline = [], sites = [], groups = [], key = [], clickable } = this.scene;
    const { palette } = this.drawing;
    this.marks.clearLayers();
    if (outline.length) L.polygon(outline, { className: "outline", interactive: false }).addTo(this.marks);
    for (const site of sites) {
      const pin = sitePin(site, clickable && Boolean(site.address)).addTo(this.marks);
      pin.on("dragend", () => this.report(pin.getLatLng(), site.address));
    }
    const rows = key.map(([look, text]) => keyRow(look, text));
    for (const group of groups) {
      const badge = groupBadge(group, palette[group.colour]).addTo(this.marks);
      const row = keyRow("solid", group.name, palette[group.colour]);
      for (const node of [badge.getElement(), row]) {
        node.onmouseenter = () => this.focus(group);
        node.onmouseleave = () => this.focus(null);
      }
      if (groups.length <= MOST_KEY_ROWS) rows.push(row);
    }
    this.key.replaceChildren(...rows);
  }

  focus(group) {
    this.drawing.focus = group;
    this.repaint();
  }

  /** The view outlives a page switch, which makes a new frame. */
  restoreView() {
    const kept = JSON.parse(sessionStorage.getItem(`view ${this.scene.view.id}`));
    this.map.invalidateSize({ pan: false });
    if (kept) this.map.setView(kept.centre, kept.zoom, { animate: false });
    else this.fit();
    this.fitted = !kept;
    this.repaint();
  }

  fit() {
    this.map.fitBounds(this.scene.view.bounds, { padding: [24, 24], maxZoom: 18, animate: false });
    sessionStorage.removeItem(`view ${this.scene.view.id}`);
    this.fitted = true;
  }

  resized() {
    const wasFitted = this.fitted;
    this.map.invalidateSize();
    if (wasFitted) this.fit();
  }

  moved() {
    if (!this.scene) return;
    const view = { centre: this.map.getCenter(), zoom: this.map.getZoom() };
    sessionStorage.setItem(`view ${this.scene.view.id}`, JSON.stringify(view));
    this.fitted = false;
    this.repaint();
  }

  repaint() {
    this.frame ??= requestAnimationFrame(() => {
      this.frame = null;
      const zoom = this.map.getZoom();
      const shown = this.map.getPixelBounds();
      const margin = shown.getSize().multiplyBy(MARGIN).round();
      const [from, to] = [shown.min.subtract(margin), shown.max.add(margin)];
      const sharpness = window.devicePixelRatio;
      this.canvas.width = (to.x - from.x) * sharpness;
      this.canvas.height = (to.y - from.y) * sharpness;
      this.overlay.setBounds(L.latLngBounds(this.map.unproject(from), this.map.unproject(to)));
      const pen = this.canvas.getContext("2d");
      const scale = 2 ** zoom;
      pen.scale(sharpness, sharpness);
      paint(pen, { box: [from.x, from.y, to.x, to.y].map((edge) => edge / scale), scale, zoom }, this.drawing);
      this.canvas.dataset.streets = this.drawing.streets.length;
    });
  }

  hover(at) {
    if (!this.drawing) return;
    const index = nearestStreet(this.drawing.streets, this.map.project(at, 0), 8 / 2 ** this.map.getZoom());
    if (index < 0) this.tip.remove();
    else this.tip.setLatLng(at).setContent(streetTip(index, this.drawing)).addTo(this.map);
  }

  /** Sent directly: st_folium's own report waits 250 ms, and drops a second click on the same spot. */
  report(at, dragged) {
    if (!this.scene?.clickable) return;
    const { lat, lng } = at.wrap();
    Streamlit.setComponentValue({ lat, lon: lng, dragged, time: Date.now() });
  }
}

/** Streamlit colours the frame's text to suit its theme. */
function theme() {
  const [red, green, blue] = getComputedStyle(document.body).color.match(/\d+/g).map(Number);
  return red + green + blue > 384 ? "dark" : "light";
}
