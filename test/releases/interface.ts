import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { compileFunction } from 'node:vm';
import { utaOf } from './release';

interface Schema {
  type?: string;
  enum?: unknown[];
  const?: unknown;
  default?: unknown;
  anyOf?: Schema[];
  items?: Schema | Schema[];
  properties?: Record<string, Schema>;
}

function readJson(build: string, file: string) {
  return JSON.parse(fs.readFileSync(path.join(build, file), 'utf8'));
}

/** The entries of a help text, each with its wrapped lines joined. */
function entriesOf(help: string): string[] {
  return help.replace(/\n {3,}/g, '  ').split('\n');
}

function flagsOf(name: string, help: string): string[] {
  return entriesOf(help).flatMap((entry) => {
    if (entry.startsWith('Usage: ')) return [entry.slice('Usage: '.length)];
    const flags = /^ {2}(-.*?) {2}/.exec(entry)?.[1];
    const choices = /\(choices:([^)]*)/.exec(entry)?.[1]?.match(/"[^"]+"/g) ?? [];
    return flags ? ['', ...choices].map((choice) => `${name} ${flags} ${choice}`.trim()) : [];
  });
}

async function commandLineOf(build: string): Promise<string[]> {
  const helpOf = async (...args: string[]) => (await utaOf(build, build, [...args, '--help'])).stdout;
  const help = await helpOf();
  const lines = flagsOf('uta', help);
  for (const [, name] of help.matchAll(/^ {2}(\w[\w-]*) \[options]/gm))
    lines.push(...flagsOf(`uta ${name}`, await helpOf(name!)));
  return lines;
}

/** Each setting with its type, values and default. */
function settingsOf(name: string, schema: Schema): string[] {
  const { type, anyOf = [], items = [], properties = {} } = schema;
  const values = schema.enum ?? ('const' in schema ? [schema.const] : []);
  return [
    ...(type ? [`${name}: ${type}`] : []),
    ...values.map((value) => `${name} = ${JSON.stringify(value)}`),
    ...('default' in schema && type !== 'object' ? [`${name} defaults to ${JSON.stringify(schema.default)}`] : []),
    ...anyOf.flatMap((each) => settingsOf(name, each)),
    ...[items].flat().flatMap((each) => settingsOf(`${name}[]`, each)),
    ...Object.entries(properties).flatMap(([key, each]) => settingsOf(`${name}.${key}`, each)),
  ];
}

/** Stands for any part of VS Code's API: it can be called, constructed, extended and iterated, and does nothing. */
const anything: () => unknown = new Proxy(function () {}, {
  get(target, key) {
    if (key === 'prototype') return target.prototype;
    if (key === Symbol.iterator) return () => [].values();
    return key === Symbol.toPrimitive ? () => '' : anything;
  },
  apply: () => anything,
  construct: () => anything,
});

/** Activates the built extension, to learn what it exports and which commands it really registers. */
function extensionOf(build: string): string[] {
  const main = path.join(build, readJson(build, 'package.json').main);
  const registered: string[] = [];
  const commands = { registerCommand: (id: string) => registered.push(id), executeCommand: anything };
  const vscode = new Proxy({ commands }, { get: (own, key) => Reflect.get(own, key) ?? anything });
  const load = (name: string) => (name === 'vscode' ? vscode : createRequire(main)(name));
  const module = { exports: {} as { activate(context: unknown): void } };
  const parameters = ['module', 'require', '__dirname'];
  compileFunction(fs.readFileSync(main, 'utf8'), parameters)(module, load, path.dirname(main));
  module.exports.activate(anything);
  return [
    ...Object.entries(module.exports).map(([name, value]) => `exports ${name}: ${typeof value}`),
    ...registered.map((id) => `registers ${id}`),
  ];
}

function manifestOf(build: string): string[] {
  const { name, publisher, bin, contributes } = readJson(build, 'package.json');
  const { commands, keybindings, views, configuration } = contributes;
  return [
    `is ${publisher}.${name}`,
    ...Object.entries(bin).map(([command, file]) => `installs ${command} as ${file}`),
    ...commands.map(({ command }: { command: string }) => `contributes ${command}`),
    ...keybindings.map(({ command, key }: { command: string; key: string }) => `binds ${key} to ${command}`),
    ...views.uta.map(({ id }: { id: string }) => `shows ${id}`),
    ...Object.entries<Schema>(configuration.properties).flatMap(([key, schema]) => settingsOf(key, schema)),
  ];
}

export function projectSettingsOf(build: string): string[] {
  return settingsOf('uta.config.json', readJson(build, 'uta.schema.json'));
}

/** All that a built package lets its users name, one fact a line. A later release may only add lines. */
export async function interfaceOf(build: string): Promise<string[]> {
  const facts = [await commandLineOf(build), extensionOf(build), manifestOf(build), projectSettingsOf(build)];
  return [...new Set(facts.flat())];
}
