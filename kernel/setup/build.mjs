// `npm run build`, and the `prepare` step of an install.
import { compile } from "./compile.mjs";

compile();
