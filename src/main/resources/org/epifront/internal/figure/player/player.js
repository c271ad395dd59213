// The load handler of a player's still, which is `this`. Lines are joined, so statements need their semicolons.
const still = this;
// The still can load before the parser has reached the controls.
if (document.readyState === 'loading') return document.addEventListener('DOMContentLoaded', () => still.onload());
const player = still.nextElementSibling;
const canvas = player.querySelector('canvas');
const button = player.querySelector('button');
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
      const values = slider.dataset.values.split(' ');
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
  const advance = () => {
    // A cell that is run again leaves its old player detached.
    if (!player.isConnected) return pause();
    sliders[0].value = (sliders[0].valueAsNumber + 1) % frames.length;
    show();
  };
  const play = () => {
    button.textContent = 'Pause';
    timer = setInterval(advance, Math.max(40, Math.min(400, 5000 / frames.length)));
  };
  if (button) button.onclick = () => (timer === null ? play() : pause());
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
