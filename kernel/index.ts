export * from "../lib";
export * from "./display";
export { published } from "./papers";
