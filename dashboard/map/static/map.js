// The map: one deck.gl canvas with a view for each panel, a 2-D canvas over it, a legend and a tooltip.
import {loadBasemap} from './basemap.js';
import {createCamera} from './camera.js';
import {add, near, rgb} from './dom.js';
import {createEditor} from './editor.js';
import {classOf, describe, loadField} from './field.js';
import {drawCities, drawScaleBar, drawSite, drawTitle} from './ink.js';

const CLICK_SLOP_PX = 5, GAP_PX = 4;
let resources;

function loadResources(folders) {
  const script = new Promise((onload, onerror) => add(document.head, 'script', {src: `${folders.deck}index.js`, onload, onerror}));
  return Promise.all([script.then(() => window.deck), loadBasemap(folders.basemap)]);
}

function drawLegend(element, legend) {
  element.replaceChildren();
  const entry = (style, text, className) => {
    const row = add(element, 'div', {className});
    add(row, 'i', {}, style);
    add(row, 'span', {textContent: text});
  };
  if (legend.title) {
    add(element, 'b', {textContent: legend.title});
    if (legend.note) add(element, 'span', {textContent: legend.note});
    legend.labels.map((label, i) => [label, legend.colours[i]]).reverse()
      .forEach(([label, background], i) => entry({background}, label, i ? '' : 'first'));
  }
  legend.keys.forEach(([background, width, text], i) => entry({background, height: `${width}px`}, text, i || !legend.title ? '' : 'first'));
}

function pointLayers(deck, points, {legend, focus}) {
  if (!points) return [];
  const colours = legend.colours.map(rgb), many = points.lon.length > 3000;
  return [new deck.ScatterplotLayer({
    id: 'points', data: points.value, radiusUnits: 'pixels', getRadius: many ? 2 : points.lon.length > 300 ? 3 : 5,
    stroked: !many, lineWidthUnits: 'pixels', getLineWidth: 0.7, getLineColor: [31, 41, 51],
    getPosition: (_, {index}) => [near(points.lon[index], focus[0]), points.lat[index]],
    getFillColor: value => value === null ? [200, 200, 200] : colours[classOf(value, legend)],
  })];
}

export async function createMap(element, folders) {
  const [deck, basemap] = await (resources ??= loadResources(folders));
  const classes = Object.fromEntries(Object.entries(deck).filter(([name]) => name.endsWith('Layer')));
  const converter = new deck.JSONConverter({configuration: {classes}});
  const camera = createCamera(deck), font = getComputedStyle(element).fontFamily;
  const stage = add(element, 'div', {className: 'stage'}), ink = add(element, 'canvas', {className: 'ink'});
  const legend = add(element, 'div', {className: 'legend'}), buttons = add(element, 'div', {className: 'buttons'});
  const hint = add(element, 'div', {className: 'hint'}), tip = add(element, 'div', {className: 'tip'});
  let component, data, panels = [], turn = 0, shownTurn = 0, pressed, justEdited;

  /** Panels stand in a row, or two by two when there are four or the map is narrow. */
  function boxes() {
    const n = data.panels.length, width = stage.clientWidth, height = stage.clientHeight;
    const across = n === 4 || width / n < 230 ? Math.min(n, 2) : n, down = Math.ceil(n / across);
    const size = {width: Math.max(1, (width - GAP_PX * (across - 1)) / across), height: Math.max(1, (height - GAP_PX * (down - 1)) / down)};
    return data.panels.map((_, i) => ({x: i % across * (size.width + GAP_PX), y: Math.floor(i / across) * (size.height + GAP_PX), ...size}));
  }
  const size = () => ({width: boxes()[0].width, height: boxes()[0].height});
  let cached = {};
  function viewport() {
    if (cached.state !== camera.state) cached = {state: camera.state, viewport: camera.viewport(size())};
    return cached.viewport;
  }
  const project = ([lon, lat]) => viewport().project([near(lon, camera.state.longitude), lat]);

  const unproject = pixel => viewport().unproject(pixel).slice(0, 2);
  const editor = createEditor({project, unproject, send: edit => { justEdited = true; component.setTriggerValue('edit', edit); }});

  function drawInk() {
    const ratio = devicePixelRatio, context = ink.getContext('2d'), view = viewport();
    Object.assign(ink, {width: stage.clientWidth * ratio, height: stage.clientHeight * ratio});
    context.scale(ratio, ratio);
    context.fillStyle = '#fff';
    context.fillRect(0, 0, ink.width, ink.height);
    boxes().forEach((box, i) => {
      context.save();
      context.translate(box.x, box.y);
      context.clearRect(0, 0, box.width, box.height);
      context.clip(new Path2D(`M0 0H${box.width}V${box.height}H0Z`));
      const taken = [legend, buttons, hint].map(e => [e.offsetLeft - box.x, e.offsetTop - box.y, e.offsetLeft + e.offsetWidth - box.x, e.offsetTop + e.offsetHeight - box.y]);
      taken.push([0, box.height - 30, 120, box.height]);
      if (data.panels[i].title) taken.push([0, 0, box.width, 26]);
      const site = data.site && project(data.site);
      drawCities(context, view, basemap.cities, data, font, taken, site);
      if (site) drawSite(context, site);
      editor.draw(context, font);
      if (data.panels[i].title) drawTitle(context, data.panels[i].title, font);
      if (i === 0) drawScaleBar(context, view, font, data.colours.ink);
      context.restore();
    });
  }

  const map = new deck.Deck({
    parent: stage,
    // A layer whose id starts with a panel's number belongs to that panel alone.
    layerFilter: ({layer, viewport: {id}}) => !/^\d:/.test(layer.id) || layer.id[0] === id,
    getCursor: ({isDragging}) => isDragging ? 'grabbing' : editor.cursor() ?? (data?.clickable ? 'crosshair' : 'grab'),
    onViewStateChange: ({viewState}) => { camera.move(viewState); draw(); },
    onResize: () => data && draw(),
    onAfterRender: () => {
      if (!data) return;
      drawInk();
      if (map.props.layers.every(layer => layer.isLoaded)) element.dataset.drawn = shownTurn;
    },
    onError: error => { tip.textContent = data?.words.failed; tip.style.display = 'block'; console.error(error); },
  });

  function draw() {
    cached = {};
    const own = (layer, i) => layer.clone({id: `${i}:${layer.id}`});
    const controller = {dragRotate: false, touchRotate: false, doubleClickZoom: false};
    map.setProps({
      views: boxes().map((box, i) => new deck.MapView({id: String(i), ...box, controller})),
      viewState: camera.state,
      parameters: {depthCompare: 'always'},
      layers: [
        ...panels.flatMap((panel, i) => panel.field ? [own(panel.field.layer(deck, 0), i)] : []),
        ...basemap.layers(deck, viewport().getBounds(), camera.state.zoom, data.colours),
        ...panels.flatMap((panel, i) => panel.layers.map(layer => own(layer, i))),
      ],
    });
  }

  /** Where a pointer event is: on the whole map, in which panel, within that panel, and on the globe. */
  function locate(event) {
    const edge = stage.getBoundingClientRect(), x = event.clientX - edge.left, y = event.clientY - edge.top;
    const index = Math.max(0, boxes().findLastIndex(box => x >= box.x && y >= box.y));
    const pixel = [x - boxes()[index].x, y - boxes()[index].y];
    return {x, y, index, pixel, point: viewport().unproject(pixel).slice(0, 2)};
  }

  /** The loaded site under the pointer, if any. */
  function pointAt({index, pixel, point: [lon, lat]}) {
    const points = data.panels[index].points, reach = Math.abs(unproject([pixel[0], pixel[1] + 7])[1] - lat);
    const squeeze = Math.cos(lat * Math.PI / 180);
    let best, least = reach;
    points?.lon.forEach((x, i) => {
      const away = Math.hypot((near(x, lon) - lon) * squeeze, points.lat[i] - lat);
      if (away < least) [best, least] = [{name: points.name[i], value: points.value[i], point: [x, points.lat[i]]}, away];
    });
    return best;
  }

  function showTip(at) {
    const {x, y, index, point: [lon, lat]} = at, own = pointAt(at);
    const place = own?.name || basemap.placeAt(lon, lat, data.language), east = near(lon, 0);
    const value = own ? own.value : place || !basemap.isSea(east, lat) ? panels[index]?.field?.valueAt(lon, lat, 0) : null;
    const position = `${Math.abs(lat).toFixed(2)}°${lat < 0 ? 'S' : 'N'} ${Math.abs(east).toFixed(2)}°${east < 0 ? 'W' : 'E'}`;
    tip.textContent = [place ?? position, value != null && describe(value, data.legend)].filter(Boolean).join('\n');
    tip.style.display = 'block';
    tip.style.left = `${x + 14 + tip.offsetWidth > stage.clientWidth ? Math.max(0, x - 10 - tip.offsetWidth) : x + 14}px`;
    tip.style.top = `${y + 14 + tip.offsetHeight > stage.clientHeight ? y - 10 - tip.offsetHeight : y + 14}px`;
  }

  stage.addEventListener('pointerdown', event => {
    pressed = data && event.button === 0 && event.isPrimary ? locate(event) : null;
    tip.style.display = 'none';
    if (pressed && editor.press(pressed.pixel)) {
      event.stopPropagation();
      stage.setPointerCapture(event.pointerId);
    }
  }, true);
  stage.addEventListener('pointermove', event => {
    if (data && !event.buttons) showTip(locate(event));
    if (!data?.editing) return;
    editor.move(locate(event).pixel);
    drawInk();
  });
  stage.addEventListener('pointercancel', editor.cancel);
  stage.addEventListener('pointerleave', () => { tip.style.display = 'none'; });
  stage.addEventListener('pointerup', event => {
    const from = pressed, at = from && locate(event);
    pressed = null;
    if (!from) return;
    const isClick = Math.hypot(at.x - from.x, at.y - from.y) <= CLICK_SLOP_PX;
    if (data.editing) editor.release(at.pixel, isClick);
    if (isClick && data.clickable) {
      data.site = pointAt(at)?.point ?? at.point.map(degrees => Number(degrees.toFixed(3)));
      component.setTriggerValue('site', data.site);
    }
    drawInk();
  });

  const zoomBy = step => () => camera.move({...camera.state, zoom: camera.state.zoom + step});
  const actions = {zoomIn: ['+', zoomBy(0.7)], zoomOut: ['−', zoomBy(-0.7)], fit: ['⌂', () => camera.fit(size())]};
  for (const [name, [textContent, act]] of Object.entries(actions)) {
    add(buttons, 'button', {name, textContent, onclick: () => { act(); draw(); }});
  }
  // Streamlit rewrites the address whenever a setting changes, and drops the camera from it.
  const linkTimer = setInterval(camera.writeLink, 300);

  return {
    async update(latest) {
      const mine = ++turn, next = latest.data;
      const loaded = await Promise.all(next.panels.map(async panel => ({
        layers: [...converter.convert({layers: panel.layers}).layers, ...pointLayers(deck, panel.points, next)],
        field: panel.grid && await loadField(panel.grid, next.legend),
      })));
      if (mine !== turn) return;
      const before = data;
      [component, data, panels, shownTurn] = [latest, {...next}, loaded, mine];
      element.lang = data.language;
      stage.style.background = data.colours.land;
      stage.ariaLabel = data.words.map;
      for (const button of buttons.children) button.title = button.ariaLabel = data.words[button.name];
      drawLegend(legend, data.legend);
      hint.textContent = data.editing?.hint ?? '';
      editor.set(data.editing);
      camera.follow(data.focus, size(), justEdited);
      justEdited = false;
      if (before && before.panels.length !== data.panels.length) camera.fit(size());
      if (before && data.site && String(before.site) !== String(data.site)) camera.reveal(data.site, size());
      draw();
    },
    destroy() {
      clearInterval(linkTimer);
      map.finalize();
    },
  };
}
