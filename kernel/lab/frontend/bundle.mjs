// Bundles JupyterLab from the packages installed beside this file. It writes, into ./static: lab.js and lab.css with
// their fonts, themes/PACKAGE/index.css, and schemas.json, which holds the schema of each setting by its id.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { build } from "esbuild";

/** Plugins that need a service which our server does not have. */
const OMITTED_PLUGINS = [
  "@jupyterlab/apputils-extension:announcements",
  "@jupyterlab/apputils-extension:licenses-client",
  "@jupyterlab/apputils-extension:licenses-plugin",
  "@jupyterlab/fileeditor-extension:language-server",
  "@jupyterlab/notebook-extension:export",
  "@jupyterlab/notebook-extension:language-server",
];

const readJson = (...parts) => JSON.parse(readFileSync(path.join(...parts), "utf8"));

const here = import.meta.dirname;
const output = path.join(here, "static");
const extensions = Object.keys(readJson(here, "package.json").dependencies)
  .filter((name) => name.endsWith("-extension"))
  .map((name) => {
    const folder = path.join(here, "node_modules", name);
    const { jupyterlab, styleModule } = readJson(folder, "package.json");
    return { name, folder, styleModule, ...jupyterlab };
  });

/** The program that the page runs. `window.jupyterapp` is JupyterLab's own name for the running application. */
function entryPoint() {
  const imports = extensions.flatMap(({ name, styleModule }, index) => [
    `import extension${index} from "${name}";`,
    styleModule ? `import "${name}/${styleModule}";` : "",
  ]);
  const ofKind = (kind) => extensions.flatMap((extension, index) => (extension[kind] ? [`extension${index}`] : []));
  return `
    import { JupyterLab } from "@jupyterlab/application";
    ${imports.join("\n")}
    const omitted = ${JSON.stringify(OMITTED_PLUGINS)};
    const lab = new JupyterLab({ mimeExtensions: [${ofKind("mimeExtension")}] });
    lab.registerPlugins([${ofKind("extension")}].flat().filter((plugin) => !omitted.includes(plugin.id)));
    window.jupyterapp = lab;
    lab.start();`;
}

/** JupyterLab's packages are written for webpack. This gives esbuild the conventions that they rely on. */
const webpackConventions = {
  name: "webpack-conventions",
  setup(bundler) {
    // In a style sheet, "~name" is a package.
    bundler.onResolve({ filter: /^~/ }, ({ path: name, kind, resolveDir }) =>
      bundler.resolve(name.slice(1), { kind, resolveDir }),
    );
    // An SVG file is text to a script, but a picture to a style sheet.
    bundler.onResolve({ filter: /\.svg([?#].*)?$/ }, ({ path: url, kind, resolveDir }) => {
      if (kind !== "url-token" || url.startsWith("data:")) return undefined;
      return { path: path.resolve(resolveDir, url.replace(/[?#].*/, "")), namespace: "picture" };
    });
    const loadAs = (loader) => (file) => ({ contents: readFileSync(file.path), loader });
    bundler.onLoad({ filter: /./, namespace: "picture" }, loadAs("dataurl"));
    bundler.onLoad({ filter: /\.raw\.css$/ }, loadAs("text"));
  },
};

const common = {
  absWorkingDir: here,
  bundle: true,
  minify: true,
  logLevel: "error",
  plugins: [webpackConventions],
  loader: {
    ".svg": "text",
    ...Object.fromEntries([".woff", ".woff2", ".ttf", ".eot", ".png", ".gif"].map((ending) => [ending, "file"])),
  },
};

await build({
  ...common,
  stdin: { contents: entryPoint(), resolveDir: here },
  outfile: path.join(output, "lab.js"),
  alias: { path: "path-browserify" },
  define: { "process.env.NODE_ENV": '"production"', global: "globalThis", __dirname: '"/"' },
  banner: { js: 'var process = { env: {}, argv: [], cwd: () => "/" };' },
});

const schemas = {};
for (const { name, folder, themePath, schemaDir } of extensions) {
  if (themePath) {
    const outfile = path.join(output, "themes", name, "index.css");
    await build({ ...common, entryPoints: [path.join(folder, themePath)], outfile });
  }
  for (const file of schemaDir ? readdirSync(path.join(folder, schemaDir)) : []) {
    const id = `${name}:${path.basename(file, ".json")}`;
    if (!OMITTED_PLUGINS.includes(id)) schemas[id] = readJson(folder, schemaDir, file);
  }
}
writeFileSync(path.join(output, "schemas.json"), JSON.stringify(schemas));
