export * from "../lib";
