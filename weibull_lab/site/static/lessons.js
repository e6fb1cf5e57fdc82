"use strict";

// A widget lists its frames with the last control changing fastest, like the digits of a number.
function wire(widget) {
  const frames = JSON.parse(widget.dataset.frames);
  const picture = widget.querySelector("img");
  const caption = widget.querySelector("[role=status]");
  const controls = [...widget.querySelectorAll(".control")].map(controlOf);
  const frameAt = (places) => frames[places.reduce((index, place, i) => index * controls[i].count + place, 0)];
  const fetched = new Map();

  function show() {
    [picture.src, caption.textContent] = frameAt(controls.map((control) => control.read()));
  }

  // Only the frames one step away are fetched ahead: the page stays light, and the next step is instant.
  function fetchNeighbours() {
    const places = controls.map((control) => control.read());
    controls.forEach((control, i) => {
      for (const place of [places[i] - 1, places[i] + 1]) {
        if (place < 0 || place >= control.count) continue;
        const [src] = frameAt(places.map((other, j) => (j === i ? place : other)));
        if (!fetched.has(src)) fetched.set(src, Object.assign(new Image(), { src }));
      }
    });
  }

  widget.addEventListener("input", show);
  for (const event of ["input", "focusin", "pointerenter"]) widget.addEventListener(event, fetchNeighbours);
  for (const input of widget.querySelectorAll("input")) input.disabled = false;
  show();
}

function controlOf(row) {
  const slider = row.querySelector("[type=range]");
  if (!slider) {
    return { count: row.querySelectorAll("input").length, read: () => Number(row.querySelector(":checked").value) };
  }
  const texts = JSON.parse(slider.dataset.texts);
  function label() {
    row.querySelector(".value").textContent = texts[slider.value];
    slider.setAttribute("aria-valuetext", texts[slider.value]); // or a screen reader says the position
  }
  slider.addEventListener("input", label);
  label();
  return { count: texts.length, read: () => slider.valueAsNumber };
}

document.addEventListener("DOMContentLoaded", () => document.querySelectorAll(".widget").forEach(wire));

// Paper cannot be unfolded.
window.addEventListener("beforeprint", () => {
  const folded = [...document.querySelectorAll("article details:not([open])")];
  for (const details of folded) details.open = true;
  window.addEventListener("afterprint", () => folded.forEach((details) => (details.open = false)), { once: true });
});

function saveNotebook(name, base64) {
  const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
  const href = URL.createObjectURL(new Blob([bytes], { type: "application/x-ipynb+json" }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
}

// A page opened from disk may load scripts and pictures, but may not fetch a file.
if (location.protocol === "file:") {
  DOCUMENTATION_OPTIONS.SHOW_SEARCH_SUMMARY = false; // the search fetches a page to quote from it

  // A download link would show the notebook as raw text, so load the script that hands it to saveNotebook.
  document.addEventListener("click", (event) => {
    const link = event.target.closest("a[download][href$='.ipynb']");
    if (!link) return;
    event.preventDefault();
    document.head.append(Object.assign(document.createElement("script"), { src: `${link.href}.js` }));
  });
}
