import { zlibSync } from "fflate";

/** Rows of pixels from the top down. A pixel is 0 (clear) or a colour's number. */
export interface Bitmap {
  width: number;
  height: number;
  pixels: Uint8Array;
}

function crc32(bytes: number[]): number {
  let crc = -1;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  }
  return ~crc;
}

function bigEndian(value: number): number[] {
  return [24, 16, 8, 0].map((shift) => (value >>> shift) & 255);
}

function chunk(type: string, data: Iterable<number>): number[] {
  const body = [...Array.from(type, (letter) => letter.charCodeAt(0)), ...data];
  return [...bigEndian(body.length - 4), ...body, ...bigEndian(crc32(body))];
}

/** A bitmap as a PNG in a data URL. The number n stands for the red, green and blue of `colours[n - 1]`. */
export function pngSource({ width, height, pixels }: Bitmap, colours: number[][]): string {
  const rows = new Uint8Array((width + 1) * height); // each starts with its filter, 0 for none
  for (let y = 0; y < height; y++) rows.set(pixels.subarray(y * width, (y + 1) * width), y * (width + 1) + 1);
  const bytes = Uint8Array.from([
    ...[137, 80, 78, 71, 13, 10, 26, 10],
    ...chunk("IHDR", [...bigEndian(width), ...bigEndian(height), 8, 3, 0, 0, 0]), // 8 bits a pixel, with a palette
    ...chunk("PLTE", [255, 255, 255, ...colours.flat()]),
    ...chunk("tRNS", [0]),
    ...chunk("IDAT", zlibSync(rows, { level: 9 })),
    ...chunk("IEND", []),
  ]);
  return `data:image/png;base64,${btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""))}`;
}
