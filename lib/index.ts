export { reportProgress } from "./numeric/progress";
