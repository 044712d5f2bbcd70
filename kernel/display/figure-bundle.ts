import type { Figure } from "../../lib/plot/figure";
import { legendEntries } from "../../lib/plot/legend";
import { TITLE_SIZE } from "../../lib/plot/style";
import { toSvg } from "../../lib/plot/svg/render";
import { escapeText, plainText } from "../../lib/plot/text";
import { type MimeBundle, PLOTLY_MIME, SVG_MIME } from "./mime";

/**
 * Runs in the page, and is stored with every figure, so it is kept short. It loads Plotly once, from the kernel's own
 * folder in Jupyter and from beside the page elsewhere, and lays each live plot over its picture. The picture keeps
 * the plot's place and sets its scale, and stays in sight if anything fails.
 */
const UPGRADE = `
for (const box of document.querySelectorAll(".sc-figure[data-figure]:not([data-seen])")) {
  box.dataset.seen = 1;
  const config = document.getElementById("jupyter-config-data"), picture = box.firstChild;
  const base = config ? JSON.parse(config.textContent).baseUrl : document.body.dataset.baseUrl;
  const src = (base ? base + "kernelspecs/superconvergence/" : "") + "plotly.min.js";
  window.scPlotly ??= window.Plotly ? Promise.resolve() : new Promise((onload, onerror) =>
    document.head.append(Object.assign(document.createElement("script"), { src, onload, onerror })));
  scPlotly.then(async () => {
    const figure = JSON.parse(box.dataset.figure), plot = document.createElement("div");
    plot.style = "position:absolute;top:0;left:0;transform-origin:0 0";
    await Plotly.newPlot(box.appendChild(plot), { ...figure, config: { displaylogo: false, showSendToCloud: false,
      typesetMath: false, modeBarButtonsToRemove: ["select", "lasso", "autoscale"], toImageButtonOptions: { format: "svg" } } });
    picture.style.visibility = "hidden";
    new ResizeObserver(() => plot.style.transform = "scale(" + picture.width / figure.layout.width + ")").observe(picture);
  }, () => delete window.scPlotly);
}`.replace(/\n\s*/g, "");

/** A figure in words, for a terminal and for a screen reader. */
function describe({ data, layout }: Figure): string {
  const names = [...new Set(legendEntries(data).map(({ name = "" }) => plainText(name)))];
  const panelTitles = (layout.annotations ?? []).filter(({ font }) => font?.size === TITLE_SIZE);
  const titles = [layout.title, ...panelTitles].flatMap((title) => (title ? plainText(title.text) : []));
  const title = titles.length > 0 ? `: ${titles.join("; ")}` : "";
  return `Figure${title}${names.length > 0 ? ` (${names.join(", ")})` : ""}`;
}

/** Text inside single quotes in HTML. JSON's double quotes need no escape there, which keeps it short. */
function singleQuoted(text: string): string {
  return `'${text.replace(/[&'<>]/g, (character) => `&#${character.charCodeAt(0)};`)}'`;
}

/** A figure as a picture, as a picture that becomes a live plot, as Plotly's data, and as text with any `details`. */
export function figureBundle(figure: Figure, details: string[] = []): MimeBundle {
  const svg = toSvg(figure);
  const json = JSON.stringify({ data: figure.data, layout: figure.layout, frames: figure.frames });
  const source = `data:${SVG_MIME};base64,${Buffer.from(svg).toString("base64")}`;
  const picture = `<img alt="${escapeText(describe(figure))}" style="display:block;max-width:100%;margin:0" src="${source}">`;
  const box = `<div class="sc-figure mathjax_ignore tex2jax_ignore" style="position:relative;overflow:hidden;margin-bottom:6px" data-figure=${singleQuoted(json)}>`;
  return {
    "text/html": `${box}${picture}</div><script>${UPGRADE}</script>`,
    [PLOTLY_MIME]: JSON.parse(json),
    [SVG_MIME]: svg,
    "text/plain": [describe(figure), ...details].join("\n"),
  };
}
