// The offline basemap: sea, coast and borders, and place names to look up.
// It is drawn on a 2-D canvas: with no graphics card, WebGL takes seconds over so many points.
import {mercator} from './dom.js';

const DETAIL_ZOOM = 3.6, MUNICIPAL_ZOOM = 7.6;

function decode(line) {
  const points = [];
  for (let i = 0, x = 0, y = 0; i < line.length; i += 2) points.push([(x += line[i]) / 1000, (y += line[i + 1]) / 1000]);
  return points;
}

/** A ring of sea without the stretches that only follow its tile's edge. */
function shore(ring, [west, south, east, north]) {
  const lines = [[]];
  ring.forEach((p, i) => {
    const q = ring[i - 1];
    const onEdge = q && ((p[0] === q[0] && [west, east].includes(p[0])) || (p[1] === q[1] && [south, north].includes(p[1])));
    if (onEdge) lines.push([p]); else lines.at(-1).push(p);
  });
  return lines.filter(line => line.length > 1);
}

export function inside(rings, x, y) {
  let odd = false;
  for (const ring of rings) {
    for (let i = 0, j = ring.length - 1; i < ring.length; j = i++) {
      const a = ring[i], b = ring[j];
      if ((a[1] > y) !== (b[1] > y) && x < a[0] + (b[0] - a[0]) * (y - a[1]) / (b[1] - a[1])) odd = !odd;
    }
  }
  return odd;
}

const overlaps = (a, b) => a[0] <= b[2] && a[2] >= b[0] && a[1] <= b[3] && a[3] >= b[1];

function boxOf(points) {
  const xs = points.map(p => p[0]), ys = points.map(p => p[1]);
  return [Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys)];
}

/** Lines in Mercator degrees from the box's south-west corner, which keeps them exact at any zoom. */
function pathOf(lines, box) {
  const path = new Path2D(), south = mercator(box[1]);
  for (const line of lines) line.forEach(([x, y], i) => path[i ? 'lineTo' : 'moveTo'](x - box[0], south - mercator(y)));
  return path;
}

const seaOf = tile => tile.rings ??= tile.sea.flat().map(decode);

export async function loadBasemap(folder) {
  const load = async name => (await fetch(`${folder}${name}.json`)).json();
  const [coast, overview, cities] = await Promise.all(['coast', 'overview', 'cities'].map(load));
  let municipalities = [], loading;

  return {
    cities,
    /** Municipal outlines are needed only for hovering and close views, so they come after the first map. */
    loadMunicipalities: () => loading ??= load('municipalities').then(packed => {
      municipalities = packed.map(([en, ja, polygons]) => {
        const rings = polygons.flat().map(decode);
        return {en, ja, rings, box: boxOf(rings.flat())};
      });
    }),
    placeAt: (lon, lat, language) => municipalities.find(m => overlaps(m.box, [lon, lat, lon, lat]) && inside(m.rings, lon, lat))?.[language],
    isSea: (lon, lat) => coast.some(tile => overlaps(tile.box, [lon, lat, lon, lat]) && inside(seaOf(tile), lon, lat)),
    draw(context, viewport, colours) {
      const {bounds, scale} = viewport;
      const [left, top] = viewport.project([0, 0]);
      function each(items, paint) {
        for (const turn of [-360, 0, 360]) {
          const seen = [bounds[0] - turn, bounds[1], bounds[2] - turn, bounds[3]];
          for (const item of items.filter(({box}) => overlaps(box, seen))) {
            context.save();
            context.transform(scale, 0, 0, scale, left + scale * (item.box[0] + turn), top - scale * mercator(item.box[1]));
            paint(item);
            context.restore();
          }
        }
      }
      const stroke = (path, strokeStyle) => Object.assign(context, {strokeStyle, lineWidth: 0.8 / scale, lineJoin: 'bevel'}).stroke(path);
      const tiles = viewport.zoom < DETAIL_ZOOM ? overview : coast;
      if (viewport.zoom >= MUNICIPAL_ZOOM) each(municipalities, m => stroke(m.path ??= pathOf(m.rings, m.box), 'rgb(60 60 70 / 15%)'));
      each(tiles, tile => {
        tile.paths ??= [seaOf(tile), seaOf(tile).flatMap(ring => shore(ring, tile.box)), tile.borders.map(decode)].map(lines => pathOf(lines, tile.box));
        // Stretched by a pixel, so that no seam shows between two tiles.
        const stretch = 1 + 1 / (scale * (tile.box[2] - tile.box[0]));
        Object.assign(context, {fillStyle: colours.sea}).scale(stretch, stretch);
        context.fill(tile.paths[0], 'evenodd');
      });
      each(tiles, tile => {
        stroke(tile.paths[2], 'rgb(60 60 70 / 50%)');
        stroke(tile.paths[1], '#506270');
      });
    },
  };
}
