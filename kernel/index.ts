export * from "../lib";
export { check } from "./course/check";
export * from "./display";
export { loadMesh, saveMesh } from "./mesh-files";
export { published } from "./papers";
export { type ReportOptions, saveReport } from "./site/field-report";
