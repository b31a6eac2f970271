// The map. From the bottom up: the grid's colours, the basemap, deck.gl, and names and handles.
// All but deck.gl are 2-D canvases. They are drawn first, since deck.gl can take seconds to start.
import {loadBasemap} from './basemap.js';
import {createCamera} from './camera.js';
import {createDeck} from './deck.js';
import {add, near} from './dom.js';
import {createEditor} from './editor.js';
import {describe, loadField} from './field.js';
import {drawCities, drawPaths, drawScaleBar, drawSite, drawTitle} from './ink.js';
import {createPlayer} from './player.js';

const CLICK_SLOP_PX = 5, GAP_PX = 4;
let loadingBasemap;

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

export async function createMap(element, folders, key) {
  const basemap = await (loadingBasemap ??= loadBasemap(folders.basemap));
  const camera = createCamera(key), font = getComputedStyle(element).fontFamily;
  const [colours, ground] = [0, 1].map(() => add(element, 'canvas', {className: 'sheet'}));
  const stage = add(element, 'div', {className: 'stage'}), ink = add(element, 'canvas', {className: 'sheet'});
  const legend = add(element, 'div', {className: 'legend'}), buttons = add(element, 'div', {className: 'buttons'});
  const hint = add(element, 'div', {className: 'hint'}), tip = add(element, 'div', {className: 'tip'});
  let component, data, deck, fields = [], turn = 0, pressed, justEdited;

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

  const unproject = pixel => viewport().unproject(pixel);
  const editor = createEditor({project, unproject, send: edit => { justEdited = true; component.setTriggerValue('edit', edit); }});

  const player = createPlayer(element, () => fields[0] ? drawColours() : drawInk());
  const frame = index => player.share * (data.panels[index].grid.frames.length - 1);

  /** Clear a canvas, and have `paint` draw each panel on it in the panel's own pixels. */
  function onPanels(canvas, paint) {
    const context = Object.assign(canvas, {width: stage.clientWidth * devicePixelRatio, height: stage.clientHeight * devicePixelRatio}).getContext('2d', {willReadFrequently: true});
    context.scale(devicePixelRatio, devicePixelRatio);
    boxes().forEach((box, i) => {
      context.save();
      context.translate(box.x, box.y);
      context.clip(new Path2D(`M0 0H${box.width}V${box.height}H0Z`));
      paint(context, box, i);
      context.restore();
    });
  }

  const drawColours = () => onPanels(colours, (context, box, i) => {
    Object.assign(context, {fillStyle: data.colours.land}).fillRect(0, 0, box.width, box.height);
    fields[i]?.draw(context, viewport(), frame(i));
  });

  let groundView;
  function drawGround(force) {
    const view = JSON.stringify([camera.state, boxes(), devicePixelRatio]);
    if (force || view !== groundView) onPanels(ground, context => basemap.draw(context, viewport(), data.colours));
    groundView = view;
  }

  const drawInk = () => onPanels(ink, (context, box, i) => {
    const taken = [legend, buttons, hint].map(e => [e.offsetLeft - box.x, e.offsetTop - box.y, e.offsetLeft + e.offsetWidth - box.x, e.offsetTop + e.offsetHeight - box.y]);
    taken.push([0, box.height - 30, 120, box.height]);
    if (data.panels[i].title) taken.push([0, 0, box.width, 26]);
    const site = data.site && project(data.site);
    if (!element.dataset.deck) drawPaths(context, data.panels[i].layers, project);
    player.drawEvents(context, project);
    drawCities(context, viewport(), basemap.cities, data, font, taken, site);
    if (site) drawSite(context, site);
    editor.draw(context, font);
    if (data.panels[i].title) drawTitle(context, data.panels[i].title, font, box.width);
    if (i === 0) drawScaleBar(context, viewport(), font, data.colours.ink);
  });

  function draw() {
    cached = {};
    deck?.show(data, boxes(), camera.state);
    for (const paint of [drawColours, drawGround, drawInk]) paint();
  }

  let requested;
  function drawSoon() {
    requested ||= requestAnimationFrame(() => { requested = 0; draw(); });
  }

  async function loadTheRest() {
    basemap.loadMunicipalities().then(() => drawGround(camera.state.zoom > 7));
    const onError = error => { hint.textContent = data.words.noWebGl; console.warn(error); };
    deck = await createDeck(folders.deck, {
      parent: stage,
      getCursor: ({isDragging}) => isDragging ? 'grabbing' : editor.cursor() ?? (data.clickable ? 'crosshair' : 'grab'),
      onViewStateChange: ({viewState}) => { camera.move(viewState); drawSoon(); },
      onAfterRender: () => { if (!element.dataset.deck) { element.dataset.deck = 'ready'; drawInk(); } },
      onError,
    }).catch(onError);
    if (element.isConnected) draw(); else deck?.destroy();
  }

  /** Where a pointer event is: on the whole map, in which panel, within that panel, and on the globe. */
  function locate(event) {
    const edge = stage.getBoundingClientRect(), x = event.clientX - edge.left, y = event.clientY - edge.top;
    const index = Math.max(0, boxes().findLastIndex(box => x >= box.x && y >= box.y));
    const pixel = [x - boxes()[index].x, y - boxes()[index].y];
    return {x, y, index, pixel, point: unproject(pixel)};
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
    const east = near(lon, 0), place = own?.name || basemap.placeAt(east, lat, data.language);
    const value = own ? own.value : place || !basemap.isSea(east, lat) ? fields[index]?.valueAt(lon, lat, frame(index)) : null;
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
  const resizing = new ResizeObserver(() => data && drawSoon());
  resizing.observe(stage);
  // Streamlit rewrites the address whenever a setting changes, and drops the camera from it.
  const linkTimer = setInterval(camera.writeLink, 300);

  return {
    async update(latest) {
      const mine = ++turn, next = latest.data;
      const loaded = await Promise.all(next.panels.map(panel => panel.grid && loadField(panel.grid, next.legend)));
      if (mine !== turn) return;
      const before = data;
      [component, data, fields] = [latest, {...next}, loaded];
      element.lang = data.language;
      stage.ariaLabel = data.words.map;
      for (const button of buttons.children) button.title = button.ariaLabel = data.words[button.name];
      drawLegend(legend, data.legend);
      player.set(data.player, data.words);
      element.style.setProperty('--below', `${player.height}px`);
      // Beside several panels the legend has a strip of its own, so that it hides none of them.
      element.style.setProperty('--beside', data.panels.length > 1 ? `${legend.offsetWidth + 16}px` : '0px');
      hint.textContent = data.editing?.hint ?? '';
      editor.set(data.editing);
      camera.follow(data.focus, size(), justEdited);
      justEdited = false;
      if (before && before.panels.length !== data.panels.length) camera.fit(size());
      if (before && data.site && String(before.site) !== String(data.site)) camera.reveal(data.site, size());
      draw();
      element.dataset.drawn = mine;
      if (!before) setTimeout(loadTheRest, 150);
    },
    destroy() {
      clearInterval(linkTimer);
      player.stop();
      resizing.disconnect();
      deck?.destroy();
    },
  };
}
