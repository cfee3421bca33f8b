// Pans and zooms a model's SVG by setting its viewBox. A view is a centre and a scale.
// Stacked viewers have no height of their own. They show their models whole, or else all come
// close to what is marked, low enough to share the window.
const READABLE = 0.6; // The least scale at which labels can be read.
const WRAPPED = [0.72, 0.78, 0.9]; // The least, the wanted and the greatest scale for a full row.
const CLOSE = 0.9;
const LARGEST_FIT = 1.25;
const TALLEST = 3000;
const MARGIN = 6;
const TOOLS = 28; // What the buttons take at the top, beyond the margins.

const viewers = new WeakMap();

export default function ({ parentElement, data, setTriggerValue }) {
  const root = parentElement.querySelector(".viewer");
  if (!viewers.has(root)) viewers.set(root, new Viewer(root));
  const viewer = viewers.get(root);
  viewer.send = (event) => setTriggerValue("event", event);
  viewer.update(data);
  return () => viewer.leave();
}

function box(text) {
  if (!text) return null;
  const [x, y, width = 0, height = 0] = text.split(" ").map(Number);
  return { x, y, width, height };
}

const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
const centre = ({ x, y, width, height }) => ({ x: x + width / 2, y: y + height / 2 });

class Viewer {
  constructor(root) {
    this.root = root;
    this.stage = root.querySelector(".stage");
    this.map = new Overview(root.querySelector(".map"), (point) => {
      this.moved = true;
      this.draw({ ...point, scale: this.view.scale });
    });
    this.listenToPointer();
    this.listenToControls();
    this.listenToOthers();
    this.resizes = new ResizeObserver(() => {
      if (this.moved) this.draw();
      else requestAnimationFrame(() => this.moved || this.open());
      // A window that is dragged, or a page that is left, passes through many widths.
      clearTimeout(this.asking);
      this.asking = setTimeout(() => this.askForRoom(), 250);
    });
    this.resizes.observe(this.stage);
  }

  leave() {
    this.resizes.disconnect();
    this.present.abort();
    clearTimeout(this.asking);
  }

  update(data) {
    const before = this.data ?? data;
    this.data = data;
    this.stacked = data.height === null;
    if (!this.stacked) this.root.style.height = data.height;
    this.root.dataset.name = data.name;
    this.root.querySelector(".title b").textContent = data.title;
    this.stage.classList.toggle("clickable", data.clickable);
    for (const button of this.root.querySelectorAll("button[data-notation]")) {
      button.ariaPressed = String(button.dataset.notation === data.notation);
    }
    this.show(data.svg);
    if (data.choices > before.choices) comeClose();
    this.askForRoom();
  }

  show(markup) {
    if (markup === this.markup) return;
    const before = { ...this.svg?.dataset };
    this.stage.innerHTML = this.markup = markup;
    this.svg = this.stage.querySelector("svg");
    this.whole = box(this.svg.getAttribute("viewBox"));
    this.focus = box(this.svg.dataset.focus);
    this.root.querySelector("[data-do=focus]").hidden = !this.focus;

    const same = before.layout === this.svg.dataset.layout && this.view;
    if (!same || (this.stacked && !this.moved)) this.open();
    else if (this.focus && before.focus !== this.svg.dataset.focus && !this.sees(this.focus)) {
      this.goToFocus();
    } else this.draw();
  }

  // The server wraps a stacked model. Ask again only when its rows are far from this width.
  askForRoom() {
    const [least, wanted, most] = WRAPPED;
    const width = this.stage.clientWidth - 2 * MARGIN;
    const scale = width / this.data.room;
    const room = clamp(100 * Math.round(width / wanted / 100), 400, 4000);
    const matters = this.svg.dataset.length > Math.min(room, this.data.room);
    const suits = !matters || (least < scale && scale < most);
    if (!this.stacked || width <= 0 || suits || document.fullscreenElement) return;
    if (room !== this.data.room && room !== this.asked) this.send({ room });
    this.asked = room;
  }

  // The whole model if it can be read so; otherwise what is marked, or else its start.
  open() {
    this.moved = false;
    if (!this.svg || !this.stage.clientWidth) return;
    if (this.stacked) this.takeHeight();
    if (this.scaleFor(this.whole) >= READABLE) this.fit();
    else if (this.focus) this.goToFocus();
    else this.settle({ ...centre(box(this.svg.dataset.start)), scale: this.closeScale() });
  }

  takeHeight() {
    const largest = this.svg.dataset.length > this.data.room / 2 ? 0.85 : 1;
    const scale = Math.min(this.closeScale(largest), largest);
    const needed = Math.ceil(this.whole.height * scale) + TOOLS + 2 * MARGIN + 2;
    const shared = Math.max((innerHeight - 250) / 2, 220);
    const height = Math.min(needed, this.close || needed > TALLEST ? shared : TALLEST);
    this.root.style.height = `${height}px`;
    this.root.classList.toggle("tall", height > shared);
  }

  // Rows are shown from end to end where they can be read so.
  closeScale(most = CLOSE) {
    const across = (this.stage.clientWidth - 2 * MARGIN) / this.whole.width;
    return across >= READABLE ? Math.min(across, most) : most;
  }

  fit() {
    const scale = Math.min(this.scaleFor(this.whole), LARGEST_FIT);
    this.settle({ ...centre(this.whole), scale });
  }

  goToFocus(all = false) {
    const scale = Math.min(this.scaleFor(this.focus), this.closeScale());
    // What is marked may be spread too widely to read: then show one part, unless asked for all.
    const spread = !all && scale < READABLE * 0.8;
    if (spread) this.settle({ ...centre(box(this.svg.dataset.lead)), scale: this.closeScale() });
    else if (this.scaleFor(this.whole) > 0.9 * scale) this.fit();
    else {
      const { x, y } = centre(this.focus);
      this.settle({ x, y: y - TOOLS / 2 / scale, scale });
    }
  }

  // Like draw, but wastes no room beyond the net's edges.
  settle({ x, y, scale }) {
    const within = (at, start, length, room) => {
      const half = (room / 2 - MARGIN) / scale;
      return 2 * half >= length ? start + length / 2 : clamp(at, start + half, start + length - half);
    };
    const above = TOOLS / scale;
    this.draw({
      x: within(x, this.whole.x, this.whole.width, this.stage.clientWidth),
      y: within(y, this.whole.y - above, this.whole.height + above, this.stage.clientHeight),
      scale,
    });
    this.map.stepAside();
  }

  scaleFor({ width, height }) {
    const { clientWidth, clientHeight } = this.stage;
    const [across, down] = [clientWidth - 2 * MARGIN, clientHeight - 2 * MARGIN - TOOLS];
    return Math.min(across / width, down / height);
  }

  visible() {
    const width = this.stage.clientWidth / this.view.scale;
    const height = this.stage.clientHeight / this.view.scale;
    return { x: this.view.x - width / 2, y: this.view.y - height / 2, width, height };
  }

  sees({ x, y, width, height }) {
    const seen = this.visible();
    const across = x >= seen.x && x + width <= seen.x + seen.width;
    return across && y >= seen.y && y + height <= seen.y + seen.height;
  }

  draw(view = this.view) {
    if (!view || !this.stage.clientWidth) return;
    const whole = this.whole;
    this.view = {
      x: clamp(view.x, whole.x, whole.x + whole.width),
      y: clamp(view.y, whole.y, whole.y + whole.height),
      scale: view.scale,
    };
    const seen = this.visible();
    this.svg.setAttribute("viewBox", `${seen.x} ${seen.y} ${seen.width} ${seen.height}`);
    this.map.show(this.svg, whole, this.sees(whole) ? null : seen);
  }

  pan(right, down) {
    const { x, y, scale } = this.view;
    this.moved = true;
    this.draw({ x: x + right / scale, y: y + down / scale, scale });
  }

  // The point that is (right, down) pixels from the middle stays where it is.
  zoom(factor, right = 0, down = 0) {
    const { x, y, scale: old } = this.view;
    const scale = clamp(old * factor, Math.min(this.scaleFor(this.whole) / 2, 0.5), 4);
    const shift = 1 / old - 1 / scale;
    this.moved = true;
    this.draw({ x: x + right * shift, y: y + down * shift, scale });
  }

  choose(element) {
    const activity = element.closest("[data-activity]")?.dataset.activity;
    if (activity !== undefined && this.data.clickable) this.send({ activity });
  }

  listenToOthers() {
    this.present = new AbortController();
    const on = (name, act) =>
      addEventListener(`pg-${name}`, ({ detail }) => act(detail), { signal: this.present.signal });
    on("point", ({ activity, id, from }) => light(this.root, activity, from === this && id));
    on("close", (roots) => {
      if (!this.stacked) return;
      this.close = roots !== null;
      this.open();
      roots?.push(this.root);
    });
  }

  listenToPointer() {
    const { stage } = this;
    let drag = null;
    let active = false; // Until the net is clicked, the wheel scrolls the page.
    stage.onpointerdown = (event) => {
      if (event.button) return;
      active = !this.stacked;
      drag = { x: event.clientX, y: event.clientY, target: event.target, far: false };
      stage.setPointerCapture(event.pointerId);
    };
    stage.onpointermove = ({ clientX: x, clientY: y }) => {
      if (!drag || (!drag.far && Math.hypot(x - drag.x, y - drag.y) < 4)) return;
      this.pan(drag.x - x, drag.y - y);
      Object.assign(drag, { x, y, far: true });
    };
    stage.onpointerup = () => {
      if (drag && !drag.far) this.choose(drag.target);
      drag = null;
    };
    stage.onpointerover = stage.onpointerleave = ({ target }) => {
      const { activity, id } = target.closest("[data-id], [data-activity]")?.dataset ?? {};
      tellAll("point", { activity, id, from: this });
    };
    stage.onpointercancel = () => (drag = null);
    this.root.onpointerleave = () => (active = false);
    stage.onwheel = (event) => {
      if (!(active || event.ctrlKey || event.metaKey || document.fullscreenElement)) return;
      event.preventDefault();
      const at = centre(stage.getBoundingClientRect());
      const factor = Math.exp(-clamp(event.deltaY, -40, 40) / 200);
      this.zoom(factor, event.clientX - at.x, event.clientY - at.y);
    };
  }

  listenToControls() {
    const actions = {
      in: () => this.zoom(1.3),
      out: () => this.zoom(1 / 1.3),
      fit: () => (this.stacked && this.close ? tellAll("close", null) : this.fit()),
      focus: () => (this.stacked && !this.close ? comeClose() : this.goToFocus(true)),
      screen: () =>
        document.fullscreenElement ? document.exitFullscreen() : this.root.requestFullscreen(),
    };
    for (const button of this.root.querySelectorAll("[data-do]")) {
      button.onclick = () => {
        this.moved = button.dataset.do !== "screen";
        actions[button.dataset.do]();
      };
    }
    for (const button of this.root.querySelectorAll("button[data-notation]")) {
      button.onclick = () => this.send({ notation: button.dataset.notation });
    }
    this.stage.onkeydown = (event) => {
      const action = {
        ArrowLeft: () => this.pan(-60, 0),
        ArrowRight: () => this.pan(60, 0),
        ArrowUp: () => this.pan(0, -60),
        ArrowDown: () => this.pan(0, 60),
        Enter: () => this.choose(event.target),
        " ": () => this.choose(event.target),
        "+": actions.in,
        "-": actions.out,
      }[event.key];
      if (!action || event.ctrlKey || event.metaKey) return;
      event.preventDefault();
      action();
    };
  }
}
