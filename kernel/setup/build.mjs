// `npm run build`
import { compile } from "./compile.mjs";
import { install } from "./install.mjs";

install();
compile();
