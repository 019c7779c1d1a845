import type { Command } from 'commander';
import manifest from '../../package.json';
import { createProgram } from '../../src/cli/program';

const { commands, menus, keybindings, configuration } = manifest.contributes;

const INTRODUCTION = `<!-- Made from src/cli and package.json by: npx vitest run test/docs/commands.test.ts --update=true -->

# Command reference

Run a command as \`npx uta …\` in your project; \`--help\` prints its part of this page. With \`--json\`, standard output
is one object with \`"version": 1\`, and with \`error\` if the command could not start.

| Exit status | Meaning |
| - | - |
| 0 | Done. |
| 1 | A test or a check failed, a source that needs tests got none, or a changed result waits for you. |
| 2 | It could not start. The message gives the cause and the remedy. |
| 130 | It was interrupted. |`;

const MENU_NAMES: Record<string, string> = {
  'editor/context': 'editor',
  'editor/lineNumber/context': 'line number',
  'editor/title': 'editor title',
  'explorer/context': 'Explorer',
  'testing/item/context': 'Testing view',
  'view/title': 'view title',
  'view/item/context': 'view row',
};

function table(headings: string[], rows: string[][]): string {
  const lines = [headings, headings.map(() => '-'), ...rows];
  return lines.map((cells) => `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`).join('\n');
}

/** Help text is plain, so what Markdown would take for a tag or for emphasis is escaped. */
function plain(text: string): string {
  return text.replace(/[<*$]/g, '\\$&');
}

/** Commander gives the text after the options only to whoever prints the help. */
function examplesOf(command: Command): string[] {
  let help = '';
  command.configureOutput({ writeOut: (text) => (help += text), getOutHasColors: () => false }).outputHelp();
  const [, ...lines] = help.replace(command.helpInformation(), '').trim().split('\n');
  return lines.length === 0 ? [] : [['```text', ...lines.map((line) => line.trim()), '```'].join('\n')];
}

function sectionOf(command: Command): string[] {
  const help = command.createHelp();
  const terms = [
    ...command.registeredArguments.map((each) => [each.name(), help.argumentDescription(each)]),
    ...command.options.map((each) => [
      each.flags,
      [each.helpGroupHeading, help.optionDescription(each)].filter(Boolean).join(' '),
    ]),
  ];
  return [
    `## uta ${command.name()}`,
    `\`${help.commandUsage(command)}\`: ${plain(command.description())}.`,
    table(
      ['Argument or option', 'Meaning'],
      terms.map(([term, meaning]) => [`\`${term}\``, plain(meaning!)]),
    ),
    ...examplesOf(command),
  ];
}

function placesOf(id: string): string {
  const { commandPalette, ...others } = menus;
  const isInPalette = !commandPalette.some(({ command, when }) => command === id && when === 'false');
  const inMenus = Object.entries(others)
    .filter(([, items]) => items.some((item) => 'command' in item && item.command === id))
    .map(([menu]) => MENU_NAMES[menu] ?? menu);
  return [...(isInPalette ? ['Palette'] : []), ...inMenus].join(', ');
}

function editorSections(): string[] {
  const keysOf = (id: string) => keybindings.filter(({ command }) => command === id).map(({ key }) => `\`${key}\``);
  const settings = Object.entries(configuration.properties).map(([name, setting]) => {
    const values =
      'enum' in setting ? setting.enum.map((each, at) => `\`${each}\`: ${setting.enumDescriptions[at]}`) : [];
    return [
      `\`${name}\``,
      `\`${JSON.stringify(setting.default)}\``,
      [setting.markdownDescription, ...values].join(' '),
    ];
  });
  return [
    '## Editor commands',
    '[The editor](editor.md#commands) says what they do. On macOS, use `cmd` for `ctrl`.',
    table(
      ['Command', 'Id', 'Keys', 'Menus'],
      commands.map(({ command, title }) => [title, `\`${command}\``, keysOf(command).join(', '), placesOf(command)]),
    ),
    '## Editor settings',
    "These are personal. A project's settings are in [`uta.config.json`](settings.md).",
    table(['Setting', 'Default', 'Meaning'], settings),
  ];
}

export function commandReference(): string {
  return [INTRODUCTION, ...createProgram().commands.flatMap(sectionOf), ...editorSections()].join('\n\n');
}
