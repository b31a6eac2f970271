// What is drawn on the 2-D canvas over the map: names, the site, panel titles and the scale bar.
import {near} from './dom.js';

export function haloText(context, text, x, y, colour) {
  Object.assign(context, {strokeStyle: 'rgb(255 255 255 / 88%)', lineWidth: 3, lineJoin: 'round', fillStyle: colour});
  context.strokeText(text, x, y);
  context.fillText(text, x, y);
}

export function dot(context, [x, y], radius, fill, stroke, lineWidth = 1) {
  context.beginPath();
  context.arc(x, y, radius, 0, 2 * Math.PI);
  Object.assign(context, {fillStyle: fill, strokeStyle: stroke, lineWidth});
  context.fill();
  context.stroke();
}

/** The largest cities that fit without touching each other or the boxes in `taken`. */
export function drawCities(context, viewport, cities, data, font, taken, site) {
  const [west, south, east, north] = viewport.bounds;
  const least = viewport.zoom >= 8.6 ? 0 : viewport.zoom >= 7.4 ? 30000 : 90000;
  let room = Math.round(viewport.width * viewport.height / 13000);
  context.font = `12px ${font}`;
  for (const [en, ja, cityLon, lat, population] of cities) {
    if (population < least || room <= 0) break;
    const lon = near(cityLon, viewport.longitude);
    if (lon < west || lon > east || lat < south || lat > north) continue;
    const [x, y] = viewport.project([lon, lat]), name = data.language === 'ja' ? ja : en;
    const box = [x - 8, y - 12, x + 12 + context.measureText(name).width, y + 12];
    if (box[0] < 0 || box[1] < 0 || box[2] > viewport.width || box[3] > viewport.height) continue;
    if (taken.some(other => box[0] < other[2] && box[2] > other[0] && box[1] < other[3] && box[3] > other[1])) continue;
    taken.push(box);
    room--;
    dot(context, [x, y], 2.2, data.colours.ink, '#fff');
    haloText(context, name, site && Math.hypot(site[0] - x, site[1] - y) < 9 ? site[0] + 11 : x + 5, y + 4, data.colours.ink);
  }
}

/** The page's lines, for the moments until deck.gl takes them over. */
export function drawPaths(context, layers, project) {
  for (const {data, getColor, getWidth} of layers.filter(layer => layer['@@type'] === 'PathLayer')) {
    Object.assign(context, {strokeStyle: `rgb(${getColor})`, lineWidth: getWidth});
    for (const {path} of data) context.stroke(new Path2D(`M${path.map(project).join('L')}`));
  }
}

export function drawSite(context, at) {
  dot(context, at, 7.5, '#fff', '#1f2933', 2);
  dot(context, at, 3.5, '#1765ad', '#1765ad');
}

export function drawTitle(context, title, font, most) {
  context.font = `600 14px ${font}`;
  const width = Math.min(context.measureText(title).width + 16, most);
  context.fillStyle = '#1f2933';
  context.fillRect(0, 0, width, 26);
  context.fillStyle = '#fff';
  context.fillText(title, 8, 18, width - 16);
}

export function drawScaleBar(context, viewport, font, colour) {
  const kmPerPixel = 40075 * Math.cos(viewport.latitude * Math.PI / 180) / (512 * 2 ** viewport.zoom);
  const power = 10 ** Math.floor(Math.log10(100 * kmPerPixel));
  const km = [5, 2, 1].map(n => n * power).find(length => length <= 100 * kmPerPixel);
  const y = viewport.height - 10, end = 10 + km / kmPerPixel;
  for (const [strokeStyle, lineWidth] of [['#fff', 4], [colour, 1.5]]) {
    Object.assign(context, {strokeStyle, lineWidth}).stroke(new Path2D(`M10 ${y - 5}V${y}H${end}V${y - 5}`));
  }
  context.font = `12px ${font}`;
  haloText(context, `${Number(km.toPrecision(1))} km`, 15, y - 5, colour);
}
