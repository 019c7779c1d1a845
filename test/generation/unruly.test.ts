import { once } from 'node:events';
import net from 'node:net';
import { expect, it, onTestFinished } from 'vitest';
import { everyFeature } from '../matrix/setups';
import { cli, runCommand } from '../support/commands';
import { copyFixture, makeProject } from '../support/project';
import { expectToPassAndCompile, generated } from './support';

it('lets unruly code harm nothing, and tests what can be tested', async () => {
  const project = copyFixture('subjects', { 'src/precious.txt': 'kept' });
  let connections = 0;
  const server = net.createServer((socket) => (connections++, socket.destroy())).listen(0, '127.0.0.1');
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  process.env.PORT_OF_TEST = String((server.address() as net.AddressInfo).port);

  const { text, notes, findings } = await generated(project, 'src/unruly.ts');
  await expectToPassAndCompile(project);

  expect(project.read('src/precious.txt')).toBe('kept');
  expect(project.list()).not.toContain('src/spawned.txt');
  expect(connections).toBe(0);
  for (const member of ['double', 'remove', 'removeElsewhere', 'connect', 'spawn', 'quit'])
    expect(text).toContain(`describe('${member}'`);
  expect(notes).toEqual(
    expect.arrayContaining(['spin', 'backtrack'].map((member) => expect.stringContaining(`${member} got no tests`))),
  );
  expect(findings).toEqual([expect.objectContaining({ kind: 'hang', message: 'spin does not end.' })]);
});

/** The config runs in the runner's process. It kills that once during the search, and once during a verification. */
const KILLING_CONFIG = `import fs from 'node:fs';
const folder = import.meta.dirname;
function dieOnce(stage) {
  if (fs.existsSync(folder + '/' + stage)) return;
  fs.writeFileSync(folder + '/' + stage, '');
  process.kill(process.pid, 'SIGKILL');
}
const isSearching = (name) => fs.statSync(folder + '/tmp/' + name + '/heartbeat.bin', { throwIfNoEntry: false })?.size;
setInterval(() => fs.readdirSync(folder + '/tmp').some(isSearching) && dieOnce('search'), 1).unref();
const transform = (code) => void (code.includes('describe(') && dieOnce('verification'));
export default { plugins: [{ name: 'killer', transform }] };
`;

it.runIf(everyFeature)('gives the same tests when its runner is killed on the way', async () => {
  const source = { 'src/fee.ts': 'export const fee = (kilos: number): number => (kilos > 20 ? kilos * 2 : 5);\n' };
  const calm = makeProject(source);
  const troubled = makeProject({ ...source, 'vitest.config.mjs': KILLING_CONFIG, 'tmp/.keep/.keep': '' });
  const env = { TMPDIR: troubled.path('tmp'), TEMP: troubled.path('tmp') };

  const { text } = await generated(calm, 'src/fee.ts');
  await runCommand(troubled.root, process.execPath, [cli, 'generate', 'src/fee.ts'], env);

  expect(troubled.list()).toEqual(expect.arrayContaining(['search', 'verification']));
  expect(troubled.read('src/fee.test.ts')).toBe(text);
});

it('drops a test that hangs only when it is verified, and writes the rest', async () => {
  const project = makeProject({
    'src/fare.ts': "export const fare = (age: number): string => (age < 18 ? 'reduced' : 'full');\n",
    'vitest.config.mjs': "export default { test: { setupFiles: ['./spin.mjs'] } };",
    'spin.mjs': `import { beforeEach } from 'vitest';
      beforeEach(({ task }) => { while (task.name.includes('reduced')); });`,
  });

  const { text, notes } = await generated(project, 'src/fare.ts');

  expect(text).toContain('full');
  expect(text).not.toContain('reduced');
  expect(notes).toContainEqual(expect.stringContaining('it did not end'));
});
