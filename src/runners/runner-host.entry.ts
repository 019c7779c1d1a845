import { stripVTControlCharacters } from 'node:util';
import { messageOf } from '../model/errors';
import type { Adapter, HostJob, HostReply, HostSetup } from './host-protocol';
import { dieWithParent } from './process-tree';

async function loadAdapter(setup: HostSetup): Promise<Adapter> {
  if (setup.runner.missing) {
    const { StandInAdapter } = await import(/* webpackChunkName: "stand-in" */ './stand-in/stand-in-adapter');
    return new StandInAdapter(setup);
  }
  if (setup.runner.name === 'jest') {
    const { JestAdapter } = await import(/* webpackChunkName: "jest-adapter" */ './jest/jest-adapter');
    return JestAdapter.start(setup);
  }
  if (setup.runner.name === 'mocha') {
    const { mochaAdapter } = await import(/* webpackChunkName: "mocha-adapter" */ './mocha/mocha-adapter');
    return mochaAdapter(setup);
  }
  if (setup.runner.name === 'node:test') {
    const { nodeTestAdapter } = await import(
      /* webpackChunkName: "node-test-adapter" */ './node-test/node-test-adapter'
    );
    return nodeTestAdapter(setup);
  }
  const { VitestAdapter } = await import(/* webpackChunkName: "vitest-adapter" */ './vitest/vitest-adapter');
  return VitestAdapter.start(setup);
}

function refusalOf(error: unknown): HostReply {
  const causes = error instanceof AggregateError ? error.errors : [error];
  return { refusal: stripVTControlCharacters(causes.map(messageOf).join('\n')).trim() };
}

const [setupText, parent] = process.argv.splice(2);
const setup = JSON.parse(setupText!) as HostSetup;
// Code of the project runs here too, and must not take our channel for its own.
const send = process.send!.bind(process);
delete process.send;
// Jest reads the title, and Node aborts if its hidden console on Windows has an empty one.
if (process.platform === 'win32') process.title = 'uta';

dieWithParent(Number(parent), setup.scratch);
const adapter = loadAdapter(setup);
adapter.catch(() => undefined);

process.on('message', (job: HostJob) => {
  void adapter
    .then((it) => it.run(job))
    .catch(refusalOf)
    .then((reply) => send(reply, () => undefined));
});
