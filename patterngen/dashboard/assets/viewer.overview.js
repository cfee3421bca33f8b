// The small map of a model that is not seen whole: a dot per activity, in its colour.
const CORNERS = ["auto 8px 8px auto", "auto auto 8px 8px", "46px 8px auto auto"];
const MARKED = ".pg-transition.pg-marked, .pg-selected, .pg-added, .pg-removed, .pg-excess";

class Overview {
  constructor(element, goTo) {
    this.element = element;
    element.onpointerdown = element.onpointermove = ({ buttons, offsetX, offsetY }) => {
      if (!buttons) return;
      const { x, y, width, height } = this.whole;
      goTo({
        x: x + (width * offsetX) / element.clientWidth,
        y: y + (height * offsetY) / element.clientHeight,
      });
    };
  }

  // Without a part that is `seen`, it hides.
  show(svg, whole, seen) {
    this.element.hidden = !seen;
    if (!seen) return;
    if (svg !== this.svg) this.sketch((this.svg = svg), (this.whole = whole));
    Object.assign(this.element.lastElementChild.style, {
      left: `${(100 * (seen.x - whole.x)) / whole.width}%`,
      top: `${(100 * (seen.y - whole.y)) / whole.height}%`,
      width: `${(100 * seen.width) / whole.width}%`,
      height: `${(100 * seen.height) / whole.height}%`,
    });
  }

  // A thin model is stretched.
  sketch(svg, whole) {
    const small = Math.min(120 / whole.width, 70 / whole.height);
    const [width, height] = [whole.width, whole.height].map((side) => Math.max(side * small, 28));
    Object.assign(this.element.style, { width: `${width}px`, height: `${height}px` });
    const canvas = this.element.firstElementChild;
    const pen = Object.assign(canvas, { width: 2 * width, height: 2 * height }).getContext("2d");
    for (const outline of svg.querySelectorAll('.pg-transition > rect[fill="none"]')) {
      const [x, y, w, h] = ["x", "y", "width", "height"].map((name) => +outline.getAttribute(name));
      const [across, down] = [w, h].map((side) => clamp(2 * side * small, 3, 10));
      pen.fillStyle = outline.getAttribute("stroke");
      pen.fillRect(
        (canvas.width * (x + w / 2 - whole.x)) / whole.width - across / 2,
        (canvas.height * (y + h / 2 - whole.y)) / whole.height - down / 2,
        across,
        down,
      );
    }
  }

  // Into the first corner where it hides nothing that is marked.
  stepAside() {
    if (this.element.hidden || !this.svg) return;
    const boxes = [...this.svg.querySelectorAll(MARKED)].map((one) => one.getBoundingClientRect());
    for (const corner of [...CORNERS, CORNERS[0]]) {
      this.element.style.inset = corner;
      const map = this.element.getBoundingClientRect();
      const hides = ({ left, right, top, bottom }) =>
        left < map.right && right > map.left && top < map.bottom && bottom > map.top;
      if (!boxes.some(hides)) return;
    }
  }
}
