// The load handler of a figure's picture, which is `this`. Lines are joined, so statements need their semicolons.
// The picture stays as it is until a plot of curves is zoomed or has one hidden; that plot is then drawn over it.
const picture = this;
const frame = picture.parentElement;
const bytes = Uint8Array.from(atob(picture.dataset.plots), (c) => c.charCodeAt(0));
new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream('deflate'))).json().then(({ width, height, plots }) => {
  const add = (tag, style) => {
    const element = frame.appendChild(document.createElement(tag));
    element.style.cssText = 'position:absolute;box-sizing:border-box;font:12px sans-serif;color:#262626;' + style;
    return element;
  };
  const canvas = add('canvas', 'display:none;left:0;top:0;width:100%;height:100%;pointer-events:none');
  const ring = add('div', 'display:none;pointer-events:none;border:1.5px solid #262626;outline:1px solid #fff');
  const tip = add('div', 'display:none;pointer-events:none;white-space:pre;padding:3px 6px;background:#fffe;border:1px solid #8c8c8c;z-index:1');
  const reset = add('button', 'display:none;right:2px;top:2px;background:#f0f0f0;border:1px solid #8c8c8c');
  tip.role = 'tooltip';
  reset.textContent = 'Reset';
  const hide = (...elements) => elements.forEach((element) => (element.style.display = 'none'));
  const put = (element, x, y, w, h) => Object.assign(element.style, {
    display: 'block', left: 100 * x / width + '%', top: 100 * y / height + '%', width: 100 * w / width + '%', height: 100 * h / height + '%'
  });

  // Axes. A box is [left, top, width, height], in the picture's own pixels.
  const warp = (axis, value) => (value === null ? NaN : axis.log ? (value > 0 ? Math.log10(value) : NaN) : value);
  const unwarp = (axis, value) => (axis.log ? 10 ** value : value);
  const share = (axis, value) => (warp(axis, value) - axis.from) / (axis.to - axis.from);
  const across = (plot, value) => plot.box[0] + plot.box[2] * share(plot.x, value);
  const up = (plot, value) => plot.box[1] + plot.box[3] * (1 - share(plot.y, value));
  const inside = (box, x, y, slack) => Math.abs(x - box[0] - box[2] / 2) <= box[2] / 2 + slack && Math.abs(y - box[1] - box[3] / 2) <= box[3] / 2 + slack;
  const restore = (plot) => {
    [plot.x, plot.y].forEach((axis) => Object.assign(axis, { from: warp(axis, axis.low), to: warp(axis, axis.high) }));
    plot.zoomed = false;
  };
  const number = (value) => {
    const size = Math.abs(value);
    return value === null ? 'no value' : size > 0 && (size < 1e-4 || size >= 1e9) ? value.toExponential() : String(value);
  };
  const text = (axis, value) => {
    if (axis.names.length) return axis.names[Math.round(value)] ?? '';
    return axis.dates ? new Date(value * 864e5 + 3e4).toISOString().slice(0, 16).replace('T00:00', '').replace('T', ' ') : number(value);
  };
  const ticks = (axis, wanted) => {
    const decades = axis.log && axis.to - axis.from > 2;
    if (axis.log && !decades && axis.to - axis.from > 0.8) {
      const near = [0, 1, 2].flatMap((k) => [1, 2, 5].map((lead) => Number(lead + 'e' + (Math.floor(axis.from) + k))));
      return near.filter((value) => Math.abs(share(axis, value) - 0.5) <= 0.5);
    }
    const [low, high] = [axis.from, axis.to].map((end) => (decades ? end : unwarp(axis, end)));
    const rough = Math.max((high - low) / wanted, decades || axis.names.length ? 1 : 0);
    const power = 10 ** Math.floor(Math.log10(rough));
    const step = power * [1, 2, 5, 10].find((lead) => rough <= 1.4 * lead * power);
    const values = [];
    for (let k = Math.ceil(low / step); k * step <= high && values.length < 30; k++) values.push(+(decades ? 10 ** (k * step) : k * step).toPrecision(13));
    return values;
  };
  const shown = (plot) => plot.series.filter((series) => !series.hidden);
  plots.forEach(restore);

  // Drawing.
  const pen = canvas.getContext('2d');
  const stroke = (colour, thickness, dash, ...points) => {
    Object.assign(pen, { strokeStyle: colour, lineWidth: thickness, lineJoin: 'round' });
    pen.setLineDash(dash ? [dash, dash] : []);
    pen.beginPath();
    let lifted = true;
    for (const [x, y] of points) {
      if (!isNaN(x + y)) pen[lifted ? 'moveTo' : 'lineTo'](x, y);
      lifted = isNaN(x + y);
    }
    pen.stroke();
  };
  const dot = (colour, x, y, radius) => {
    pen.fillStyle = colour;
    pen.beginPath();
    pen.arc(x, y, radius, 0, 7);
    pen.fill();
  };
  const write = (words, x, y, align, size) => {
    Object.assign(pen, { fillStyle: '#262626', textAlign: align, font: size + 'px DejaVu Sans,Verdana,sans-serif' });
    pen.fillText(words, x, y);
  };
  const drawAxes = (plot) => {
    const [left, top, w, h] = plot.box;
    const bottom = top + h;
    pen.fillStyle = '#fff';
    pen.fillRect(plot.area[0], top - 6, plot.area[2], plot.area[1] + plot.area[3] - top + 6);
    for (const value of ticks(plot.x, Math.max(2, w / (plot.x.dates ? 150 : 90)))) {
      stroke('#eaeaea', 1, 0, [across(plot, value), top], [across(plot, value), bottom]);
      write(text(plot.x, value), across(plot, value), bottom + 18, 'center', 11);
    }
    let widest = 0;
    for (const value of ticks(plot.y, 5)) {
      stroke('#eaeaea', 1, 0, [left, up(plot, value)], [left + w, up(plot, value)]);
      const wide = pen.measureText(text(plot.y, value)).width;
      write(text(plot.y, value), Math.max(left - 6, plot.area[0] + wide), up(plot, value) + 4, 'right', 11);
      widest = Math.max(widest, wide);
    }
    stroke('#8c8c8c', 1, 0, [left, top], [left, bottom], [left + w, bottom]);
    write(plot.x.label, left + w / 2, bottom + 37, 'center', 13);
    if (left - widest - 22 < plot.area[0]) return;
    pen.save();
    pen.translate(left - widest - 15, top + h / 2);
    if (plot.y.label.length > 2) pen.rotate(-Math.PI / 2);
    write(plot.y.label, 0, 3, 'center', 13);
    pen.restore();
  };
  const drawCurves = (plot) => {
    const [left, top, w, h] = plot.box;
    pen.save();
    pen.beginPath();
    pen.rect(left, top - 3, w + 3, h + 3);
    pen.clip();
    for (const { x, y, error, style, colour } of shown(plot)) {
      const points = y.map((value, i) => [across(plot, x[i]), up(plot, value)]);
      if (style === 'BAND') {
        const edge = (sign) => y.map((value, i) => [points[i][0], up(plot, value + sign * error[i]) || top + h]).filter((_, i) => y[i] !== null);
        pen.beginPath();
        [...edge(1), ...edge(-1).reverse()].forEach((point) => pen.lineTo(...point));
        pen.fillStyle = colour + '38';
        pen.fill();
        continue;
      }
      if (style !== 'POINTS') stroke(colour, 1.8, style === 'DASHED' ? 5 : 0, ...points);
      points.forEach(([px, py], i) => {
        if (error) stroke(colour, 1.1, 0, [px, up(plot, y[i] + error[i])], [px, isNaN(py) ? NaN : up(plot, y[i] - error[i]) || top + h]);
        if (style === 'POINTS' || isNaN(points[i - 1]?.[1]) && isNaN(points[i + 1]?.[1])) dot(colour, px, py, y.length > 200 ? 2 : 3.5);
      });
    }
    for (const note of plot.annotations) {
      const [x, y] = [across(plot, note.x), up(plot, note.y)];
      if (note.x === null) stroke('#262626', 1.2, 4, [left, y], [left + w, y]);
      if (note.y === null) stroke('#262626', 1.2, 4, [x, top], [x, top + h]);
      dot('#262626', x, y, 3.5);
      write(note.label, note.x === null ? left + w - 6 : x + 6, note.y === null ? top + 14 : y - 5, note.x === null ? 'right' : 'left', 11);
    }
    pen.restore();
    pen.fillStyle = '#fffc';
    plot.legend.filter((entry) => plot.series[entry.series[0]].hidden).forEach((entry) => pen.fillRect(...entry.box));
  };
  // With a curve hidden, the others get its room, unless their range was chosen.
  const refit = (plot) => {
    restore(plot);
    let [low, high] = [Infinity, -Infinity];
    shown(plot).forEach(({ x, y }) => y.forEach((value, i) => {
      const at = warp(plot.y, value);
      if (!isNaN(at) && Math.abs(share(plot.x, x[i]) - 0.5) <= 0.5) [low, high] = [Math.min(low, at), Math.max(high, at)];
    }));
    if (plot.free && high > low && shown(plot).length < plot.series.length) Object.assign(plot.y, { from: low - 0.04 * (high - low), to: high + 0.04 * (high - low) });
  };
  const draw = () => {
    const changed = plots.filter((plot) => plot.zoomed || shown(plot).length < plot.series.length);
    Object.assign(canvas, { width: 2 * width, height: 2 * height });
    pen.scale(2, 2);
    changed.forEach(drawAxes);
    changed.forEach(drawCurves);
    canvas.style.display = reset.style.display = changed.length ? 'block' : 'none';
  };

  // Reading. Each reading is of a value that was drawn, at the place that the ring marks.
  const nearest = (plot, sets, x, y, reach, steep) => {
    let best = { distance: reach };
    sets.forEach((set) => set.x.forEach((value, i) => {
      const at = [across(plot, value), up(plot, set.y[i])];
      const distance = Math.hypot(at[0] - x, (at[1] - y) * steep);
      if (distance < best.distance && inside(plot.box, ...at, 1)) best = { distance, set, i, at };
    }));
    return best;
  };
  const closest = (values, position, wanted) => values.reduce((best, value, i) => (Math.abs(position(value) - wanted) < Math.abs(position(values[best]) - wanted) ? i : best), 0);
  const named = (axis, fallback, value) => (axis.label || fallback) + ' = ' + text(axis, value);
  // On a map in km, longitude and latitude are interpolated between the nodes of a square grid over the box.
  const where = (plot, x, y) => {
    if (!plot.degrees) return [named(plot.x, 'x', x), named(plot.y, 'y', y)];
    const last = plot.degrees.length - 1;
    const [u, v] = [last * share(plot.x, x), last * share(plot.y, y)];
    const [i, j] = [u, v].map((at) => Math.max(0, Math.min(last - 1, Math.floor(at))));
    const along = (row, k) => plot.degrees[row][2 * i + k] * (i + 1 - u) + plot.degrees[row][2 * i + 2 + k] * (u - i);
    return ['longitude', 'latitude'].map((name, k) => name + ' = ' + (along(j, k) * (j + 1 - v) + along(j + 1, k) * (v - j)).toFixed(plot.decimals));
  };
  const read = (plot, x, y) => {
    const spot = nearest(plot, plot.spots, x, y, 8, 1);
    if (spot.set) return [spot.at, spot.set.names[spot.i], spot.set.label + ' = ' + number(spot.set.values[spot.i]), ...(spot.set.names[spot.i] ? [] : where(plot, spot.set.x[spot.i], spot.set.y[spot.i]))];
    const curve = nearest(plot, shown(plot).filter((set) => set.style !== 'BAND'), x, y, plot.zooms ? Infinity : 6, plot.zooms ? 0.3 : 1);
    if (curve.set) {
      const { set, i } = curve;
      return [curve.at, set.name === plot.y.label ? '' : set.name, named(plot.x, 'x', set.x[i]), named(plot.y, 'y', set.y[i]) + (set.error?.[i] ? ' ± ' + number(set.error[i]) : '')];
    }
    const place = plot.annotations.find((note) => Math.hypot(across(plot, note.x) - x, up(plot, note.y) - y) < 8);
    if (place) [x, y] = [across(plot, place.x), up(plot, place.y)];
    if (plot.areas) {
      const runs = plot.areas.rows[Math.floor(y - plot.box[1])] ?? [];
      const area = runs[runs.findIndex((end, k) => k % 2 === 0 && x - plot.box[0] < end) + 1];
      if (area >= 0) return [[x, y], plot.areas.names[area], plot.colour + ' = ' + number(plot.areas.values[area])];
    }
    if (plot.cells) {
      const cells = plot.cells;
      const [i, j] = [closest(cells.x, (value) => across(plot, value), x), closest(cells.y, (value) => up(plot, value), y)];
      const value = cells.values[j * cells.x.length + i];
      if (value !== null) return [[across(plot, cells.x[i]), up(plot, cells.y[j])], place?.label, plot.colour + ' = ' + number(value), ...where(plot, cells.x[i], cells.y[j])];
    }
    const slot = Math.min(plot.x.names.length - 1, Math.max(0, Math.floor((x - plot.box[0]) / plot.box[2] * plot.x.names.length)));
    return plot.bars.length ? [[across(plot, slot), y], plot.x.names[slot], ...plot.bars.map((bars) => bars.name + ' = ' + number(bars.y[slot]))] : [];
  };

  // The pointer.
  const locate = (event) => {
    const bounds = picture.getBoundingClientRect();
    const [x, y] = [(event.clientX - bounds.left) * width / bounds.width, (event.clientY - bounds.top) * height / bounds.height];
    const plot = plots.find((each) => inside(each.area, x, y, 0));
    return { x, y, plot, over: plot && inside(plot.box, x, y, 2), entry: plot?.legend.find((each) => inside(each.box, x, y, 0)) };
  };
  let drag = null;
  // A flat drag zooms x alone.
  const dragged = ({ x, y }) => {
    const [left, top, w, h] = drag.plot.box;
    const [endX, endY] = [Math.min(left + w, Math.max(left, x)), Math.min(top + h, Math.max(top, y))];
    const flat = Math.abs(endY - drag.y) < 10;
    return [Math.min(drag.x, endX), flat ? top : Math.min(drag.y, endY), Math.abs(endX - drag.x), flat ? h : Math.abs(endY - drag.y)];
  };
  picture.draggable = false;
  picture.onpointermove = (event) => {
    const at = locate(event);
    hide(ring, tip);
    ring.style.borderRadius = drag ? 0 : '50%';
    if (drag) return put(ring, ...dragged(at));
    picture.style.cursor = at.entry ? 'pointer' : at.over && at.plot.zooms ? 'crosshair' : '';
    const [point, ...lines] = at.over ? read(at.plot, at.x, at.y) : [];
    if (!point) return;
    put(ring, point[0] - 5, point[1] - 5, 10, 10);
    tip.textContent = lines.filter((line) => line).join('\n');
    const side = (from, all) => (from > all / 2 ? 'calc(-100% - 12px)' : '12px');
    Object.assign(tip.style, { display: 'block', left: 100 * point[0] / width + '%', top: 100 * point[1] / height + '%', transform: 'translate(' + side(point[0], width) + ',' + side(point[1], height) + ')' });
  };
  picture.onpointerleave = picture.onpointercancel = () => {
    drag = null;
    hide(ring, tip);
  };
  picture.onpointerdown = (event) => {
    const at = locate(event);
    if (event.button !== 0) return;
    if (at.entry) {
      at.entry.series.forEach((k) => (at.plot.series[k].hidden = !at.plot.series[k].hidden));
      if (!at.plot.zoomed) refit(at.plot);
      draw();
    } else if (at.over && at.plot.zooms) {
      drag = at;
      picture.setPointerCapture(event.pointerId);
    }
  };
  picture.onpointerup = (event) => {
    if (!drag) return;
    const [left, top, w, h] = dragged(locate(event));
    const { plot, plot: { box } } = drag;
    drag = null;
    hide(ring);
    if (w < 6) return;
    [[plot.x, (left - box[0]) / box[2], w / box[2]], [plot.y, 1 - (top + h - box[1]) / box[3], h / box[3]]].forEach(([axis, start, part]) => {
      const span = axis.to - axis.from;
      if (part * span > 1e-9 * Math.abs(axis.from)) Object.assign(axis, { from: axis.from + start * span, to: axis.from + (start + part) * span });
    });
    plot.zoomed = true;
    draw();
  };
  picture.ondblclick = (event) => {
    const at = locate(event);
    if (at.over) refit(at.plot);
    draw();
  };
  reset.onclick = () => {
    plots.forEach((plot) => plot.series.forEach((series) => (series.hidden = false)));
    plots.forEach(restore);
    draw();
  };
});
