// What the viewers on a page do together.
const tellAll = (name, detail) => dispatchEvent(new CustomEvent(`pg-${name}`, { detail }));

// Takes the stacked viewers to what is marked, and scrolls the page so that all are in sight.
function comeClose() {
  const roots = [];
  tellAll("close", roots);
  const edges = (root) => root.getBoundingClientRect();
  roots.sort((a, b) => edges(a).top - edges(b).top);
  if (edges(roots[0]).top < 60 || edges(roots.at(-1)).bottom > innerHeight) roots[0].scrollIntoView();
}

// Lights an activity's transitions, or else the one figure with this id, and their arcs.
function light(root, activity, id) {
  const meant = ({ dataset }) =>
    activity === undefined ? id && dataset.id === id : dataset.activity === activity;
  const figures = [...root.querySelectorAll("[data-id], [data-activity]")].filter(meant);
  const ids = new Set(figures.map(({ dataset }) => dataset.id));
  for (const lit of root.querySelectorAll(".lit")) lit.classList.remove("lit");
  for (const figure of figures) figure.classList.add("lit");
  for (const arc of ids.size ? root.querySelectorAll(".pg-arc") : []) {
    if (ids.has(arc.dataset.from) || ids.has(arc.dataset.to)) arc.classList.add("lit");
  }
  const lacks = activity !== undefined && !figures.some(({ dataset }) => dataset.id);
  const titled = root.querySelector(".title b").textContent;
  root.querySelector(".title span").textContent = lacks && titled ? `has no ${activity}` : "";
}
