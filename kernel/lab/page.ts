/** The address, from the server's base, at which JupyterLab opens with the file or folder `treePath`, if any. */
export function labPath(treePath: string): string {
  return treePath ? `lab/tree/${treePath.split("/").map(encodeURIComponent).join("/")}` : "lab";
}

/** What an address asks JupyterLab to show. */
export interface View {
  mode: "single-document" | "multiple-document";
  /** The name of a layout of tabs. A second window takes one of its own. */
  workspace: string;
  treePath: string;
}

/** The view at `route`, or nothing if that is no address of JupyterLab's. */
export function viewAt(route: string): View | undefined {
  const match = /^(?:(lab|doc)(?:\/workspaces\/([^/]+))?(?:\/tree(?:\/(.*))?)?\/?)?$/s.exec(route);
  if (!match) return undefined;
  const [, area, workspace = "default", treePath = ""] = match;
  return { mode: area === "doc" ? "single-document" : "multiple-document", workspace, treePath };
}

/** The page that starts JupyterLab. */
export function labPage(baseUrl: string, view: View): string {
  const config = {
    appName: "JupyterLab",
    appNamespace: "lab",
    appUrl: "/lab",
    baseUrl,
    ...view,
    themesUrl: "/static/themes",
    translationsApiUrl: "/lab/api/translations",
    terminalsAvailable: false,
    delete_to_trash: true,
  };
  // The icon keeps the browser from asking for /favicon.ico, which is outside the private prefix.
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>JupyterLab</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="${baseUrl}static/lab.css">
<body class="jp-ThemedContainer">
<script id="jupyter-config-data" type="application/json">${JSON.stringify(config).replaceAll("<", "\\u003c")}</script>
<script src="${baseUrl}static/lab.js"></script>
`;
}
