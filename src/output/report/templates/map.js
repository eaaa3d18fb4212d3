// Puts a map that pans and zooms over the printed one. live_map.h describes its data.
(() => {
  "use strict";
  const figure = document.getElementById("main-map");
  if (!figure) return;
  const all = (selector) => [...figure.querySelectorAll(selector)];
  const mercator = L.Projection.SphericalMercator;
  const placeOf = (item) => mercator.unproject(L.point(+item.dataset.x, +item.dataset.y));
  const corners = all(".corner").map(placeOf);
  if (corners.length < 2) return;

  const ACCIDENT_ZOOM = 15.5, MOST_PINS = 50, MOST_BADGES = 10, BADGE_ROOM = 27, CHUNK_POINTS = 200;
  const MARKS = {
    other: { fill: "#ffd9a0", line: "#6b4200", text: "#1d2329", corners: 0, reach: 1 },
    serious: { fill: "#c42a1a", line: "#fff", text: "#fff", corners: 4, reach: 1.2, turn: 0.5 },
    fatal: { fill: "#000", line: "#fff", text: "#fff", corners: 4, reach: 1.3, turn: 0 },
  };

  // Gives runs of x, y and whether the pen is lifted, each with its box, so that most are skipped.
  function unpack(text) {
    const chunks = [];
    let at = 0, x = 0, y = 0, chunk;
    const next = () => {
      let number = 0;
      for (let scale = 1, code = 32; code & 32; scale *= 32) {
        code = text.charCodeAt(at++) - 63;
        number += (code & 31) * scale;
      }
      return number;
    };
    const signed = (number) => (number % 2 ? -(number + 1) / 2 : number / 2);
    while (at < text.length) {
      const first = next(), lifted = first % 2;
      x += signed((first - lifted) / 2);
      y += signed(next());
      if (lifted && !(chunk && chunk.steps.length < 3 * CHUNK_POINTS))
        chunks.push((chunk = { steps: [], west: x, east: x, south: y, north: y }));
      chunk.steps.push(x, y, lifted);
      chunk.west = Math.min(chunk.west, x);
      chunk.east = Math.max(chunk.east, x);
      chunk.south = Math.min(chunk.south, y);
      chunk.north = Math.max(chunk.north, y);
    }
    return chunks;
  }

  const layers = all(".layer").map(({ dataset }) => ({
    kind: dataset.kind, colour: dataset.colour, stroke: +dataset.stroke, chunks: unpack(dataset.steps),
  }));
  const isDense = layers.some((layer) => layer.kind === "roads" && layer.chunks.length > 300);
  const pins = all(".map-data a").map((link) => ({ link, place: placeOf(link) }));
  const holder = figure.querySelector(".live");
  for (const part of [holder, ...all(".with-script")]) part.hidden = false;
  figure.classList.add("is-live");

  const map = L.map(holder, {
    zoomSnap: 0, maxZoom: 19, zoomAnimation: false, zoomControl: false, scrollWheelZoom: false,
    attributionControl: false, wheelPxPerZoomLevel: 30,
  });
  L.control.zoom({ zoomInTitle: holder.dataset.zoomIn, zoomOutTitle: holder.dataset.zoomOut }).addTo(map);
  L.control.scale({ imperial: false }).addTo(map);
  L.control.attribution({ prefix: false }).addTo(map);
  const canvas = L.DomUtil.create("canvas", "roads", map.getPane("overlayPane"));
  const pen = canvas.getContext("2d");
  const pinLayer = L.layerGroup().addTo(map);
  let drawn;

  function drawLines(chunks, view, colour, width) {
    Object.assign(pen, { strokeStyle: colour, lineWidth: width, lineCap: width > 1.5 ? "round" : "butt" });
    for (const { steps } of chunks) {
      pen.beginPath();
      for (let i = 0; i < steps.length; i += 3)
        pen[steps[i + 2] ? "moveTo" : "lineTo"](view.x(steps[i]), view.y(steps[i + 1]));
      pen.stroke();
    }
  }

  // Accidents that fall on one square of the screen share a mark, which gives their number.
  function stacksOf(chunks, view) {
    const stacks = new Map(), side = 30 / view.scale;
    for (const { steps } of chunks)
      for (let i = 0; i < steps.length; i += 3) {
        const key = `${Math.floor(steps[i] / side)} ${Math.floor(steps[i + 1] / side)}`;
        const stack = stacks.get(key) || { x: 0, y: 0, count: 0 };
        stacks.set(key, { x: stack.x + steps[i], y: stack.y + steps[i + 1], count: stack.count + 1 });
      }
    return [...stacks.values()].sort((one, other) => other.count - one.count).map(
      ({ x, y, count }) => ({ x: view.x(x / count), y: view.y(y / count), count }));
  }

  function drawMark({ x, y, count, radius }, mark) {
    Object.assign(pen, { fillStyle: mark.fill, strokeStyle: mark.line, lineWidth: 1 });
    pen.beginPath();
    if (!mark.corners) pen.arc(x, y, radius, 0, 2 * Math.PI);
    for (let i = 0; i < mark.corners; i++) {
      const angle = (2 * Math.PI * (i + mark.turn)) / mark.corners;
      pen.lineTo(x + mark.reach * radius * Math.cos(angle), y + mark.reach * radius * Math.sin(angle));
    }
    pen.closePath();
    pen.fill();
    pen.stroke();
    pen.fillStyle = mark.text;
    if (count > 1) pen.fillText(count, x, y + 0.5);
  }

  // The offset nearest to `at`, from `least` on, at which a disc covers none of those taken.
  function takeRoom(taken, at, radius, least, fits = () => true) {
    const near = taken.filter((disc) => Math.abs(disc.x - at.x) < 130 && Math.abs(disc.y - at.y) < 130);
    for (let distance = least; distance < 100; distance += 4)
      for (let i = 0; i < (distance ? 12 : 1); i++) {
        const angle = ((i - 1.5) * Math.PI) / 6;
        const x = at.x + distance * Math.cos(angle), y = at.y + distance * Math.sin(angle);
        if (fits(x, y) && near.every((disc) => Math.hypot(disc.x - x, disc.y - y) >= disc.radius + radius)) {
          taken.push({ x, y, radius });
          return { x, y };
        }
      }
    return null;
  }

  function drawAccidents(chunks, view, mark, taken) {
    for (const stack of stacksOf(chunks, view)) {
      if (stack.x < 0 || stack.y < 0 || stack.x > view.size.x || stack.y > view.size.y) continue;
      const radius = stack.count > 1 ? Math.min(6 + Math.sqrt(stack.count) * 0.8, 15) : 3.5;
      drawMark({ ...stack, ...takeRoom(taken, stack, radius * mark.reach, 0), radius }, mark);
    }
  }

  // The canvas is larger than the map, so that a short drag shows no blank edge.
  function startCanvas() {
    const margin = map.getSize().multiplyBy(0.2).round(), size = map.getSize().add(margin.multiplyBy(2));
    drawn = { corner: map.containerPointToLatLng(margin.multiplyBy(-1)), zoom: map.getZoom() };
    L.DomUtil.setTransform(canvas, map.containerPointToLayerPoint(margin.multiplyBy(-1)), 1);
    const ratio = Math.min(window.devicePixelRatio, 2);
    Object.assign(canvas, { width: size.x * ratio, height: size.y * ratio });
    Object.assign(canvas.style, { width: `${size.x}px`, height: `${size.y}px` });
    pen.scale(ratio, ratio);
    Object.assign(pen, {
      lineJoin: "round", font: "bold 10px sans-serif", textAlign: "center", textBaseline: "middle",
    });
    const scale = (256 * 2 ** drawn.zoom) / (2 * Math.PI * mercator.R);
    const { x: west, y: north } = mercator.project(drawn.corner);
    return {
      size, margin, scale, x: (x) => (x - west) * scale, y: (y) => (north - y) * scale,
      shows: (box) => box.east >= west && box.west <= west + size.x / scale &&
                      box.south <= north && box.north >= north - size.y / scale,
    };
  }

  function drawLayers(view, taken) {
    const boldness = Math.min(Math.max(isDense ? 1 : 1.7, 1.5 ** (drawn.zoom - 12)), 7);
    for (const layer of layers) {
      const chunks = layer.chunks.filter(view.shows);
      if (layer.kind === "roads") drawLines(chunks, view, layer.colour, layer.stroke * boldness);
      else if (layer.kind === "corridors") drawLines(chunks, view, "#fbd171", 1 + 2.2 * boldness);
      else if (layer.kind === "hotspots" && drawn.zoom >= 14) drawLines(chunks, view, "#c2467a", 1.6 * boldness);
      else if (MARKS[layer.kind] && drawn.zoom >= ACCIDENT_ZOOM) drawAccidents(chunks, view, MARKS[layer.kind], taken);
    }
  }

  function addPin(pin, offset) {
    const link = pin.link.cloneNode(Boolean(offset));
    link.classList.add(offset ? "numbered" : "plain");
    link.setAttribute("aria-label", `${pin.link.textContent}: ${link.title}`);
    link.tabIndex = offset ? 0 : -1;
    const anchor = offset ? [-offset.x, -offset.y] : [0, 0];
    const icon = L.divIcon({ html: link, className: "pin", iconSize: [0, 0], iconAnchor: anchor });
    L.marker(pin.place, { icon, keyboard: false, zIndexOffset: offset ? 1000 : 0 }).addTo(pinLayer);
  }

  // The first places in view get their number, set aside on a line, and the next ones a dot.
  function drawPins(view, taken) {
    pinLayer.clearLayers();
    const { margin } = view, far = margin.add(map.getSize()), edge = BADGE_ROOM / 2;
    const fits = (x, y) => x > margin.x + edge && y > margin.y + edge && x < far.x - edge && y < far.y - edge;
    const inView = pins.filter((pin) => map.getBounds().contains(pin.place));
    const ofKind = (kind) => inView.filter((pin) => pin.link.classList.contains(kind));
    const sites = ofKind("site").slice(0, MOST_PINS), first = [...sites.slice(0, MOST_BADGES), ...ofKind("corridor")];
    const spots = first.map((pin) => map.latLngToContainerPoint(pin.place).add(margin));
    taken.push({ x: margin.x + 26, y: margin.y + 42, radius: 38 }, // The zoom buttons, and the scale.
               { x: margin.x + 50, y: far.y + 20, radius: 62 },
               ...spots.map(({ x, y }) => ({ x, y, radius: 4 })));
    first.forEach((pin, i) => {
      const room = takeRoom(taken, spots[i], edge + 1, 22, fits);
      if (!room) return;
      Object.assign(pen, { strokeStyle: sites.includes(pin) ? "#8a0c3c" : "#6b4200", lineWidth: 1.5 });
      pen.stroke(new Path2D(`M${spots[i].x} ${spots[i].y}L${room.x} ${room.y}`));
      addPin(pin, L.point(room).subtract(spots[i]));
    });
    if (drawn.zoom < ACCIDENT_ZOOM) sites.forEach((pin) => addPin(pin, null));
  }

  map.on("moveend", () => {
    const view = startCanvas(), taken = [];
    drawLayers(view, taken);
    drawPins(view, taken);
    holder.dataset.zoom = drawn.zoom;
  });
  map.on("zoom", () => drawn && L.DomUtil.setTransform(
    canvas, map.latLngToLayerPoint(drawn.corner), map.getZoomScale(map.getZoom(), drawn.zoom)));
  // The wheel scrolls the page until the reader has taken hold of the map.
  holder.addEventListener("focus", () => map.scrollWheelZoom.enable());
  holder.addEventListener("blur", () => map.scrollWheelZoom.disable());
  const showAll = () => map.fitBounds(corners, { padding: [16, 16], maxZoom: 17, animate: false });
  showAll();

  const onChange = (selector, act) => all(selector).forEach(
    (box) => box.addEventListener("change", () => act(box.checked)));
  const baseMap = L.tileLayer("https://tile.openstreetmap.org/{z}/{x}/{y}.png", {
    maxZoom: 19, opacity: 0.6,
    attribution: `<a href="https://www.openstreetmap.org/copyright">${holder.dataset.credit}</a>`,
  });
  onChange(".base-map", (wanted) => (wanted ? map.addLayer(baseMap) : map.removeLayer(baseMap)));
  onChange(".enlarge", (wanted) => {
    figure.classList.toggle("is-large", wanted);
    map.invalidateSize();
    figure.scrollIntoView();
  });
  // Not every browser unfolds a table to show the row that a link leads to.
  document.addEventListener("click", ({ target }) => {
    const link = target.closest("a[href^='#rank-']");
    const fold = link && document.querySelector(link.getAttribute("href")).closest("details");
    if (fold) fold.open = true;
  });
})();
