import type { Annotation, Figure, Marker, MarkerShape, Trace } from "./figure";
import { markerSize, seriesStyle } from "./style";

/** The series of a figure, in the order in which they were given their styles. */
function seriesOf({ data }: Figure): string[] {
  return [...new Set(data.flatMap(({ meta }) => meta ?? []))];
}

/** A figure whose series have the styles of their places in `all`. A colour that was set by hand is kept. */
function restyled(figure: Figure, all: string[]): Figure {
  const own = seriesOf(figure);
  const change = (name: string | undefined, colour: unknown): ReturnType<typeof seriesStyle> | undefined =>
    name !== undefined && own.includes(name) && colour === seriesStyle(own.indexOf(name)).colour
      ? seriesStyle(all.indexOf(name))
      : undefined;
  const marker = (old: Marker, color: string, shape: MarkerShape): Marker => {
    const { symbol = "circle", size = 6 } = old;
    const plainSize = Math.round((100 * size) / markerSize(symbol as MarkerShape, 100));
    return {
      ...old,
      color,
      symbol: symbol.endsWith("-open") ? `${shape}-open` : shape,
      size: markerSize(shape, plainSize),
    };
  };
  const data = figure.data.map((trace): Trace => {
    const style = change(trace.meta, trace.line?.color);
    if (!style) return trace;
    const line = { ...trace.line, color: style.colour };
    return { ...trace, line, ...(trace.marker && { marker: marker(trace.marker, style.colour, style.shape) }) };
  });
  const annotations = figure.layout.annotations?.map((note): Annotation => {
    const style = change(note.name, note.font?.color);
    return style ? { ...note, font: { ...note.font, color: style.colour } } : note;
  });
  return { ...figure, data, layout: { ...figure.layout, annotations } };
}

/** The figures with one colour and marker for each name of a series, if any name occurs in more than one of them. */
export function styledByName(figures: readonly Figure[]): readonly Figure[] {
  const names = figures.flatMap(seriesOf);
  const all = [...new Set(names)];
  return all.length === names.length ? figures : figures.map((figure) => restyled(figure, all));
}
