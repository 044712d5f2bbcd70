// npm runs this after it has installed our dependencies, in a clone or for a project that installs us from git.
import { compile } from "./compile.mjs";

compile();
