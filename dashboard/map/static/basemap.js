// The offline basemap: sea, coast and borders as deck.gl layers, and place names to look up.
import {near, rgb} from './dom.js';

const DETAIL_ZOOM = 3.6, MUNICIPAL_ZOOM = 7.6;

function decode(line, turn = 0) {
  const points = [];
  for (let i = 0, x = 0, y = 0; i < line.length; i += 2) points.push([(x += line[i]) / 1000 + turn, (y += line[i + 1]) / 1000]);
  return points;
}

/** A ring of sea without the stretches that only follow its tile's edge. */
function shore(ring, [west, south, east, north], turn) {
  const lines = [[]];
  ring.forEach((p, i) => {
    const q = ring[i - 1];
    const onEdge = q && ((p[0] === q[0] && [west + turn, east + turn].includes(p[0])) || (p[1] === q[1] && [south, north].includes(p[1])));
    if (onEdge) lines.push([p]); else lines.at(-1).push(p);
  });
  return lines.filter(line => line.length > 1);
}

export function inside(rings, x, y) {
  let odd = false;
  for (const ring of rings) {
    for (let i = 0, j = ring.length - 1; i < ring.length; j = i++) {
      const [xi, yi] = ring[i], [xj, yj] = ring[j];
      if ((yi > y) !== (yj > y) && x < xi + (xj - xi) * (y - yi) / (yj - yi)) odd = !odd;
    }
  }
  return odd;
}

const overlaps = (a, b) => a[0] < b[2] && a[2] > b[0] && a[1] < b[3] && a[3] > b[1];

function boxOf(points) {
  const xs = points.map(p => p[0]), ys = points.map(p => p[1]);
  return [Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys)];
}

export async function loadBasemap(folder) {
  const [coast, overview, cities, packed] = await Promise.all(
    ['coast', 'overview', 'cities', 'municipalities'].map(async name => (await fetch(`${folder}${name}.json`)).json()));
  const municipalities = packed.map(([en, ja, polygons]) => {
    const rings = polygons.flat().map(ring => decode(ring));
    return {en, ja, rings, box: boxOf(rings.flat())};
  });
  const memory = new Map();
  /** deck.gl rebuilds a layer whenever its data is a new array, so keep the arrays of recent views. */
  function remembered(key, make) {
    if (!memory.has(key)) memory.set(key, make());
    if (memory.size > 40) memory.delete(memory.keys().next().value);
    return memory.get(key) ?? make();
  }

  function visibleTiles(bounds, zoom) {
    const tiles = zoom < DETAIL_ZOOM ? overview : coast;
    const seen = tiles.flatMap(tile => [-360, 0, 360]
      .filter(turn => overlaps(tile.box, [bounds[0] - turn, bounds[1], bounds[2] - turn, bounds[3]])).map(turn => [tile, turn]));
    return remembered(seen.map(([tile, turn]) => `${tile.box}/${turn}`).join(), () => {
      const sea = [], shores = [], borders = [];
      for (const [tile, turn] of seen) {
        for (const rings of tile.sea) {
          sea.push(rings.map(ring => decode(ring, turn)));
          shores.push(...sea.at(-1).flatMap(ring => shore(ring, tile.box, turn)));
        }
        borders.push(...tile.borders.map(line => decode(line, turn)));
      }
      return {sea, shores, borders};
    });
  }

  return {
    cities,
    placeAt(lon, lat, language) {
      const x = near(lon, 0);
      return municipalities.find(m => overlaps(m.box, [x, lat, x, lat]) && inside(m.rings, x, lat))?.[language];
    },
    isSea: (lon, lat) => visibleTiles([lon, lat, lon + 1e-6, lat + 1e-6], DETAIL_ZOOM).sea.some(rings => inside(rings, lon, lat)),
    layers(deck, bounds, zoom, colours) {
      const {sea, shores, borders} = visibleTiles(bounds, zoom);
      const lines = (id, data, getColor, getWidth) =>
        new deck.PathLayer({id, data, getColor, getWidth, getPath: d => d, widthUnits: 'pixels', positionFormat: 'XY'});
      const box = [Math.floor(bounds[0]), Math.floor(bounds[1]), Math.ceil(bounds[2]), Math.ceil(bounds[3])];
      const local = () => municipalities.filter(m => overlaps(m.box, box)).flatMap(m => m.rings);
      return [
        zoom >= MUNICIPAL_ZOOM && lines('municipal', remembered(`m${box}`, local), [60, 60, 70, 38], 0.7),
        new deck.SolidPolygonLayer({id: 'sea', data: sea, getPolygon: d => d, getFillColor: rgb(colours.sea), positionFormat: 'XY'}),
        lines('borders', borders, [60, 60, 70, 120], 0.8),
        lines('shores', shores, [80, 98, 112], 0.8),
      ].filter(Boolean);
    },
  };
}
