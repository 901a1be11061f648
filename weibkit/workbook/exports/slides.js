const slides = [...document.querySelectorAll("body > section")];
let current = 0;

function show(index) {
  current = Math.max(0, Math.min(slides.length - 1, index));
  slides.forEach((slide, i) => slide.classList.toggle("current", i === current));
  document.getElementById("keys").hidden = current > 0;
  history.replaceState(null, "", `#${current + 1}`);
}

// Fonts differ between machines, so a full slide shrinks its text before anything is cut off.
function shrinkToFit(slide) {
  const content = slide.firstElementChild;
  const overflows = () => content.scrollHeight > content.clientHeight || content.scrollWidth > content.clientWidth;
  const clipsCode = () => [...content.querySelectorAll(".highlight pre")].some((pre) => pre.scrollWidth > pre.clientWidth);
  let size = parseFloat(getComputedStyle(slide).fontSize);
  while (size > 10 && (overflows() || clipsCode())) slide.style.fontSize = `${--size}px`;
}

const fitWindow = () => document.body.style.setProperty("--fit", Math.min(innerWidth / 1280, innerHeight / 720));
const followAddress = () => show((parseInt(location.hash.slice(1)) || 1) - 1);
const next = () => show(current + 1);
const previous = () => show(current - 1);
const actions = {
  arrowright: next, arrowdown: next, pagedown: next, " ": next,
  arrowleft: previous, arrowup: previous, pageup: previous,
  home: () => show(0),
  end: () => show(slides.length),
  n: () => document.body.classList.toggle("notes"),
  f: () => (document.fullscreenElement ? document.exitFullscreen() : document.documentElement.requestFullscreen()),
};

addEventListener("keydown", (event) => {
  const action = actions[event.key.toLowerCase()];
  if (action && !(event.ctrlKey || event.altKey || event.metaKey)) {
    event.preventDefault();
    action();
  }
});
addEventListener("pointerup", (event) => {
  if (event.pointerType === "touch") (event.clientX < innerWidth / 3 ? previous : next)();
});
addEventListener("resize", fitWindow);
addEventListener("hashchange", followAddress);
addEventListener("load", () => slides.forEach(shrinkToFit));
fitWindow();
followAddress();
