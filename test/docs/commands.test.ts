import path from 'node:path';
import { format } from 'prettier';
import { expect, it } from 'vitest';
import { checkout } from '../support/project';
import { commandReference } from './command-reference';

it('has a command reference that is up to date (rerun with --update=true to write it)', async () => {
  const page = await format(commandReference(), { parser: 'markdown' });

  await expect(page).toMatchFileSnapshot(path.join(checkout, 'docs/commands.md'));
});
