export default function ({ parentElement, data, setTriggerValue }) {
  const list = parentElement.querySelector(".picker");
  const template = parentElement.querySelector("template").content.firstElementChild;
  list.style.height = data.height;
  list.classList.toggle("dense", Boolean(data.dense));

  const shown = JSON.stringify(data.items);
  if (list.shown !== shown) {
    const grown = list.shown && shown.startsWith(list.shown.slice(0, -1));
    const top = data.paged ? list.scrollHeight - list.clientHeight / 2 : list.scrollTop;
    list.shown = shown;
    list.replaceChildren(...data.items.map((item) => entry(template, item)));
    list.scrollTop = grown ? top : 0;
    if (!grown) list.revealed = undefined;
  }
  const entries = [...list.children];
  const mark = (chosen) =>
    entries.forEach((button, index) => {
      button.ariaSelected = String(index === chosen);
      button.tabIndex = index === (chosen ?? 0) ? 0 : -1;
    });
  const pick = (index) => {
    if (!entries[index]) return;
    mark(index);
    entries[index].focus();
    setTriggerValue("event", index);
  };
  mark(data.chosen);
  if (list.revealed !== data.chosen) reveal(list, entries[data.chosen]);
  list.revealed = data.chosen;

  list.onclick = (event) => pick(entries.indexOf(event.target.closest("button")));
  list.onkeydown = (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!step) return;
    event.preventDefault();
    pick(entries.indexOf(event.target) + step);
  };
}

function entry(template, item) {
  const button = template.cloneNode(true);
  button.querySelector(".title").textContent = item.title;
  button.querySelector(".figure").textContent = item.figure;
  const bold = (textContent) => Object.assign(document.createElement("b"), { textContent });
  const parts = item.text.split("\0").map((part, index) => (index % 2 ? bold(part) : part));
  button.querySelector(".text").append(...parts);
  button.querySelector(".note").textContent = item.note ?? "";
  button.style.setProperty("--colour", item.colour);
  button.style.setProperty("--share", item.share);
  return button;
}

// scrollIntoView would also scroll the page.
function reveal(list, button) {
  if (!button) return;
  const lowest = button.offsetTop + button.offsetHeight - list.clientHeight;
  list.scrollTop = Math.min(button.offsetTop, Math.max(list.scrollTop, lowest));
}
