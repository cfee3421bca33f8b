export default function ({ parentElement, data }) {
  const box = parentElement.querySelector(".markup") ?? document.createElement("div");
  box.className = "markup";
  if (box.shown !== data.html) box.innerHTML = box.shown = data.html;
  if (!box.isConnected) parentElement.append(box);
}
