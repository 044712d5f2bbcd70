/** The address, from the server's base, at which JupyterLab opens with the file or folder `treePath`, if any. */
export function labPath(treePath: string): string {
  return treePath ? `lab/tree/${treePath.split("/").map(encodeURIComponent).join("/")}` : "lab";
}

/** The page that starts JupyterLab. Its `area` is "doc" for the interface that shows one document at a time. */
export function labPage(baseUrl: string, area: string, treePath: string): string {
  const config = {
    appName: "JupyterLab",
    appNamespace: "lab",
    appUrl: "/lab",
    baseUrl,
    treePath,
    themesUrl: "/static/themes",
    translationsApiUrl: "/lab/api/translations",
    mode: area === "doc" ? "single-document" : "multiple-document",
    workspace: "default",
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
