import type { LayoutImage } from "../figure";
import { pngSource } from "../png";
import type { Camera } from "./camera";
import type { Balls } from "./dots";
import { Film } from "./film";
import type { Look } from "./look";
import { withPalette } from "./palette";
import type { Skin } from "./skin";

/** Pixels of the image along one of the screen, unless bytes are short; never less than 1. */
const DENSITY = 2;
/** The characters that an image may take for each pixel along the side of its box. */
const BYTES_PER_PIXEL = 125;
/** The shades of each plain colour: few where edges hide the steps between them, since each costs bytes. */
const SHADES = { withEdges: 14, smooth: 64 };
/** A picture that is too large at the least density gives up colours, down to this many. */
const FEWEST_COLOURS = 64;

function photograph(skin: Skin | undefined, balls: Balls[], camera: Camera, look: Look): string {
  const film = new Film(camera, look);
  if (skin) film.drawSkin(skin);
  film.drawOutline();
  for (const set of balls) film.drawBalls(set, !skin);
  const shades = skin && look.edgeWidth < 0.15 ? SHADES.smooth : SHADES.withEdges;
  let colours = look.colouring || look.density ? 255 : Math.min(shades * (look.tints.length + balls.length), 255);
  const budget = BYTES_PER_PIXEL * Math.sqrt(camera.width * camera.height);
  for (let density = look.density ?? DENSITY; ; ) {
    const source = pngSource(...withPalette(film.develop(density), colours));
    if (source.length <= budget || look.density || (density === 1 && colours <= FEWEST_COLOURS)) return source;
    if (density === 1) colours = Math.ceil(colours / 2);
    // The size of the file grows about as the density to the power 3/2.
    density = Math.max(0.98 * density * (budget / source.length) ** (2 / 3), 1);
  }
}

/**
 * The picture of a scene, as sharp as its share of bytes allows, on axes that count the camera's pixels. It is drawn
 * when its source is first read, because a slider that can be rotated needs the picture of one frame only.
 */
export function pictureOf(skin: Skin | undefined, balls: Balls[], camera: Camera, look: Look): LayoutImage {
  const { width, height } = camera;
  let source: string | (() => string) = photograph.bind(undefined, skin, balls, camera, look);
  return {
    get source(): string {
      if (typeof source !== "string") source = source();
      return source;
    },
    x: 0,
    y: height,
    sizex: width,
    sizey: height,
    xref: "x",
    yref: "y",
    sizing: "stretch",
    layer: "below",
  };
}
