// The map: one deck.gl canvas with a view for each panel, a 2-D canvas over it, a legend and a tooltip.
import {loadBasemap} from './basemap.js';
import {createCamera} from './camera.js';
import {add, near} from './dom.js';
import {describe, loadField} from './field.js';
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

export async function createMap(element, folders) {
  const [deck, basemap] = await (resources ??= loadResources(folders));
  const classes = Object.fromEntries(Object.entries(deck).filter(([name]) => name.endsWith('Layer')));
  const converter = new deck.JSONConverter({configuration: {classes}});
  const camera = createCamera(deck), font = getComputedStyle(element).fontFamily;
  const stage = add(element, 'div', {className: 'stage'}), ink = add(element, 'canvas', {className: 'ink'});
  const legend = add(element, 'div', {className: 'legend'}), buttons = add(element, 'div', {className: 'buttons'});
  const tip = add(element, 'div', {className: 'tip'});
  let component, data, panels = [], turn = 0, shownTurn = 0, pressed;

  /** Panels stand in a row, or two by two when there are four or the map is narrow. */
  function boxes() {
    const n = data.panels.length, width = stage.clientWidth, height = stage.clientHeight;
    const across = n === 4 || width / n < 230 ? Math.min(n, 2) : n, down = Math.ceil(n / across);
    const size = {width: Math.max(1, (width - GAP_PX * (across - 1)) / across), height: Math.max(1, (height - GAP_PX * (down - 1)) / down)};
    return data.panels.map((_, i) => ({x: i % across * (size.width + GAP_PX), y: Math.floor(i / across) * (size.height + GAP_PX), ...size}));
  }
  const size = () => ({width: boxes()[0].width, height: boxes()[0].height});
  const viewport = () => camera.viewport(size());
  const project = ([lon, lat]) => viewport().project([near(lon, camera.state.longitude), lat]);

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
      const taken = [legend, buttons].map(e => [e.offsetLeft - box.x, e.offsetTop - box.y, e.offsetLeft + e.offsetWidth - box.x, e.offsetTop + e.offsetHeight - box.y]);
      taken.push([0, box.height - 30, 120, box.height]);
      if (data.panels[i].title) taken.push([0, 0, box.width, 26]);
      const site = data.site && project(data.site);
      if (site) taken.push([site[0] - 2, site[1] - 2, site[0] + 2, site[1] + 2]);
      drawCities(context, view, basemap.cities, data, font, taken);
      if (site) drawSite(context, site);
      if (data.panels[i].title) drawTitle(context, data.panels[i].title, font);
      if (i === 0) drawScaleBar(context, view, font, data.colours.ink);
      context.restore();
    });
  }

  const map = new deck.Deck({
    parent: stage,
    // A layer whose id starts with a panel's number belongs to that panel alone.
    layerFilter: ({layer, viewport: {id}}) => !/^\d:/.test(layer.id) || layer.id[0] === id,
    getCursor: ({isDragging}) => isDragging ? 'grabbing' : data?.clickable ? 'crosshair' : 'grab',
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

  function showTip({x, y, index, point: [lon, lat]}) {
    const place = basemap.placeAt(lon, lat, data.language), east = near(lon, 0);
    const value = place || !basemap.isSea(east, lat) ? panels[index]?.field?.valueAt(lon, lat, 0) : null;
    const position = `${Math.abs(lat).toFixed(2)}°${lat < 0 ? 'S' : 'N'} ${Math.abs(east).toFixed(2)}°${east < 0 ? 'W' : 'E'}`;
    tip.textContent = [place ?? position, value != null && describe(value, data.legend)].filter(Boolean).join('\n');
    tip.style.display = 'block';
    tip.style.left = `${x + 14 + tip.offsetWidth > stage.clientWidth ? Math.max(0, x - 10 - tip.offsetWidth) : x + 14}px`;
    tip.style.top = `${y + 14 + tip.offsetHeight > stage.clientHeight ? y - 10 - tip.offsetHeight : y + 14}px`;
  }

  stage.addEventListener('pointerdown', event => { pressed = data && event.button === 0 && event.isPrimary ? locate(event) : null; }, true);
  stage.addEventListener('pointermove', event => { if (data && !event.buttons) showTip(locate(event)); });
  stage.addEventListener('pointerleave', () => { tip.style.display = 'none'; });
  stage.addEventListener('pointerup', event => {
    const from = pressed, at = from && locate(event);
    pressed = null;
    if (!from || Math.hypot(at.x - from.x, at.y - from.y) > CLICK_SLOP_PX || !data.clickable) return;
    data.site = at.point;
    drawInk();
    component.setTriggerValue('site', at.point);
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
        layers: converter.convert({layers: panel.layers}).layers,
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
      camera.follow(data.focus, size());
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
