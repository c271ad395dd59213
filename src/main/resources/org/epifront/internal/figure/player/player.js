// The load handler of a player's still, which is `this`. Lines are joined, so statements need their semicolons.
const still = this;
// The still can load before the parser has reached the controls.
if (document.readyState === 'loading') return document.addEventListener('DOMContentLoaded', () => still.onload());
const player = still.nextElementSibling;
const canvas = player.querySelector('canvas');
const [button, back, forward] = player.querySelectorAll('button');
const speed = player.querySelector('select');
const sliders = [...player.querySelectorAll('input')];
const readouts = player.querySelectorAll('output');
const load = (data) => new Promise((resolve) => {
  const image = new Image();
  image.onload = () => resolve(image);
  // In Base64, <svg begins with PHN2.
  image.src = 'data:image/' + (data.startsWith('PHN2') ? 'svg+xml' : 'png') + ';base64,' + data;
});
Promise.all(still.dataset.frames.split(' ').map(load)).then(([backdrop, ...frames]) => {
  canvas.width = backdrop.width;
  canvas.height = backdrop.height;
  canvas.setAttribute('aria-label', still.alt);
  const show = () => {
    let index = 0;
    sliders.forEach((slider, k) => {
      const values = slider.dataset.values.split('\n');
      index = index * values.length + slider.valueAsNumber;
      readouts[k].textContent = values[slider.valueAsNumber];
    });
    canvas.getContext('2d').drawImage(backdrop, 0, 0);
    canvas.getContext('2d').drawImage(frames[index], 0, 0);
  };
  let timer = null;
  const pause = () => {
    clearInterval(timer);
    timer = null;
    if (button) button.textContent = 'Play';
  };
  const advance = (by) => {
    const count = Number(sliders[0].max) + 1;
    sliders[0].value = (sliders[0].valueAsNumber + by + count) % count;
    show();
  };
  const play = () => {
    clearInterval(timer);
    button.textContent = 'Pause';
    // A cell that is run again leaves its old player detached.
    timer = setInterval(() => (player.isConnected ? advance(1) : pause()), Math.max(40, Math.min(400, 5000 / frames.length)) / speed.value);
  };
  const step = (by) => {
    pause();
    advance(by);
  };
  if (button) {
    button.onclick = () => (timer === null ? play() : pause());
    back.onclick = () => step(-1);
    forward.onclick = () => step(1);
    speed.onchange = () => timer !== null && play();
  }
  // JupyterLab moves the focus to the cell when the mouse goes down, so it is taken back.
  player.onclick = (event) => (event.target.closest('input, select, button') ?? player).focus({ preventScroll: true });
  // These keys stop here, or JupyterLab would move between cells. A slider or the menu knows them itself.
  player.onkeydown = (event) => {
    if (event.shiftKey || event.ctrlKey || event.altKey || event.metaKey || !/^(Arrow.*|Home|End| )$/.test(event.key)) return;
    event.stopPropagation();
    const by = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (event.target.matches('input, select')) return;
    if (by) step(by);
    else if (event.key === ' ' && event.target === player) button?.click();
    else return;
    event.preventDefault();
  };
  sliders.forEach((slider) => {
    slider.oninput = () => {
      pause();
      show();
    };
  });
  show();
  still.style.display = 'none';
  player.style.display = 'block';
});
