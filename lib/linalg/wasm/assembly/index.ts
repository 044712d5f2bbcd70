export * from "./coarsen";
export * from "./cycle";
export * from "./eliminate";
export { clearFront, extendAdd, packFactor, packUpdate } from "./front";
export * from "./products";
export * from "./substitute";
