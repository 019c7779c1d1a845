import fs from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { checkout } from '../support/project';
import { outcomeOf, QUICK_COMMANDS, SLOW_COMMANDS } from './commands';
import { interfaceOf, projectSettingsOf } from './interface';
import { recordedFile, recordedText, userProject, utaOf, withoutRoot } from './release';
import { CACHE, FOLDER_RUN, GENERATED, MERGE, MERGED, ONE_FUNCTION, SHARDS } from './stored';

const build = path.resolve(process.env.UTA_RELEASE ?? checkout);
const { version } = JSON.parse(fs.readFileSync(path.join(build, 'package.json'), 'utf8'));

function save(name: string, text: string): void {
  fs.mkdirSync(path.dirname(recordedFile(version, name)), { recursive: true });
  fs.writeFileSync(recordedFile(version, name), text);
}

const asJson = (data: unknown): string => `${JSON.stringify(data, null, 2)}\n`;

it(`has every setting of ${version} in its uta.config.json`, () => {
  const keys = projectSettingsOf(build).flatMap(
    (fact) => /\.([\w$]+): /.exec(fact.replace('.config.json', ''))?.[1] ?? [],
  );

  expect(keys.filter((key) => !recordedText(version, 'uta.config.json').includes(`"${key}":`))).toEqual([]);
});

it('records the interface', async () => {
  save('interface.json', asJson(await interfaceOf(build)));
});

it('records what it stores, and what its commands print', async () => {
  const outcomes: Record<string, string[]> = {};
  const isKnown = (command: string) =>
    recordedText(version, 'interface.json').includes(`"uta ${command.split(' ')[0]} `);
  for (const command of [...QUICK_COMMANDS, ...SLOW_COMMANDS, ONE_FUNCTION].filter(isKnown))
    outcomes[command] = await outcomeOf(build, userProject(version), command);

  const generated = userProject(version);
  await utaOf(build, generated.root, FOLDER_RUN.split(' '));
  const [entry] = fs.readdirSync(generated.path(CACHE)).filter((name) => name.endsWith('.json'));
  save('cache-entry.json', `${withoutRoot(generated.read(`${CACHE}/${entry}`), generated)}\n`);
  save(GENERATED, generated.read(GENERATED));

  const sharded = userProject(version);
  for (const shard of ['1/2', '2/2'])
    await utaOf(build, sharded.root, ['generate', 'src', '--shard', shard, '--report', 'shards']);
  outcomes[MERGE] = await outcomeOf(build, sharded, MERGE);
  for (const file of [...SHARDS, MERGED]) save(file, sharded.read(file));
  save('outcomes.json', asJson(outcomes));
});
