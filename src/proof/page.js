"use strict";
const sources = [...document.querySelectorAll(".source")];
const texts = sources.map((source) => source.textContent);

// Marks the source of `element`, whose data-span is "excerpt start end".
function highlight(element) {
  const [excerpt, start, end] = (element?.dataset.span ?? "-1").split(" ").map(Number);
  sources.forEach((source, index) => {
    const text = texts[index];
    if (index !== excerpt) return source.replaceChildren(text);
    const mark = document.createElement("mark");
    mark.textContent = text.slice(start, end);
    source.replaceChildren(text.slice(0, start), mark, text.slice(end));
    const pane = source.closest("aside");
    pane.scrollTop = mark.offsetTop - pane.clientHeight / 2;
  });
}

for (const type of ["mouseover", "focusin"]) {
  document.querySelector("main").addEventListener(type, (event) => {
    const element = event.target.closest("[data-span]");
    if (element) highlight(element);
  });
}

for (const trace of document.querySelectorAll(".trace")) {
  const steps = [...trace.querySelectorAll("li")];
  const last = steps.length - 1;
  let current = -1; // All steps are shown until one is chosen.
  const go = (move) => {
    const targets = { first: 0, back: Math.max(current - 1, 0), next: Math.min(current + 1, last), last, all: -1 };
    current = targets[move];
    steps.forEach((step, index) => {
      step.hidden = current >= 0 && index !== current && index !== current - 1;
      if (index === current) step.setAttribute("aria-current", "step");
      else step.removeAttribute("aria-current");
    });
    trace.querySelector("output").value = current < 0 ? "" : `Step ${current} of ${last}`;
    highlight(steps[current]);
  };
  trace.querySelector(".controls").hidden = false;
  trace.addEventListener("click", (event) => event.target.dataset.move && go(event.target.dataset.move));
  trace.addEventListener("keydown", (event) => {
    const move = { Home: "first", ArrowLeft: "back", ArrowRight: "next", End: "last", Escape: "all" }[event.key];
    if (!move || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    go(move);
  });
}
