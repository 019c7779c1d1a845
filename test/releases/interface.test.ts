import { beforeAll, describe, expect, it } from 'vitest';
import { everyFeature } from '../matrix/setups';
import { checkout } from '../support/project';
import { missingFrom, outcomeOf, QUICK_COMMANDS, recordedOutcomes } from './commands';
import { interfaceOf } from './interface';
import { recordedText, RELEASES, startsRunners, userProject } from './release';
import { MERGE } from './stored';

let present: string[];

beforeAll(async () => {
  present = await interfaceOf(checkout);
});

describe.each(RELEASES)('what worked with %s', (version) => {
  it('keeps every command, flag, choice, command id, key, setting, default and export', () => {
    const recorded: string[] = JSON.parse(recordedText(version, 'interface.json'));

    expect(recorded).toEqual(
      expect.arrayContaining(['uta generate --seed <number>', 'registers uta.generate', 'uta.nodePath: string']),
    );
    expect(missingFrom(present, recorded)).toEqual([]);
  });

  const outcomes = recordedOutcomes(version);
  // stored.test.ts has the merge, which needs the recorded shards.
  const commands = Object.keys(outcomes).filter((each) =>
    everyFeature ? each !== MERGE : QUICK_COMMANDS.includes(each),
  );

  it.runIf(startsRunners(version)).each(commands)(
    'keeps the exit status and the JSON fields of: uta %s',
    async (command) => {
      const outcome = await outcomeOf(checkout, userProject(version), command);

      expect(missingFrom(outcome, outcomes[command]!)).toEqual([]);
    },
  );
});
