export * from "../lib";
export * from "./display";
export { loadMesh, saveMesh } from "./mesh-files";
export { published } from "./papers";
