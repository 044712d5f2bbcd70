// These run in the page. One is stored with every figure, so they are kept short.
import { MOST_SCENES } from "../../lib/plot/plotly";

/**
 * `load` fetches Plotly once, from the kernel's own folder in Jupyter and from beside the page elsewhere. `draw` lays
 * a live plot over the picture, which keeps the plot's place, sets its scale, and stays in sight if anything fails.
 */
const SHARED = `
  box.dataset.seen = 1;
  const config = document.getElementById("jupyter-config-data"), picture = box.firstChild;
  const base = config ? JSON.parse(config.textContent).baseUrl : document.body.dataset.baseUrl;
  const src = (base ? base + "kernelspecs/superconvergence/" : "") + "plotly.min.js";
  const load = () => window.scPlotly ??= window.Plotly ? Promise.resolve() : new Promise((onload, onerror) =>
    document.head.append(Object.assign(document.createElement("script"), { src, onload, onerror })));
  const draw = async (plot, figure) => {
    const fit = () => plot.style.transform = "scale(" + picture.width / figure.layout.width + ")";
    plot.style = "position:absolute;top:0;left:0;transform-origin:0 0";
    await Plotly.newPlot(box.appendChild(plot), { ...figure, config: { displaylogo: false, showSendToCloud: false,
      typesetMath: false, modeBarButtonsToRemove: ["select", "lasso", "autoscale", "resetCameraDefault3d"],
      toImageButtonOptions: { format: "svg" } } });
    picture.style.visibility = "hidden";
    (plot.watcher = new ResizeObserver(fit)).observe(picture);
    box.onlive?.(plot);
  };`;

function oneLine(script: string): string {
  return script.replace(/\n\s*/g, "");
}

/** Makes each figure without scenes live at once. */
export const FLAT_SCRIPT = oneLine(`
for (const box of document.querySelectorAll(".sc-figure[data-figure]:not([data-seen])")) {
  ${SHARED}
  load().then(() => draw(document.createElement("div"), JSON.parse(box.dataset.figure)), () => delete window.scPlotly);
}`);

/**
 * Makes a figure with scenes live when the pointer, a finger or the focus comes to it. Each scene holds a WebGL
 * context, so the live figures form a pool, in the order of their last use, and the oldest become pictures again.
 * Figures wake one at a time, and one that the pointer has only crossed does not. Plotly leaves a purged plot's
 * contexts to the garbage collector, so they are given up by hand. Without WebGL the picture stays.
 */
export const SCENE_SCRIPT = oneLine(`
for (const box of document.querySelectorAll(".sc-figure[data-scenes]:not([data-seen])")) {
  ${SHARED}
  const pool = window.scScenes ??= new Set();
  let plot, timer;
  const contexts = () => [...plot.querySelectorAll(".gl-container [id^=scene] canvas")].map((c) => c.getContext("webgl"));
  box.sleep = () => {
    const held = contexts();
    pool.delete(box);
    plot.watcher?.disconnect();
    Plotly.purge(plot);
    for (const gl of held) gl?.getExtension("WEBGL_lose_context")?.loseContext();
    plot.remove();
    plot = null;
    picture.style.visibility = "";
  };
  const wake = () => window.scWaking = Promise.resolve(window.scWaking).then(load).then(async () => {
    pool.delete(box);
    pool.add(box);
    if (plot) return;
    const used = () => [...pool].reduce((sum, other) => sum + +other.dataset.scenes, 0);
    for (const other of pool) if (other !== box && used() > ${MOST_SCENES}) other.sleep();
    await draw(plot = document.createElement("div"), JSON.parse(box.dataset.sceneFigure));
    if (plot.querySelector(".no-webgl")) box.sleep();
    else plot.on("plotly_webglcontextlost", box.sleep);
  }).catch(() => plot ? box.sleep() : delete window.scPlotly);
  box.onpointerenter = () => timer = setTimeout(wake, 120);
  box.onpointerleave = () => clearTimeout(timer);
  box.onpointerdown = box.onfocus = wake;
}`);

/**
 * Puts an explorer's controls under its picture. They are the browser's own, so they take keys and fingers, and do not
 * shrink with the plot; an attribute on each keeps JupyterLab's shortcuts off them. They wait for a flat plot to be live, and
 * wake one with scenes. A plot that comes to life goes to the frame that they show.
 */
export const CONTROLS_SCRIPT = oneLine(`
for (const box of document.querySelectorAll(".sc-figure[data-controls]:not([data-wired])")) {
  box.dataset.wired = 1;
  const { layout } = JSON.parse(box.dataset.figure ?? box.dataset.sceneFigure), { controls } = layout.meta;
  const add = (parent, tag, settings) => parent.appendChild(Object.assign(document.createElement(tag), settings));
  const bar = add(box, "fieldset", { disabled: !box.dataset.scenes, style: "display:flex;flex-wrap:wrap;gap:0 24px;" +
    "justify-content:center;box-sizing:border-box;border:0;margin:0;padding:4px;min-width:0;max-width:" + layout.width + "px" });
  const inputs = controls.map(({ name, kind, labels, active }) => {
    const style = "font:inherit;min-width:0;min-height:32px", isMenu = kind === "menu";
    const label = add(bar, "label", { textContent: name, style: "display:flex;align-items:center;gap:8px;max-width:100%" });
    const input = isMenu ? add(label, "select", { style }) : add(label, "input", { type: "range", max: labels.length - 1, style });
    if (isMenu) labels.forEach((textContent, value) => add(input, "option", { textContent, value }));
    input.value = active;
    input.ariaLabel = name;
    input.dataset.lmSuppressShortcuts = true;
    if (isMenu) return input;
    const shown = add(label, "span", { style: "min-width:" + Math.max(...labels.map((text) => text.length)) + "ch" });
    (input.oninput = () => shown.textContent = input.ariaValueText = labels[input.value])();
    return input;
  });
  const frame = () => inputs.reduce((index, input, k) => index * controls[k].labels.length + +input.value, 0);
  const first = frame();
  let plot;
  const turn = () => plot?.isConnected && Plotly.animate(plot, ["" + frame()],
    { mode: "immediate", frame: { duration: 0 }, transition: { duration: 0 } }).catch(() => {});
  bar.oninput = () => { box.onfocus?.(); turn(); };
  box.onlive = (live) => { plot = live; bar.disabled = false; if (frame() !== first) turn(); };
}`);
