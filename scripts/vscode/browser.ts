import { spawnSync } from 'node:child_process';
import { chromium, type Browser } from 'playwright-core';
import { findOnPath, isFile } from './programs';

const USUAL_PLACES = [
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
  'C:\\Program Files (x86)\\Microsoft\\Edge\\Application\\msedge.exe',
];

export function launchBrowser(): Promise<Browser> {
  return chromium.launch({
    executablePath: ensureBrowser(),
    args: [
      '--disable-background-networking',
      '--disable-component-update',
      '--disable-sync',
      '--disable-quic',
    ],
  });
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
