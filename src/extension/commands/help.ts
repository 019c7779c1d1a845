import * as vscode from 'vscode';
import type { AdviceRow } from '../recommendations/recommendations-view';
import type { Commands, Services } from '../services';
import { activeFileOrFolder } from './targets';

async function doctor({ engine, log }: Services): Promise<void> {
  const file = activeFileOrFolder();
  const { checks } = await engine.work({ title: 'Checking the project', file }, (perform) =>
    perform('doctor', { file }),
  );
  for (const { label, text, remedy = '' } of checks) log.info(`${label}: ${text} ${remedy}`);
  const passed = (remedy: string | undefined): string => (remedy ? 'warning' : 'pass');
  const items = checks.map(({ label, text, ok, remedy }) => ({
    label: `$(${ok ? passed(remedy) : 'error'}) ${label}`,
    description: text,
    detail: remedy,
  }));
  const placeHolder = checks.every(({ ok }) => ok) ? 'The project is ready.' : 'Something is missing.';
  const title = 'Unit Test Assistant: Doctor';
  void vscode.window.showQuickPick(items, { title, placeHolder }).then((chosen) => chosen && log.show());
}

export function helpCommands(services: Services): Commands {
  const { engine, log, extension } = services;
  return {
    doctor: () => doctor(services),
    learnMore: (source: string | AdviceRow) => {
      const [page = '', fragment] = (typeof source === 'string' ? source : source.data!.page).split('#');
      const uri = vscode.Uri.joinPath(extension.extensionUri, page).with({ fragment });
      return vscode.commands.executeCommand('markdown.showPreviewToSide', uri);
    },
    gettingStarted: () => vscode.commands.executeCommand('workbench.action.openWalkthrough', `${extension.id}#start`),
    showLog: () => log.show(true),
    cancel: () => engine.cancel(),
    restartEngine: () => engine.stop(),
  };
}
