import { Uri, type Webview } from 'vscode';

/** Fills a webview with the panel's bundle. The page holds nothing of the user's, and may load nothing else. */
export function loadPage(webview: Webview, extension: Uri): void {
  const dist = Uri.joinPath(extension, 'dist');
  const asset = (name: string): string => webview.asWebviewUri(Uri.joinPath(dist, name)).toString();
  const own = ['script-src', 'style-src', 'font-src'].map((kind) => `${kind} ${webview.cspSource}`);
  const policy = ["default-src 'none'", "base-uri 'none'", "form-action 'none'", ...own].join('; ');
  webview.options = { enableScripts: true, localResourceRoots: [dist] };
  webview.html = `<!DOCTYPE html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${policy}">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>Predictor Panel</title>
    <link rel="stylesheet" href="${asset('panel.css')}">
  </head>
  <body>
    <div id="root"></div>
    <script src="${asset('panel.js')}"></script>
  </body>
</html>`;
}
