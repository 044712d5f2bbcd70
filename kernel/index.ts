export * from "../lib";
export { published } from "./papers";
