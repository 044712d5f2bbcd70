import type { Figure } from "../../lib/plot/figure";
import { legendEntries } from "../../lib/plot/legend";
import { plotlyFigure } from "../../lib/plot/plotly";
import { TITLE_SIZE } from "../../lib/plot/style";
import { toSvg } from "../../lib/plot/svg/render";
import { escapeText, plainText } from "../../lib/plot/text";
import { type MimeBundle, PLOTLY_MIME, SVG_MIME } from "./mime";
import { CONTROLS_SCRIPT, FLAT_SCRIPT, SCENE_SCRIPT } from "./page-scripts";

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
  const json = JSON.stringify(plotlyFigure(figure));
  const source = `data:${SVG_MIME};base64,${Buffer.from(svg).toString("base64")}`;
  const picture = `<img alt="${escapeText(describe(figure))}" style="display:block;max-width:100%;margin:0" src="${source}">`;
  const scenes = figure.scenes?.length;
  const data = scenes ? `tabindex="0" data-scenes="${scenes}" data-scene-figure` : "data-figure";
  const controls = figure.layout.meta?.controls;
  const script = (controls ? CONTROLS_SCRIPT : "") + (scenes ? SCENE_SCRIPT : FLAT_SCRIPT);
  const box = `<div class="sc-figure mathjax_ignore tex2jax_ignore" style="position:relative;overflow:hidden;margin-bottom:6px" ${controls ? "data-controls " : ""}${data}=${singleQuoted(json)}>`;
  return {
    "text/html": `${box}${picture}</div><script>${script}</script>`,
    [PLOTLY_MIME]: JSON.parse(json),
    [SVG_MIME]: svg,
    "text/plain": [describe(figure), ...details].join("\n"),
  };
}
