import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { chromium } from 'playwright-core';
import { inject } from 'vitest';
import { userEnv } from '../../support/commands';
import { emptyProject } from '../../support/project';
import { NO_GALLERY, onPath, serverMainOf } from './places';

export interface LaunchOptions {
  env?: Record<string, string>;
  settings?: Record<string, unknown>;
  /** Leaves VS Code's workspace trust on, so that the folder starts untrusted. */
  askForTrust?: boolean;
  /** A folder of extensions, in place of the one that holds only ours. */
  extensions?: string;
  /** Another VS Code, and the Node that it needs. */
  editor?: { version: string; node: string };
  /** A .code-workspace file, to open in place of the folder. */
  workspace?: string;
}

const SETTINGS = {
  'workbench.startupEditor': 'none',
  'workbench.colorTheme': 'Default Dark Modern',
  'workbench.tips.enabled': false,
  'workbench.reduceMotion': 'on',
  'workbench.welcomePage.walkthroughs.openOnInstall': false,
  'telemetry.telemetryLevel': 'off',
  'extensions.autoUpdate': false,
  'extensions.autoCheckUpdates': false,
  'extensions.ignoreRecommendations': true,
  'security.workspace.trust.startupPrompt': 'never',
  'typescript.disableAutomaticTypeAcquisition': true,
  'typescript.tsserver.useSyntaxServer': 'never',
  'chat.commandCenter.enabled': false,
  'git.enabled': false,
  'npm.fetchOnlinePackageInfo': false,
  'json.schemaDownload.enable': false,
  'remote.autoForwardPorts': false,
  'files.autoSave': 'off',
  'editor.minimap.enabled': false,
  'editor.stickyScroll.enabled': false,
  'editor.cursorBlinking': 'solid',
  'editor.fontSize': 13,
  // Tests count the engine's starts, and share the cores.
  'uta.readAhead': false,
};

const QUIET_BROWSER = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--disable-quic',
];

async function startServer({ env, settings, askForTrust, editor, extensions = inject('extensions') }: LaunchOptions) {
  const data = emptyProject('vscode');
  data.write({ 'User/settings.json': { ...SETTINGS, ...settings } });
  const args = [
    ...['--host', '127.0.0.1', '--port', '0', '--without-connection-token', '--accept-server-license-terms'],
    ...['--server-data-dir', data.root, '--user-data-dir', data.root, '--extensions-dir', extensions],
    '--disable-telemetry',
    ...(askForTrust ? [] : ['--disable-workspace-trust']),
  ];
  const server = spawn(editor?.node ?? process.execPath, [serverMainOf(editor?.version), ...args], {
    env: { ...userEnv(), ...NO_GALLERY, ...env },
    stdio: ['ignore', 'pipe', 'ignore'],
    detached: true,
  });
  const port = await new Promise<string>((resolve, reject) => {
    server.once('exit', () => reject(new Error('VS Code did not start.')));
    createInterface({ input: server.stdout }).on('line', (line) => {
      const listening = /listening on (\d+)/.exec(line);
      if (listening) resolve(listening[1]!);
    });
  });
  const stop = async () => {
    process.kill(-server.pid!, 'SIGKILL');
    await once(server, 'exit');
  };
  return { origin: `http://127.0.0.1:${port}`, stop };
}

/** Opens a folder in a VS Code of its own, which can reach nothing but its own server. */
export async function launch(folder: string, options: LaunchOptions) {
  const executablePath = onPath('chromium', 'chromium-browser', 'google-chrome');
  const [server, browser] = await Promise.all([
    startServer(options),
    chromium.launch({ executablePath, args: QUIET_BROWSER }),
  ]);
  const page = await browser.newPage({ viewport: { width: 1360, height: 820 } });
  page.setDefaultTimeout(120_000);
  await page.route(
    (url) => url.origin !== server.origin,
    (route) => route.abort(),
  );
  const { workspace } = options;
  await page.goto(`${server.origin}/?${workspace ? 'workspace' : 'folder'}=${encodeURIComponent(workspace ?? folder)}`);
  return { page, close: () => browser.close().finally(server.stop) };
}
