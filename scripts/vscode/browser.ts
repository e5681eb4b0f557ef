import { spawnSync } from 'node:child_process';
import { chromium, type BrowserContext } from 'playwright-core';
import { findOnPath, isFile } from './programs';

/** Only catches a hang: on a busy machine anything may take many times as long as usual. */
const PATIENCE_MS = 90_000;

const USUAL_PLACES = [
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
  'C:\\Program Files (x86)\\Microsoft\\Edge\\Application\\msedge.exe',
];

/** With a profile on disk, it compiles VS Code only once. */
export async function launchBrowser(profile: string): Promise<BrowserContext> {
  const browser = await chromium.launchPersistentContext(profile, {
    executablePath: ensureBrowser(),
    // A small laptop's screen.
    viewport: { width: 1366, height: 768 },
    args: ['background-networking', 'component-update', 'sync', 'quic', 'gpu'].map(
      (what) => `--disable-${what}`,
    ),
  });
  browser.setDefaultTimeout(PATIENCE_MS);
  return browser;
}

/** The path of a Chromium, installed now if there is none. */
function ensureBrowser(): string {
  let found = findBrowser();
  for (const command of installers()) {
    if (found) break;
    console.log(`The editor tests need a browser. Trying: ${command}`);
    spawnSync(command, { shell: true, stdio: 'inherit' });
    found = findBrowser();
  }
  if (found) return found;
  throw new Error(
    'The editor tests need Chromium or Chrome, and it could not be installed. Install it (on Debian: ' +
      '"sudo apt-get install chromium"), or set HUNCH_BROWSER to its path.',
  );
}

function findBrowser(): string | undefined {
  return (
    process.env.HUNCH_BROWSER ||
    findOnPath('chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable') ||
    [...USUAL_PLACES, chromium.executablePath()].find(isFile)
  );
}

function installers(): string[] {
  const asRoot = process.getuid?.() === 0 && findOnPath('apt-get');
  const apt = 'apt-get update -qq; DEBIAN_FRONTEND=noninteractive apt-get install -y -qq chromium';
  return [...(asRoot ? [apt] : []), 'npx playwright-core install chromium'];
}
